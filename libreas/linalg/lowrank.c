/* Most cuts only drop what is below the cutoff. Gram-Schmidt with pivoting finds such a cut many
 * times faster than a singular value decomposition, since it stops at the rank; it may keep a row
 * more. Where the bond limit binds, the best cut matters, and LAPACK finds that. */
#include "linalg/lowrank.h"

#include <math.h>

#include <lapacke.h>

/* By its Fortran name: a host that links GSL would give us that library's slow cblas_zgemm. */
void zgemm_(const char *a_form, const char *b_form, const lapack_int *rows,
            const lapack_int *columns, const lapack_int *inner, const reas_complex *alpha,
            const reas_complex *a, const lapack_int *a_stride, const reas_complex *b,
            const lapack_int *b_stride, const reas_complex *beta, reas_complex *out,
            const lapack_int *out_stride, size_t a_form_length, size_t b_form_length);

enum { SMALL_MATRIX = 400, TILE = 32 };

/* Below this part of the squared norm, there is only rounding. */
static const double ROUNDING = 1e-28;

static lapack_int tile(size_t left) {
    return (lapack_int)REAS_MIN(left, TILE);
}

void reas_multiply(const reas_dense_kernels *kernels, const reas_complex *a, reas_form a_form,
                   const reas_complex *b, reas_form b_form, size_t rows, size_t inner,
                   size_t columns, reas_complex *out) {
    /* Small products are over before BLAS has set itself up, and taken its lock. */
    reas_complex adjoint[SMALL_MATRIX];
    if (a_form == REAS_PLAIN && inner * columns <= SMALL_MATRIX) {
        for (size_t k = 0; b_form == REAS_ADJOINT && k < inner; k++)
            for (size_t column = 0; column < columns; column++)
                adjoint[k * columns + column] = conj(b[column * inner + k]);
        kernels->multiply(a, b_form == REAS_ADJOINT ? adjoint : b, rows, inner, columns, out);
        return;
    }
    /* OpenBLAS gives a larger product to its own threads, which would fight with ours and change
     * the rounding. Fortran sees the transposes, so the factors change places. */
    const lapack_int a_stride = (lapack_int)(a_form ? rows : inner),
                     out_stride = (lapack_int)columns;
    const lapack_int b_stride = (lapack_int)(b_form ? inner : columns);
    for (size_t row = 0; row < rows; row += TILE)
        for (size_t column = 0; column < columns; column += TILE)
            for (size_t at = 0; at < inner; at += TILE) {
                const lapack_int m = tile(columns - column), n = tile(rows - row),
                                 k = tile(inner - at);
                const reas_complex one = 1, keep = at > 0;
                zgemm_(b_form ? "C" : "N", a_form ? "C" : "N", &m, &n, &k, &one,
                       b + (b_form ? column * inner + at : at * columns + column), &b_stride,
                       a + (a_form ? at * rows + row : row * inner + at), &a_stride, &keep,
                       out + row * columns + column, &out_stride, 1, 1);
            }
}

static double squared_norm(const reas_complex *entries, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += reas_squared(entries[i]);
    return sum;
}

static void normalize(reas_complex *entries, size_t count, double squared) {
    const double factor = squared > 0 ? 1 / sqrt(squared) : 0;
    for (size_t i = 0; i < count; i++)
        entries[i] *= factor;
}

reas_status reas_lowrank_factor(reas_lowrank *cut, reas_complex *columns, size_t rank,
                                size_t rows) {
    REAS_TRY(REAS_RESERVE(cut->factor, rank * rank));
    REAS_TRY(REAS_RESERVE(cut->reals, rank));
    reas_complex *factor = memset(cut->factor.items, 0, rank * rank * sizeof *factor);
    double *norms = cut->reals.items;
    norms[0] = squared_norm(columns, rows);
    for (size_t k = 0; k < rank; k++, columns += rows) {
        factor[k * rank + k] = sqrt(norms[k]);
        normalize(columns, rows, norms[k]);
        cut->kernels->project(columns + rows, rank - k - 1, rows, columns,
                              factor + k * rank + k + 1, norms + k + 1);
    }
    return REAS_OK;
}

/* Makes row `chosen` of the rest the next row of the basis, and takes it from the others. The rows
 * before it have been used up, and the order of rows does not matter to Q or R. */
static void extend_basis(reas_lowrank *cut, size_t rows, size_t columns, size_t chosen,
                         bool reorthogonalize) {
    const size_t rank = cut->rank;
    reas_complex *unit = cut->basis.items + rank * columns, *rest = cut->rest.items;
    reas_complex *column = cut->columns.items, along;
    double *norms = cut->reals.items, norm = norms[chosen];
    memcpy(unit, rest + chosen * columns, columns * sizeof *unit);
    memmove(rest + chosen * columns, rest + rank * columns, columns * sizeof *unit);
    for (size_t k = 0; k < rank; k++, column += rows) {
        along = column[chosen];
        column[chosen] = column[rank];
        column[rank] = along;
        if (reorthogonalize)
            cut->kernels->project(unit, 1, columns, cut->basis.items + k * columns, &along, &norm);
    }
    normalize(unit, columns, norm);
    memset(column, 0, rank * sizeof *column);
    column[rank] = sqrt(norm);
    cut->kernels->project(rest + (rank + 1) * columns, rows - rank - 1, columns, unit,
                          column + rank + 1, norms + rank + 1);
}

/* Gives whether it reached the cutoff within the limit. */
static bool cut_by_pivoting(reas_lowrank *cut, size_t rows, size_t columns, double cutoff,
                            size_t limit) {
    double *norms = cut->reals.items, total = 0;
    for (size_t row = 0; row < rows; row++)
        total += norms[row] = squared_norm(cut->rest.items + row * columns, columns);
    for (cut->rank = 0;; cut->rank++) {
        size_t largest = cut->rank;
        double left = 0;
        for (size_t row = cut->rank; row < rows; row++) {
            left += norms[row];
            largest = norms[row] > norms[largest] ? row : largest;
        }
        cut->discarded = left > ROUNDING * total ? left / total : 0;
        if (cut->rank == REAS_MIN(rows, columns) || (cut->rank && cut->discarded <= cutoff))
            return true;
        if (cut->rank == limit)
            return false;
        /* A row that is small beside what was taken from it is orthogonal only to rounding over its
         * size. Unless that is far below the cutoff, it needs a second pass. */
        extend_basis(cut, rows, columns, largest, norms[largest] * cutoff < ROUNDING * 100 * total);
    }
}

/* LAPACK sees the transpose, whose left vectors are the rows of Q. */
static reas_status decompose(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                             size_t columns) {
    const size_t least = REAS_MIN(rows, columns), most = REAS_MAX(rows, columns);
    const size_t work = least * least + 66 * (least + most);
    const size_t real_work = least * (5 * least + 2 * most + 8);
    const size_t margin = reas_lapack_margin(most);
    REAS_TRY(REAS_RESERVE(cut->rest, rows * columns + margin));
    REAS_TRY(REAS_RESERVE(cut->basis, least * columns + margin));
    REAS_TRY(REAS_RESERVE(cut->columns, least * rows + margin));
    REAS_TRY(REAS_RESERVE(cut->work, work + margin));
    REAS_TRY(REAS_RESERVE(cut->reals, least + real_work + margin));
    lapack_int *integers;
    REAS_TRY(REAS_NEW(integers, 8 * least));
    const lapack_int m = (lapack_int)columns, n = (lapack_int)rows;
    double *values = cut->reals.items;
    memcpy(cut->rest.items, matrix, rows * columns * sizeof *matrix);
    lapack_int failed =
        LAPACKE_zgesdd_work(LAPACK_COL_MAJOR, 'S', m, n, cut->rest.items, m, values,
                            cut->basis.items, m, cut->columns.items, (lapack_int)least,
                            cut->work.items, (lapack_int)work, values + least, integers);
    free(integers);
    if (failed) {
        memcpy(cut->rest.items, matrix, rows * columns * sizeof *matrix);
        failed = LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'S', 'N', m, n, cut->rest.items, m, values,
                                     cut->basis.items, m, cut->columns.items, 1, cut->work.items,
                                     (lapack_int)work, values + least);
    }
    return failed ? REAS_FAIL(REAS_ERROR_NUMERIC, "a singular value decomposition did not converge")
                  : REAS_OK;
}

static reas_status cut_by_svd(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                              size_t columns) {
    const size_t rank = cut->rank;
    REAS_TRY(decompose(cut, matrix, rows, columns));
    REAS_TRY(REAS_RESERVE(cut->factor, rank * rank));
    const double *values = cut->reals.items;
    double kept = 0, lost = 0;
    for (size_t k = 0; k < rank; k++)
        kept += values[k] * values[k];
    for (size_t k = rank; k < REAS_MIN(rows, columns); k++)
        lost += values[k] * values[k];
    cut->discarded = lost / (kept + lost);
    memset(cut->factor.items, 0, rank * rank * sizeof *matrix);
    for (size_t k = 0; k < rank; k++)
        cut->factor.items[k * rank + k] = values[k];
    return REAS_OK;
}

reas_status reas_lowrank_cut(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                             size_t columns, double cutoff, size_t limit) {
    const size_t least = REAS_MIN(rows, columns);
    REAS_TRY(REAS_RESERVE(cut->rest, rows * columns));
    REAS_TRY(REAS_RESERVE(cut->basis, least * columns));
    REAS_TRY(REAS_RESERVE(cut->columns, least * rows));
    REAS_TRY(REAS_RESERVE(cut->reals, rows));
    memcpy(cut->rest.items, matrix, rows * columns * sizeof *matrix);
    return cut_by_pivoting(cut, rows, columns, cutoff, limit)
               ? reas_lowrank_factor(cut, cut->columns.items, cut->rank, rows)
               : cut_by_svd(cut, matrix, rows, columns);
}

void reas_lowrank_release(reas_lowrank *cut) {
    free(cut->basis.items);
    free(cut->factor.items);
    free(cut->rest.items);
    free(cut->columns.items);
    free(cut->work.items);
    free(cut->reals.items);
}
