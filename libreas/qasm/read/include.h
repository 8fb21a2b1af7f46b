/* The statement `include`. */
#ifndef REAS_QASM_READ_INCLUDE_H
#define REAS_QASM_READ_INCLUDE_H

#include "qasm/read/state.h"

/* Starts after the keyword. */
reas_status reas_qasm_include(qasm_reader *reader);

#endif
