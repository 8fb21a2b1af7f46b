/* Expectation values and outcomes from a matrix product state. */
#ifndef REAS_SIM_MPS_MEASURE_H
#define REAS_SIM_MPS_MEASURE_H

#include "sim/mps/state.h"

reas_status reas_mps_expect(reas_state *state, const reas_subsystem_pauli *paulis, size_t count,
                            double *values);
reas_status reas_mps_start_sampling(reas_state *state, unsigned lane);
/* Site by site, each bit given those before it. */
void reas_mps_sample(reas_state *state, unsigned lane, reas_random *random, uint8_t *bits);

#endif
