#include "spt/partners.h"

typedef struct {
    REAS_VECTOR(uint16_t) neighbours;
    uint32_t depth;
    bool on_map, used, measured;
} qubit_state;

typedef struct {
    qubit_state *qubits;
    reas_keys links;
} graph;

reas_status reas_check_coupling(const uint32_t *coupling, uint64_t num_links) {
    REAS_REQUIRE_ARRAY(coupling, num_links);
    REAS_TRY(reas_check_num_operations(num_links));
    for (uint64_t i = 0; i < num_links; i++) {
        const uint32_t a = coupling[2 * i], b = coupling[2 * i + 1];
        if (a == b || a >= REAS_MAX_QUBITS || b >= REAS_MAX_QUBITS)
            return REAS_INVALID("link %" PRIu64 " of the coupling map, (%u, %u), must join two "
                                "different qubits below %d",
                                i, a, b, REAS_MAX_QUBITS);
    }
    return REAS_OK;
}

static reas_status add_neighbour(graph *device, uint32_t qubit, uint32_t neighbour) {
    const uint32_t link = qubit << 16 | neighbour, known = reas_keys_count(&device->links);
    uint32_t number;
    REAS_TRY(reas_keys_add(&device->links, &link, sizeof link, &number));
    return number < known ? REAS_OK
                          : REAS_PUSH(device->qubits[qubit].neighbours, (uint16_t)neighbour);
}

static reas_status connect(graph *device, const reas_circuit *circuit, const uint32_t *coupling,
                           size_t num_links) {
    for (size_t end = 0; end < 2 * num_links; end++) {
        /* A device's map may be larger than the circuit. */
        if (coupling[end] >= circuit->num_qubits || coupling[end ^ 1] >= circuit->num_qubits)
            continue;
        device->qubits[coupling[end]].on_map = true;
        REAS_TRY(add_neighbour(device, coupling[end], coupling[end ^ 1]));
    }
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        const unsigned count = op->gate == REAS_GATE_DELAY ? 0 : reas_gates[op->gate].num_qubits;
        for (unsigned end = 0; end < count; end++) {
            qubit_state *qubit = &device->qubits[op->qubits[end]];
            qubit->used = true;
            if (count == 2 && !qubit->on_map)
                REAS_TRY(add_neighbour(device, op->qubits[end], op->qubits[end ^ 1]));
        }
    }
    return REAS_OK;
}

/* A qubit in use is best, then one not yet measured, the earliest start, and the least time left
 * idle. The last pairs qubits off; taking the freest neighbour would make a staircase of a chain.
 */
static bool is_better(const qubit_state *own, const qubit_state *partner,
                      const qubit_state *rival) {
    if (partner->used != rival->used)
        return partner->used;
    if (partner->measured != rival->measured)
        return rival->measured;
    const uint32_t start = REAS_MAX(own->depth, partner->depth);
    const uint32_t rival_start = REAS_MAX(own->depth, rival->depth);
    return start != rival_start ? start < rival_start : partner->depth > rival->depth;
}

static reas_status best_partner(const graph *device, const reas_op *op, uint16_t *partner) {
    const qubit_state *own = &device->qubits[op->qubits[0]];
    if (own->neighbours.count == 0)
        return REAS_INVALID("qubit %u has no partner for the single Pauli transformation: give a "
                            "coupling map that links it, or exempt `%s`",
                            op->qubits[0], reas_gates[op->gate].name);
    *partner = own->neighbours.items[0];
    for (size_t i = 1; i < own->neighbours.count; i++)
        if (is_better(own, &device->qubits[own->neighbours.items[i]], &device->qubits[*partner]))
            *partner = own->neighbours.items[i];
    return REAS_OK;
}

static reas_status choose(graph *device, const reas_circuit *circuit, uint64_t exempt,
                          uint16_t *partners) {
    for (size_t i = 0; i < circuit->ops.count; i++) {
        reas_op op = circuit->ops.items[i];
        if (reas_spt_applies(&op, exempt)) {
            REAS_TRY(best_partner(device, &op, &partners[i]));
            op = reas_op_gate(REAS_GATE_RZZ, op.qubits[0], partners[i], 0);
        }
        uint32_t count, depth = 0;
        const uint16_t *qubits = reas_op_qubits(circuit, &op, &count);
        for (uint32_t j = 0; j < count; j++)
            depth = REAS_MAX(depth, device->qubits[qubits[j]].depth);
        for (uint32_t j = 0; j < count; j++) {
            device->qubits[qubits[j]].depth = depth + (op.gate != REAS_GATE_BARRIER);
            if (op.gate != REAS_GATE_BARRIER)
                device->qubits[qubits[j]].measured = op.gate == REAS_GATE_MEASURE;
        }
    }
    return REAS_OK;
}

reas_status reas_spt_choose_partners(const reas_circuit *circuit, const uint32_t *coupling,
                                     size_t num_links, uint64_t exempt, uint16_t **partners) {
    graph device = {0};
    REAS_TRY(REAS_NEW(device.qubits, circuit->num_qubits));
    uint16_t *chosen;
    reas_status status = REAS_NEW(chosen, circuit->ops.count);
    if (status == REAS_OK)
        status = connect(&device, circuit, coupling, num_links);
    if (status == REAS_OK)
        status = choose(&device, circuit, exempt, chosen);
    for (uint32_t qubit = 0; qubit < circuit->num_qubits; qubit++)
        free(device.qubits[qubit].neighbours.items);
    free(device.qubits);
    reas_keys_release(&device.links);
    return REAS_HAND_OUT(status, chosen, partners, free);
}
