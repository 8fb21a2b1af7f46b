/* Subroutines. The text of one is read anew at each call. */
#ifndef REAS_QASM_READ_SUBROUTINE_H
#define REAS_QASM_READ_SUBROUTINE_H

#include "qasm/read/state.h"

/* Passes over the signature and the body, and takes the cost to be that of all the calls in it. */
reas_status reas_qasm_survey_subroutine(qasm_reader *reader, qasm_definition *subroutine);
/* Starts at the bracket of the arguments. */
reas_status reas_qasm_run_subroutine(qasm_reader *reader, const qasm_definition *subroutine,
                                     qasm_value *result);

#endif
