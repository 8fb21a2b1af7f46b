/* A list of matrices and channels, each on a few places. */
#ifndef REAS_NOISE_OPERATORS_H
#define REAS_NOISE_OPERATORS_H

#include "linalg/matrix.h"

/* One matrix, or the Kraus operators of a channel. */
typedef struct reas_operator {
    uint32_t qubits[REAS_MAX_WIDTH]; /* places, ascending */
    unsigned width, count;
    size_t first; /* where its matrices start in `entries` */
} reas_operator;

/* All zeros is empty. */
typedef struct reas_operators {
    REAS_VECTOR(reas_operator) list;
    reas_entries entries;
    uint64_t memory_limit; /* of the entries, in bytes; 0 for none */
} reas_operators;

/* Appends `count` matrices on `qubits`, which may come in any order. */
reas_status reas_operators_add(reas_operators *operators, const uint32_t *qubits, unsigned width,
                               const reas_complex *matrices, unsigned count);
void reas_operators_release(reas_operators *operators);

#endif
