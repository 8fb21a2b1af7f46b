#include "sim/statevector/sorted.h"

#include "sim/statevector/pauli_expectation.h"
#include "sim/statevector/sampling.h"
#include "sim/statevector/statevector.h"

enum { BUCKETS = 64, END = UINT16_MAX };

static reas_status open_sorted(const reas_engine_setup *setup, reas_state **state) {
    return reas_statevector_open(setup, false, setup->most_lanes, sizeof(reas_statevector), state);
}

/* Whether the kernels' apply_shared() can take the gate. If so, it acts on runs of neighbouring
 * amplitudes. */
static bool is_on_lowest_qubits(const reas_kernels *kernels, const reas_support *support) {
    return support->width > 2 && support->width >= kernels->lane_bits &&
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

static void apply_to_states(const reas_statevector *s, const reas_support *support,
                            const void *matrix, void **states, size_t count) {
    if (!is_on_lowest_qubits(s->kernels, support)) {
        const reas_pack_targets targets =
            reas_split_mask(reas_support_mask(support), s->lane_qubits);
        for (size_t i = 0; i < count; i++)
            s->kernels->apply(states[i], s->packs, targets, matrix);
        return;
    }
    s->kernels->apply_shared(states, count, support->width, matrix);
    for (size_t run = 1; run < (size_t)1 << (s->base.setup.num_qubits - support->width); run++) {
        for (size_t i = 0; i < count; i++)
            states[i] = (char *)states[i] + (2 * s->kernels->number_size << support->width);
        s->kernels->apply_shared(states, count, support->width, matrix);
    }
}

static reas_status apply(reas_state *state, const reas_support *support,
                         const void *const *matrices) {
    const reas_statevector *s = (reas_statevector *)state;
    const size_t state_size = s->packs * reas_pack_size(s->kernels);
    /* The matrices of one table fall into different buckets. */
    const int size_bits = __builtin_ctzll(prepared_size(s->kernels, support));
    uint16_t first[BUCKETS], next[REAS_MAX_SORTED_STATES];
    memset(first, 0xff, sizeof first);
    for (unsigned lane = 0; lane < state->lanes; lane++) {
        uint16_t *bucket = &first[((uintptr_t)matrices[lane] >> size_bits) % BUCKETS];
        next[lane] = *bucket;
        *bucket = (uint16_t)lane;
    }
    void *states[REAS_MAX_SORTED_STATES];
    for (size_t bucket = 0; bucket < BUCKETS; bucket++)
        for (unsigned lane = first[bucket]; lane != END;) {
            const void *matrix = matrices[lane];
            size_t count = 0;
            for (; lane != END && matrices[lane] == matrix; lane = next[lane])
                states[count++] = s->amplitudes + lane * state_size;
            apply_to_states(s, support, matrix, states, count);
        }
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
