#include "twirl/rotation.h"

#include "shifts/interpolate.h"

reas_rotation reas_rotation_describe(const reas_twirl_options *options, const reas_op *op) {
    const double size =
        op->symbolic ? NAN
                     : reas_reduce_angle(op->angle, reas_gate_in(options->positive, op->gate)).size;
    /* A virtual twirl runs a half turn one way under both z, which undoes its shift on average. */
    const bool is_half_turn = options->is_virtual && reas_gates[op->gate].num_qubits == 1 &&
                              reas_is_same_turn(size, REAS_PI);
    const bool needless = size == 0 || is_half_turn || reas_is_exempt(options, op->gate);
    return (reas_rotation){.site = reas_site_of(op->gate, op->qubits[0], op->qubits[1]),
                           .angle = size,
                           .commanded = size,
                           .correction = needless        ? REAS_CORRECTION_NOT_NEEDED
                                         : op->condition ? REAS_CORRECTION_CONDITIONED
                                         : op->symbolic  ? REAS_CORRECTION_UNBOUND
                                                         : REAS_CORRECTION_NO_ENTRY};
}

void reas_rotation_correct(const reas_twirl_options *options, reas_rotation *rotation) {
    if (rotation->correction != REAS_CORRECTION_NO_ENTRY)
        return;
    const bool positive = reas_gate_in(options->positive, reas_site_op(rotation->site, 0).gate);
    const bool stays_in_range = options->is_virtual && rotation->angle <= REAS_PI;
    const double largest = positive ? REAS_PI / 2 : stays_in_range ? REAS_PI : INFINITY;
    rotation->correction = reas_calibration_correct(options->calibration, rotation->site, largest,
                                                    &rotation->commanded);
}

unsigned reas_rotation_variants(const reas_twirl_options *options, const reas_op *op,
                                double commanded, reas_op variants[2], reas_rule_spec *spec) {
    const bool positive = reas_gate_in(options->positive, op->gate);
    const reas_reduced_angle reduced = reas_reduce_angle(op->angle, positive);
    *spec = (reas_rule_spec){.kind = positive ? REAS_RULE_POSITIVE : REAS_RULE_ROTATE,
                             .axis = reas_gates[op->gate].axis,
                             .half_turn = reduced.half_turn};
    variants[0] = variants[1] = reas_op_gate(op->gate, op->qubits[0], op->qubits[1], commanded);
    if (positive) {
        if (commanded == 0 && !options->is_virtual)
            variants[0].gate = REAS_GATE_NONE;
        return 1;
    }
    /* Subtracting, since negating would write -0. */
    variants[!reduced.negative].angle = 0 - commanded;
    return 2;
}

reas_frame_goal reas_rotation_goal(const reas_op *op) {
    if (op->symbolic)
        return REAS_TO_COMMUTING;
    const reas_reduced_angle reduced = reas_reduce_angle(op->angle, true);
    return reduced.size == 0  ? REAS_TO_RANDOM
           : reduced.negative ? REAS_TO_ANTICOMMUTING
                              : REAS_TO_COMMUTING;
}

reas_status reas_fold_conditioned(const reas_op *op, reas_folded_rotation *folded) {
    const reas_gate_info *info = &reas_gates[op->gate];
    if (op->symbolic)
        return REAS_FAIL(
            REAS_ERROR_UNSUPPORTED,
            "`positive` cannot fold the symbolic angle of a conditioned `%s`: bind the "
            "circuit before twirling it",
            info->name);
    const reas_reduced_angle reduced = reas_reduce_angle(op->angle, true);
    const bool reversed = reduced.negative && reduced.size > 0;
    folded->gate = *op;
    folded->gate.angle = reduced.size;
    folded->before = reversed ? reas_anticommuting_letter(reas_pair_letter(info->axis, 0)) : REAS_I;
    folded->after = reduced.half_turn ? folded->before ^ info->axis : folded->before;
    return REAS_OK;
}
