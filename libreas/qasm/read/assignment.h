/* Assignments to variables, items of arrays and classical bits. */
#ifndef REAS_QASM_READ_ASSIGNMENT_H
#define REAS_QASM_READ_ASSIGNMENT_H

#include "qasm/read/state.h"

/* The statement that starts with the current token, the variable `name`. */
reas_status reas_qasm_assignment(qasm_reader *reader, uint32_t name);

#endif
