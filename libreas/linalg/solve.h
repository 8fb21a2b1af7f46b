/* Small real systems of equations. */
#ifndef REAS_LINALG_SOLVE_H
#define REAS_LINALG_SOLVE_H

#include "linalg/matrix.h"

/* Replaces `num_sides` vectors of `size`, one after another, by their solutions for a symmetric,
 * positive definite `matrix`, which is overwritten. Both arrays need reas_lapack_margin(). */
reas_status reas_solve_positive(double *matrix, size_t size, double *sides, size_t num_sides,
                                double *log_determinant);

#endif
