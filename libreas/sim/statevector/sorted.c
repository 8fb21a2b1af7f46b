#include "sim/statevector/sorted.h"

#include "sim/statevector/pauli_expectation.h"
#include "sim/statevector/sampling.h"
#include "sim/statevector/statevector.h"

enum { BUCKETS = 256, MIN_SORTED_STATES = 8 };

static reas_status open_sorted(const reas_engine_setup *setup, reas_state **state) {
    return reas_statevector_open(setup, false, setup->most_lanes, sizeof(reas_statevector), state);
}

/* Whether the kernels' apply_shared() can take the gate. If so, it acts on runs of neighbouring
 * amplitudes. */
static bool is_on_lowest_qubits(const reas_kernels *kernels, const reas_support *support) {
    return support->width >= REAS_MIN_SHARED_WIDTH && support->width >= kernels->lane_bits &&
           support->qubits[support->width - 1] == support->width - 1;
}

static size_t prepared_size(const reas_kernels *kernels, const reas_support *support) {
    return is_on_lowest_qubits(kernels, support)
               ? 3 * reas_matrix_entries(support->width) * kernels->number_size
               : reas_statevector_prepared_size(kernels, support);
}

static void prepare(const reas_kernels *kernels, const reas_support *support,
                    const reas_complex *matrix, void *out) {
    if (!is_on_lowest_qubits(kernels, support)) {
        reas_statevector_prepare(kernels, support, matrix, out);
        return;
    }
    const size_t size = (size_t)1 << support->width, entries = size * size;
    for (size_t column = 0, at = 0; column < size; column++)
        for (size_t row = 0; row < size; row++, at++) {
            const double a = creal(matrix[row * size + column]),
                         b = cimag(matrix[row * size + column]);
            reas_set_number(kernels, out, at, a);
            reas_set_number(kernels, out, entries + at, -a - b);
            reas_set_number(kernels, out, 2 * entries + at, b - a);
        }
}

static size_t bucket_of(const void *matrix, int size_bits) {
    return ((uintptr_t)matrix >> size_bits) % BUCKETS;
}

/* Lists the states, and their matrices, so that those with the same matrix are neighbours. It is a
 * counting sort: the matrices of one table fall into different buckets. */
static void sort_by_matrix(const reas_statevector *s, size_t matrix_size,
                           const void *const *matrices, void **states, const void **sorted) {
    const unsigned lanes = s->base.lanes;
    const int size_bits = __builtin_ctzll(matrix_size);
    uint16_t ends[BUCKETS] = {0};
    for (unsigned lane = 0; lane < lanes; lane++)
        ends[bucket_of(matrices[lane], size_bits)]++;
    for (size_t bucket = 1; bucket < BUCKETS; bucket++)
        ends[bucket] += ends[bucket - 1];
    const size_t state_size = s->packs * reas_pack_size(s->kernels);
    for (unsigned lane = 0; lane < lanes; lane++) {
        const size_t place = --ends[bucket_of(matrices[lane], size_bits)];
        states[place] = s->amplitudes + lane * state_size;
        sorted[place] = matrices[lane];
    }
}

static reas_status apply(reas_state *state, const reas_support *support,
                         const void *const *matrices) {
    const reas_statevector *s = (reas_statevector *)state;
    const size_t state_size = s->packs * reas_pack_size(s->kernels);
    void *states[REAS_MAX_SORTED_STATES];
    const void *sorted[REAS_MAX_SORTED_STATES];
    if (support->width >= REAS_MIN_SHARED_WIDTH && state->lanes >= MIN_SORTED_STATES) {
        sort_by_matrix(s, prepared_size(s->kernels, support), matrices, states, sorted);
        matrices = sorted;
    } else {
        for (unsigned lane = 0; lane < state->lanes; lane++)
            states[lane] = s->amplitudes + lane * state_size;
    }
    if (is_on_lowest_qubits(s->kernels, support)) {
        s->kernels->apply_shared(states, matrices, state->lanes, s->packs, support->width);
        return REAS_OK;
    }
    const reas_pack_targets targets = reas_split_mask(reas_support_mask(support), s->lane_qubits);
    for (unsigned i = 0; i < state->lanes; i++)
        s->kernels->apply(states[i], s->packs, targets, matrices[i]);
    return REAS_OK;
}

const reas_engine reas_engine_sorted = {.open = open_sorted,
                                        .close = reas_statevector_close,
                                        .reset = reas_statevector_reset,
                                        .prepare = prepare,
                                        .prepared_size = prepared_size,
                                        .apply = apply,
                                        .expect = reas_statevector_expect,
                                        .start_sampling = reas_statevector_start_sampling,
                                        .sample = reas_statevector_sample};
