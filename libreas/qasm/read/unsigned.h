/* Operators on `uint[n]`. The specification says both that they wrap around, and that narrow
 * operands are first widened as in C. A result on which the two differ is marked `overflowed`. */
#ifndef REAS_QASM_READ_UNSIGNED_H
#define REAS_QASM_READ_UNSIGNED_H

#include "qasm/read/value.h"

/* Whether the operation on two known integers is one without a sign. */
bool reas_qasm_is_unsigned_operation(int token, const qasm_value *left, const qasm_value *right);
/* A divisor is not 0, and a shift is not negative. */
reas_status reas_qasm_unsigned_binary(int token, qasm_value *left, const qasm_value *right);

#endif
