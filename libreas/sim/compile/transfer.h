/* Pauli transfer matrices: what an operation makes of the Pauli strings that come after it.
 *
 * They act on a few sites, each with a letter from 0 to 3. A pattern has two bits for the letter of
 * each site, the first site lowest. Every operation keeps the trace, so pattern 0 stays itself. */
#ifndef REAS_SIM_COMPILE_TRANSFER_H
#define REAS_SIM_COMPILE_TRANSFER_H

#include "linalg/matrix.h"

enum { REAS_MAX_TRANSFER_WIDTH = 7 };

typedef struct reas_transfer_entry {
    uint32_t pattern;
    double weight;
} reas_transfer_entry;

/* Sparse, with a column for each pattern that goes in. All zeros is empty. */
typedef struct reas_transfer {
    unsigned width;
    REAS_VECTOR(uint32_t) ends; /* of each column's entries */
    REAS_VECTOR(reas_transfer_entry) entries;
} reas_transfer;

typedef struct reas_transfer_column {
    const reas_transfer_entry *entries;
    size_t count;
} reas_transfer_column;

static inline uint32_t reas_num_patterns(unsigned width) {
    return UINT32_C(1) << 2 * width;
}

static inline unsigned reas_pattern_letter(uint32_t pattern, unsigned site) {
    return pattern >> 2 * site & 3;
}

static inline reas_transfer_column reas_transfer_of(const reas_transfer *transfer,
                                                    uint32_t pattern) {
    const uint32_t start = pattern ? transfer->ends.items[pattern - 1] : 0;
    return (reas_transfer_column){transfer->entries.items + start,
                                  transfer->ends.items[pattern] - start};
}

/* Adds up the parts of one column at a time. Start from zeros. */
typedef struct reas_column_sum {
    double *weights; /* by pattern */
    bool *listed;    /* by pattern: whether it is among `patterns` */
    uint32_t *patterns;
    size_t count;
} reas_column_sum;

reas_status reas_column_sum_start(reas_column_sum *sum, unsigned width);
void reas_column_sum_release(reas_column_sum *sum);

static inline void reas_column_sum_add(reas_column_sum *sum, uint32_t pattern, double weight) {
    if (!sum->listed[pattern])
        sum->patterns[sum->count++] = pattern;
    sum->listed[pattern] = true;
    sum->weights[pattern] += weight;
}

/* Makes the sum the transfer's next column, and clears it. Weights within rounding of 0 or ±1
 * become exactly that, so that a Clifford gate has one entry in each column. */
reas_status reas_transfer_push_column(reas_transfer *transfer, reas_column_sum *sum);

/* Fills the empty `transfer` for the channel with `count` Kraus matrices. */
reas_status reas_transfer_from_kraus(const reas_complex *kraus, unsigned count, unsigned width,
                                     reas_transfer *transfer);
void reas_transfer_release(reas_transfer *transfer);

/* The letters that an observable may have on a site: bit k is set for letter k. */
typedef uint8_t reas_letter_set;
enum { REAS_ONLY_IDENTITY = 1, REAS_ANY_LETTER = 15 };

/* Adds to the sets `before` the letters that strings with the letters `after` turn into. Tells
 * whether the transfer changes any such string. */
bool reas_transfer_spread(const reas_transfer *transfer, const reas_letter_set *after,
                          reas_letter_set *before);

#endif
