/* Least squares with a sparse matrix, in time and memory that go as its entries. */
#ifndef REAS_LINALG_SPARSE_H
#define REAS_LINALG_SPARSE_H

#include "base/memory.h"

typedef struct reas_sparse_entry {
    uint32_t column;
    double value;
} reas_sparse_entry;

/* Row by row. All zeros but for `num_columns` has no rows. */
typedef struct reas_sparse {
    size_t num_columns;
    REAS_VECTOR(reas_sparse_entry) entries;
    REAS_VECTOR(size_t) row_ends;
} reas_sparse;

void reas_sparse_release(reas_sparse *matrix);
double reas_sparse_row_times(const reas_sparse *matrix, size_t row, const double *vector);

/* Both minimize |A x - b|² + ridge |x|², for a ridge above 0. Equal columns get equal shares. */

/* Over x ≥ 0. */
reas_status reas_solve_nonnegative(const reas_sparse *matrix, double ridge, const double *side,
                                   double *solution);

/* Several sides at once, which share the passes over the matrix. */
enum { REAS_SIDES = 16 };
typedef struct reas_sides {
    double of[REAS_SIDES];
} reas_sides;

/* Over all x, to about a hundredth. */
reas_status reas_solve_sides(const reas_sparse *matrix, double ridge, const reas_sides *sides,
                             reas_sides *solutions);

#endif
