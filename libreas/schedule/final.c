#include "schedule/final.h"

/* What happens to a qubit or a bit later on. Each outranks those before it. */
enum { UNUSED, MEASURED_AT_END, IN_USE };

typedef struct {
    const reas_circuit *circuit;
    uint8_t *qubits, *clbits;
    bool *conditions_seen; /* so that none is walked twice */
} later_uses;

/* `number` is a condition as an operation holds it. */
static void mark_bits_read(later_uses *later, uint32_t number) {
    if (number == 0 || later->conditions_seen[number - 1])
        return;
    later->conditions_seen[number - 1] = true;
    const reas_condition *condition = &later->circuit->conditions.items[number - 1];
    if (reas_is_comparison(condition->kind)) {
        memset(later->clbits + condition->left, IN_USE, condition->right);
        return;
    }
    mark_bits_read(later, condition->left);
    if (condition->kind != REAS_IF_NOT)
        mark_bits_read(later, condition->right);
}

static reas_finality note_measurement(later_uses *later, const reas_op *op) {
    uint8_t *qubit = &later->qubits[op->qubits[0]], *clbit = &later->clbits[op->clbit];
    const bool mid_circuit = op->condition || *qubit == IN_USE || *clbit == IN_USE;
    const bool repeated = *qubit == MEASURED_AT_END || *clbit == MEASURED_AT_END;
    *qubit = *clbit = mid_circuit ? IN_USE : MEASURED_AT_END;
    return mid_circuit ? REAS_MID_CIRCUIT : repeated ? REAS_REPEATED : REAS_FINAL;
}

static void note_other(later_uses *later, const reas_op *op) {
    /* A scheduler pads the end of a circuit with delays, which use nothing. */
    const bool is_padding =
        op->gate == REAS_GATE_DELAY && !op->condition && later->qubits[op->qubits[0]] == UNUSED;
    for (unsigned i = 0; !is_padding && i < reas_gates[op->gate].num_qubits; i++)
        later->qubits[op->qubits[i]] = IN_USE;
}

static void classify_backwards(const reas_sequence *sequence, later_uses *later,
                               uint8_t *finality) {
    for (size_t position = sequence->count; position-- > 0;) {
        const reas_op *op = reas_sequence_op(sequence, position);
        if (!op)
            continue;
        if (op->gate == REAS_GATE_MEASURE)
            finality[position] = (uint8_t)note_measurement(later, op);
        else
            note_other(later, op);
        mark_bits_read(later, op->condition);
    }
}

/* The padding must stay after the measurement, or its qubit would decay during it. */
static reas_status mark_padding(const reas_sequence *sequence, uint8_t *finality) {
    bool *measured;
    REAS_TRY(REAS_NEW(measured, sequence->declarations->num_qubits));
    for (size_t position = 0; position < sequence->count; position++) {
        const reas_op *op = reas_sequence_op(sequence, position);
        if (!op)
            continue;
        if (finality[position] != REAS_MID_CIRCUIT)
            measured[op->qubits[0]] = finality[position] == REAS_FINAL;
        else if (op->gate == REAS_GATE_DELAY && measured[op->qubits[0]])
            finality[position] = REAS_FINAL;
    }
    free(measured);
    return REAS_OK;
}

reas_status reas_find_final_measurements(const reas_sequence *sequence, uint8_t **finality) {
    const reas_circuit *circuit = sequence->declarations;
    later_uses later = {circuit, reas_allocate(circuit->num_qubits, sizeof *later.qubits),
                        reas_allocate(circuit->num_clbits, sizeof *later.clbits),
                        reas_allocate(circuit->conditions.count, sizeof *later.conditions_seen)};
    uint8_t *found = reas_allocate(sequence->count, sizeof *found);
    reas_status status = later.qubits && later.clbits && later.conditions_seen && found
                             ? REAS_OK
                             : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK) {
        classify_backwards(sequence, &later, found);
        status = mark_padding(sequence, found);
    }
    free(later.qubits);
    free(later.clbits);
    free(later.conditions_seen);
    return REAS_HAND_OUT(status, found, finality, free);
}
