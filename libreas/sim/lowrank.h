/* The dense algebra of a matrix product state. Matrices are row by row. */
#ifndef REAS_SIM_LOWRANK_H
#define REAS_SIM_LOWRANK_H

#include "noise/channels.h"
#include "sim/statevector/kernels/kernels.h"

typedef enum reas_form { REAS_PLAIN, REAS_ADJOINT } reas_form;

/* out = a b, of `rows` x `columns`, where either factor may stand for its adjoint. */
void reas_multiply(const reas_kernels *kernels, const reas_complex *a, reas_form a_form,
                   const reas_complex *b, reas_form b_form, size_t rows, size_t inner,
                   size_t columns, reas_complex *out);

/* A matrix M cut down to M Q† Q, and the work space for that. Start from zeros and `kernels`. */
typedef struct reas_lowrank {
    const reas_kernels *kernels;
    size_t rank;
    double discarded;    /* the part of M's squared norm that is lost */
    reas_entries basis;  /* Q: `rank` orthonormal rows */
    reas_entries factor; /* a square R with R† R = Q M† M Q† */
    reas_entries rest, columns, work;
    REAS_VECTOR(double) reals;
} reas_lowrank;

/* Finds a Q of at most `limit` rows that loses at most `cutoff`, or else as little as it can. */
reas_status reas_lowrank_cut(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                             size_t columns, double cutoff, size_t limit);
/* Sets `factor` alone, for Q = 1, from a matrix that comes column by column and is overwritten. */
reas_status reas_lowrank_factor(reas_lowrank *cut, reas_complex *columns, size_t rank, size_t rows);
void reas_lowrank_release(reas_lowrank *cut);

#endif
