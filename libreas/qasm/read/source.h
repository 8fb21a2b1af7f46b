/* The texts being read, and places in them. */
#ifndef REAS_QASM_READ_SOURCE_H
#define REAS_QASM_READ_SOURCE_H

#include "qasm/read/state.h"

/* Each adds a source. `path` may be NULL for the first. */
reas_status reas_qasm_add_text(qasm_reader *reader, const char *path, const char *bytes,
                               uint64_t length);
reas_status reas_qasm_add_file(qasm_reader *reader, const char *path);
/* Puts the lexer on the first token of the source that was added last. */
void reas_qasm_start_newest_source(qasm_reader *reader);
/* The source that `at` points into. */
const qasm_source *reas_qasm_source_of(const qasm_reader *reader, const char *at);
/* Puts the file, line and column of the fault before the current message. */
void reas_qasm_prefix_place(const qasm_reader *reader);

#endif
