/* A trial of whether a wide circuit is so little entangled that `mps` takes it whole. */
#ifndef REAS_SIM_CONES_PROBE_H
#define REAS_SIM_CONES_PROBE_H

#include "sim/simulation.h"

/* It always tries instance 0, so that the answer does not depend on how instances are split. */
reas_status reas_has_small_bonds(const reas_simulation *simulation, bool *small);

#endif
