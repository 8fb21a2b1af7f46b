/* The built-in functions. */
#ifndef REAS_QASM_READ_FUNCTION_H
#define REAS_QASM_READ_FUNCTION_H

#include "qasm/read/state.h"

/* The result takes the place of `value`. `second` is VALUE_NONE if there is one argument. */
reas_status reas_qasm_function(qasm_reader *reader, qasm_keyword function, qasm_value *value,
                               qasm_value *second);

#endif
