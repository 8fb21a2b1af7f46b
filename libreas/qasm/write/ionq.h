/* A verbatim program for Braket in IonQ's own gates: gpi, gpi2, and ms or zz. IonQ optimises any
 * other program, which would undo a twirl. It has no turn about Z, so each one moves the axes of
 * the pulses after it instead. */
#ifndef REAS_QASM_WRITE_IONQ_H
#define REAS_QASM_WRITE_IONQ_H

#include "base/text.h"
#include "circuit/circuit.h"

reas_status reas_write_ionq(const reas_circuit *circuit, reas_text *text);

#endif
