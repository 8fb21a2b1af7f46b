/* The grammar of expressions. Subscripts, types and `measure` are here too, since each holds
 * expressions and can stand in one. */
#ifndef REAS_QASM_READ_EXPRESSION_H
#define REAS_QASM_READ_EXPRESSION_H

#include "qasm/read/members.h"
#include "qasm/read/state.h"

reas_status reas_qasm_expression(qasm_reader *reader, qasm_value *value);
reas_status reas_qasm_integer_expression(qasm_reader *reader, int64_t *integer);
/* An expression with no binary operator outside brackets, such as a variable with subscripts. */
reas_status reas_qasm_primary(qasm_reader *reader, qasm_value *value);
reas_status reas_qasm_qubits(qasm_reader *reader, qasm_value *value);
/* Pushes each operand on `arguments`, and reads the semicolon. */
reas_status reas_qasm_operands(qasm_reader *reader);
/* Whether the current token is `measure`, or a device's own name for one. */
bool reas_qasm_at_measurement(qasm_reader *reader);
/* Reads that word and its qubits. If `*bits` is VALUE_NONE, it becomes those after an arrow, or
 * new ones. */
reas_status reas_qasm_measure(qasm_reader *reader, qasm_value *bits);

/* Applies each […] that follows. `*cell` becomes the cell that holds the result, if one does. */
reas_status reas_qasm_subscripts(qasm_reader *reader, qasm_value *value, size_t *cell);
/* Reads the rest of first:last or first:step:last, whose first colon is the current token. Sets all
 * of `range` but its first end. */
reas_status reas_qasm_range(qasm_reader *reader, qasm_range *range);

reas_status reas_qasm_type(qasm_reader *reader, qasm_type *type);
/* A type and a name, in either version's order. */
reas_status reas_qasm_typed_name(qasm_reader *reader, qasm_type *type, uint32_t *name);

#endif
