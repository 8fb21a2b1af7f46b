#include "sim/statevector/cached.h"

#include "sim/statevector/pauli_expectation.h"
#include "sim/statevector/sampling.h"
#include "sim/statevector/statevector.h"

static reas_status open_ensemble(const reas_engine_setup *setup, reas_state **state) {
    return reas_statevector_open(setup, true, sizeof(reas_statevector), state);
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
                                          .apply = apply_to_ensemble,
                                          .expect = reas_statevector_expect,
                                          .start_sampling = reas_statevector_start_sampling,
                                          .sample = reas_statevector_sample};

static reas_status open_single(const reas_engine_setup *setup, reas_state **state) {
    return reas_statevector_open(setup, false, sizeof(reas_statevector), state);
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
                                        .apply = apply_to_single,
                                        .expect = reas_statevector_expect,
                                        .start_sampling = reas_statevector_start_sampling,
                                        .sample = reas_statevector_sample};
