/** @file
 *  Robust phase estimation on its own.
 */
#ifndef REAS_CPP_RPE_HPP
#define REAS_CPP_RPE_HPP

#include "circuit.hpp"
#include "counts.hpp"

namespace reas {

/** Data for robust phase estimation. */
class PhaseData : public Owner<reas_rpe, reas_rpe_free> {
  public:
    struct Fit {
        Estimate angle;
        double amplitude, decay;
        uint32_t flags;
        std::vector<Diagnostic> diagnostics() const {
            return detail::diagnostics(reas_flags_diagnostics, flags, "the fit");
        }
    };
    struct Textbook {
        Estimate angle;
        uint32_t depth; /**< the last one that is trusted */
        double last_angle;
        uint32_t flags;
    };
    struct Point {
        uint32_t depth;
        Estimate cosine, sine;
    };
    static constexpr uint32_t cosine = REAS_RPE_COSINE, sine = REAS_RPE_SINE;
    using Owner::Owner;
    PhaseData() : Owner(make(reas_rpe_new)) {}
    void add(uint32_t depth, uint32_t setting, uint64_t plus, uint64_t minus) {
        check(reas_rpe_add(get(), depth, setting, &plus, &minus, 1));
    }
    Fit fit(double guess) const {
        Fit fit{};
        check(reas_rpe_fit(get(), guess, &fit.angle.value, &fit.angle.error, &fit.amplitude,
                           &fit.decay, &fit.flags));
        return fit;
    }
    Textbook textbook(double guess) const {
        Textbook found{};
        check(reas_rpe_textbook(get(), guess, &found.angle.value, &found.angle.error, &found.depth,
                                &found.last_angle, &found.flags));
        return found;
    }
    std::vector<Point> points() const {
        std::vector<Point> all(reas_rpe_num_depths(get()));
        for (size_t i = 0; i < all.size(); i++) {
            double means[2], errors[2];
            check(reas_rpe_point(get(), i, &all[i].depth, means, errors));
            all[i].cosine = {means[cosine], errors[cosine]};
            all[i].sine = {means[sine], errors[sine]};
        }
        return all;
    }
};

/** The circuits that measure the gate set Z(π/2), X(π/4) of a qubit; see gate_set.h. */
inline std::vector<Circuit> gate_set_circuits(uint32_t qubit = 0, uint32_t max_depth = 256) {
    if (max_depth == 0 || max_depth > REAS_MAX_DEPTH)
        throw Error(REAS_ERROR_ARGUMENT, "`max_depth` must be from 1 to 2^20");
    std::vector<Circuit> circuits;
    for (uint64_t i = 0; i < reas_gate_set_num_circuits(max_depth); i++)
        circuits.push_back(Circuit::made_by(reas_gate_set_circuit, qubit, i));
    return circuits;
}

/** The relative errors of the two angles, and the tilt of the axis of X. */
struct GateSet {
    Estimate omega, xi, phi;
    uint32_t flags; /**< of any of the three */
};

inline GateSet fit_gate_set(const Counts &counts) {
    double values[3], errors[3];
    uint32_t flags[3];
    check(reas_gate_set_fit(counts.get(), values, errors, flags));
    return {{values[0], errors[0]},
            {values[1], errors[1]},
            {values[2], errors[2]},
            flags[0] | flags[1] | flags[2]};
}

} // namespace reas

#endif
