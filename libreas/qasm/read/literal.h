/* Values that are written out: numbers, durations, strings of bits and named constants. */
#ifndef REAS_QASM_READ_LITERAL_H
#define REAS_QASM_READ_LITERAL_H

#include "qasm/read/state.h"

/* Each takes the current token; a number also takes a unit of time after it. */
void reas_qasm_read_number(qasm_reader *reader, qasm_value *value);
reas_status reas_qasm_read_bit_string(qasm_reader *reader, qasm_value *value);
qasm_value reas_qasm_constant(qasm_keyword constant);

#endif
