/* Gates on a matrix product state: contract their sites, apply the matrix, split and truncate. */
#ifndef REAS_SIM_MPS_GATES_H
#define REAS_SIM_MPS_GATES_H

#include "sim/mps/state.h"

reas_status reas_mps_apply(reas_state *state, const reas_support *support,
                           const void *const *matrices);

#endif
