/* Calls of gates, with their modifiers. */
#ifndef REAS_QASM_READ_CALL_H
#define REAS_QASM_READ_CALL_H

#include "qasm/read/state.h"

/* The statement that starts with the current token, `name`. */
reas_status reas_qasm_gate_call(qasm_reader *reader, uint32_t name);

#endif
