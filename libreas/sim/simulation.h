/* One simulation under way: what a method is given, and the result that it fills in. */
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

#endif
