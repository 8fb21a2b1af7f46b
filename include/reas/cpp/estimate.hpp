/** @file
 *  Observables, and their estimates from counts.
 */
#ifndef REAS_CPP_ESTIMATE_HPP
#define REAS_CPP_ESTIMATE_HPP

#include <initializer_list>

#include "counts.hpp"

namespace reas {

/** Pauli strings and weighted sums of them. */
class Observables : public Owner<reas_observables, reas_observables_free> {
    /* Has no values, so only {} is a list of it. */
    class Nothing {
        explicit Nothing(const Observables *);
    };

  public:
    Observables() : Owner(make(reas_observables_new)) {}
    Observables(const std::vector<std::string> &paulis) : Observables() {
        for (const std::string &pauli : paulis)
            add(pauli);
    }
    /** None. The two lists below are templates so that {} picks this one. */
    Observables(std::initializer_list<Nothing>) : Observables() {}
    template <typename = void>
    Observables(std::initializer_list<std::string> paulis)
        : Observables(std::vector<std::string>(paulis)) {}
    /** A weighted sum goes to add_sum(). Here {"Z0 Z1", 2} would be the string "Z0". */
    template <typename = void> Observables(std::initializer_list<PauliSum::value_type>) = delete;
    Observables &add(const std::string &pauli) { return add_sum({{pauli, 1}}); }
    Observables &add_sum(const PauliSum &sum) {
        const detail::SplitSum split(sum);
        check(
            reas_observables_add_sum(get(), split.terms.data(), split.weights.data(), sum.size()));
        return *this;
    }
    uint64_t size() const { return reas_observables_count(get()); }
};

/** Means with error bars that hold every source, and the doubts about them. */
class Estimates : public Owner<reas_estimates, reas_estimates_free> {
  public:
    /** The bars that an experiment's own sampling, and its table of shifts, would give alone. */
    struct ErrorSources {
        std::vector<double> sampling, calibration;
    };
    using Owner::Owner;
    uint64_t size() const { return reas_estimates_num_observables(get()); }
    std::vector<Estimate> mean() const {
        return detail::estimates(size(), reas_estimates_mean, get());
    }
    ErrorSources error_sources() const {
        ErrorSources sources{std::vector<double>(size()), std::vector<double>(size())};
        check(reas_estimates_error_sources(get(), sources.sampling.data(),
                                           sources.calibration.data(), size()));
        return sources;
    }
    /** A row of observables for each instance. */
    std::vector<double> values() const {
        std::vector<double> table(reas_estimates_num_instances(get()) * size());
        check(reas_estimates_values(get(), table.data(), table.size()));
        return table;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_estimates_diagnostics, get());
    }
};

/** Diagonal observables, with a row for each circuit of decoded `counts`. "Z3" means bit 3. */
inline std::vector<double> expectation_values(const Counts &counts,
                                              const Observables &observables) {
    return detail::array<double>(counts.size() * observables.size(), reas_estimate_values,
                                 counts.get(), observables.get());
}

} // namespace reas

#endif
