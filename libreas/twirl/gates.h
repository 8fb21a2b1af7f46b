/* Emitting the circuit's own operations. */
#ifndef REAS_TWIRL_GATES_H
#define REAS_TWIRL_GATES_H

#include "twirl/compiler.h"

reas_status reas_emit_gate(reas_compiler *compiler, const reas_op *op);
reas_status reas_emit_outer_gate(reas_compiler *compiler, const reas_op *op);
/* For an operation whose qubits have no frame on them. */
reas_status reas_emit_fence(reas_compiler *compiler, const reas_op *op);
reas_status reas_emit_final_measurement(reas_compiler *compiler, const reas_op *op);

#endif
