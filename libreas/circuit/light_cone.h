/* The operations that can change what is seen on some qubits at the end. */
#ifndef REAS_CIRCUIT_LIGHT_CONE_H
#define REAS_CIRCUIT_LIGHT_CONE_H

#include "circuit/circuit.h"

typedef REAS_VECTOR(uint32_t) reas_op_numbers;

/* `qubits` has a switch for each, which is on for those that are seen; it gets those of the whole
 * cone. Replaces `cone` by the numbers of its operations, the last first. Barriers and delays are
 * in no cone. */
reas_status reas_light_cone(const reas_op *ops, size_t count, bool *qubits, reas_op_numbers *cone);

#endif
