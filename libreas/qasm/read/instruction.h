/* What acts on qubits and is no gate. Each statement starts after its keyword. */
#ifndef REAS_QASM_READ_INSTRUCTION_H
#define REAS_QASM_READ_INSTRUCTION_H

#include "qasm/read/state.h"

reas_status reas_qasm_reset(qasm_reader *reader, const char *name); /* NULL for a plain one */
reas_status reas_qasm_barrier(qasm_reader *reader);
/* `unit` is that of the form delay(duration). */
reas_status reas_qasm_delay(qasm_reader *reader, int unit);
reas_status reas_qasm_feedback(qasm_reader *reader, qasm_keyword keyword);
/* The unit of a gate that stands for a delay in version 2, or -1. */
int reas_qasm_delay_unit(const char *name);

#endif
