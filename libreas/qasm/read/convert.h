/* Values from one type to another. */
#ifndef REAS_QASM_READ_CONVERT_H
#define REAS_QASM_READ_CONVERT_H

#include "qasm/read/state.h"

/* Makes it 0, 1 or a test. */
reas_status reas_qasm_to_truth(qasm_reader *reader, qasm_value *value);
/* `cast` allows what would lose a fraction. */
reas_status reas_qasm_convert(qasm_reader *reader, qasm_keyword base, uint32_t size, bool cast,
                              qasm_value *value);

#endif
