/* Loops, which are unrolled, and the statements that leave a loop, a subroutine or the program.
 * Each starts after its keyword. */
#ifndef REAS_QASM_READ_LOOP_H
#define REAS_QASM_READ_LOOP_H

#include "qasm/read/state.h"

reas_status reas_qasm_for(qasm_reader *reader);
reas_status reas_qasm_while(qasm_reader *reader);
reas_status reas_qasm_jump(qasm_reader *reader, qasm_keyword keyword);

#endif
