/* Runs a subsystem from start to end, with one trajectory in each lane of its state. */
#ifndef REAS_SIM_TRAJECTORY_EVOLVE_H
#define REAS_SIM_TRAJECTORY_EVOLVE_H

#include "sim/trajectory/runner.h"

/* Runs the first `used` lanes. */
reas_status reas_runner_run(reas_runner *runner, const reas_subsystem *subsystem, reas_state *state,
                            unsigned used);

#endif
