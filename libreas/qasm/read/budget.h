/* The limits on nesting, work and operations, which keep a short text from running for long. */
#ifndef REAS_QASM_READ_BUDGET_H
#define REAS_QASM_READ_BUDGET_H

#include "qasm/read/state.h"

/* After this many operations, the pace of a loop or of the text is taken for the rest of it. */
enum { QASM_SAMPLE_OPERATIONS = 1 << 19 };

/* Counts one level of nesting, which the caller takes off `depth` again. */
reas_status reas_qasm_nest(qasm_reader *reader);
/* Counts work that the length of the text does not bound. */
reas_status reas_qasm_count_work(qasm_reader *reader, uint64_t bytes);
/* Checks that about `more` operations would stay within the limit. */
reas_status reas_qasm_check_room(const qasm_reader *reader, double more);

#endif
