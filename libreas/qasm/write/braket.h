/* OpenQASM 3 as Amazon Braket reads it: its own names for gates, no include, and one register of
 * each kind, since it reports no other bits. Final measurements come last. */
#ifndef REAS_QASM_WRITE_BRAKET_H
#define REAS_QASM_WRITE_BRAKET_H

#include "base/text.h"
#include "circuit/circuit.h"

/* `circuit` has no rotation about two different letters. */
reas_status reas_write_braket(const reas_circuit *circuit, reas_text *text);
/* The same on physical qubits, in a box that Braket's compiler leaves as it is. */
reas_status reas_write_braket_verbatim(const reas_circuit *circuit, reas_text *text);

/* What writes the contents of such a box. It gets only gates, barriers and delays, with no
 * conditions. */
typedef reas_status reas_box_writer(void *context, const reas_op *op, reas_text *text);

/* A verbatim program whose box is filled by `write`, which gets a NULL `op` at the end. */
reas_status reas_write_braket_box(const reas_circuit *circuit, reas_box_writer *write,
                                  void *context, reas_text *text);

#endif
