#include "sim/compile/engine_choice.h"

#include "sim/compile/fusion.h"
#include "sim/compile/matrix_tables.h"
#include "sim/compile/site_order.h"
#include "sim/mps/mps.h"
#include "sim/statevector/blocked.h"
#include "sim/statevector/cached.h"
#include "sim/statevector/sorted.h"
#include "sim/statevector/statevector.h"

enum {
    MAX_ENSEMBLE_QUBITS = REAS_MAX_SHARED_WIDTH,
    MAX_LARGE_TABLE_BYTES = 1 << 22,
    MAX_TABULATED_QUBITS = 11 /* above, making a matrix costs little beside applying it */
};

static bool depends_on_state(const reas_partition *partition, const reas_subsystem *subsystem) {
    for (size_t i = 0; i < subsystem->members.count; i++)
        if (partition->noisy->actions.items[subsystem->members.items[i].action].state_dependent)
            return true;
    return false;
}

static const reas_engine *pick_statevector(const reas_partition *partition,
                                           const reas_subsystem *subsystem,
                                           const reas_kernels *kernels) {
    const uint32_t num_qubits = subsystem->num_qubits;
    if (num_qubits > REAS_CACHED_QUBITS)
        return &reas_engine_blocked;
    if (num_qubits > MAX_ENSEMBLE_QUBITS)
        return &reas_engine_single;
    /* Gathering a matrix for each lane pays only if it then serves several sets of amplitudes. */
    if (num_qubits < REAS_MAX(kernels->lane_bits, 2) || subsystem->widest + 2 <= num_qubits)
        return &reas_engine_ensemble;
    /* Among many trajectories, some would ask for the state at nearly every channel. */
    return depends_on_state(partition, subsystem) ? &reas_engine_single : &reas_engine_sorted;
}

/* Large tables pay in a deep circuit that repeats itself. A trial on a copy of the subsystem tells:
 * they must stay in the cache, and have no more matrices than one instance applies. */
static reas_status try_large_tables(const reas_partition *partition,
                                    const reas_subsystem *subsystem, bool *pay) {
    reas_partition counted = {.noisy = partition->noisy, .local_index = partition->local_index};
    reas_subsystem trial = {.engine = subsystem->engine,
                            .kernels = subsystem->kernels,
                            .num_qubits = subsystem->num_qubits};
    reas_status status =
        REAS_APPEND(trial.members, subsystem->members.items, subsystem->members.count);
    if (status == REAS_OK)
        status = reas_subsystem_fuse(&counted, &trial,
                                     (reas_fusion_policy){.tables = true, .large_tables = true});
    if (status == REAS_OK)
        status = reas_subsystem_assign_tables(&counted, &trial, SIZE_MAX);
    *pay = counted.num_slots <= trial.gates.count && counted.cache_size <= MAX_LARGE_TABLE_BYTES;
    free(trial.members.items);
    free(trial.gates.items);
    free(trial.selectors.items);
    return status;
}

static const reas_kernels *statevector_kernels(const reas_sim_options *options) {
    return options->precision == REAS_PRECISION_SINGLE ? options->kernels->single
                                                       : options->kernels;
}

bool reas_statevector_fits(const reas_sim_options *options, uint32_t num_qubits) {
    return reas_statevector_bytes(statevector_kernels(options), num_qubits) <=
           (double)options->memory_limit;
}

reas_status reas_subsystem_plan(reas_partition *partition, reas_subsystem *subsystem,
                                const reas_sim_options *options, size_t cache_limit) {
    const reas_kernels *kernels = statevector_kernels(options);
    const bool fits = reas_statevector_fits(options, subsystem->num_qubits);
    const bool mps =
        options->method == REAS_METHOD_MPS || (options->method == REAS_METHOD_AUTO && !fits);
    subsystem->engine = mps ? &reas_engine_mps : pick_statevector(partition, subsystem, kernels);
    subsystem->kernels = mps ? options->kernels : kernels;
    reas_fusion_policy policy = {.tables = !mps && subsystem->num_qubits <= MAX_TABULATED_QUBITS,
                                 .keep_diagonal = subsystem->engine == &reas_engine_blocked};
    /* With channels, a longer gate would more often need a matrix that is in no table. */
    if (subsystem->engine == &reas_engine_sorted && subsystem->widest >= REAS_MIN_SHARED_WIDTH &&
        subsystem->num_draws == 0)
        REAS_TRY(try_large_tables(partition, subsystem, &policy.large_tables));
    REAS_TRY(reas_subsystem_fuse(partition, subsystem, policy));
    if (mps)
        return reas_subsystem_order_sites(subsystem);
    if (policy.tables)
        return reas_subsystem_assign_tables(partition, subsystem, cache_limit);
    return REAS_OK;
}
