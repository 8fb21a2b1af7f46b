/** @file
 *  The experiments that calibrate a circuit.
 */
#ifndef REAS_CPP_PLAN_HPP
#define REAS_CPP_PLAN_HPP

#include "batch.hpp"
#include "rpe.hpp"

namespace reas {

/** How to calibrate. */
class PlanOptions : public Options<PlanOptions, reas_plan_options, reas_plan_options_free,
                                   reas_plan_options_new> {
  public:
    PlanOptions &depths(uint32_t first, uint32_t max) {
        return set(reas_plan_options_set_depths, first, max);
    }
    PlanOptions &sampling(uint32_t instances, uint32_t shots) {
        return set(reas_plan_options_set_sampling, instances, shots);
    }
    PlanOptions &precision(double error) { return set(reas_plan_options_set_precision, error); }
    PlanOptions &budget(uint64_t shots) { return set(reas_plan_options_set_budget, shots); }
    PlanOptions &decay_length(double repeats) {
        return set(reas_plan_options_set_decay_length, repeats);
    }
    PlanOptions &angles(uint32_t max, double symbolic_range) {
        return set(reas_plan_options_set_angles, max, symbolic_range);
    }
    PlanOptions &twirled(bool on) { return set(reas_plan_options_set_twirled, on); }
    PlanOptions &textbook(bool on = true) { return set(reas_plan_options_set_textbook, on); }
};

/** The experiments that calibrate a circuit. */
class Plan : public REAS_STORED(Plan, reas_plan) {
  public:
    struct Rotation {
        reas_gate gate;
        std::vector<uint32_t> qubits;
        double angle;
        uint64_t layer;
    };
    using Stored::Stored;
    Plan(const Circuit &circuit, uint64_t seed, const TwirlOptions &twirl = {},
         const PlanOptions &options = {})
        : Stored(make(reas_plan_new, circuit.get(), twirl.get(), options.get(), seed)) {}
    Circuits<reas_plan, reas_plan_circuit> circuits() const & {
        return {get(), 0, reas_plan_num_circuits(get())};
    }
    void circuits() const && = delete;
    Batch batch() const { return detail::made<Batch, reas_batch>(reas_plan_batch, get()); }
    uint64_t shots() const { return reas_plan_shots(get()); }
    uint32_t num_clbits() const { return reas_plan_num_clbits(get()); }
    Calibration fit(const Counts &counts) const {
        return detail::made<Calibration, reas_calibration>(reas_plan_fit, get(), counts.get());
    }
    uint64_t num_layers() const { return reas_plan_num_layers(get()); }
    /** The standard error to expect of a shift. */
    double precision() const { return reas_plan_precision(get()); }
    std::vector<Rotation> rotations() const {
        std::vector<Rotation> all(reas_plan_num_rotations(get()));
        for (size_t i = 0; i < all.size(); i++) {
            uint32_t qubits[2];
            check(reas_plan_rotation(get(), i, &all[i].gate, qubits, &all[i].angle, &all[i].layer));
            all[i].qubits = detail::own_qubits(all[i].gate, qubits);
        }
        return all;
    }
    /** The data of one of rotations(), to look at or plot. */
    PhaseData phase_data(const Counts &counts, uint64_t rotation) const {
        return detail::made<PhaseData, reas_rpe>(reas_plan_rpe, get(), counts.get(), rotation);
    }
};

} // namespace reas

#endif
