/* Measured bits against constants, as conditions of the circuit. Each function turns `bits` into a
 * truth value, and none looks at what was assigned to them. */
#ifndef REAS_QASM_READ_COMPARISON_H
#define REAS_QASM_READ_COMPARISON_H

#include "qasm/read/state.h"

reas_status reas_qasm_compare_measured(qasm_reader *reader, reas_condition_kind kind,
                                       qasm_value *bits, const qasm_value *constant);
/* For == or !=, against the current token: decimal digits, too many for 64 bits. */
reas_status reas_qasm_compare_wide(qasm_reader *reader, reas_condition_kind kind, qasm_value *bits);

#endif
