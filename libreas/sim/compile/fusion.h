/* Fuses a subsystem's actions into gates, each of which then costs one pass over the state. */
#ifndef REAS_SIM_COMPILE_FUSION_H
#define REAS_SIM_COMPILE_FUSION_H

#include "sim/compile/partition.h"

/* How far to fuse. It never depends on the instances, so neither does rounding. */
typedef struct reas_fusion_policy {
    bool tables;        /* keep the combinations of choices few enough to tabulate */
    bool large_tables;  /* allow more of them, so that fewer gates are left */
    bool keep_diagonal; /* the engine has a cheap way with diagonal gates */
} reas_fusion_policy;

reas_status reas_subsystem_fuse(const reas_partition *partition, reas_subsystem *subsystem,
                                reas_fusion_policy policy);

#endif
