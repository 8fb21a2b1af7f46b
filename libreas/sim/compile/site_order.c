#include "sim/compile/site_order.h"

typedef struct coupling_graph {
    uint32_t num_qubits;
    size_t *starts; /* by qubit, and one more: its range of `neighbours` */
    uint32_t *neighbours;
    uint32_t *ranks; /* by qubit: one plus its position, or 0 */
} coupling_graph;

/* Lists, for each qubit, the other qubits of every gate on it. */
static reas_status find_neighbours(coupling_graph *g, const reas_subsystem *subsystem) {
    REAS_TRY(REAS_NEW(g->starts, g->num_qubits + 1));
    for (size_t i = 0; i < subsystem->gates.count; i++) {
        const reas_support *support = &subsystem->gates.items[i].support;
        for (unsigned k = 0; k < support->width; k++)
            g->starts[support->qubits[k]] += support->width - 1;
    }
    /* Each entry is now made the end of its range. Filling that backwards leaves it at the start.
     */
    for (uint32_t qubit = 1; qubit <= g->num_qubits; qubit++)
        g->starts[qubit] += g->starts[qubit - 1];
    REAS_TRY(REAS_NEW(g->neighbours, g->starts[g->num_qubits]));
    for (size_t i = subsystem->gates.count; i-- > 0;) {
        const reas_support *support = &subsystem->gates.items[i].support;
        for (unsigned from = 0; from < support->width; from++)
            for (unsigned to = 0; to < support->width; to++)
                if (from != to)
                    g->neighbours[--g->starts[support->qubits[from]]] = support->qubits[to];
    }
    return REAS_OK;
}

/* Breadth first from `start`; appends to `site_order` from `count` on, and gives the new count. */
static uint32_t search(const coupling_graph *g, uint32_t start, uint32_t *site_order,
                       uint32_t count) {
    uint32_t at = count;
    site_order[count++] = start;
    g->ranks[start] = count;
    for (; at < count; at++)
        for (size_t i = g->starts[site_order[at]]; i < g->starts[site_order[at] + 1]; i++)
            if (!g->ranks[g->neighbours[i]]) {
                site_order[count++] = g->neighbours[i];
                g->ranks[g->neighbours[i]] = count;
            }
    return count;
}

/* Whether the links are shorter in the order found than in the qubits' own. */
static bool is_shorter(const coupling_graph *g) {
    int64_t gain = 0;
    for (uint32_t from = 0; from < g->num_qubits; from++)
        for (size_t i = g->starts[from]; i < g->starts[from + 1]; i++) {
            const uint32_t to = g->neighbours[i];
            gain += llabs((int64_t)from - to) - llabs((int64_t)g->ranks[from] - g->ranks[to]);
        }
    return gain > 0;
}

static reas_status order(coupling_graph *g, reas_subsystem *subsystem) {
    REAS_TRY(REAS_NEW(subsystem->site_order, g->num_qubits));
    REAS_TRY(REAS_NEW(g->ranks, g->num_qubits));
    REAS_TRY(find_neighbours(g, subsystem));

    /* A first search ends at a far end, which is where the second starts. */
    for (uint32_t qubit = 0, count = 0; qubit < g->num_qubits; qubit++) {
        if (g->ranks[qubit])
            continue;
        const uint32_t end = search(g, qubit, subsystem->site_order, count);
        for (uint32_t i = count; i < end; i++)
            g->ranks[subsystem->site_order[i]] = 0;
        count = search(g, subsystem->site_order[end - 1], subsystem->site_order, count);
    }
    if (!is_shorter(g))
        for (uint32_t qubit = 0; qubit < g->num_qubits; qubit++)
            subsystem->site_order[qubit] = qubit;
    return REAS_OK;
}

reas_status reas_subsystem_order_sites(reas_subsystem *subsystem) {
    coupling_graph g = {.num_qubits = subsystem->num_qubits};
    const reas_status status = order(&g, subsystem);
    free(g.starts);
    free(g.neighbours);
    free(g.ranks);
    return status;
}
