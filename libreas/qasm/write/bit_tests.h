/* A condition as tests of single bits, which are all that Braket can branch on. */
#ifndef REAS_QASM_WRITE_BIT_TESTS_H
#define REAS_QASM_WRITE_BIT_TESTS_H

#include "base/text.h"
#include "circuit/circuit.h"

/* Writes condition `number` in brackets, with all bits in one register `b`. Braket cannot read a
 * bit before it `is_measured`, so such a bit is written as the 0 that it is. */
void reas_write_bit_tests(const reas_circuit *circuit, uint32_t number, const bool *is_measured,
                          reas_text *text);

#endif
