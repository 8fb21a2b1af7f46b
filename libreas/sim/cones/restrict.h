/* The part of a noisy program that is in a light cone, as a program of its own. */
#ifndef REAS_SIM_CONES_RESTRICT_H
#define REAS_SIM_CONES_RESTRICT_H

#include "sim/compile/partition.h"
#include "sim/cones/light_cone.h"

/* Fills the zeroed `part`, which borrows from the program of `whole`. Its actions take the random
 * numbers that they take there. The caller releases it either way. */
reas_status reas_restrict_to_cone(const reas_partition *whole, const reas_cone *cone,
                                  reas_noisy_program *part);
void reas_restricted_release(reas_noisy_program *part);

#endif
