/* OpenQASM 2 as pytket reads it. A gate with a definition would become a box of CNOTs there, so
 * each goes by pytket's own name, with none. */
#ifndef REAS_QASM_WRITE_TKET_H
#define REAS_QASM_WRITE_TKET_H

#include "base/text.h"
#include "circuit/circuit.h"

/* `circuit` has no rotation about two different letters. */
reas_status reas_write_tket(const reas_circuit *circuit, reas_text *text);

#endif
