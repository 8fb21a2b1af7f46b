/* Tables with a fused gate's matrix for each combination of the twirl's choices. Gates that repeat
 * share one. This only lays them out: each worker fills in its own copy as it goes. */
#ifndef REAS_SIM_COMPILE_MATRIX_TABLES_H
#define REAS_SIM_COMPILE_MATRIX_TABLES_H

#include "sim/compile/partition.h"

/* The bytes of a matrix in the form that the subsystem's engine takes: whole cache lines. */
size_t reas_subsystem_matrix_size(const reas_subsystem *subsystem, const reas_support *support);

/* Gives the subsystem's gates their tables, while all tables stay within `cache_limit` bytes. */
reas_status reas_subsystem_assign_tables(reas_partition *partition, reas_subsystem *subsystem,
                                         size_t cache_limit);

#endif
