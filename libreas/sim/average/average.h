/* The exact mean over all instances: one density matrix for each value of the Pauli frame, weighted
 * by its probability, taken through the program's own rules. */
#ifndef REAS_SIM_AVERAGE_AVERAGE_H
#define REAS_SIM_AVERAGE_AVERAGE_H

#include "sim/simulation.h"

/* Fills the one row of the simulation's result. */
reas_status reas_run_average(reas_simulation *simulation);

#endif
