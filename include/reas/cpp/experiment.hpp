/** @file
 *  Estimating observables on a device.
 */
#ifndef REAS_CPP_EXPERIMENT_HPP
#define REAS_CPP_EXPERIMENT_HPP

#include "batch.hpp"

namespace reas {

/** The circuits that estimate some observables on a device. */
class Experiment : public REAS_STORED(Experiment, reas_experiment) {
  public:
    using Stored::Stored;
    Experiment(const Circuit &circuit, const Observables &observables, uint64_t seed,
               uint32_t instances, bool mitigate, const TwirlOptions &options = {})
        : Stored(make(reas_experiment_new, circuit.get(), observables.get(), options.get(), seed,
                      instances, mitigate)) {}
    Experiment bind(const std::vector<double> &values) const {
        return Experiment(make(reas_experiment_bind, get(), values.data(), detail::size32(values)));
    }
    Circuits<reas_experiment, reas_experiment_circuit> circuits() const & {
        return {get(), 0, reas_experiment_num_circuits(get())};
    }
    void circuits() const && = delete;
    Batch batch() const { return detail::made<Batch, reas_batch>(reas_experiment_batch, get()); }
    uint32_t num_clbits() const { return reas_experiment_num_clbits(get()); }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_experiment_diagnostics, get());
    }
    Estimates analyze(const Counts &counts) const {
        return detail::made<Estimates, reas_estimates>(reas_experiment_analyze, get(),
                                                       counts.get());
    }
    /** The means of analyze(), without its diagnostics. */
    std::vector<Estimate> estimate(const Counts &counts) const {
        return detail::estimates(reas_experiment_num_observables(get()), reas_experiment_estimate,
                                 get(), counts.get());
    }
};

} // namespace reas

#endif
