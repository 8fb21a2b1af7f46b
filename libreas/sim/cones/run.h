/* Running a method on the light cones of what is asked for, in place of the whole program. */
#ifndef REAS_SIM_CONES_RUN_H
#define REAS_SIM_CONES_RUN_H

#include "sim/simulation.h"

/* `method` adds to the simulation's result, and is called once for each group of cones. */
reas_status reas_run_in_cones(reas_simulation *simulation,
                              reas_status (*method)(reas_simulation *simulation));

#endif
