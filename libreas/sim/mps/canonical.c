#include "sim/mps/canonical.h"

static reas_status make_right_canonical(reas_mps *m) {
    reas_lowrank *cut = &m->cut;
    for (reas_mps_site *s = m->sites + m->base.setup.num_qubits - 1;; s--) {
        REAS_TRY(reas_mps_reserve_work(
            m, s->left * REAS_MAX(s->left, 2 * (s > m->sites ? s[-1].left : 1))));
        REAS_TRY(reas_lowrank_cut(cut, s->tensor.items, s->left, 2 * s->right, 0, SIZE_MAX));
        reas_multiply(m->cut.kernels, s->tensor.items, REAS_PLAIN, cut->basis.items, REAS_ADJOINT,
                      s->left, 2 * s->right, cut->rank, m->joint.items);
        REAS_TRY(reas_mps_store(m, &s->tensor, cut->basis.items, cut->rank * 2 * s->right));
        if (s == m->sites)
            return REAS_OK; /* what is left over is the norm */
        reas_multiply(m->cut.kernels, s[-1].tensor.items, REAS_PLAIN, m->joint.items, REAS_PLAIN,
                      2 * s[-1].left, s->left, cut->rank, m->spare.items);
        s->left = s[-1].right = cut->rank;
        REAS_TRY(reas_mps_store(m, &s[-1].tensor, m->spare.items, 2 * s[-1].left * cut->rank));
    }
}

reas_status reas_mps_canonicalize(reas_mps *m) {
    if (!m->needs_canonicalizing)
        return REAS_OK;
    REAS_TRY(make_right_canonical(m));
    for (reas_mps_site *s = m->sites; s < m->sites + m->base.setup.num_qubits - 1; s++) {
        const size_t rows = 2 * s->left;
        REAS_TRY(reas_mps_reserve_work(m, rows * s->right));
        reas_multiply(m->cut.kernels, s->factor.items, REAS_LOWER, s->tensor.items, REAS_PLAIN,
                      s->left, s->left, 2 * s->right, m->joint.items);
        REAS_TRY(reas_lowrank_factor(&m->cut, m->joint.items, rows, s->right));
        REAS_TRY(reas_mps_store(m, &s[1].factor, m->cut.factor.items, s->right * s->right));
    }
    m->needs_canonicalizing = false;
    return REAS_OK;
}
