/* Most cuts only drop what is below the cutoff. Stewart's QLP decomposition finds such a cut many
 * times faster than a singular value decomposition, since it stops near the rank, and seldom keeps
 * a row more. Where the bond limit binds, the best cut matters, and LAPACK finds that. */
#include "linalg/lowrank.h"

#include <float.h>
#include <math.h>

#include "linalg/lapack.h"

/* The most entries of a second factor that the kernels take; an adjoint is made on the stack. */
enum { SMALL_MATRIX = 8192, SMALL_ADJOINT = 2048, TILE = 32 };

/* Below this part of the squared norm, there is only rounding. */
static const double ROUNDING = 1e-28;

/* Up to this part lost, a bound on it will do. */
static const double HEAVY_CUT = 1e-8;

static lapack_int tile(size_t left) {
    return (lapack_int)REAS_MIN(left, TILE);
}

static const reas_complex *adjoint_of(const reas_complex *matrix, size_t rows, size_t columns,
                                      reas_complex *out) {
    for (size_t column = 0; column < columns; column++)
        for (size_t row = 0; row < rows; row++) {
            const reas_both_parts conjugate =
                reas_load_parts(matrix + row * columns + column) * (reas_both_parts){1, -1};
            memcpy(out + column * rows + row, &conjugate, sizeof conjugate);
        }
    return out;
}

void reas_multiply(const reas_dense_kernels *kernels, const reas_complex *a, reas_form a_form,
                   const reas_complex *b, reas_form b_form, size_t rows, size_t inner,
                   size_t columns, reas_complex *out) {
    /* Small products are over before BLAS has set itself up, and taken its lock. */
    const bool a_adjoint = a_form == REAS_ADJOINT, b_adjoint = b_form == REAS_ADJOINT;
    const size_t a_copied = a_adjoint ? rows * inner : 0,
                 b_copied = b_adjoint ? inner * columns : 0;
    if (inner * columns <= SMALL_MATRIX && a_copied + b_copied <= SMALL_ADJOINT) {
        reas_complex copies[SMALL_ADJOINT];
        kernels->multiply(a_adjoint ? adjoint_of(a, inner, rows, copies) : a, a_form == REAS_LOWER,
                          b_adjoint ? adjoint_of(b, columns, inner, copies + a_copied) : b, rows,
                          inner, columns, out);
        return;
    }
    /* OpenBLAS gives a larger product to its own threads, which would fight with ours and change
     * the rounding. Fortran sees the transposes, so the factors change places. */
    const lapack_int a_stride = (lapack_int)(a_adjoint ? rows : inner),
                     out_stride = (lapack_int)columns;
    const lapack_int b_stride = (lapack_int)(b_adjoint ? inner : columns);
    for (size_t row = 0; row < rows; row += TILE)
        for (size_t column = 0; column < columns; column += TILE)
            for (size_t at = 0; at < inner; at += TILE) {
                const lapack_int m = tile(columns - column), n = tile(rows - row),
                                 k = tile(inner - at);
                const reas_complex one = 1, keep = at > 0;
                zgemm_(b_adjoint ? "C" : "N", a_adjoint ? "C" : "N", &m, &n, &k, &one,
                       b + (b_adjoint ? column * inner + at : at * columns + column), &b_stride,
                       a + (a_adjoint ? at * rows + row : row * inner + at), &a_stride, &keep,
                       out + row * columns + column, &out_stride, 1, 1);
            }
}

static double squared_norm(const reas_complex *entries, size_t count) {
    reas_both_parts sum = {0};
    for (size_t i = 0; i < count; i++)
        sum += reas_load_parts(entries + i) * reas_load_parts(entries + i);
    return sum[0] + sum[1];
}

static size_t padded(size_t columns) {
    return (columns + REAS_COLUMN_GROUP - 1) / REAS_COLUMN_GROUP * REAS_COLUMN_GROUP;
}

/* Makes a block in `room`, whose rows start where a vector does. Its entries are not set. */
static reas_status make_block(reas_entries *room, size_t rows, size_t columns,
                              reas_column_block *block) {
    REAS_TRY(REAS_RESERVE(*room, rows * padded(columns) + REAS_COLUMN_GROUP));
    const size_t offset = (uintptr_t)room->items / sizeof *room->items % REAS_COLUMN_GROUP;
    *block = (reas_column_block){room->items + REAS_COLUMN_GROUP - offset, rows, columns,
                                 padded(columns)};
    return REAS_OK;
}

/* Copies a matrix into a block in `rest`. */
static reas_status start_rest(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                              size_t columns, reas_column_block *rest) {
    REAS_TRY(make_block(&cut->rest, rows, columns, rest));
    const size_t stride = rest->stride;
    for (size_t row = 0; row < rows; row++) {
        reas_complex *copy = rest->entries + row * stride;
        memset(copy + stride - REAS_COLUMN_GROUP, 0, REAS_COLUMN_GROUP * sizeof *copy);
        memcpy(copy, matrix + row * columns, columns * sizeof *copy);
    }
    return REAS_OK;
}

/* Copies a column of a block to `out`, and gives its squared norm. */
static double get_column(const reas_column_block *block, size_t column, reas_complex *out) {
    reas_both_parts squares = {0};
    for (size_t row = 0; row < block->rows; row++) {
        const reas_both_parts entry =
            reas_load_parts(block->entries + row * block->stride + column);
        memcpy(out + row, &entry, sizeof entry);
        squares += entry * entry;
    }
    return squares[0] + squares[1];
}

reas_status reas_lowrank_factor(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                                size_t columns) {
    reas_column_block rest;
    REAS_TRY(start_rest(cut, matrix, rows, columns, &rest));
    REAS_TRY(REAS_RESERVE(cut->factor, columns * columns));
    REAS_TRY(REAS_RESERVE(cut->work, rows + padded(columns)));
    reas_complex *direction = cut->work.items, *along = direction + rows;
    reas_complex *factor = memset(cut->factor.items, 0, columns * columns * sizeof *factor);
    /* Gram-Schmidt from the last column, which makes the factor lower triangular. */
    while (rest.columns > 0) {
        const size_t k = --rest.columns;
        const double squared = get_column(&rest, k, direction), length = sqrt(squared);
        cut->kernels->project(&rest, direction, squared >= DBL_MIN ? 1 / squared : 0, along);
        factor[k * columns + k] = length;
        for (size_t column = 0; column < k; column++)
            factor[k * columns + column] = length * along[column];
    }
    return REAS_OK;
}

/* Householder's QR with pivoting, in progress. */
typedef struct pivoting {
    reas_column_block rest;  /* what is left of M */
    reas_column_block found; /* the rows of its R, as columns */
    double *norms;           /* squared, of the columns of the rest */
    size_t *origins;         /* which of M's those are */
    reas_complex *normal;    /* work space */
} pivoting;

/* Sets the norms and origins, and gives M's squared norm. */
static double start_pivoting(const pivoting *p) {
    for (size_t first = 0; first < p->rest.stride; first += REAS_COLUMN_GROUP) {
        reas_both_parts squares[REAS_COLUMN_GROUP] = {0};
        for (size_t row = 0; row < p->rest.rows; row++) {
#pragma GCC unroll 4
            for (size_t i = 0; i < REAS_COLUMN_GROUP; i++) {
                const reas_both_parts entry =
                    reas_load_parts(p->rest.entries + row * p->rest.stride + first + i);
                squares[i] += entry * entry;
            }
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < REAS_COLUMN_GROUP; i++)
            p->norms[first + i] = squares[i][0] + squares[i][1];
    }
    double total = 0;
    for (size_t column = 0; column < p->rest.columns; column++) {
        p->origins[column] = column;
        total += p->norms[column];
    }
    memset(p->found.entries, 0, p->found.rows * p->found.stride * sizeof *p->found.entries);
    return total;
}

/* Reflects column `chosen` of the rest onto its first row, which is then found. The rest loses that
 * row and that column, whose place its last column takes. */
static void eliminate(const reas_dense_kernels *kernels, pivoting *p, size_t chosen) {
    reas_complex *rest = p->rest.entries, *normal = p->normal;
    const size_t last = --p->rest.columns, stride = p->rest.stride;
    const double length = sqrt(p->norms[chosen]), top = sqrt(reas_squared(rest[chosen]));
    /* With the phase of the top entry, nothing cancels. Near underflow that has too few digits. */
    const reas_complex image = top > 1e-140 ? rest[chosen] * (length / top) : length;
    for (size_t row = 0; row < p->rest.rows; row++) {
        memcpy(normal + row, rest + row * stride + chosen, sizeof *rest);
        memmove(rest + row * stride + chosen, rest + row * stride + last, sizeof *rest);
    }
    normal[0] += image;
    kernels->reflect(&p->rest, normal, length > 0 ? 1 / (length * (length + top)) : 0, p->norms);
    reas_complex *found = p->found.entries + p->found.columns++;
    found[p->origins[chosen] * p->found.stride] = -image;
    p->origins[chosen] = p->origins[last];
    for (size_t column = 0; column < last; column++)
        memcpy(found + p->origins[column] * p->found.stride, rest + column, sizeof *rest);
    p->rest.entries += stride;
    p->rest.rows--;
}

/* Goes on until a squared norm of `allowed` is left or `most` rows are found. Gives what is left.
 */
static double span_by_pivoting(const reas_dense_kernels *kernels, pivoting *p, double allowed,
                               size_t most) {
    for (p->found.columns = 0;;) {
        size_t chosen = 0;
        double left = 0, largest = 0;
        for (size_t column = 0; column < p->rest.columns; column++) {
            const double norm = p->norms[column];
            left += norm;
            chosen = norm > largest ? column : chosen;
            largest = norm > largest ? norm : largest;
        }
        if (p->found.columns == most || (p->found.columns && left <= allowed))
            return left;
        eliminate(kernels, p, chosen);
    }
}

/* Takes the first `count` rows of the basis from the next one, and gives its squared norm. */
static double reorthogonalize(reas_complex *basis, size_t count, size_t length) {
    reas_complex *next = basis + count * length;
    for (const reas_complex *unit = basis; unit < next; unit += length) {
        reas_complex along = 0;
        for (size_t i = 0; i < length; i++)
            along += reas_times(conj(unit[i]), next[i]);
        for (size_t i = 0; i < length; i++)
            next[i] -= reas_times(along, unit[i]);
    }
    return squared_norm(next, length);
}

/* Gram-Schmidt on the columns of `found` gives the basis, and its coefficients are the factor. */
static void orthonormalize(reas_lowrank *cut, const reas_column_block *found) {
    const size_t rank = cut->rank = found->columns, length = found->rows;
    reas_complex *factor = memset(cut->factor.items, 0, rank * rank * sizeof *factor);
    for (size_t k = 0; k < rank; k++) {
        reas_complex *unit = cut->basis.items + k * length, *along = cut->work.items;
        double squared = get_column(found, k, unit);
        /* Pivoting nearly always keeps the rows far from dependent. One that is small beside what
         * was taken from it is orthogonal only to rounding over its size. */
        if (squared < 1e-4 * squared_norm(factor + k * rank, k))
            squared = reorthogonalize(cut->basis.items, k, length);
        const double size = sqrt(squared), inverse = squared > 0 ? 1 / squared : 0;
        /* It starts with a whole group, so it may change columns that are done with. */
        const size_t first = (k + 1) / REAS_COLUMN_GROUP * REAS_COLUMN_GROUP;
        const reas_column_block later = {found->entries + first, length, rank - first,
                                         found->stride};
        if (k + 1 < rank)
            cut->kernels->project(&later, unit, inverse, along + first);
        for (size_t i = 0; i < length; i++)
            unit[i] *= size * inverse;
        factor[k * rank + k] = size;
        for (size_t row = k + 1; row < rank; row++)
            factor[row * rank + k] = size * along[row];
    }
}

/* Some of what the reflections left lies along the basis, and so is kept after all. This counts it,
 * in the factor and in `discarded`. */
static reas_status count_exactly(reas_lowrank *cut, const reas_complex *matrix, size_t rows,
                                 size_t columns, double total) {
    REAS_TRY(REAS_RESERVE(cut->columns, rows * cut->rank));
    reas_complex *kept = cut->columns.items;
    reas_multiply(cut->kernels, matrix, REAS_PLAIN, cut->basis.items, REAS_ADJOINT, rows, columns,
                  cut->rank, kept);
    cut->discarded = fmax(1 - squared_norm(kept, rows * cut->rank) / total, 0);
    return reas_lowrank_factor(cut, kept, rows, cut->rank);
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
    const lapack_int rank = (lapack_int)least, work_size = (lapack_int)work;
    lapack_int failed = 0;
    zgesdd_("S", &m, &n, cut->rest.items, &m, values, cut->basis.items, &m, cut->columns.items,
            &rank, cut->work.items, &work_size, values + least, integers, &failed, 1);
    free(integers);
    if (failed) {
        memcpy(cut->rest.items, matrix, rows * columns * sizeof *matrix);
        zgesvd_("S", "N", &m, &n, cut->rest.items, &m, values, cut->basis.items, &m,
                cut->columns.items, &rank, cut->work.items, &work_size, values + least, &failed, 1,
                1);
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
    REAS_TRY(REAS_RESERVE(cut->basis, most * columns));
    REAS_TRY(REAS_RESERVE(cut->factor, most * most));
    REAS_TRY(REAS_RESERVE(cut->work, padded(rows)));
    REAS_TRY(REAS_RESERVE(cut->reals, padded(columns)));
    REAS_TRY(REAS_RESERVE(cut->origins, columns));
    pivoting p = {
        .norms = cut->reals.items, .origins = cut->origins.items, .normal = cut->work.items};
    REAS_TRY(start_rest(cut, matrix, rows, columns, &p.rest));
    REAS_TRY(make_block(&cut->columns, columns, most, &p.found));
    const double total = start_pivoting(&p), allowed = REAS_MAX(cutoff, ROUNDING) * total;
    const double lost = span_by_pivoting(cut->kernels, &p, allowed, most);
    if (lost > allowed) {
        cut->rank = most;
        return cut_by_svd(cut, matrix, rows, columns);
    }
    orthonormalize(cut, &p.found);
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
