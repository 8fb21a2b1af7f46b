/* OpenQASM out. A circuit's text is its header followed by one line for each operation, so a line
 * can be made once and copied. */
#ifndef REAS_QASM_WRITE_WRITER_H
#define REAS_QASM_WRITE_WRITER_H

#include "base/text.h"
#include "circuit/circuit.h"

typedef struct reas_qasm_writer reas_qasm_writer;

/* Borrows `circuit`, but never looks at its operations. `gates_used` has the bit of each gate that
 * the header must provide for. */
reas_status reas_qasm_writer_new(const reas_circuit *circuit, uint32_t version, uint64_t gates_used,
                                 reas_qasm_writer **out);
void reas_qasm_writer_free(reas_qasm_writer *writer);

/* Everything before the first operation. */
reas_status reas_qasm_write_header(const reas_qasm_writer *writer, reas_text *text);
/* One line, with its condition and its newline. */
reas_status reas_qasm_write_op(const reas_qasm_writer *writer, const reas_op *op, reas_text *text);

/* The pieces, for a dialect. */

/* The end of the header: inputs and registers. */
void reas_qasm_write_declarations(const reas_qasm_writer *writer, reas_text *text);
/* A line without its condition, with `name` for the operation. Version 2 needs a numeric angle. */
reas_status reas_qasm_write_call(const reas_qasm_writer *writer, const char *name,
                                 const reas_op *op, reas_text *text);
void reas_qasm_write_qubit(const reas_qasm_writer *writer, uint32_t qubit, reas_text *text);
const char *reas_qasm_register_identifier(const reas_qasm_writer *writer, uint32_t number);

#endif
