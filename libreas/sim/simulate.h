/* Simulating a program: its checks, its compilation, and the choice of method. */
#ifndef REAS_SIM_SIMULATE_H
#define REAS_SIM_SIMULATE_H

#include "sim/simulation.h"

/* Takes resolved options with a count of instances. Adds to the watch as they get done. `noise` and
 * `observables` may be NULL. So may `source`, the program's circuit, if the doubts about these
 * inputs are not wanted. */
reas_status reas_simulate_program(const reas_program *program, const reas_circuit *source,
                                  const reas_noise *noise, const reas_observables *observables,
                                  const reas_sim_options *options, reas_watch *watch,
                                  reas_result **out);

#endif
