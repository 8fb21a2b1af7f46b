/* Drawing outcomes from a state vector. */
#ifndef REAS_SIM_STATEVECTOR_SAMPLING_H
#define REAS_SIM_STATEVECTOR_SAMPLING_H

#include "sim/engine.h"

reas_status reas_statevector_start_sampling(reas_state *state, unsigned lane);
void reas_statevector_sample(reas_state *state, unsigned lane, reas_random *random, uint8_t *bits);

#endif
