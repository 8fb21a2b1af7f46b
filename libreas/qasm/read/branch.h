/* `if` and `switch`, which may depend on a measurement. Each starts after its keyword. */
#ifndef REAS_QASM_READ_BRANCH_H
#define REAS_QASM_READ_BRANCH_H

#include "qasm/read/state.h"

reas_status reas_qasm_if(qasm_reader *reader);
reas_status reas_qasm_switch(qasm_reader *reader);
/* Reads a condition in brackets, as a truth value. */
reas_status reas_qasm_read_test(qasm_reader *reader, qasm_value *test);

#endif
