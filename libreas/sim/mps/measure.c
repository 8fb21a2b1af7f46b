#include "sim/mps/measure.h"

#include <math.h>

#include "pauli/gates.h"
#include "sim/mps/canonical.h"

/* Carries the overlap of bra and ket from the string's first site to its last. */
static reas_status expect_one(reas_mps *m, const reas_subsystem_pauli *pauli, uint8_t *letters,
                              double *value) {
    if (pauli->count == 0) {
        *value = 1;
        return REAS_OK;
    }
    uint32_t first = UINT32_MAX, last = 0;
    for (size_t i = 0; i < pauli->count; i++) {
        const uint32_t at = m->site_of[pauli->factors[i].qubit];
        letters[at] = (uint8_t)pauli->factors[i].letter;
        first = REAS_MIN(first, at);
        last = REAS_MAX(last, at);
    }
    for (uint32_t at = first; at <= last; at++) {
        const reas_mps_site *s = &m->sites[at];
        const size_t widest = REAS_MAX(s->left, s->right);
        REAS_TRY(reas_mps_reserve_work(m, 2 * widest * widest));
        if (at == first)
            reas_multiply(m->cut.kernels, s->factor.items, REAS_ADJOINT, s->factor.items,
                          REAS_PLAIN, s->left, s->left, s->left, m->spare.items);
        reas_multiply(m->cut.kernels, m->spare.items, REAS_PLAIN, s->tensor.items, REAS_PLAIN,
                      s->left, s->left, 2 * s->right, m->joint.items);
        reas_mps_apply_to_tensor(m, reas_gates[reas_pauli_gate(letters[at])].matrix, 2,
                                 m->joint.items, s->left, s->right, m->spare.items);
        reas_mps_swap_work(m);
        reas_multiply(m->cut.kernels, s->tensor.items, REAS_ADJOINT, m->joint.items, REAS_PLAIN,
                      s->right, 2 * s->left, s->right, m->spare.items);
        letters[at] = REAS_I;
    }
    *value = 0;
    for (size_t i = 0; i < m->sites[last].right; i++)
        *value += creal(m->spare.items[i * m->sites[last].right + i]);
    return REAS_OK;
}

reas_status reas_mps_expect(reas_state *state, const reas_subsystem_pauli *paulis, size_t count,
                            double *values) {
    reas_mps *m = (reas_mps *)state;
    REAS_TRY(reas_mps_canonicalize(m));
    uint8_t *letters;
    REAS_TRY(REAS_NEW(letters, state->setup.num_qubits));
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < count; i++)
        status = expect_one(m, &paulis[i], letters, &values[i]);
    free(letters);
    return status;
}

reas_status reas_mps_start_sampling(reas_state *state, unsigned lane) {
    (void)lane;
    reas_mps *m = (reas_mps *)state;
    REAS_TRY(reas_mps_canonicalize(m));
    size_t widest = 1;
    for (uint32_t i = 0; i < state->setup.num_qubits; i++)
        widest = REAS_MAX(widest, m->sites[i].right);
    return reas_mps_reserve_work(m, 2 * widest);
}

void reas_mps_sample(reas_state *state, unsigned lane, reas_random *random, uint8_t *bits) {
    (void)lane;
    const reas_mps *m = (reas_mps *)state;
    reas_complex *so_far = m->joint.items, *next = m->spare.items;
    so_far[0] = 1;
    for (uint32_t i = 0; i < state->setup.num_qubits; i++) {
        const reas_mps_site *s = &m->sites[i];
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
