/* Names, and what they mean where. */
#ifndef REAS_QASM_READ_SCOPE_H
#define REAS_QASM_READ_SCOPE_H

#include "qasm/read/state.h"

reas_status reas_qasm_intern(qasm_reader *reader, const char *text, size_t length, uint32_t *name);
/* The current token, which must be a name. The second also moves on. */
reas_status reas_qasm_current_name(qasm_reader *reader, uint32_t *name);
reas_status reas_qasm_read_name(qasm_reader *reader, uint32_t *name);
/* NULL if none is in sight. */
qasm_variable *reas_qasm_variable(qasm_reader *reader, uint32_t name);
qasm_definition *reas_qasm_definition(qasm_reader *reader, uint32_t name);
reas_status reas_qasm_declare(qasm_reader *reader, qasm_variable variable);
/* Returns the scope to go back to. `definition` is 0 for a block, else one plus an index. */
qasm_scope reas_qasm_enter_scope(qasm_reader *reader, uint32_t definition);
void reas_qasm_leave_scope(qasm_reader *reader, qasm_scope outer);
/* Takes the current token, which names `variable`, and gives its value if that may be used here. */
reas_status reas_qasm_read_variable(qasm_reader *reader, const qasm_variable *variable,
                                    qasm_value *value);

/* One plus its index. */
static inline uint32_t qasm_definition_number(const qasm_reader *reader,
                                              const qasm_definition *definition) {
    return (uint32_t)(definition - reader->definitions.items) + 1;
}

#endif
