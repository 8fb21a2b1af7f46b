/* A matrix product state in right-canonical form. Beside each tensor lies a factor R that stands
 * for everything to its left, so a gate anywhere needs only its own sites, and nothing is ever
 * inverted (Hastings' form of time-evolving block decimation). */
#include "sim/mps/mps.h"

#include <math.h>

#include "linalg/lowrank.h"
#include "sim/memory_limit.h"
#include "sim/statevector/kernels/kernels.h"

enum { WORK_COPIES = 12 }; /* of a joint tensor, LAPACK's included */

typedef struct site {
    reas_entries tensor; /* left x 2 x right */
    reas_entries factor; /* left x left */
    size_t left, right;
} site;

typedef struct mps {
    reas_state base;
    site *sites;
    uint32_t *site_of; /* by qubit */
    bool stale;        /* the form is only nearly canonical */
    double bytes;      /* of the sites */
    reas_entries joint, spare;
    reas_lowrank cut;
} mps;

static void clear_site(site *s) {
    s->left = s->right = 1;
    s->tensor.items[0] = s->factor.items[0] = 1;
    s->tensor.items[1] = 0;
}

static void reset(reas_state *state) {
    mps *m = (mps *)state;
    for (uint32_t i = 0; i < state->setup.num_qubits; i++)
        clear_site(&m->sites[i]);
    m->stale = false;
    state->discarded = 0;
}

/* Overwrites a site's tensor or factor. */
static reas_status store(mps *m, reas_entries *entries, const reas_complex *source, size_t count) {
    const size_t before = entries->capacity;
    REAS_TRY(REAS_RESERVE(*entries, count));
    m->bytes += (double)((entries->capacity - before) * sizeof *source);
    memcpy(entries->items, source, count * sizeof *source);
    return REAS_OK;
}

static reas_status open_mps(const reas_engine_setup *setup, reas_state **state) {
    mps *m;
    REAS_TRY(REAS_NEW(m, 1));
    *state = &m->base;
    m->base = (reas_state){*setup, 1, 0};
    m->cut.kernels = &setup->kernels->dense;
    REAS_TRY(REAS_NEW(m->sites, setup->num_qubits));
    REAS_TRY(REAS_NEW(m->site_of, setup->num_qubits));
    for (uint32_t i = 0; i < setup->num_qubits; i++) {
        m->site_of[setup->site_order[i]] = i;
        REAS_TRY(REAS_RESERVE(m->sites[i].tensor, 2));
        REAS_TRY(REAS_RESERVE(m->sites[i].factor, 1));
        clear_site(&m->sites[i]);
    }
    return REAS_OK;
}

static void close_mps(reas_state *state) {
    mps *m = (mps *)state;
    for (uint32_t i = 0; m->sites && i < state->setup.num_qubits; i++) {
        free(m->sites[i].tensor.items);
        free(m->sites[i].factor.items);
    }
    free(m->sites);
    free(m->site_of);
    free(m->joint.items);
    free(m->spare.items);
    reas_lowrank_release(&m->cut);
    free(m);
}

/* Makes room in both work arrays; their contents may move. */
static reas_status make_room(mps *m, size_t entries) {
    REAS_TRY(reas_watch_check(m->base.setup.watch));
    REAS_TRY(reas_check_memory("the matrix product state, unless its bond limit is lowered,",
                               m->bytes + WORK_COPIES * (double)entries * sizeof(reas_complex),
                               m->base.setup.memory));
    REAS_TRY(REAS_RESERVE(m->joint, entries));
    return REAS_RESERVE(m->spare, entries);
}

static void exchange_work(mps *m) {
    const reas_entries kept = m->joint;
    m->joint = m->spare;
    m->spare = kept;
}

/* Applies a matrix to the middle index of a `left` x `size` x `right` tensor. */
static void act(const mps *m, const reas_complex *matrix, size_t size, const reas_complex *tensor,
                size_t left, size_t right, reas_complex *out) {
    for (size_t at = 0; at < left * size * right; at += size * right)
        m->cut.kernels->multiply(matrix, tensor + at, size, size, right, out + at);
}

/* Splits site `last` off the joint tensor that starts at site `first`. */
static reas_status split_off(mps *m, const site *first, site *last, size_t rows) {
    const reas_engine_setup *setup = &m->base.setup;
    const size_t columns = 2 * last->right;
    reas_lowrank *cut = &m->cut;
    reas_multiply(m->cut.kernels, first->factor.items, REAS_PLAIN, m->joint.items, REAS_PLAIN,
                  first->left, first->left, rows / first->left * columns, m->spare.items);
    REAS_TRY(
        reas_lowrank_cut(cut, m->spare.items, rows, columns, setup->cutoff, setup->bond_limit));
    m->base.discarded += cut->discarded;
    m->stale |= cut->discarded > 0;
    last->left = last[-1].right = cut->rank;
    REAS_TRY(store(m, &last->tensor, cut->basis.items, cut->rank * columns));
    reas_multiply(m->cut.kernels, m->joint.items, REAS_PLAIN, cut->basis.items, REAS_ADJOINT, rows,
                  columns, cut->rank, m->spare.items);
    exchange_work(m);
    /* Heavy cuts, one after the other, would take the norm below what a double holds. */
    for (size_t i = 0; cut->discarded > 1e-6 && i < rows * cut->rank; i++)
        m->joint.items[i] /= sqrt(1 - cut->discarded);
    for (size_t i = 0; cut->discarded > 1e-6 && i < cut->rank * cut->rank; i++)
        cut->factor.items[i] /= sqrt(1 - cut->discarded);
    return store(m, &last->factor, cut->factor.items, cut->rank * cut->rank);
}

/* Applies a matrix to `width` sites in a row; the first is the most significant bit. */
static reas_status apply_adjacent(mps *m, site *first, unsigned width, const reas_complex *matrix) {
    size_t widest = 0, rows = 2 * first->left;
    for (unsigned i = 0; i < width; i++)
        widest = REAS_MAX(widest, (rows << i) * first[i].right);
    REAS_TRY(make_room(m, widest));
    const reas_complex *joint = first->tensor.items;
    for (unsigned i = 1; i < width; i++, rows *= 2) {
        reas_multiply(m->cut.kernels, joint, REAS_PLAIN, first[i].tensor.items, REAS_PLAIN, rows,
                      first[i].left, 2 * first[i].right, m->spare.items);
        exchange_work(m);
        joint = m->joint.items;
    }
    act(m, matrix, (size_t)1 << width, joint, first->left, first[width - 1].right, m->spare.items);
    exchange_work(m);
    for (unsigned i = width - 1; i > 0; i--) {
        rows /= 2;
        REAS_TRY(split_off(m, first, first + i, rows));
    }
    return store(m, &first->tensor, m->joint.items, rows * first->right);
}

static reas_status swap_with_next(mps *m, uint32_t index) {
    return apply_adjacent(m, &m->sites[index], 2, reas_gates[REAS_GATE_SWAP].matrix);
}

static reas_status make_right_canonical(mps *m) {
    reas_lowrank *cut = &m->cut;
    for (site *s = m->sites + m->base.setup.num_qubits - 1;; s--) {
        REAS_TRY(make_room(m, s->left * REAS_MAX(s->left, 2 * (s > m->sites ? s[-1].left : 1))));
        REAS_TRY(reas_lowrank_cut(cut, s->tensor.items, s->left, 2 * s->right, 0, SIZE_MAX));
        reas_multiply(m->cut.kernels, s->tensor.items, REAS_PLAIN, cut->basis.items, REAS_ADJOINT,
                      s->left, 2 * s->right, cut->rank, m->joint.items);
        REAS_TRY(store(m, &s->tensor, cut->basis.items, cut->rank * 2 * s->right));
        if (s == m->sites)
            return REAS_OK; /* what is left over is the norm */
        reas_multiply(m->cut.kernels, s[-1].tensor.items, REAS_PLAIN, m->joint.items, REAS_PLAIN,
                      2 * s[-1].left, s->left, cut->rank, m->spare.items);
        s->left = s[-1].right = cut->rank;
        REAS_TRY(store(m, &s[-1].tensor, m->spare.items, 2 * s[-1].left * cut->rank));
    }
}

static reas_status restore_form(mps *m) {
    if (!m->stale)
        return REAS_OK;
    REAS_TRY(make_right_canonical(m));
    for (site *s = m->sites; s < m->sites + m->base.setup.num_qubits - 1; s++) {
        const size_t rows = 2 * s->left;
        REAS_TRY(make_room(m, rows * s->right));
        reas_multiply(m->cut.kernels, s->factor.items, REAS_PLAIN, s->tensor.items, REAS_PLAIN,
                      s->left, s->left, 2 * s->right, m->joint.items);
        for (size_t i = 0; i < rows * s->right; i++)
            m->spare.items[i % s->right * rows + i / s->right] = m->joint.items[i];
        REAS_TRY(reas_lowrank_factor(&m->cut, m->spare.items, s->right, rows));
        REAS_TRY(store(m, &s[1].factor, m->cut.factor.items, s->right * s->right));
    }
    m->stale = false;
    return REAS_OK;
}

/* Brings the sites next to the first of them, applies the matrix, and takes them back. */
static reas_status apply_apart(mps *m, const uint32_t *sites, unsigned width,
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

static reas_status apply(reas_state *state, const reas_support *support,
                         const void *const *matrices) {
    mps *m = (mps *)state;
    const unsigned width = support->width;
    uint32_t sites[REAS_MAX_WIDTH] = {0}, by_bit[REAS_MAX_WIDTH] = {0};
    for (unsigned i = 0, count = 0; i < width; i++)
        reas_qubits_join(sites, &count, &m->site_of[support->qubits[i]], 1, width);
    for (unsigned i = 0; i < width; i++)
        by_bit[i] = state->setup.site_order[sites[width - 1 - i]];
    reas_complex *matrix;
    REAS_TRY(REAS_NEW(matrix, reas_matrix_entries(width)));
    reas_matrix_reorder(matrices[0], support->qubits, by_bit, width, matrix);
    const reas_status status = apply_apart(m, sites, width, matrix);
    free(matrix);
    REAS_TRY(status);
    m->stale |= support->unitarity != REAS_UNITARY;
    return support->unitarity == REAS_COLLAPSING ? restore_form(m) : REAS_OK;
}

/* Carries the overlap of bra and ket from the probe's first site to its last. */
static reas_status expect_one(mps *m, const reas_local_pauli *probe, uint8_t *letters,
                              double *value) {
    uint32_t first = UINT32_MAX, last = 0;
    for (size_t i = 0; i < probe->count; i++) {
        const uint32_t at = m->site_of[probe->factors[i].qubit];
        letters[at] = (uint8_t)probe->factors[i].letter;
        first = REAS_MIN(first, at);
        last = REAS_MAX(last, at);
    }
    for (uint32_t at = first; at <= last; at++) {
        const site *s = &m->sites[at];
        const size_t widest = REAS_MAX(s->left, s->right);
        REAS_TRY(make_room(m, 2 * widest * widest));
        if (at == first)
            reas_multiply(m->cut.kernels, s->factor.items, REAS_ADJOINT, s->factor.items,
                          REAS_PLAIN, s->left, s->left, s->left, m->spare.items);
        reas_multiply(m->cut.kernels, m->spare.items, REAS_PLAIN, s->tensor.items, REAS_PLAIN,
                      s->left, s->left, 2 * s->right, m->joint.items);
        act(m, reas_gates[reas_pauli_gate(letters[at])].matrix, 2, m->joint.items, s->left,
            s->right, m->spare.items);
        exchange_work(m);
        reas_multiply(m->cut.kernels, s->tensor.items, REAS_ADJOINT, m->joint.items, REAS_PLAIN,
                      s->right, 2 * s->left, s->right, m->spare.items);
        letters[at] = REAS_I;
    }
    *value = probe->count ? 0 : 1;
    for (size_t i = 0; probe->count && i < m->sites[last].right; i++)
        *value += creal(m->spare.items[i * m->sites[last].right + i]);
    return REAS_OK;
}

static reas_status expect(reas_state *state, const reas_local_pauli *paulis, size_t count,
                          double *values) {
    mps *m = (mps *)state;
    REAS_TRY(restore_form(m));
    uint8_t *letters;
    REAS_TRY(REAS_NEW(letters, state->setup.num_qubits));
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < count; i++)
        status = expect_one(m, &paulis[i], letters, &values[i]);
    free(letters);
    return status;
}

static reas_status start_sampling(reas_state *state, unsigned lane) {
    (void)lane;
    mps *m = (mps *)state;
    REAS_TRY(restore_form(m));
    size_t widest = 1;
    for (uint32_t i = 0; i < state->setup.num_qubits; i++)
        widest = REAS_MAX(widest, m->sites[i].right);
    return make_room(m, 2 * widest);
}

/* Site by site, each bit given those before it. */
static void sample(reas_state *state, unsigned lane, reas_random *random, uint8_t *bits) {
    (void)lane;
    const mps *m = (mps *)state;
    reas_complex *so_far = m->joint.items, *next = m->spare.items;
    so_far[0] = 1;
    for (uint32_t i = 0; i < state->setup.num_qubits; i++) {
        const site *s = &m->sites[i];
        memset(next, 0, 2 * s->right * sizeof *next);
        for (size_t row = 0; row < s->left; row++)
            for (size_t k = 0; k < 2 * s->right; k++)
                next[k] += reas_times(so_far[row], s->tensor.items[row * 2 * s->right + k]);
        double probabilities[2] = {0};
        for (size_t k = 0; k < 2 * s->right; k++)
            probabilities[k >= s->right] += reas_squared(next[k]);
        const bool bit =
            reas_random_uniform(random) * (probabilities[0] + probabilities[1]) >= probabilities[0];
        const double factor = 1 / sqrt(probabilities[bit]);
        for (size_t k = 0; k < s->right; k++)
            so_far[k] = factor * next[bit * s->right + k];
        bits[state->setup.site_order[i]] = bit;
    }
}

const reas_engine reas_engine_mps = {.open = open_mps,
                                     .close = close_mps,
                                     .reset = reset,
                                     .apply = apply,
                                     .expect = expect,
                                     .start_sampling = start_sampling,
                                     .sample = sample};
