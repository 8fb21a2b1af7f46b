/* Products of rectangular matrices, and cuts to a lower rank. Matrices are row by row. */
#ifndef REAS_LINALG_LOWRANK_H
#define REAS_LINALG_LOWRANK_H

#include "linalg/matrix.h"

enum { REAS_COLUMN_GROUP = 4 }; /* the entries in the widest vector */

/* Part of a matrix. The kernels may go on to the next multiple of REAS_COLUMN_GROUP columns, there
 * and in what they give for each column. */
typedef struct reas_column_block {
    reas_complex *entries;
    size_t rows, columns, stride;
} reas_column_block;

/* The inner loops, which the caller has built for the processor at hand. */
typedef struct reas_dense_kernels {
    /* out = a b, for small matrices. If `lower`, a is square, with zeros above its diagonal. */
    void (*multiply)(const reas_complex *a, bool lower, const reas_complex *b, size_t rows,
                     size_t inner, size_t columns, reas_complex *out);

    /* Multiplies a block from the left by 1 - scale normal normal†, and gives each column's squared
     * norm below the first row. */
    void (*reflect)(const reas_column_block *block, const reas_complex *normal, double scale,
                    double *norms);

    /* From each column, takes the part along `direction`, whose squared norm is 1 / scale. Gives
     * those parts as multiples of it. */
    void (*project)(const reas_column_block *block, const reas_complex *direction, double scale,
                    reas_complex *coefficients);
} reas_dense_kernels;

/* REAS_LOWER is a plain first factor that is lower triangular. */
typedef enum reas_form { REAS_PLAIN, REAS_ADJOINT, REAS_LOWER } reas_form;

/* out = a b, of `rows` x `columns`, where either factor may stand for its adjoint. */
void reas_multiply(const reas_dense_kernels *kernels, const reas_complex *a, reas_form a_form,
                   const reas_complex *b, reas_form b_form, size_t rows, size_t inner,
                   size_t columns, reas_complex *out);

/* A matrix M cut down to M Q† Q, and the work space for that. Start from zeros and `kernels`. */
typedef struct reas_lowrank {
    const reas_dense_kernels *kernels;
    size_t rank;
    double discarded;    /* the part of M's squared norm that is lost; below 1e-8, a bound */
    reas_entries basis;  /* Q: `rank` orthonormal rows */
    reas_entries factor; /* a lower triangular R with R† R = Q M† M Q†, to within that bound */
    reas_entries rest, columns, work;
    REAS_VECTOR(double) reals;
    REAS_VECTOR(size_t) origins;
} reas_lowrank;

/* Finds a Q of at most `limit` rows that loses at most `cutoff`, or else as little as it can. */
reas_status reas_lowrank_cut(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                             size_t columns, double cutoff, size_t limit);
/* Sets `factor` alone, for Q = 1. */
reas_status reas_lowrank_factor(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                                size_t columns);
void reas_lowrank_release(reas_lowrank *cut);

#endif
