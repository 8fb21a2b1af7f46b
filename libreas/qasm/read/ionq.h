/* The unit of the angles of IonQ's gates. Braket writes radians, and IonQ's own tools turns. */
#ifndef REAS_QASM_READ_IONQ_H
#define REAS_QASM_READ_IONQ_H

#include "qasm/read/state.h"

/* Makes radians of the reader's angles from `first` on, which belong to a call of `gate`. Fails if
 * that is one of IonQ's, and nothing tells the unit. */
reas_status reas_qasm_to_radians(qasm_reader *reader, const reas_standard_gate *gate, size_t first);

#endif
