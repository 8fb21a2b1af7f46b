/* Logic on truth values. A truth value is 0, 1 or a test, and each result takes the place of an
 * operand. */
#ifndef REAS_QASM_READ_TRUTH_H
#define REAS_QASM_READ_TRUTH_H

#include "qasm/read/state.h"

reas_status reas_qasm_not(qasm_reader *reader, qasm_value *value);
/* `kind` is REAS_IF_AND, REAS_IF_OR or REAS_IF_XOR. */
reas_status reas_qasm_connect(qasm_reader *reader, reas_condition_kind kind, qasm_value *left,
                              qasm_value right);
/* Makes `*other` the truth value `test ? chosen : *other`. */
reas_status reas_qasm_choose(qasm_reader *reader, qasm_value test, qasm_value chosen,
                             qasm_value *other);

/* REAS_IF_AND for `&`, REAS_IF_OR for `|`, and REAS_IF_XOR for an operator that tells bits apart.
 */
static inline reas_condition_kind qasm_connective(int token) {
    if (token == '&')
        return REAS_IF_AND;
    return token == '|' ? REAS_IF_OR : REAS_IF_XOR;
}

#endif
