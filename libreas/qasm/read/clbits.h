/* Writing to classical bits, by a measurement or an assignment. */
#ifndef REAS_QASM_READ_CLBITS_H
#define REAS_QASM_READ_CLBITS_H

#include "qasm/read/state.h"

/* `name` is NULL for a plain measurement. */
reas_status reas_qasm_measure_into(qasm_reader *reader, const char *name, const qasm_value *qubits,
                                   const qasm_value *bits);
reas_status reas_qasm_assign_bits(qasm_reader *reader, const qasm_value *bits,
                                  const qasm_value *value);

#endif
