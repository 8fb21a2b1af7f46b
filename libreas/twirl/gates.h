/* Emitting the circuit's own operations. */
#ifndef REAS_TWIRL_GATES_H
#define REAS_TWIRL_GATES_H

#include "twirl/compiler.h"

reas_status reas_emit_gate(reas_compiler *compiler, const reas_op *op);
reas_status reas_emit_outer_gate(reas_compiler *compiler, const reas_op *op);
/* For an operation whose qubits have no frame on them. */
reas_status reas_emit_fence(reas_compiler *compiler, const reas_op *op);
reas_status reas_emit_final_measurement(reas_compiler *compiler, const reas_op *op);

/* Appends a step on the frames of the qubits of `op`. */
reas_status reas_emit_on_frames(reas_compiler *compiler, const reas_op *op, reas_step_kind kind,
                                const reas_op *variants, unsigned count, reas_rule_spec spec);
/* Counts one use of the rotation, and gives its number. The table is asked on the first. */
reas_status reas_use_rotation(reas_compiler *compiler, const reas_op *op, uint32_t *number);
/* Notes that the next step is the symbolic `op`. */
reas_status reas_note_symbolic(reas_compiler *compiler, const reas_op *op, uint32_t rotation);
/* Negates a symbolic angle. */
reas_status reas_negate_angle(reas_compiler *compiler, reas_op *op);
/* Gives a frame to each qubit that is marked as used. */
reas_status reas_number_frames(reas_compiler *compiler);

#endif
