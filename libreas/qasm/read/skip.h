/* Passing over text that is not run. */
#ifndef REAS_QASM_READ_SKIP_H
#define REAS_QASM_READ_SKIP_H

#include "qasm/read/state.h"

/* Passes over one token, or a bracket and all that it holds. */
reas_status reas_qasm_skip_brackets(qasm_reader *reader);
reas_status reas_qasm_skip_statement(qasm_reader *reader);
/* Passes over the right side of a && or ||, `decided`, whose left side has settled the result. */
void reas_qasm_skip_operand(reas_lexer *lexer, int decided);

#endif
