/* Declarations of variables, registers, inputs and aliases. */
#ifndef REAS_QASM_READ_DECLARATION_H
#define REAS_QASM_READ_DECLARATION_H

#include "qasm/read/state.h"

reas_status reas_qasm_declaration(qasm_reader *reader);
/* Starts after `let`. */
reas_status reas_qasm_alias(qasm_reader *reader);
/* After `stretch`. */
reas_status reas_qasm_declare_stretch(qasm_reader *reader);

#endif
