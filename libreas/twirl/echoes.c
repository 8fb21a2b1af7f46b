#include "twirl/echoes.h"

#include "twirl/euler.h"

/* A delay, by its place among those of its qubit. It has no padding. */
typedef struct {
    uint32_t qubit, number;
} delay_key;

typedef struct {
    /* In the circuit, since its last delay. */
    reas_su2 run;
    bool holds_phase; /* nothing but `run` has touched what that delay collected */
    /* In the program, since its last delay. */
    bool redrawn;
    bool named;
    uint32_t circuit_delays, program_delays;
} qubit_record;

typedef struct {
    qubit_record *qubits;
    reas_keys echoes; /* the second delay of each */
} search;

static bool is_wait(const reas_op *op) {
    return op->gate == REAS_GATE_DELAY && op->duration > 0 && !op->condition;
}

static reas_status end_run_at_delay(search *work, uint32_t number) {
    qubit_record *qubit = &work->qubits[number];
    const delay_key key = {number, qubit->circuit_delays++};
    const bool ends_echo = qubit->holds_phase && reas_su2_is_half_turn(qubit->run);
    qubit->run = REAS_SU2_IDENTITY;
    qubit->holds_phase = true;
    return ends_echo ? reas_keys_add(&work->echoes, &key, sizeof key, &(uint32_t){0}) : REAS_OK;
}

static void follow_gate(qubit_record *qubit, const reas_op *op) {
    const bool is_known_turn = reas_gate_is(op->gate, REAS_IS_UNITARY) &&
                               reas_gates[op->gate].num_qubits == 1 && !op->symbolic &&
                               !op->condition;
    if (is_known_turn)
        qubit->run = reas_su2_then(qubit->run, op);
    else if (!reas_gate_is(op->gate, REAS_IS_DIAGONAL))
        qubit->holds_phase = false;
}

static reas_status find_echoes(const reas_circuit *circuit, search *work) {
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (is_wait(op))
            REAS_TRY(end_run_at_delay(work, op->qubits[0]));
        for (unsigned end = 0; end < reas_working_qubits(op); end++)
            if (work->qubits[op->qubits[end]].holds_phase)
                follow_gate(&work->qubits[op->qubits[end]], op);
    }
    return REAS_OK;
}

static void name_undone(const reas_program *program, search *work, reas_doubt_places *places) {
    for (size_t i = 0; i < program->steps.count; i++) {
        const reas_step step = program->steps.items[i];
        const reas_op *op = reas_step_variant(program, i, step.num_variants - 1U);
        if (step.kind == REAS_STEP_PAULI || step.kind == REAS_STEP_EULER)
            work->qubits[op->qubits[0]].redrawn = true;
        if (!is_wait(op))
            continue;
        qubit_record *qubit = &work->qubits[op->qubits[0]];
        const delay_key key = {op->qubits[0], qubit->program_delays++};
        if (qubit->redrawn && !qubit->named &&
            reas_keys_find(&work->echoes, &key, sizeof key) != REAS_NO_KEY) {
            reas_doubt_add_place(places, "the delays on qubit %u", key.qubit);
            qubit->named = true;
        }
        qubit->redrawn = false;
    }
}

static reas_status find_undone(const reas_twirl *twirl, reas_doubt_places *places) {
    if (twirl->options.is_virtual)
        return REAS_OK;
    search work = {0};
    REAS_TRY(REAS_NEW(work.qubits, twirl->circuit->num_qubits));
    const reas_status status = find_echoes(twirl->circuit, &work);
    if (status == REAS_OK && reas_keys_count(&work.echoes) > 0)
        name_undone(&twirl->program, &work, places);
    free(work.qubits);
    reas_keys_release(&work.echoes);
    return status;
}

reas_status reas_twirl_undoes_echo(const reas_twirl *twirl, bool *undoes) {
    reas_doubt_places places = {0};
    const reas_status status = find_undone(twirl, &places);
    *undoes = places.count > 0;
    reas_text_release(&places.text);
    return status;
}

reas_status reas_echo_doubts(const reas_twirl *twirl, reas_diagnostics *diagnostics) {
    reas_doubt_places places = {0};
    const reas_status status = find_undone(twirl, &places);
    return reas_doubt_voice(status, diagnostics, REAS_DIAGNOSTIC_UNDONE_ECHO, &places,
                            "twirl with `virtual=True` or `target=`, which keep echoes",
                            "they form a spin echo, and the twirl undoes it by flipping the qubit "
                            "at random between them");
}
