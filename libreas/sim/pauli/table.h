/* A transfer matrix in the form in which it is applied to many strings. */
#ifndef REAS_SIM_PAULI_TABLE_H
#define REAS_SIM_PAULI_TABLE_H

#include "sim/compile/transfer.h"

/* A function of a pattern's bits is a sum, modulo 2, of products of some of them. This is one
 * product, and the bits of the image that have it. The bit above the image's is the sign. */
typedef struct reas_bit_product {
    uint16_t inputs, outputs;
} reas_bit_product;

/* For a matrix that takes each string to a multiple of one string: a Clifford gate, a Pauli
 * channel, a step of the twirl. */
typedef struct reas_pauli_relabelling {
    REAS_VECTOR(reas_bit_product) products; /* of what is added to the pattern */
    double *sizes;                          /* of the multiples, by pattern; NULL if all are 1 */
} reas_pauli_relabelling;

/* Patterns that mix with each other and with no others. Those that go in are numbered by a digit,
 * and so are those that come out. Any block may also give the identity. */
typedef struct reas_pauli_block {
    unsigned digit_bits, num_inputs, num_outputs;
    const uint32_t *outputs;             /* by digit: the pattern */
    const reas_transfer_column *columns; /* by digit; their entries have digits for patterns */
    double small[2][2];                  /* [out][in], if a digit has one bit or none */
} reas_pauli_block;

/* Where a pattern goes in. */
typedef struct reas_block_place {
    uint16_t block, digit;
} reas_block_place;

/* For any other matrix. */
typedef struct reas_pauli_mixing {
    reas_block_place *places; /* by pattern */
    REAS_VECTOR(reas_pauli_block) blocks;
    uint32_t *outputs; /* these three hold what the blocks point to */
    reas_transfer_column *columns;
    reas_transfer_entry *entries;
} reas_pauli_mixing;

/* All zeros is empty. */
typedef struct reas_pauli_table {
    unsigned width;
    bool branches; /* it has `mixing`; else `relabelling` */
    reas_pauli_relabelling relabelling;
    reas_pauli_mixing mixing;
} reas_pauli_table;

/* Whether some string becomes a sum of several. */
bool reas_transfer_branches(const reas_transfer *transfer);

/* Fills the zeroed `table`, which the caller releases either way. */
reas_status reas_pauli_table_make(reas_pauli_table *table, const reas_transfer *transfer);
void reas_pauli_table_release(reas_pauli_table *table);

#endif
