/* Which of a simulation's strings share a light cone. */
#ifndef REAS_SIM_CONES_GROUPS_H
#define REAS_SIM_CONES_GROUPS_H

#include "sim/cones/light_cone.h"
#include "sim/simulation.h"

typedef struct reas_cone_group {
    reas_cone cone;
    double cost;
} reas_cone_group;

typedef struct reas_cone_groups {
    REAS_VECTOR(reas_cone_group) list; /* the first also has the reduced state and the shots */
    uint32_t *group_of;                /* by term of the observables */
} reas_cone_groups;

/* Fills the zeroed `groups`, which the caller releases either way. Cones are joined where that is
 * cheaper than running them apart, or always if `all_in_one`. */
reas_status reas_cone_groups_make(reas_cone_groups *groups, const reas_simulation *simulation,
                                  bool all_in_one);
void reas_cone_groups_release(reas_cone_groups *groups);

#endif
