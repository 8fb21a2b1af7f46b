#include "sim/compile/engine_choice.h"

#include "sim/compile/fusion.h"
#include "sim/compile/matrix_tables.h"
#include "sim/compile/site_order.h"
#include "sim/mps/mps.h"
#include "sim/statevector/blocked.h"
#include "sim/statevector/cached.h"
#include "sim/statevector/statevector.h"

enum {
    MAX_ENSEMBLE_QUBITS = 7,
    MAX_TABULATED_QUBITS = 11 /* above, making a matrix costs little beside applying it */
};

static const reas_engine *pick_engine(const reas_subsystem *subsystem,
                                      const reas_sim_options *options) {
    const bool fits = reas_statevector_bytes(options->kernels, subsystem->num_qubits) <=
                      (double)options->memory_limit;
    if (options->method == REAS_METHOD_MPS || (options->method == REAS_METHOD_AUTO && !fits))
        return &reas_engine_mps;
    if (subsystem->num_qubits > REAS_CACHED_QUBITS)
        return &reas_engine_blocked;
    /* Gathering a matrix for each lane pays only if it then serves several sets of amplitudes. */
    const bool ensemble = subsystem->num_qubits < REAS_MAX(options->kernels->lane_bits, 2) ||
                          (subsystem->num_qubits <= MAX_ENSEMBLE_QUBITS &&
                           subsystem->widest + 2 <= subsystem->num_qubits);
    return ensemble ? &reas_engine_ensemble : &reas_engine_single;
}

reas_status reas_subsystem_plan(reas_partition *partition, reas_subsystem *subsystem,
                                const reas_sim_options *options, size_t cache_limit) {
    subsystem->engine = pick_engine(subsystem, options);
    const bool mps = subsystem->engine == &reas_engine_mps;
    const reas_fusion_policy policy = {.tables =
                                           !mps && subsystem->num_qubits <= MAX_TABULATED_QUBITS,
                                       .keep_diagonal = subsystem->engine == &reas_engine_blocked};
    REAS_TRY(reas_subsystem_fuse(partition, subsystem, policy));
    if (mps)
        return reas_subsystem_order_sites(subsystem);
    if (policy.tables)
        return reas_subsystem_assign_tables(partition, subsystem, options->kernels, cache_limit);
    return REAS_OK;
}
