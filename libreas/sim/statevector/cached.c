#include "sim/statevector/cached.h"

#include "sim/statevector/pauli_expectation.h"
#include "sim/statevector/sampling.h"
#include "sim/statevector/statevector.h"

static reas_status open_ensemble(const reas_engine_setup *setup, reas_state **state) {
    return reas_statevector_open(setup, true, 1U << setup->kernels->lane_bits,
                                 sizeof(reas_statevector), state);
}

/* What the kernels' interleave() takes. */
static void prepare_for_lane(const reas_kernels *kernels, const reas_support *support,
                             const reas_complex *matrix, void *out) {
    const size_t size = (size_t)1 << support->width;
    for (size_t row = 0; row < size; row++)
        for (size_t column = 0; column < size; column++, matrix++) {
            const size_t real = 2 * reas_tiled(row, column, size, size);
            reas_set_number(kernels, out, real, creal(*matrix));
            reas_set_number(kernels, out, real + 1, cimag(*matrix));
        }
}

static size_t size_for_lane(const reas_kernels *kernels, const reas_support *support) {
    return 2 * reas_matrix_entries(support->width) * kernels->number_size;
}

static reas_status apply_to_ensemble(reas_state *state, const reas_support *support,
                                     const void *const *matrices) {
    reas_statevector *s = (reas_statevector *)state;
    s->kernels->interleave(matrices, support->width, s->gate);
    s->kernels->apply(s->amplitudes, s->packs, (reas_pack_targets){reas_support_mask(support), 0},
                      s->gate);
    return REAS_OK;
}

const reas_engine reas_engine_ensemble = {.open = open_ensemble,
                                          .close = reas_statevector_close,
                                          .reset = reas_statevector_reset,
                                          .prepare = prepare_for_lane,
                                          .prepared_size = size_for_lane,
                                          .apply = apply_to_ensemble,
                                          .expect = reas_statevector_expect,
                                          .start_sampling = reas_statevector_start_sampling,
                                          .sample = reas_statevector_sample};

static reas_status open_single(const reas_engine_setup *setup, reas_state **state) {
    return reas_statevector_open(setup, false, 1, sizeof(reas_statevector), state);
}

static reas_status apply_to_single(reas_state *state, const reas_support *support,
                                   const void *const *matrices) {
    reas_statevector *s = (reas_statevector *)state;
    s->kernels->apply(s->amplitudes, s->packs,
                      reas_split_mask(reas_support_mask(support), s->lane_qubits), matrices[0]);
    return REAS_OK;
}

const reas_engine reas_engine_single = {.open = open_single,
                                        .close = reas_statevector_close,
                                        .reset = reas_statevector_reset,
                                        .prepare = reas_statevector_prepare,
                                        .prepared_size = reas_statevector_prepared_size,
                                        .apply = apply_to_single,
                                        .expect = reas_statevector_expect,
                                        .start_sampling = reas_statevector_start_sampling,
                                        .sample = reas_statevector_sample};
