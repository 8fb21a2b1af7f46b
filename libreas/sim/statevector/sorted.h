/* The engine for many small states whose gates act on nearly all their qubits. Such a gate has far
 * more entries than a state, so at each gate on three qubits or more the states are sorted by the
 * matrix that they take, and each matrix is fetched once. */
#ifndef REAS_SIM_STATEVECTOR_SORTED_H
#define REAS_SIM_STATEVECTOR_SORTED_H

#include "sim/engine.h"

enum { REAS_MAX_SORTED_STATES = 2048 };

extern const reas_engine reas_engine_sorted;

#endif
