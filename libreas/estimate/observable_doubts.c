#include "estimate/observable_doubts.h"

#include "schedule/final.h"

/* What the circuit does with one qubit. */
typedef struct {
    bool touched;
    bool collapsed;     /* by a measurement whose outcome nothing reads */
    bool turned;        /* away from Z, since then */
    bool phase_is_safe; /* its last operation so far is a barrier, or a phase that was kept */
    bool phase_at_risk; /* it was not, when the qubit was measured for the last time */
} qubit_story;

static void note_operation(const reas_op *op, bool is_last, bool is_read, qubit_story *qubit) {
    if (op->gate == REAS_GATE_DELAY)
        return;
    if (op->gate == REAS_GATE_BARRIER) {
        qubit->phase_is_safe = true;
        return;
    }
    if (op->gate == REAS_GATE_MEASURE && is_last) {
        qubit->phase_at_risk = qubit->touched && !qubit->phase_is_safe;
        return;
    }
    qubit->touched = true;
    qubit->phase_is_safe = reas_gate_is(op->gate, REAS_IS_VIRTUAL);
    if (reas_gate_is(op->gate, REAS_IS_FENCE)) {
        qubit->collapsed = op->gate == REAS_GATE_MEASURE && !is_read;
        qubit->turned = false;
    } else if (!reas_gate_is(op->gate, REAS_IS_DIAGONAL | REAS_IS_PAULI)) {
        qubit->turned = true;
    }
}

static void mark_bits_read(const reas_circuit *circuit, bool *is_read) {
    for (size_t i = 0; i < circuit->conditions.count; i++) {
        const reas_condition *condition = &circuit->conditions.items[i];
        if (reas_is_comparison(condition->kind))
            memset(is_read + condition->left, true, condition->right);
    }
}

/* Whether a compiler for a device wrote the circuit: it has a layout, or only such gates. */
static bool looks_compiled(const reas_sequence *sequence) {
    bool has_sx = false, has_other = false;
    for (size_t position = 0; position < sequence->count; position++) {
        const reas_op *op = reas_sequence_op(sequence, position);
        if (!op || !reas_gate_is(op->gate, REAS_IS_UNITARY) || reas_gates[op->gate].num_qubits == 2)
            continue;
        has_sx |= op->gate == REAS_GATE_SX;
        has_other |= op->gate != REAS_GATE_SX && op->gate != REAS_GATE_RZ &&
                     op->gate != REAS_GATE_X && op->gate != REAS_GATE_ID;
    }
    return sequence->declarations->physical || (has_sx && !has_other);
}

static void follow_circuit(const reas_sequence *sequence, const uint8_t *finality,
                           const bool *is_read, bool before_repeated, qubit_story *qubits) {
    for (size_t position = 0; position < sequence->count; position++) {
        const reas_op *op = reas_sequence_op(sequence, position);
        if (!op || (before_repeated && finality[position] == REAS_REPEATED))
            continue;
        uint32_t count;
        const uint16_t *on = reas_op_qubits(sequence->declarations, op, &count);
        for (uint32_t i = 0; i < count; i++)
            note_operation(op, finality[position] == REAS_FINAL,
                           op->gate == REAS_GATE_MEASURE && is_read[op->clbit], &qubits[on[i]]);
    }
}

static reas_status voice(const reas_sequence *sequence, const qubit_story *qubits,
                         const uint8_t *letters, reas_diagnostics *diagnostics) {
    const bool compiled = looks_compiled(sequence);
    reas_doubt_places untouched = {0}, collapsed = {0}, at_risk = {0};
    bool any_touched = false;
    for (uint32_t number = 0; number < sequence->declarations->num_qubits; number++)
        any_touched |= qubits[number].touched;
    for (uint32_t number = 0; number < sequence->declarations->num_qubits; number++) {
        const qubit_story *qubit = &qubits[number];
        const bool off_diagonal = letters[number] & REAS_X;
        if (letters[number] && !qubit->touched && any_touched)
            reas_doubt_add_place(&untouched, "qubit %u", number);
        if (letters[number] && qubit->collapsed && (off_diagonal || qubit->turned))
            reas_doubt_add_place(&collapsed, "qubit %u", number);
        if (off_diagonal && qubit->phase_at_risk && compiled)
            reas_doubt_add_place(&at_risk, "qubit %u", number);
    }
    reas_status status = reas_doubt_voice(
        REAS_OK, diagnostics, REAS_DIAGNOSTIC_UNTOUCHED_QUBIT, &untouched,
        "if the circuit was compiled, move the observable through its layout; an `id` on the "
        "qubit says that it is meant to be idle",
        "an observable names it, but no gate of the circuit touches it");
    status = reas_doubt_voice(
        status, diagnostics, REAS_DIAGNOSTIC_EARLY_MEASUREMENT, &collapsed,
        "if it was meant as a final measurement, take it out",
        "more follows its measurement, so that stays in the circuit, and collapses the state "
        "before the observable is taken");
    return reas_doubt_voice(
        status, diagnostics, REAS_DIAGNOSTIC_DROPPED_PHASES, &at_risk,
        "compile the circuit without its final measurements, or with a barrier before them",
        "an observable has X or Y there, but the circuit looks compiled with its final "
        "measurements, and compilers drop the turns about Z before those");
}

reas_status reas_observable_doubts(const reas_sequence *sequence,
                                   const reas_observables *observables, bool before_repeated,
                                   reas_diagnostics *diagnostics) {
    if (observables->num_qubits == 0)
        return REAS_OK;
    uint8_t *finality = NULL, *letters = NULL;
    REAS_TRY(reas_find_final_measurements(sequence, &finality));
    qubit_story *qubits = reas_allocate(sequence->declarations->num_qubits, sizeof *qubits);
    bool *is_read = reas_allocate(sequence->declarations->num_clbits, sizeof *is_read);
    reas_status status = qubits && is_read ? REAS_OK : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK)
        status =
            reas_observables_letters(observables, sequence->declarations->num_qubits, &letters);
    if (status == REAS_OK) {
        mark_bits_read(sequence->declarations, is_read);
        follow_circuit(sequence, finality, is_read, before_repeated, qubits);
        status = voice(sequence, qubits, letters, diagnostics);
    }
    free(finality);
    free(letters);
    free(qubits);
    free(is_read);
    return status;
}
