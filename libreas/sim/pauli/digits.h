/* The terms of one class, as keys in order, and a gate's block acting on their lowest digit. */
#ifndef REAS_SIM_PAULI_DIGITS_H
#define REAS_SIM_PAULI_DIGITS_H

#include "sim/pauli/terms.h"

typedef struct reas_keyed_term {
    uint64_t key;
    double coefficient;
} reas_keyed_term;

/* One thread's. */
typedef struct reas_keyed_sum {
    reas_pooled_array terms, spare; /* of reas_keyed_term */
    unsigned key_bits;
    double cutoff;
    double dropped; /* the sum of the squares of the coefficients that fell below the cutoff */
    /* By digit, and zero between calls. */
    reas_pooled_array sums, tallies;
} reas_keyed_sum;

/* The caller releases `sum` either way. */
reas_status reas_keyed_start(reas_keyed_sum *sum, reas_memory_pool *pool, double cutoff);
void reas_keyed_release(reas_keyed_sum *sum);

/* Sorts the terms by key, and adds up those with the same. */
reas_status reas_keyed_sort(reas_keyed_sum *sum);

/* Applies a block to the lowest digit, which becomes the highest. So the terms that the next gate
 * mixes are neighbours again, with no search, and after all gates each digit is back in its place.
 */
reas_status reas_keyed_mix(reas_keyed_sum *sum, const reas_pauli_block *block);

#endif
