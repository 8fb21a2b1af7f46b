/* Values from one type to another. */
#ifndef REAS_QASM_READ_CONVERT_H
#define REAS_QASM_READ_CONVERT_H

#include "qasm/read/state.h"

/* Makes it 0, 1 or a test. */
reas_status reas_qasm_to_truth(qasm_reader *reader, qasm_value *value);
/* `cast` allows what would lose a fraction. */
reas_status reas_qasm_convert(qasm_reader *reader, qasm_keyword base, uint32_t size, bool cast,
                              qasm_value *value);

/* The type of a known integer or `angle`, as reas_qasm_convert() takes it. */
static inline qasm_keyword qasm_base_of(const qasm_value *value) {
    if (value->periodic)
        return KEYWORD_ANGLE;
    return value->is_bits ? KEYWORD_BIT : value->is_signed ? KEYWORD_INT : KEYWORD_UINT;
}

#endif
