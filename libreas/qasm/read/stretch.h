/* Stretches: durations that the device's compiler chooses. One that depends on them is kept as a
 * sum of multiples, which is all that the language allows. */
#ifndef REAS_QASM_READ_STRETCH_H
#define REAS_QASM_READ_STRETCH_H

#include "qasm/read/state.h"

/* Adds a stretch to the circuit, called `name` if that is free, and gives its value. */
reas_status reas_qasm_new_stretch(qasm_reader *reader, uint32_t name, qasm_value *value);
/* One side or both are a VALUE_STRETCH. The result is in `left`. */
reas_status reas_qasm_stretch_binary(qasm_reader *reader, int token, qasm_value *left,
                                     const qasm_value *right);
/* A delay on qubit 0 that lasts for a VALUE_STRETCH. */
reas_status reas_qasm_stretched_delay(qasm_reader *reader, const qasm_value *value, reas_op *delay);

#endif
