#include "circuit/light_cone.h"

reas_status reas_light_cone(const reas_op *ops, size_t count, bool *qubits, reas_op_numbers *cone) {
    cone->count = 0;
    /* A condition is taken to read every measurement before it. */
    bool reads_bits = false;
    for (size_t number = count; number-- > 0;) {
        const reas_op *op = &ops[number];
        if (reas_gate_is(op->gate, REAS_IS_IDLE))
            continue;
        const uint16_t first = op->qubits[0];
        const uint16_t last = op->qubits[reas_gates[op->gate].num_qubits - 1];
        if (!qubits[first] && !qubits[last] && !(reads_bits && op->gate == REAS_GATE_MEASURE))
            continue;
        qubits[first] = qubits[last] = true;
        reads_bits |= op->condition != 0;
        REAS_TRY(REAS_PUSH(*cone, (uint32_t)number));
    }
    return REAS_OK;
}
