#include "twirl/schedule.h"

#include "spt/spt.h"

void reas_mark_bits_read(const reas_circuit *circuit, uint32_t number, bool *seen, bool *clbits) {
    if (number == 0 || seen[number - 1])
        return;
    seen[number - 1] = true;
    const reas_condition *condition = &circuit->conditions.items[number - 1];
    if (condition->kind < REAS_IF_NOT) {
        memset(clbits + condition->left, true, condition->right);
        return;
    }
    reas_mark_bits_read(circuit, condition->left, seen, clbits);
    if (condition->kind != REAS_IF_NOT)
        reas_mark_bits_read(circuit, condition->right, seen, clbits);
}

reas_status reas_find_final_measurements(const reas_circuit *circuit, bool **is_final) {
    /* Going backwards: whether each qubit, bit and condition has been met. */
    bool *qubits, *final;
    REAS_TRY(REAS_NEW(qubits, (size_t)circuit->num_qubits + circuit->num_clbits +
                                  circuit->conditions.count));
    bool *clbits = qubits + circuit->num_qubits, *conditions = clbits + circuit->num_clbits;
    const reas_status status = REAS_NEW(final, circuit->ops.count);
    for (size_t i = circuit->ops.count; status == REAS_OK && i-- > 0;) {
        const reas_op *op = &circuit->ops.items[i];
        if (op->gate == REAS_GATE_MEASURE) {
            final[i] = !op->condition && !qubits[op->qubits[0]] && !clbits[op->clbit];
            clbits[op->clbit] = true;
        }
        reas_mark_bits_read(circuit, op->condition, conditions, clbits);
        /* A scheduler pads the end of a circuit with delays. */
        if (op->gate != REAS_GATE_DELAY || op->condition)
            for (unsigned j = 0; j < reas_gates[op->gate].num_qubits; j++)
                qubits[op->qubits[j]] = true;
    }
    /* Those delays must stay after the measurement, or its qubit would decay during them. */
    bool *measured = memset(qubits, false, circuit->num_qubits);
    for (size_t i = 0; status == REAS_OK && i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (final[i])
            measured[op->qubits[0]] = true;
        else if (op->gate == REAS_GATE_DELAY && !op->condition)
            final[i] = measured[op->qubits[0]];
    }
    free(qubits);
    return REAS_HAND_OUT(status, final, is_final, free);
}

typedef struct {
    const reas_circuit *circuit;
    const reas_twirl_options *options;
    reas_schedule *schedule;
    uint32_t *next_layer;    /* for each qubit, the first that is free */
    uint32_t *written_layer; /* for each bit */
    /* One clock each for all bits: a condition can read very many. */
    uint32_t last_write, last_read;
} placer;

static reas_role role_of(const reas_op *op, const reas_twirl_options *options) {
    const reas_gate_info *info = &reas_gates[op->gate];
    if (op->condition || reas_gate_is(op->gate, REAS_IS_FENCE))
        return REAS_ROLE_FENCE;
    if (op->gate == REAS_GATE_BARRIER)
        return REAS_ROLE_BARRIER;
    if (!options->merge || info->num_qubits == 2)
        return REAS_ROLE_GATE;
    return op->symbolic || op->gate == REAS_GATE_DELAY ? REAS_ROLE_KEPT : REAS_ROLE_MERGED;
}

static uint32_t after_classical_work(placer *state, const reas_op *op, uint32_t layer) {
    if (op->condition)
        layer = REAS_MAX(layer, state->last_write);
    if (op->gate == REAS_GATE_MEASURE) {
        layer = REAS_MAX(layer, REAS_MAX(state->last_read, state->written_layer[op->clbit]));
        state->written_layer[op->clbit] = layer;
        state->last_write = REAS_MAX(state->last_write, layer);
    }
    if (op->condition)
        state->last_read = REAS_MAX(state->last_read, layer);
    return layer;
}

/* Takes the qubits of `op` for one layer, or up to a gap between layers, and returns that layer. */
static uint32_t occupy(placer *state, const reas_op *op, bool in_layer) {
    uint32_t count, layer = 0;
    const uint16_t *qubits = reas_op_qubits(state->circuit, op, &count);
    for (uint32_t i = 0; i < count; i++)
        layer = REAS_MAX(layer, state->next_layer[qubits[i]]);
    layer = after_classical_work(state, op, layer);
    for (uint32_t i = 0; i < count; i++)
        state->next_layer[qubits[i]] = layer + in_layer;
    state->schedule->num_layers = REAS_MAX(state->schedule->num_layers, layer + in_layer);
    return layer;
}

static reas_status place(placer *state, const reas_op *op) {
    reas_item item = {.op = *op, .role = (uint8_t)role_of(op, state->options)};
    item.layer = occupy(state, op, reas_item_in_layer(&item));
    item.alone = item.role == REAS_ROLE_GATE && reas_gate_in(state->options->positive, op->gate);
    return REAS_PUSH(state->schedule->items, item);
}

static reas_status place_transformed(placer *state, const reas_op *op, uint16_t partner) {
    reas_op gates[REAS_SPT_MAX_GATES];
    const unsigned count = reas_spt_sequence(op, partner, gates);
    REAS_TRY(reas_check_num_operations(state->schedule->items.count + count));
    const bool apart = reas_gate_in(state->options->positive, REAS_GATE_RZZ);
    const uint32_t shared_layer = apart ? 0 : occupy(state, &gates[count / 2], true);
    for (unsigned i = 0; i < count; i++) {
        const reas_item item = {.op = gates[i],
                                .layer = apart ? occupy(state, &gates[i], true) : shared_layer,
                                .role = i == count / 2 ? REAS_ROLE_GATE : REAS_ROLE_OUTER,
                                .alone = apart};
        REAS_TRY(REAS_PUSH(state->schedule->items, item));
    }
    return REAS_OK;
}

static reas_status place_all(placer *state, const bool *is_final, const uint16_t *partners) {
    REAS_TRY(REAS_RESERVE(state->schedule->items, state->circuit->ops.count));
    for (size_t i = 0; i < state->circuit->ops.count; i++) {
        const reas_op *op = &state->circuit->ops.items[i];
        if (is_final[i])
            REAS_TRY(REAS_PUSH(state->schedule->final_measurements, *op));
        else if (partners && reas_spt_applies(op, state->options->exempt))
            REAS_TRY(place_transformed(state, op, partners[i]));
        else
            REAS_TRY(place(state, op));
    }
    return REAS_OK;
}

static size_t rank(const reas_item *item) {
    return 2 * (size_t)item->layer + reas_item_in_layer(item);
}

/* A counting sort, which keeps the circuit's order within a rank. */
static reas_status sort_by_layer(reas_schedule *schedule) {
    const size_t num_ranks = 2 * (size_t)schedule->num_layers + 1, count = schedule->items.count;
    uint32_t *starts;
    reas_item *sorted;
    REAS_TRY(REAS_NEW(starts, num_ranks + 1));
    const reas_status status = REAS_NEW(sorted, count);
    if (status == REAS_OK) {
        for (size_t i = 0; i < count; i++)
            starts[rank(&schedule->items.items[i]) + 1]++;
        for (size_t i = 1; i < num_ranks; i++)
            starts[i] += starts[i - 1];
        for (size_t i = 0; i < count; i++)
            sorted[starts[rank(&schedule->items.items[i])]++] = schedule->items.items[i];
        free(schedule->items.items);
        schedule->items.items = sorted;
        schedule->items.capacity = count;
    }
    free(starts);
    return status;
}

reas_status reas_schedule_make(const reas_circuit *circuit, const reas_twirl_options *options,
                               reas_schedule *schedule) {
    placer state = {.circuit = circuit, .options = options, .schedule = schedule};
    REAS_TRY(REAS_NEW(state.next_layer, (size_t)circuit->num_qubits + circuit->num_clbits));
    state.written_layer = state.next_layer + circuit->num_qubits;
    bool *is_final = NULL;
    uint16_t *partners = NULL;
    reas_status status = reas_find_final_measurements(circuit, &is_final);
    if (status == REAS_OK && options->spt)
        status = reas_spt_choose_partners(circuit, options->coupling.items,
                                          options->coupling.count / 2, options->exempt, &partners);
    if (status == REAS_OK)
        status = place_all(&state, is_final, partners);
    free(partners);
    free(is_final);
    free(state.next_layer);
    return status == REAS_OK ? sort_by_layer(schedule) : status;
}

void reas_schedule_release(reas_schedule *schedule) {
    free(schedule->items.items);
    free(schedule->final_measurements.items);
}
