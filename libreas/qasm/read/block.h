/* Sequences of statements. */
#ifndef REAS_QASM_READ_BLOCK_H
#define REAS_QASM_READ_BLOCK_H

#include "qasm/read/state.h"

/* Runs statements up to the token `last`, or to a jump. */
reas_status reas_qasm_statements(qasm_reader *reader, int last);
/* Runs one statement or a block, in a scope of its own. */
reas_status reas_qasm_run_body(qasm_reader *reader);

#endif
