/* How the generators' rates make up the decay of a string Q in one echo of a layer L:
 *
 *     r(Q) + Σ |<Q'|L|Q>|² r(Q'),    where r(Q) = 2 Σ λ over the generators that anticommute with Q
 *
 * That holds to first order, and exactly for a Clifford layer. */
#ifndef REAS_LEARN_EQUATIONS_H
#define REAS_LEARN_EQUATIONS_H

#include "learn/plan.h"
#include "linalg/sparse.h"
#include "pauli/local.h"

/* Three on each site, and then nine on each link. */
static inline size_t reas_num_generators(const reas_cycles *cycles) {
    return 3 * (size_t)reas_num_sites(cycles) + 9 * (size_t)reas_graph_num_links(&cycles->links);
}

/* On sites. */
reas_local_pauli reas_generator_at(const reas_cycles *cycles, size_t index);

typedef struct reas_equation_writer {
    const reas_learning_plan *plan;
    const reas_angle_sets *angles;
    uint32_t *gate_of; /* by site: one plus its gate in the layer, or 0 */
    uint8_t *letters;  /* by site: the string at hand */
    double *row;       /* by generator */
    REAS_VECTOR(uint32_t) touched;
} reas_equation_writer;

/* The caller releases `writer` either way. */
reas_status reas_equation_writer_start(reas_equation_writer *writer, const reas_learning_plan *plan,
                                       uint32_t layer);
void reas_equation_writer_release(reas_equation_writer *writer);

/* Both append a row, times `weight`, for a string on sites: that of r(Q), and that of an echo. */
reas_status reas_write_decay_row(reas_equation_writer *writer, reas_local_pauli string,
                                 double weight, reas_sparse *matrix);
reas_status reas_write_echo_row(reas_equation_writer *writer, reas_local_pauli string,
                                double weight, reas_sparse *matrix);

#endif
