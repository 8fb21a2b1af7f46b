/* Which kind of statement comes next. */
#ifndef REAS_QASM_READ_STATEMENT_H
#define REAS_QASM_READ_STATEMENT_H

#include "qasm/read/state.h"

reas_status reas_qasm_statement(qasm_reader *reader);

#endif
