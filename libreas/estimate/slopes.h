/* How an ideal expectation value changes with each angle of a small circuit. */
#ifndef REAS_ESTIMATE_SLOPES_H
#define REAS_ESTIMATE_SLOPES_H

#include "circuit/circuit.h"
#include "pauli/sum.h"

/* Fills `slopes`, which has one for each of the unitary `ops`, for the sum `observable`. Its
 * strings and the operations are on qubits below `num_qubits`, and two state vectors of those must
 * fit. */
reas_status reas_angle_slopes(const reas_op *ops, size_t count, unsigned num_qubits,
                              const reas_pauli_sum *observable, double *slopes);

#endif
