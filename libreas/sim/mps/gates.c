#include "sim/mps/gates.h"

#include <math.h>

#include "pauli/gates.h"
#include "sim/mps/canonical.h"

/* Cuts spoil the canonical form by about the weight that they discard. Below this, restoring it
 * would change a value by less than the cuts themselves have. */
#define NEGLIGIBLE_WEIGHT 1e-9

/* Splits site `last` off the joint tensor that starts at site `first`. */
static reas_status split_off(reas_mps *m, const reas_mps_site *first, reas_mps_site *last,
                             size_t rows) {
    const reas_engine_setup *setup = &m->base.setup;
    const size_t columns = 2 * last->right;
    reas_lowrank *cut = &m->cut;
    reas_multiply(m->cut.kernels, first->factor.items, REAS_LOWER, m->joint.items, REAS_PLAIN,
                  first->left, first->left, rows / first->left * columns, m->spare.items);
    REAS_TRY(
        reas_lowrank_cut(cut, m->spare.items, rows, columns, setup->cutoff, setup->bond_limit));
    if (setup->fails_at_bond_limit && cut->rank == setup->bond_limit)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a bond has reached its limit");
    m->base.discarded += cut->discarded;
    m->needs_canonicalizing |= m->base.discarded > NEGLIGIBLE_WEIGHT;
    last->left = last[-1].right = cut->rank;
    REAS_TRY(reas_mps_store(m, &last->tensor, cut->basis.items, cut->rank * columns));
    reas_multiply(m->cut.kernels, m->joint.items, REAS_PLAIN, cut->basis.items, REAS_ADJOINT, rows,
                  columns, cut->rank, m->spare.items);
    reas_mps_swap_work(m);
    /* Heavy cuts, one after the other, would take the norm below what a double holds. */
    if (cut->discarded > 1e-6) {
        const double norm = sqrt(1 - cut->discarded);
        for (size_t i = 0; i < rows * cut->rank; i++)
            m->joint.items[i] /= norm;
        for (size_t i = 0; i < cut->rank * cut->rank; i++)
            cut->factor.items[i] /= norm;
    }
    return reas_mps_store(m, &last->factor, cut->factor.items, cut->rank * cut->rank);
}

/* Applies a matrix to `width` sites in a row; the first is the most significant bit. */
static reas_status apply_adjacent(reas_mps *m, reas_mps_site *first, unsigned width,
                                  const reas_complex *matrix) {
    size_t widest = 0, rows = 2 * first->left;
    for (unsigned i = 0; i < width; i++)
        widest = REAS_MAX(widest, (rows << i) * first[i].right);
    REAS_TRY(reas_mps_reserve_work(m, widest));
    const reas_complex *joint = first->tensor.items;
    for (unsigned i = 1; i < width; i++, rows *= 2) {
        reas_multiply(m->cut.kernels, joint, REAS_PLAIN, first[i].tensor.items, REAS_PLAIN, rows,
                      first[i].left, 2 * first[i].right, m->spare.items);
        reas_mps_swap_work(m);
        joint = m->joint.items;
    }
    reas_mps_apply_to_tensor(m, matrix, (size_t)1 << width, joint, first->left,
                             first[width - 1].right, m->spare.items);
    reas_mps_swap_work(m);
    for (unsigned i = width - 1; i > 0; i--) {
        rows /= 2;
        REAS_TRY(split_off(m, first, first + i, rows));
    }
    return reas_mps_store(m, &first->tensor, m->joint.items, rows * first->right);
}

static reas_status swap_with_next(reas_mps *m, uint32_t index) {
    return apply_adjacent(m, &m->sites[index], 2, reas_gates[REAS_GATE_SWAP].matrix);
}

/* Brings the sites next to the first of them, applies the matrix, and takes them back. */
static reas_status apply_apart(reas_mps *m, const uint32_t *sites, unsigned width,
                               const reas_complex *matrix) {
    for (unsigned i = 1; i < width; i++)
        for (uint32_t at = sites[i]; at > sites[0] + i; at--)
            REAS_TRY(swap_with_next(m, at - 1));
    REAS_TRY(apply_adjacent(m, &m->sites[sites[0]], width, matrix));
    for (unsigned i = width - 1; i > 0; i--)
        for (uint32_t at = sites[0] + i; at < sites[i]; at++)
            REAS_TRY(swap_with_next(m, at));
    return REAS_OK;
}

reas_status reas_mps_apply(reas_state *state, const reas_support *support,
                           const void *const *matrices) {
    reas_mps *m = (reas_mps *)state;
    const unsigned width = support->width;
    uint32_t sites[REAS_MAX_WIDTH] = {0}, by_bit[REAS_MAX_WIDTH] = {0};
    unsigned num_sites = 0;
    for (unsigned i = 0; i < width; i++) /* joining keeps them in ascending order */
        reas_qubits_join(sites, &num_sites, &m->site_of[support->qubits[i]], 1, width);
    for (unsigned i = 0; i < width; i++)
        by_bit[i] = state->setup.site_order[sites[width - 1 - i]];
    REAS_TRY(REAS_RESERVE(m->gate, reas_matrix_entries(width)));
    reas_matrix_reorder(matrices[0], support->qubits, by_bit, width, m->gate.items);
    REAS_TRY(apply_apart(m, sites, width, m->gate.items));
    m->needs_canonicalizing |= support->unitarity != REAS_UNITARY;
    return support->unitarity == REAS_COLLAPSING ? reas_mps_canonicalize(m) : REAS_OK;
}
