#include "linalg/solve.h"

#include <lapacke.h>
#include <math.h>

reas_status reas_solve_positive(double *matrix, size_t size, double *sides, size_t num_sides,
                                double *log_determinant) {
    const lapack_int n = (lapack_int)size;
    if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', n, (lapack_int)num_sides, matrix, n, sides, n))
        return REAS_FAIL(REAS_ERROR_NUMERIC, "a covariance matrix is not positive definite");
    /* The matrix now holds its Cholesky factor. */
    *log_determinant = 0;
    for (size_t i = 0; i < size; i++)
        *log_determinant += 2 * log(matrix[i * size + i]);
    return REAS_OK;
}
