/* What the operators do to values. The result takes the place of the first operand. */
#ifndef REAS_QASM_READ_OPERATOR_H
#define REAS_QASM_READ_OPERATOR_H

#include "qasm/read/state.h"

reas_status reas_qasm_unary(qasm_reader *reader, int token, qasm_value *value);
reas_status reas_qasm_binary(qasm_reader *reader, int token, qasm_value *left, qasm_value *right);

#endif
