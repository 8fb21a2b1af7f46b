/* The two ways in which a program is refused. Both leave the place of the fault to the statement or
 * expression around them. */
#ifndef REAS_QASM_READ_REFUSAL_H
#define REAS_QASM_READ_REFUSAL_H

#include "base/error.h"

#define QASM_MALFORMED(...) REAS_FAIL(REAS_ERROR_PARSE, __VA_ARGS__)
#define QASM_UNSUPPORTED(...) REAS_FAIL(REAS_ERROR_UNSUPPORTED, __VA_ARGS__)

#endif
