/* Orders a part's qubits along a line, so that its gates are between neighbours where they can be.
 * Devices seldom number a chain in order. */
#include "sim/compile/partition.h"

typedef struct graph {
    uint32_t num_qubits;
    size_t *starts; /* by qubit, and one more: its stretch of `neighbours` */
    uint32_t *neighbours;
    uint32_t *ranks; /* by qubit: one plus its position, or 0 */
} graph;

/* Visits each ordered pair of a group's qubits: first to count, then to fill in from the end. */
static void add_links(graph *g, const reas_part *part) {
    for (size_t i = part->groups.count; i-- > 0;) {
        const reas_support *support = &part->groups.items[i].support;
        for (unsigned pair = 0; pair < support->width * support->width; pair++) {
            const uint32_t from = support->qubits[pair / support->width];
            const uint32_t to = support->qubits[pair % support->width];
            if (from != to && g->neighbours)
                g->neighbours[--g->starts[from]] = to;
            else if (from != to)
                g->starts[from]++;
        }
    }
}

/* Breadth first from `start`; appends to `chain` from `count` on, and gives the new count. */
static uint32_t search(const graph *g, uint32_t start, uint32_t *chain, uint32_t count) {
    uint32_t at = count;
    chain[count++] = start;
    g->ranks[start] = count;
    for (; at < count; at++)
        for (size_t i = g->starts[chain[at]]; i < g->starts[chain[at] + 1]; i++)
            if (!g->ranks[g->neighbours[i]]) {
                chain[count++] = g->neighbours[i];
                g->ranks[g->neighbours[i]] = count;
            }
    return count;
}

/* Whether the links are shorter in the order found than in the qubits' own. */
static bool is_shorter(const graph *g) {
    int64_t gain = 0;
    for (uint32_t from = 0; from < g->num_qubits; from++)
        for (size_t i = g->starts[from]; i < g->starts[from + 1]; i++) {
            const uint32_t to = g->neighbours[i];
            gain += llabs((int64_t)from - to) - llabs((int64_t)g->ranks[from] - g->ranks[to]);
        }
    return gain > 0;
}

static reas_status order(graph *g, reas_part *part) {
    REAS_TRY(REAS_NEW(part->chain, g->num_qubits));
    REAS_TRY(REAS_NEW(g->ranks, g->num_qubits));
    REAS_TRY(REAS_NEW(g->starts, g->num_qubits + 1));
    add_links(g, part);
    for (uint32_t qubit = 1; qubit <= g->num_qubits; qubit++)
        g->starts[qubit] += g->starts[qubit - 1];
    REAS_TRY(REAS_NEW(g->neighbours, g->starts[g->num_qubits]));
    add_links(g, part);

    /* A first search ends at a far end, which is where the second starts. */
    for (uint32_t qubit = 0, count = 0; qubit < g->num_qubits; qubit++) {
        if (g->ranks[qubit])
            continue;
        const uint32_t end = search(g, qubit, part->chain, count);
        for (uint32_t i = count; i < end; i++)
            g->ranks[part->chain[i]] = 0;
        count = search(g, part->chain[end - 1], part->chain, count);
    }
    if (!is_shorter(g))
        for (uint32_t qubit = 0; qubit < g->num_qubits; qubit++)
            part->chain[qubit] = qubit;
    return REAS_OK;
}

reas_status reas_part_order_chain(reas_part *part) {
    graph g = {.num_qubits = part->num_qubits};
    const reas_status status = order(&g, part);
    free(g.starts);
    free(g.neighbours);
    free(g.ranks);
    return status;
}
