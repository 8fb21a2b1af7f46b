/* One simulation of a program, from its checks to its result. */
#ifndef REAS_SIM_SIMULATION_H
#define REAS_SIM_SIMULATION_H

#include "sim/compile/expectations.h"

typedef struct reas_simulation {
    const reas_observables *observables;
    reas_sim_options options; /* resolved */
    reas_watch *watch;
    reas_noisy_program noisy;
    reas_expectations expectations;
    reas_result *result;
    uint64_t memory_left;
} reas_simulation;

/* Takes resolved options with a count of instances. Adds to the watch as they get done. `noise` and
 * `observables` may be NULL. */
reas_status reas_simulate_program(const reas_program *program, const reas_noise *noise,
                                  const reas_observables *observables,
                                  const reas_sim_options *options, reas_watch *watch,
                                  reas_result **out);

/* The two ways to fill in the result: instance by instance, or as their exact mean. */
reas_status reas_run_instances(reas_simulation *simulation);
reas_status reas_run_average(reas_simulation *simulation);

#endif
