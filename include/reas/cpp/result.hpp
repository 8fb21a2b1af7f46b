/** @file
 *  What a simulation gives.
 */
#ifndef REAS_CPP_RESULT_HPP
#define REAS_CPP_RESULT_HPP

#include "counts.hpp"

namespace reas {

/** A method of simulation; see simulate.h. */
enum class Method : uint32_t {
    automatic = REAS_METHOD_AUTO,
    statevector = REAS_METHOD_STATEVECTOR,
    average = REAS_METHOD_AVERAGE,
    mps = REAS_METHOD_MPS,
    pauli = REAS_METHOD_PAULI
};

/** What a simulation gives. */
class Result : public REAS_STORED(Result, reas_result) {
  public:
    using Stored::Stored;
    std::vector<Estimate> mean() const {
        return detail::estimates(reas_result_num_observables(get()), reas_result_mean, get());
    }
    /** A row of observables for each instance. */
    std::vector<double> values() const {
        std::vector<double> table(reas_result_num_instances(get()) *
                                  reas_result_num_observables(get()));
        check(reas_result_values(get(), table.data(), table.size()));
        return table;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_result_diagnostics, get());
    }
    Histogram counts(uint64_t row) const {
        return detail::histogram(reas_result_counts(get()), row);
    }
    /** Joins results of one run into what a single call would have given. */
    static Result merge(const std::vector<Result> &parts) {
        std::vector<const reas_result *> handles(parts.size());
        for (size_t i = 0; i < parts.size(); i++)
            handles[i] = parts[i].get();
        return Result(make(reas_result_merge, handles.data(), handles.size()));
    }
    uint64_t num_instances() const { return reas_result_num_instances(get()); }
    uint64_t num_observables() const { return reas_result_num_observables(get()); }
    /** The index of each row's instance. */
    std::vector<uint64_t> instances() const {
        return detail::array<uint64_t>(num_instances(), reas_result_instances, get());
    }
    /** The one that ran. */
    Method method() const { return static_cast<Method>(reas_result_method(get())); }
    /** The most weight that `mps` discarded in one instance, or `pauli` of one observable. */
    double discarded_weight() const { return reas_result_discarded_weight(get()); }
    /** For each observable, the size of what `pauli` dropped. */
    std::vector<double> dropped_norms() const {
        return detail::array<double>(num_observables(), reas_result_dropped_norms, get());
    }
    /** For each observable, the root mean square distance of the instances from `ideal`. */
    std::vector<double> rms_error(const std::vector<double> &ideal) const {
        if (ideal.size() != num_observables())
            throw Error(REAS_ERROR_ARGUMENT, "give an ideal value for each observable");
        return detail::array<double>(ideal.size(), reas_result_rms_error, get(), ideal.data());
    }
    /** The density matrix of SimOptions::state_qubits(), row by row. Each entry is a real and an
     *  imaginary part, and the first of those qubits is the least significant bit. */
    std::vector<double> state(uint64_t row) const {
        return detail::array<double>(state_size(), reas_result_state, get(), row);
    }
    std::vector<double> mean_state() const {
        return detail::array<double>(state_size(), reas_result_mean_state, get());
    }
    /** Of each row's state from the mean state of `reference`. */
    std::vector<double> trace_distances(const Result &reference) const {
        return detail::array<double>(num_instances(), reas_result_trace_distances, get(),
                                     reference.get());
    }
    double mean_trace_distance(const Result &reference) const {
        return detail::value<double>(reas_result_mean_trace_distance, get(), reference.get());
    }

  private:
    uint64_t state_size() const {
        const uint64_t dimension = uint64_t{1} << reas_result_num_state_qubits(get());
        return 2 * dimension * dimension;
    }
};

} // namespace reas

#endif
