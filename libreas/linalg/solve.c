#include "linalg/solve.h"

#include <math.h>

#include "linalg/lapack.h"

reas_status reas_solve_positive(double *matrix, size_t size, double *sides, size_t num_sides,
                                double *log_determinant) {
    const lapack_int n = (lapack_int)size, count = (lapack_int)num_sides;
    lapack_int failed = 0;
    dposv_("L", &n, &count, matrix, &n, sides, &n, &failed, 1);
    if (failed)
        return REAS_FAIL(REAS_ERROR_NUMERIC, "a covariance matrix is not positive definite");
    /* The matrix now holds its Cholesky factor. */
    *log_determinant = 0;
    for (size_t i = 0; i < size; i++)
        *log_determinant += 2 * log(matrix[i * size + i]);
    return REAS_OK;
}
