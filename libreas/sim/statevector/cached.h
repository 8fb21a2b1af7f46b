/* The engines for state vectors that fit the cache. */
#ifndef REAS_SIM_STATEVECTOR_CACHED_H
#define REAS_SIM_STATEVECTOR_CACHED_H

#include "sim/engine.h"

/* Several small states side by side, one in each lane. */
extern const reas_engine reas_engine_ensemble;
/* One state, with its lowest qubits in the lanes. */
extern const reas_engine reas_engine_single;

#endif
