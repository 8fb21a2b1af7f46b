/* The engine for matrix product states. */
#ifndef REAS_SIM_MPS_MPS_H
#define REAS_SIM_MPS_MPS_H

#include "sim/engine.h"

extern const reas_engine reas_engine_mps;

#endif
