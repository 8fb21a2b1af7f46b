/* The engine for a state vector too large for the cache. */
#ifndef REAS_SIM_STATEVECTOR_BLOCKED_H
#define REAS_SIM_STATEVECTOR_BLOCKED_H

#include "sim/engine.h"

extern const reas_engine reas_engine_blocked;

#endif
