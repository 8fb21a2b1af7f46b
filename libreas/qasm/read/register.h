/* Registers and physical qubits, and how they join the circuit at the end. */
#ifndef REAS_QASM_READ_REGISTER_H
#define REAS_QASM_READ_REGISTER_H

#include "qasm/read/state.h"

reas_status reas_qasm_new_register(qasm_reader *reader, uint32_t name, bool classical, bool scalar,
                                   uint32_t size, qasm_value *value);
/* Takes the current token, such as $3. */
reas_status reas_qasm_physical_qubit(qasm_reader *reader, qasm_value *value);
reas_status reas_qasm_finish_registers(qasm_reader *reader);

#endif
