/* The type `angle`. An `angle[n]` is a fraction of a turn in n bits, and its operators are those of
 * the unsigned integer with the same bits. */
#ifndef REAS_QASM_READ_ANGLE_H
#define REAS_QASM_READ_ANGLE_H

#include "qasm/read/value.h"

qasm_value reas_qasm_angle_of_pattern(uint64_t pattern, unsigned width);
/* A `size` of 0 is none. */
reas_status reas_qasm_to_angle(uint32_t size, bool cast, qasm_value *value);
bool reas_qasm_angle_is_zero(const qasm_value *angle);

/* One operand or both are angles. Leaves `*done` false, and the operands as they are, where the
 * result is that of real numbers. */
reas_status reas_qasm_angle_binary(int token, qasm_value *left, const qasm_value *right,
                                   bool *done);
/* Gives `result`, which real arithmetic made of the two, the type and the bits that it has. */
void reas_qasm_keep_angle_type(int token, const qasm_value *left, const qasm_value *right,
                               qasm_value *result);

#endif
