/** @file
 *  The simulated device.
 */
#ifndef REAS_CPP_SIMULATE_HPP
#define REAS_CPP_SIMULATE_HPP

#include "noise.hpp"
#include "plan.hpp"
#include "result.hpp"

namespace reas {

/** How a state vector holds its amplitudes. */
enum class Precision : uint32_t {
    float64 = REAS_PRECISION_DOUBLE,
    float32 = REAS_PRECISION_SINGLE
};

/** How to simulate. */
class SimOptions
    : public Options<SimOptions, reas_sim_options, reas_sim_options_free, reas_sim_options_new> {
  public:
    SimOptions &method(Method chosen) { return method(detail::code(chosen)); }
    SimOptions &method(uint32_t method) { return set(reas_sim_options_set_method, method); }
    SimOptions &instances(uint64_t first, uint64_t count) {
        return set(reas_sim_options_set_instances, first, count);
    }
    SimOptions &shots(uint64_t shots) { return set(reas_sim_options_set_shots, shots); }
    SimOptions &seed(uint64_t seed) { return set(reas_sim_options_set_seed, seed); }
    SimOptions &threads(uint32_t threads) { return set(reas_sim_options_set_threads, threads); }
    SimOptions &trajectories(uint64_t count) {
        return set(reas_sim_options_set_trajectories, count);
    }
    SimOptions &bond_limit(uint32_t limit) { return set(reas_sim_options_set_bond_limit, limit); }
    SimOptions &cutoff(double weight) { return set(reas_sim_options_set_cutoff, weight); }
    SimOptions &max_weight(uint32_t qubits) { return set(reas_sim_options_set_max_weight, qubits); }
    SimOptions &precision(Precision chosen) {
        return set(reas_sim_options_set_precision, detail::code(chosen));
    }
    SimOptions &memory_limit(uint64_t bytes) {
        return set(reas_sim_options_set_memory_limit, bytes);
    }
    SimOptions &state_qubits(const std::vector<uint32_t> &qubits) {
        return set(reas_sim_options_set_state_qubits, qubits.data(), detail::size32(qubits));
    }
    /** Has `pauli` take only some of the observables. Result::merge() joins the parts. */
    SimOptions &observable_range(uint64_t first, uint64_t count) {
        return set(reas_sim_options_set_observable_range, first, count);
    }
};

/** Simulates instances of a twirl. */
inline Result simulate(const Twirl &twirl, const NoiseModel &noise, const Observables &observables,
                       const SimOptions &options = {}) {
    return detail::made<Result, reas_result>(reas_simulate, twirl.get(), noise.get(),
                                             observables.get(), options.get());
}

/** Simulates a circuit as it is. */
inline Result simulate(const Circuit &circuit, const NoiseModel &noise,
                       const Observables &observables, const SimOptions &options = {}) {
    return detail::made<Result, reas_result>(reas_simulate_circuit, circuit.get(), noise.get(),
                                             observables.get(), options.get());
}

/** Runs a batch as a device would. The options must set the shots. */
inline Counts simulate(const Batch &batch, const NoiseModel &noise, const SimOptions &options) {
    return detail::made<Counts, reas_counts>(reas_simulate_batch, batch.get(), noise.get(),
                                             options.get());
}

/** Runs the circuits of a plan, each for the plan's own shots. */
inline Counts simulate(const Plan &plan, const NoiseModel &noise, const SimOptions &options = {}) {
    return detail::made<Counts, reas_counts>(reas_simulate_plan, plan.get(), noise.get(),
                                             options.get());
}

/** Runs a plan on the simulator, and fits it. */
inline Calibration calibrate(const Plan &plan, const NoiseModel &noise,
                             const SimOptions &options = {}) {
    return detail::made<Calibration, reas_calibration>(reas_calibrate, plan.get(), noise.get(),
                                                       options.get());
}

/** Stands in for a device. Every call and every seed gives independent counts; the same calls in
 *  the same order give the same ones again. */
class Simulator {
  public:
    explicit Simulator(NoiseModel noise = {}, uint64_t seed = 0)
        : noise_(std::move(noise)), seed_(seed) {}
    /** How it simulates. Each call sets the shots and the seed anew. */
    SimOptions &options() { return options_; }
    Counts operator()(const Batch &circuits, uint64_t shots) {
        return simulate(circuits, noise_,
                        options_.shots(shots).seed(reas_sim_part_seed(seed_, calls_++)));
    }

  private:
    NoiseModel noise_;
    SimOptions options_;
    uint64_t seed_, calls_ = 0;
};

} // namespace reas

#endif
