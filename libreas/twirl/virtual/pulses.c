#include "twirl/virtual/pulses.h"

#include <math.h>

#include "base/number.h"

unsigned reas_pulse_x_inputs(const reas_pulse *pulse, unsigned end) {
    const reas_gate_info *info = &reas_gates[pulse->op.gate];
    unsigned inputs = 0;
    for (unsigned bit = 1; bit < 1U << 2 * info->num_qubits; bit *= 2) {
        /* A rotation in this role is a quarter turn. */
        const unsigned turned = reas_pairs_anticommute(bit, info->axis) ? bit ^ info->axis : bit;
        const unsigned image = reas_gate_is(pulse->op.gate, REAS_IS_ROTATION)
                                   ? turned
                                   : reas_gate_conjugate(pulse->op.gate, bit);
        inputs |= reas_pair_letter(image, end) & REAS_X ? bit : 0;
    }
    return inputs;
}

reas_x_change reas_pulse_x_change(const reas_pulse *pulse, unsigned end) {
    if (pulse->role != REAS_PULSE_CLIFFORD || pulse->echo)
        return pulse->role == REAS_PULSE_TURN ? REAS_X_SET : REAS_X_KEPT;
    const unsigned inputs = reas_pulse_x_inputs(pulse, end);
    const unsigned own = reas_pair_letter(inputs, end), other = reas_pair_letter(inputs, !end);
    return own & REAS_Z ? REAS_X_SET : !other ? REAS_X_KEPT : own ? REAS_X_SUMMED : REAS_X_SWAPPED;
}

reas_op reas_pulse_evaluate(const reas_pulses *pulses, const reas_pulse *pulse) {
    reas_op op = pulse->op;
    if (op.symbolic)
        op.angle = pulses->angles ? pulses->angles[pulse->op.expression] : 0;
    op.symbolic = 0;
    /* A whole turn is only a sign, and no device's range needs to hold it. */
    const bool wraps = pulses->options->target || pulse->role == REAS_PULSE_TURN || pulse->echo;
    if (wraps && reas_gate_is(op.gate, REAS_IS_ROTATION))
        op.angle = remainder(op.angle, 2 * REAS_PI);
    return op;
}

reas_status reas_pulse_push(reas_pulse_list *list, reas_pulse pulse) {
    REAS_TRY(reas_check_num_operations(list->count + 1));
    return REAS_PUSH(*list, pulse);
}

static const reas_op *op_at(const void *source, size_t position) {
    const reas_pulses *pulses = source;
    return position < pulses->list.count
               ? &pulses->list.items[position].op
               : &pulses->final_measurements.items[position - pulses->list.count];
}

reas_sequence reas_pulses_sequence(const reas_pulses *pulses) {
    return (reas_sequence){pulses->circuit, pulses->list.count + pulses->final_measurements.count,
                           op_at, pulses};
}

reas_status reas_pulses_replace(reas_status status, reas_pulses *pulses, reas_pulse_list *list) {
    free(status == REAS_OK ? pulses->list.items : list->items);
    if (status == REAS_OK)
        pulses->list = *list;
    *list = (reas_pulse_list){0};
    return status;
}

void reas_pulses_release(reas_pulses *pulses) {
    free(pulses->list.items);
    free(pulses->final_measurements.items);
}
