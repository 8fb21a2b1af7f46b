/* Most cuts only drop what is below the cutoff. Stewart's QLP decomposition finds such a cut many
 * times faster than a singular value decomposition, since it stops near the rank, and seldom keeps
 * a row more. Where the bond limit binds, the best cut matters, and LAPACK finds that. */
#include "linalg/lowrank.h"

#include <math.h>

#include <lapacke.h>

/* By its Fortran name: a host that links GSL would give us that library's slow cblas_zgemm. */
void zgemm_(const char *a_form, const char *b_form, const lapack_int *rows,
            const lapack_int *columns, const lapack_int *inner, const reas_complex *alpha,
            const reas_complex *a, const lapack_int *a_stride, const reas_complex *b,
            const lapack_int *b_stride, const reas_complex *beta, reas_complex *out,
            const lapack_int *out_stride, size_t a_form_length, size_t b_form_length);

enum { SMALL_MATRIX = 2048, TILE = 32 };

/* Below this part of the squared norm, there is only rounding. */
static const double ROUNDING = 1e-28;

/* Up to this part lost, a bound on it will do. */
static const double HEAVY_CUT = 1e-8;

static lapack_int tile(size_t left) {
    return (lapack_int)REAS_MIN(left, TILE);
}

void reas_multiply(const reas_dense_kernels *kernels, const reas_complex *a, reas_form a_form,
                   const reas_complex *b, reas_form b_form, size_t rows, size_t inner,
                   size_t columns, reas_complex *out) {
    /* Small products are over before BLAS has set itself up, and taken its lock. */
    reas_complex adjoint[SMALL_MATRIX];
    if (a_form != REAS_ADJOINT && inner * columns <= SMALL_MATRIX) {
        for (size_t k = 0; b_form == REAS_ADJOINT && k < inner; k++)
            for (size_t column = 0; column < columns; column++)
                adjoint[k * columns + column] = conj(b[column * inner + k]);
        kernels->multiply(a, a_form == REAS_LOWER, b_form == REAS_ADJOINT ? adjoint : b, rows,
                          inner, columns, out);
        return;
    }
    /* OpenBLAS gives a larger product to its own threads, which would fight with ours and change
     * the rounding. Fortran sees the transposes, so the factors change places. */
    const bool a_adjoint = a_form == REAS_ADJOINT;
    const lapack_int a_stride = (lapack_int)(a_adjoint ? rows : inner),
                     out_stride = (lapack_int)columns;
    const lapack_int b_stride = (lapack_int)(b_form ? inner : columns);
    for (size_t row = 0; row < rows; row += TILE)
        for (size_t column = 0; column < columns; column += TILE)
            for (size_t at = 0; at < inner; at += TILE) {
                const lapack_int m = tile(columns - column), n = tile(rows - row),
                                 k = tile(inner - at);
                const reas_complex one = 1, keep = at > 0;
                zgemm_(b_form ? "C" : "N", a_adjoint ? "C" : "N", &m, &n, &k, &one,
                       b + (b_form ? column * inner + at : at * columns + column), &b_stride,
                       a + (a_adjoint ? at * rows + row : row * inner + at), &a_stride, &keep,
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
    norms[rank - 1] = squared_norm(columns + (rank - 1) * rows, rows);
    for (size_t k = rank; k-- > 0;) {
        factor[k * rank + k] = sqrt(norms[k]);
        normalize(columns + k * rows, rows, norms[k]);
        cut->kernels->project(columns, k, rows, columns + k * rows, factor + k * rank, norms);
    }
    return REAS_OK;
}

static size_t padded(size_t columns) {
    return (columns + REAS_COLUMN_GROUP - 1) / REAS_COLUMN_GROUP * REAS_COLUMN_GROUP;
}

/* Copies M to `rest`, sets the squared norms of its columns, and gives their sum. */
static double start_rest(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                         size_t columns) {
    const size_t stride = padded(columns);
    double *norms = cut->reals.items, total = 0;
    for (size_t row = 0; row < rows; row++) {
        reas_complex *copy = cut->rest.items + row * stride;
        for (size_t column = stride - REAS_COLUMN_GROUP; column < stride; column++)
            copy[column] = 0;
        memcpy(copy, matrix + row * columns, columns * sizeof *copy);
    }
    for (size_t first = 0; first < stride; first += REAS_COLUMN_GROUP) {
        double sums[REAS_COLUMN_GROUP] = {0};
        for (size_t row = 0; row < rows; row++)
            for (size_t i = 0; i < REAS_COLUMN_GROUP; i++)
                sums[i] += reas_squared(cut->rest.items[row * stride + first + i]);
        memcpy(norms + first, sums, sizeof sums);
    }
    for (size_t column = 0; column < columns; column++) {
        cut->origins.items[column] = column;
        total += norms[column];
    }
    return total;
}

/* Reflects column `chosen` of the rest onto its first row, which becomes the next row of the basis.
 * The rest loses that row and that column, whose place its last column takes. */
static void extend_basis(reas_lowrank *cut, size_t rows, size_t columns, size_t chosen) {
    const size_t stride = padded(columns), height = rows - cut->rank;
    const size_t last = columns - cut->rank - 1;
    reas_complex *rest = cut->rest.items + cut->rank * stride, *normal = cut->work.items;
    reas_complex *new_row = cut->basis.items + cut->rank * columns;
    size_t *origins = cut->origins.items;
    const double length = sqrt(cut->reals.items[chosen]), top = sqrt(reas_squared(rest[chosen]));
    /* With the phase of the top entry, nothing cancels. Near underflow that has too few digits. */
    const reas_complex image = top > 1e-140 ? rest[chosen] * (length / top) : length;
    for (size_t row = 0; row < height; row++) {
        normal[row] = rest[row * stride + chosen];
        rest[row * stride + chosen] = rest[row * stride + last];
    }
    normal[0] += image;
    cut->kernels->reflect(rest, height, last, stride, normal,
                          length > 0 ? 1 / (length * (length + top)) : 0, cut->reals.items);
    memset(new_row, 0, columns * sizeof *new_row);
    new_row[origins[chosen]] = -image;
    origins[chosen] = origins[last];
    for (size_t column = 0; column < last; column++)
        new_row[origins[column]] = rest[column];
    cut->rank++;
}

/* Householder's QR with pivoting, until a squared norm of `allowed` is left or the basis has `most`
 * rows. Those are the rows of its R, and not yet orthogonal. Gives the squared norm left. */
static double span_by_pivoting(reas_lowrank *cut, size_t rows, size_t columns, double allowed,
                               size_t most) {
    const double *norms = cut->reals.items;
    for (cut->rank = 0;;) {
        size_t chosen = 0;
        double left = 0, largest = 0;
        for (size_t column = 0; column < columns - cut->rank; column++) {
            left += norms[column];
            chosen = norms[column] > largest ? column : chosen;
            largest = norms[column] > largest ? norms[column] : largest;
        }
        if (cut->rank == most || (cut->rank && left <= allowed))
            return left;
        extend_basis(cut, rows, columns, chosen);
    }
}

/* Gram-Schmidt on the basis, whose coefficients are the factor. */
static void orthonormalize_basis(reas_lowrank *cut, size_t columns) {
    const size_t rank = cut->rank;
    reas_complex *unit = cut->basis.items, *along = cut->work.items;
    reas_complex *factor = memset(cut->factor.items, 0, rank * rank * sizeof *factor);
    double *norms = cut->reals.items;
    norms[0] = squared_norm(unit, columns);
    for (size_t k = 0; k < rank; k++, unit += columns) {
        /* Pivoting nearly always keeps the rows far from dependent. One that is small beside what
         * was taken from it is orthogonal only to rounding over its size, and needs a second pass.
         */
        const bool has_shrunk = norms[k] < 1e-4 * squared_norm(factor + k * rank, k);
        for (size_t earlier = 0; has_shrunk && earlier < k; earlier++)
            cut->kernels->project(unit, 1, columns, cut->basis.items + earlier * columns, along,
                                  norms + k);
        along[k] = sqrt(norms[k]);
        normalize(unit, columns, norms[k]);
        cut->kernels->project(unit + columns, rank - k - 1, columns, unit, along + k + 1,
                              norms + k + 1);
        for (size_t row = k; row < rank; row++)
            factor[row * rank + k] = along[row];
    }
}

/* Some of what the reflections left lies along the basis, and so is kept after all. This counts it,
 * in the factor and in `discarded`. */
static reas_status count_exactly(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                                 size_t columns, double total) {
    const size_t count = cut->rank * rows;
    REAS_TRY(REAS_RESERVE(cut->columns, count));
    reas_complex *kept = cut->columns.items;
    reas_multiply(cut->kernels, cut->basis.items, REAS_PLAIN, matrix, REAS_ADJOINT, cut->rank,
                  columns, rows, kept);
    for (size_t i = 0; i < count; i++)
        kept[i] = conj(kept[i]);
    cut->discarded = fmax(1 - squared_norm(kept, count) / total, 0);
    return reas_lowrank_factor(cut, kept, cut->rank, rows);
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
    const size_t most = REAS_MIN(REAS_MIN(rows, columns), limit);
    REAS_TRY(REAS_RESERVE(cut->rest, rows * padded(columns)));
    REAS_TRY(REAS_RESERVE(cut->basis, most * columns));
    REAS_TRY(REAS_RESERVE(cut->factor, most * most));
    REAS_TRY(REAS_RESERVE(cut->work, rows));
    REAS_TRY(REAS_RESERVE(cut->reals, padded(columns)));
    REAS_TRY(REAS_RESERVE(cut->origins, columns));
    const double total = start_rest(cut, matrix, rows, columns);
    const double allowed = REAS_MAX(cutoff, ROUNDING) * total;
    const double lost = span_by_pivoting(cut, rows, columns, allowed, most);
    if (lost > allowed)
        return cut_by_svd(cut, matrix, rows, columns);
    orthonormalize_basis(cut, columns);
    cut->discarded = lost > ROUNDING * total ? lost / total : 0;
    return cut->discarded > HEAVY_CUT ? count_exactly(cut, matrix, rows, columns, total) : REAS_OK;
}

void reas_lowrank_release(reas_lowrank *cut) {
    free(cut->basis.items);
    free(cut->factor.items);
    free(cut->rest.items);
    free(cut->columns.items);
    free(cut->work.items);
    free(cut->reals.items);
    free(cut->origins.items);
}
