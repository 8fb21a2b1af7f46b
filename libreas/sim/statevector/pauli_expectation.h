/* Expectation values of Pauli strings in a state vector. Strings that flip the same qubits share
 * one Walsh transform. */
#ifndef REAS_SIM_STATEVECTOR_PAULI_EXPECTATION_H
#define REAS_SIM_STATEVECTOR_PAULI_EXPECTATION_H

#include "sim/engine.h"

reas_status reas_statevector_expect(reas_state *state, const reas_subsystem_pauli *paulis,
                                    size_t count, double *values);

#endif
