/* Runs instances in chunks, on several threads. Whatever is random about an instance comes from
 * streams that carry its index, so neither chunks nor threads can change it. */
#ifndef REAS_SIM_TRAJECTORY_INSTANCES_H
#define REAS_SIM_TRAJECTORY_INSTANCES_H

#include "sim/simulation.h"

/* Fills the simulation's result, with a row for each instance. */
reas_status reas_run_instances(reas_simulation *simulation);

#endif
