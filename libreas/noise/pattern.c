#include "noise/pattern.h"

reas_pattern reas_pattern_key(reas_pattern pattern) {
    const uint32_t first = pattern.qubits[0], second = pattern.qubits[1];
    const bool swap = reas_gate_is(pattern.gate, REAS_IS_SYMMETRIC) && second < first;
    return (reas_pattern){pattern.gate, {swap ? second : first, swap ? first : second}, 0};
}

reas_pattern reas_op_pattern(const reas_op *op) {
    const bool pair = reas_noise_gate_width(op->gate) == 2;
    reas_pattern pattern = {op->gate, {op->qubits[0], pair ? op->qubits[1] : REAS_ANY_QUBIT}, 0};
    if (reas_gate_is_rotation(op->gate) && !op->symbolic)
        pattern.direction = op->angle >= 0 ? REAS_DIRECTION_POSITIVE : REAS_DIRECTION_NEGATIVE;
    return pattern;
}

void reas_pattern_write(reas_pattern pattern, reas_text *text) {
    reas_text_add(text, reas_noise_gate_name(pattern.gate));
    if (pattern.qubits[1] != REAS_ANY_QUBIT)
        reas_text_format(text, " on qubits %u, %u", pattern.qubits[0], pattern.qubits[1]);
    else if (pattern.qubits[0] != REAS_ANY_QUBIT)
        reas_text_format(text, " on qubit %u", pattern.qubits[0]);
    if (pattern.direction != REAS_DIRECTION_ANY)
        reas_text_format(text, " in direction %c", " +-"[pattern.direction]);
}
