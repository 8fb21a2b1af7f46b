/* Logic on whole registers. A word has a cell for each bit, which holds a truth value. */
#ifndef REAS_QASM_READ_WORD_H
#define REAS_QASM_READ_WORD_H

#include "qasm/read/state.h"

reas_status reas_qasm_to_word(qasm_reader *reader, qasm_value *value);
/* 0 past the end. */
qasm_value reas_qasm_word_bit(const qasm_reader *reader, const qasm_value *word, uint64_t place);
reas_status reas_qasm_word_binary(qasm_reader *reader, int token, qasm_value *left,
                                  qasm_value right);
reas_status reas_qasm_word_invert(qasm_reader *reader, qasm_value *value);
/* Turns `bits`, measured or assigned, into the truth value of a comparison with `constant`. */
reas_status reas_qasm_compare_bits(qasm_reader *reader, reas_condition_kind kind, qasm_value *bits,
                                   const qasm_value *constant);

#endif
