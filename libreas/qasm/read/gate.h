/* Defined gates. A gate's body is checked where it stands. A small one is compiled at its first
 * call, and becomes one operation if that is what it is. */
#ifndef REAS_QASM_READ_GATE_H
#define REAS_QASM_READ_GATE_H

#include "qasm/read/state.h"

/* Counts the gate's angles and qubits. */
reas_status reas_qasm_read_gate_signature(qasm_reader *reader, qasm_definition *gate);
/* Reads the body without making operations, and sets the gate's cost. */
reas_status reas_qasm_check_gate(qasm_reader *reader, qasm_definition *gate);
/* Runs a defined gate, on the last of the reader's angles and qubits. */
reas_status reas_qasm_run_gate(qasm_reader *reader, qasm_definition *gate);

#endif
