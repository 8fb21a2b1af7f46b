#include "twirl/placement.h"

#include "circuit/whole.h"
#include "schedule/final.h"
#include "schedule/layers.h"
#include "spt/spt.h"

typedef struct {
    const reas_circuit *circuit;
    const reas_twirl_options *options;
    reas_placement *placement;
    reas_layering layering;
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

static reas_status place(placer *state, const reas_op *op) {
    reas_placed_op item = {.op = *op, .role = (uint8_t)role_of(op, state->options)};
    item.layer = reas_layering_place(&state->layering, op, reas_is_in_layer(&item));
    item.own_block =
        item.role == REAS_ROLE_GATE && reas_gate_in(state->options->positive, op->gate);
    return REAS_PUSH(state->placement->items, item);
}

static reas_status place_transformed(placer *state, const reas_op *op, uint16_t partner) {
    reas_op gates[REAS_SPT_MAX_GATES];
    const unsigned count = reas_spt_sequence(op, partner, gates);
    REAS_TRY(reas_check_num_operations(state->placement->items.count + count));
    const bool apart = reas_gate_in(state->options->positive, REAS_GATE_RZZ);
    const uint32_t shared_layer =
        apart ? 0 : reas_layering_place(&state->layering, &gates[count / 2], true);
    for (unsigned i = 0; i < count; i++) {
        const reas_placed_op item = {
            .op = gates[i],
            .layer = apart ? reas_layering_place(&state->layering, &gates[i], true) : shared_layer,
            .role = i == count / 2 ? REAS_ROLE_GATE : REAS_ROLE_OUTER,
            .own_block = apart};
        REAS_TRY(REAS_PUSH(state->placement->items, item));
    }
    return REAS_OK;
}

static reas_status place_whole_gate(placer *state, const reas_op *parts) {
    const reas_op *middle = &parts[REAS_WHOLE_MIDDLE];
    reas_placed_op item = {.role = middle->condition ? REAS_ROLE_FENCE : REAS_ROLE_WHOLE};
    item.layer = reas_layering_place(&state->layering, middle, reas_is_in_layer(&item));
    for (unsigned i = 0; i < REAS_WHOLE_LENGTH; i++) {
        item.op = parts[i];
        REAS_TRY(REAS_PUSH(state->placement->items, item));
    }
    return REAS_OK;
}

static reas_status place_all(placer *state, const uint8_t *finality, const uint16_t *partners) {
    REAS_TRY(REAS_RESERVE(state->placement->items, state->circuit->ops.count));
    for (size_t i = 0; i < state->circuit->ops.count; i++) {
        const reas_op *op = &state->circuit->ops.items[i];
        if (state->options->is_virtual && reas_whole_gate_at(state->circuit, i)) {
            REAS_TRY(place_whole_gate(state, op));
            i += REAS_WHOLE_LENGTH - 1;
            continue;
        }
        if (finality[i] == REAS_FINAL)
            REAS_TRY(REAS_PUSH(state->placement->final_measurements, *op));
        else if (partners && reas_spt_applies(op, state->options->exempt))
            REAS_TRY(place_transformed(state, op, partners[i]));
        else
            REAS_TRY(place(state, op));
    }
    return REAS_OK;
}

static size_t rank(const reas_placed_op *item) {
    return 2 * (size_t)item->layer + reas_is_in_layer(item);
}

/* A counting sort, which keeps the circuit's order within a rank. */
static reas_status sort_by_layer(reas_placement *placement) {
    const size_t num_ranks = 2 * (size_t)placement->num_layers + 1, count = placement->items.count;
    uint32_t *starts;
    reas_placed_op *sorted;
    REAS_TRY(REAS_NEW(starts, num_ranks + 1));
    const reas_status status = REAS_NEW(sorted, count);
    if (status == REAS_OK) {
        for (size_t i = 0; i < count; i++)
            starts[rank(&placement->items.items[i]) + 1]++;
        for (size_t i = 1; i < num_ranks; i++)
            starts[i] += starts[i - 1];
        for (size_t i = 0; i < count; i++)
            sorted[starts[rank(&placement->items.items[i])]++] = placement->items.items[i];
        free(placement->items.items);
        placement->items.items = sorted;
        placement->items.capacity = count;
    }
    free(starts);
    return status;
}

reas_status reas_placement_make(const reas_circuit *circuit, const reas_twirl_options *options,
                                reas_placement *placement) {
    placer state = {.circuit = circuit, .options = options, .placement = placement};
    const reas_sequence sequence = reas_circuit_sequence(circuit);
    uint8_t *finality = NULL;
    uint16_t *partners = NULL;
    reas_status status = reas_layering_start(&state.layering, circuit);
    if (status == REAS_OK)
        status = reas_find_final_measurements(&sequence, &finality);
    if (status == REAS_OK && options->spt)
        status = reas_spt_choose_partners(circuit, options->coupling.items,
                                          options->coupling.count / 2, options->exempt, &partners);
    if (status == REAS_OK)
        status = place_all(&state, finality, partners);
    free(partners);
    free(finality);
    placement->num_layers = state.layering.num_layers;
    reas_layering_release(&state.layering);
    return status == REAS_OK ? sort_by_layer(placement) : status;
}

void reas_placement_release(reas_placement *placement) {
    free(placement->items.items);
    free(placement->final_measurements.items);
}
