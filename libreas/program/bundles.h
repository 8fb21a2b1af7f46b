/* Sorting a program's steps into the rows and bundles by which the sampler takes them. */
#ifndef REAS_PROGRAM_BUNDLES_H
#define REAS_PROGRAM_BUNDLES_H

#include "program/program.h"

/* For a program whose steps and rules are complete. Call it again if they change. */
reas_status reas_program_group_steps(reas_program *program);

/* How many frames a step takes if it can be in a row: one, or two that are neighbours. Else 0. */
static inline unsigned reas_row_width(const reas_step *step) {
    const int distance = step->frames[1] - step->frames[0];
    return distance == 0 || distance == 1 ? (unsigned)distance + 1 : 0;
}

#endif
