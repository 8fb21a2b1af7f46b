/* Bits that are assigned to. A circuit has no such operation, so the reader keeps the value, and
 * puts it into the conditions that read the bit. */
#ifndef REAS_QASM_READ_ASSIGNED_H
#define REAS_QASM_READ_ASSIGNED_H

#include "qasm/read/state.h"

bool reas_qasm_any_assigned(const qasm_reader *reader, const qasm_value *bits);
/* Turns one classical bit into 0, 1 or a test. */
reas_status reas_qasm_read_bit(qasm_reader *reader, qasm_value *bit);
/* Assigns a truth value to one bit, under the branches that are open. */
reas_status reas_qasm_assign_bit(qasm_reader *reader, const qasm_value *bit, qasm_value value);
/* For a measurement into the bit, which is `certain` unless a branch may skip it. */
reas_status reas_qasm_forget_assignment(qasm_reader *reader, uint32_t clbit, bool certain);
/* Refuses assignments that would have to show in the counts. */
reas_status reas_qasm_check_assignments(qasm_reader *reader);

#endif
