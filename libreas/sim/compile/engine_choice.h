/* Which engine runs a subsystem, and readying the subsystem for it. */
#ifndef REAS_SIM_COMPILE_ENGINE_CHOICE_H
#define REAS_SIM_COMPILE_ENGINE_CHOICE_H

#include "sim/compile/partition.h"
#include "sim/options.h"

bool reas_statevector_fits(const reas_sim_options *options, uint32_t num_qubits);

/* Picks the subsystem's engine, and makes its fused gates. Tables get room while `cache_limit`
 * lasts. */
reas_status reas_subsystem_plan(reas_partition *partition, reas_subsystem *subsystem,
                                const reas_sim_options *options, size_t cache_limit);

#endif
