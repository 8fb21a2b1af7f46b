#include "circuit/whole.h"

static bool has_qubits_of(const reas_op *op, const reas_op *other) {
    return op->qubits[0] == other->qubits[0] && op->qubits[1] == other->qubits[1];
}

static bool is_bracket(const reas_op *op, const reas_op *middle) {
    return op->gate == REAS_GATE_ID &&
           (op->qubits[0] == middle->qubits[0] || op->qubits[0] == middle->qubits[1]);
}

bool reas_whole_gate_at(const reas_circuit *circuit, size_t position) {
    if (position + REAS_WHOLE_LENGTH > circuit->ops.count)
        return false;
    const reas_op *ops = circuit->ops.items + position, *middle = &ops[REAS_WHOLE_MIDDLE];
    if (middle->gate != REAS_GATE_RYY || !is_bracket(&ops[0], middle) ||
        !is_bracket(&ops[4], middle))
        return false;
    for (unsigned i = 0; i < REAS_WHOLE_LENGTH; i++)
        if (ops[i].condition != middle->condition)
            return false;
    const bool forwards = ops[1].gate == REAS_GATE_RXX && ops[3].gate == REAS_GATE_RZZ;
    const bool backwards = ops[1].gate == REAS_GATE_RZZ && ops[3].gate == REAS_GATE_RXX;
    return (forwards || backwards) && has_qubits_of(&ops[1], middle) &&
           has_qubits_of(&ops[3], middle);
}

bool reas_has_whole_gate(const reas_circuit *circuit) {
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (reas_whole_gate_at(circuit, i))
            return true;
    return false;
}
