/* The statements `gate`, `opaque` and `def`. */
#ifndef REAS_QASM_READ_DEFINITION_H
#define REAS_QASM_READ_DEFINITION_H

#include "qasm/read/state.h"

/* Starts after the keyword, `kind`. */
reas_status reas_qasm_define(qasm_reader *reader, qasm_keyword kind);

#endif
