/* The `pauli` method: each observable is carried backwards as a sum of Pauli strings. */
#ifndef REAS_SIM_PAULI_PAULI_H
#define REAS_SIM_PAULI_PAULI_H

#include "sim/simulation.h"

reas_status reas_run_pauli(reas_simulation *simulation);

#endif
