#include "sim/cones/shape.h"

#include "base/graph.h"

/* The most qubits abreast, on average, in a thin part. */
enum { THIN_WIDTH = 3 };
/* Up to these many qubits, a matrix product state is quick and exact whatever the circuit. */
enum { TINY_PART = 8 };

typedef struct search {
    reas_graph graph;
    uint32_t *order;  /* the qubits, as they are reached */
    uint32_t *depths; /* by qubit: one plus its distance from the start, or 0 */
} search;

/* Breadth first. Gives the number of qubits reached. */
static uint32_t reach_from(const search *s, uint32_t start) {
    uint32_t count = 0;
    s->order[count++] = start;
    s->depths[start] = 1;
    for (uint32_t at = 0; at < count; at++)
        for (uint32_t i = 0; i < reas_graph_degree(&s->graph, s->order[at]); i++) {
            const uint32_t neighbour = reas_graph_neighbour(&s->graph, s->order[at], i);
            if (s->depths[neighbour] == 0) {
                s->depths[neighbour] = s->depths[s->order[at]] + 1;
                s->order[count++] = neighbour;
            }
        }
    return count;
}

static reas_status measure(search *s, const reas_noisy_program *noisy, reas_part_shape *shape) {
    const uint32_t num_qubits = (uint32_t)noisy->places.count;
    for (size_t i = 0; i < noisy->operators.list.count; i++) {
        const reas_operator *op = &noisy->operators.list.items[i];
        for (unsigned k = 1; k < op->width; k++)
            REAS_TRY(reas_graph_link(&s->graph, op->qubits[k - 1], op->qubits[k]));
    }
    REAS_TRY(reas_graph_finish(&s->graph, num_qubits));
    REAS_TRY(REAS_NEW(s->order, num_qubits));
    REAS_TRY(REAS_NEW(s->depths, num_qubits));
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++) {
        const uint32_t count = s->depths[qubit] ? 0 : reach_from(s, qubit);
        if (count > TINY_PART && (shape->smallest_part == 0 || count < shape->smallest_part))
            shape->smallest_part = count;
        if (count <= shape->num_qubits)
            continue;
        /* A first search ends at a far end, from which a second finds the length. */
        for (uint32_t i = 0; i < count; i++)
            s->depths[s->order[i]] = 0;
        reach_from(s, s->order[count - 1]);
        shape->num_qubits = count;
        shape->is_thin = count <= THIN_WIDTH * s->depths[s->order[count - 1]];
    }
    return REAS_OK;
}

reas_status reas_largest_part(const reas_noisy_program *noisy, reas_part_shape *shape) {
    *shape = (reas_part_shape){0};
    search s = {0};
    const reas_status status = measure(&s, noisy, shape);
    reas_graph_release(&s.graph);
    free(s.order);
    free(s.depths);
    return status;
}
