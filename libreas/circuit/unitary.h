/* The 4 x 4 matrix of a few operations on qubits 0 and 1, and what single operation it may be. */
#ifndef REAS_CIRCUIT_UNITARY_H
#define REAS_CIRCUIT_UNITARY_H

#include "circuit/builder.h"

void reas_unitary_identity(double complex matrix[16]);
/* Follows `matrix` with a Clifford or a rotation, whose first qubit is 1 if `reversed`. */
void reas_unitary_apply(double complex matrix[16], reas_gate gate, bool reversed, double angle);

/* If the operations of the exact `builder`, on `num_qubits` of 1 or 2, equal one operation for all
 * values of the parameters, puts that one in their place. The first `num_parameters` nodes are the
 * parameters. `named` is a gate to try first, or REAS_NUM_GATES. */
void reas_collapse_to_one_gate(reas_builder *builder, uint32_t num_qubits, uint32_t num_parameters,
                               reas_gate named);

#endif
