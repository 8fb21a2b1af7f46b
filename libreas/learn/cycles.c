#include "learn/cycles.h"

#include "circuit/whole.h"
#include "schedule/final.h"
#include "schedule/target.h"

/* Three phases, two pulses and an insertion. */
enum { STEPS_PER_SLOT = 6 };

/* A reset of a qubit that is still in 0 does nothing. */
static reas_status check_static(const reas_circuit *circuit, const uint8_t *finality, bool *used) {
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (op->symbolic)
            return REAS_INVALID("bind the circuit's parameters first");
        const bool is_harmless =
            op->gate == REAS_GATE_RESET ? !used[op->qubits[0]] : finality[i] != REAS_MID_CIRCUIT;
        if (op->condition || (reas_gate_is(op->gate, REAS_IS_FENCE) && !is_harmless))
            return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                             "operation %zu is a %s`%s` in mid-circuit, and the noise of a dynamic "
                             "circuit cannot be learned",
                             i, op->condition ? "conditioned " : "", reas_gates[op->gate].name);
        if (reas_whole_gate_at(circuit, i))
            return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                             "operation %zu starts a gate that is kept whole, such as fSim, whose "
                             "noise cannot be learned",
                             i);
        for (unsigned end = 0; op->gate != REAS_GATE_RESET && end < reas_working_qubits(op); end++)
            used[op->qubits[end]] = true;
    }
    return REAS_OK;
}

static reas_status check_circuit(const reas_circuit *circuit, reas_cycles *cycles) {
    const reas_sequence sequence = reas_circuit_sequence(circuit);
    uint8_t *finality = NULL;
    REAS_TRY(REAS_NEW(cycles->is_used, circuit->num_qubits));
    REAS_TRY(reas_find_final_measurements(&sequence, &finality));
    const reas_status status = check_static(circuit, finality, cycles->is_used);
    free(finality);
    return status;
}

/* A qubit with one-qubit gates alone waits in every layer, whose noise may reach it too. */
static reas_status find_sites(const reas_circuit *circuit, reas_cycles *cycles) {
    REAS_TRY(REAS_NEW(cycles->site_of, cycles->num_qubits));
    for (size_t i = 0; reas_num_cycles(cycles) > 0 && i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        const bool acts = reas_gate_is(op->gate, REAS_IS_UNITARY) && op->gate != REAS_GATE_ID;
        for (unsigned end = 0; acts && end < reas_gates[op->gate].num_qubits; end++)
            cycles->site_of[op->qubits[end]] = 1;
    }
    for (uint32_t qubit = 0; qubit < cycles->num_qubits; qubit++) {
        const bool is_site = cycles->site_of[qubit];
        cycles->site_of[qubit] = is_site ? reas_num_sites(cycles) : REAS_NO_SITE;
        if (is_site)
            REAS_TRY(REAS_PUSH(cycles->qubits, (uint16_t)qubit));
    }
    return REAS_OK;
}

static reas_status link_qubits(reas_cycles *cycles, uint32_t first, uint32_t second) {
    if (REAS_MAX(first, second) >= cycles->num_qubits || cycles->site_of[first] == REAS_NO_SITE ||
        cycles->site_of[second] == REAS_NO_SITE)
        return REAS_OK;
    return reas_graph_link(&cycles->links, cycles->site_of[first], cycles->site_of[second]);
}

static reas_status find_links(const reas_twirl_options *options, reas_cycles *cycles) {
    for (size_t i = 0; i < cycles->layers.gates.count; i++) {
        const uint16_t *qubits = cycles->layers.gates.items[i].qubits;
        REAS_TRY(link_qubits(cycles, qubits[0], qubits[1]));
    }
    for (size_t i = 0; options->target && i < options->target->offers.count; i++) {
        const reas_offer *offer = &options->target->offers.items[i];
        if (offer->num_qubits == 2)
            REAS_TRY(link_qubits(cycles, offer->qubits[0], offer->qubits[1]));
    }
    for (size_t i = 0; i < options->coupling.count; i += 2)
        REAS_TRY(link_qubits(cycles, options->coupling.items[i], options->coupling.items[i + 1]));
    return reas_graph_finish(&cycles->links, reas_num_sites(cycles));
}

/* One-qubit gates go in the last slot that they can, so that qubits stay in 0 for longest. */
static reas_status fill_slots(const reas_circuit *circuit, reas_cycles *cycles) {
    const size_t count = reas_num_cycles(cycles) * reas_num_sites(cycles);
    REAS_TRY(reas_check_num_operations(STEPS_PER_SLOT * (uint64_t)count));
    REAS_TRY(REAS_NEW(cycles->slots, count));
    REAS_TRY(REAS_NEW(cycles->last_slot, circuit->num_qubits));
    reas_su2 *runs = cycles->last_slot;
    for (size_t i = 0; i < count; i++)
        cycles->slots[i] = REAS_SU2_IDENTITY;
    for (uint32_t qubit = 0; qubit < circuit->num_qubits; qubit++)
        runs[qubit] = REAS_SU2_IDENTITY;
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (!reas_is_entangler(op)) {
            if (reas_gate_is(op->gate, REAS_IS_UNITARY))
                runs[op->qubits[0]] = reas_su2_then(runs[op->qubits[0]], op);
            continue;
        }
        reas_su2 *slot = cycles->slots + (size_t)cycles->layers.cycle_of[i] * cycles->qubits.count;
        for (unsigned end = 0; end < 2; end++) {
            slot[cycles->site_of[op->qubits[end]]] = runs[op->qubits[end]];
            runs[op->qubits[end]] = REAS_SU2_IDENTITY;
        }
    }
    return REAS_OK;
}

reas_status reas_cycles_make(const reas_circuit *circuit, const reas_twirl_options *options,
                             reas_cycles *cycles) {
    cycles->num_qubits = circuit->num_qubits;
    REAS_TRY(check_circuit(circuit, cycles));
    REAS_TRY(reas_gate_layers_make(circuit, &cycles->layers));
    if (reas_num_layers(cycles) > REAS_MAX_LAYERS)
        return REAS_FAIL(REAS_ERROR_LIMIT,
                         "the circuit has %u distinct layers to learn, past the limit of %d",
                         reas_num_layers(cycles), REAS_MAX_LAYERS);
    REAS_TRY(find_sites(circuit, cycles));
    REAS_TRY(find_links(options, cycles));
    return fill_slots(circuit, cycles);
}

void reas_cycles_release(reas_cycles *cycles) {
    reas_gate_layers_release(&cycles->layers);
    free(cycles->qubits.items);
    free(cycles->site_of);
    free(cycles->is_used);
    free(cycles->slots);
    free(cycles->last_slot);
    reas_graph_release(&cycles->links);
    *cycles = (reas_cycles){0};
}

/* Decoupling goes by the links, so a circuit of one layer has to know those of the others. */
reas_status reas_cycle_options(const reas_cycles *cycles, const reas_twirl_options *options,
                               reas_twirl_options *copy) {
    REAS_TRY(reas_twirl_options_copy(options, copy));
    copy->is_virtual = copy->readout = true;
    copy->untwirled = copy->probing = false;
    copy->balance = 0;
    copy->coupling.count = 0;
    for (uint32_t link = 0; link < reas_graph_num_links(&cycles->links); link++)
        for (unsigned end = 0; end < 2; end++)
            REAS_TRY(REAS_PUSH(copy->coupling,
                               cycles->qubits.items[reas_graph_end(&cycles->links, link, end)]));
    return reas_twirl_options_check(copy);
}
