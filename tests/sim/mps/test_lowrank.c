/* Products and cuts on every build of the kernels, against sums that are written out. */
#include "linalg/lowrank.h"
#include "sim/statevector/kernels/dispatch.h"
#include "support/simulation.h"
#include "support/wide_kernels.h"

enum { MOST = 70, FIRST_BUILD = REAS_VECTORS_SCALAR, LAST_BUILD = REAS_VECTORS_AVX512 + 1 };

typedef struct matrix {
    size_t rows, columns;
    reas_complex *entries;
} matrix;

/* The last is the widest source on narrower instructions. NULL if the build cannot run here. */
static const reas_dense_kernels *kernels_of(uint32_t build) {
    const reas_kernels *kernels =
        build == LAST_BUILD ? &test_wide_kernels : reas_kernels_find(build);
    return kernels ? &kernels->dense : NULL;
}

static matrix zeros(size_t rows, size_t columns) {
    return (matrix){rows, columns, reas_allocate(rows * columns, sizeof(reas_complex))};
}

/* Each column is `decay` times the size of the one before. */
static matrix random_matrix(reas_random *random, size_t rows, size_t columns, double decay) {
    const matrix m = zeros(rows, columns);
    for (size_t i = 0; i < rows * columns; i++) {
        m.entries[i] = reas_random_uniform(random) - 0.5;
        m.entries[i] += I * (reas_random_uniform(random) - 0.5);
        m.entries[i] *= pow(decay, (double)(i % columns));
    }
    return m;
}

/* a b† */
static matrix times_adjoint(matrix a, matrix b) {
    const matrix out = zeros(a.rows, b.rows);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < b.rows; j++)
            for (size_t k = 0; k < a.columns; k++)
                out.entries[i * b.rows + j] +=
                    a.entries[i * a.columns + k] * conj(b.entries[j * b.columns + k]);
    return out;
}

static reas_complex column_overlap(matrix m, size_t first, size_t second) {
    reas_complex sum = 0;
    for (size_t row = 0; row < m.rows; row++)
        sum += conj(m.entries[row * m.columns + first]) * m.entries[row * m.columns + second];
    return sum;
}

static double weight_of(matrix m) {
    double sum = 0;
    for (size_t column = 0; column < m.columns; column++)
        sum += creal(column_overlap(m, column, column));
    return sum;
}

/* Checks all that reas_lowrank promises of a cut, and gives its rank. */
static size_t check_cut(const reas_dense_kernels *kernels, matrix m, double cutoff) {
    reas_lowrank cut = {.kernels = kernels};
    EXPECT_OK(reas_lowrank_cut(&cut, m.entries, m.rows, m.columns, cutoff, SIZE_MAX));
    const size_t rank = cut.rank;
    const matrix basis = {rank, m.columns, cut.basis.items},
                 factor = {rank, rank, cut.factor.items};
    const matrix overlaps = times_adjoint(basis, basis), kept = times_adjoint(m, basis);
    const double total = weight_of(m), lost = 1 - weight_of(kept) / total;
    const double slack = cut.discarded > 1e-8 ? 1e-13 : cut.discarded + 1e-13;
    ck_assert(cut.discarded <= cutoff && lost <= cut.discarded + 1e-13);
    EXPECT_NEAR(lost, cut.discarded, slack);
    double skew = 0, misfit = 0, above_diagonal = 0;
    for (size_t i = 0; i < rank; i++)
        for (size_t j = 0; j < rank; j++) {
            skew += cabs(overlaps.entries[i * rank + j] - (i == j));
            misfit = fmax(misfit, cabs(column_overlap(factor, i, j) - column_overlap(kept, i, j)));
            above_diagonal += j > i ? cabs(factor.entries[i * rank + j]) : 0;
        }
    EXPECT_NEAR(skew, 0, 1e-11);
    EXPECT_NEAR(misfit / total, 0, slack);
    ck_assert(above_diagonal == 0);
    free(overlaps.entries);
    free(kept.entries);
    reas_lowrank_release(&cut);
    return rank;
}

static void check_product(const reas_dense_kernels *kernels, reas_random *random, size_t rows,
                          size_t inner, size_t columns) {
    const reas_form form = rows == inner ? REAS_LOWER : REAS_PLAIN;
    const matrix a = random_matrix(random, rows, inner, 1);
    const matrix b = random_matrix(random, columns, inner, 1), out = zeros(rows, columns);
    for (size_t i = 0; form == REAS_LOWER && i < rows * inner; i++)
        a.entries[i] *= i % inner <= i / inner;
    const matrix expected = times_adjoint(a, b);
    reas_multiply(kernels, a.entries, form, b.entries, REAS_ADJOINT, rows, inner, columns,
                  out.entries);
    for (size_t i = 0; i < rows * columns; i++)
        out.entries[i] -= expected.entries[i];
    EXPECT_NEAR(weight_of(out), 0, 1e-24);
    free(a.entries);
    free(b.entries);
    free(out.entries);
    free(expected.entries);
}

TEST(products_are_right_at_every_width) {
    reas_random random = test_random(1);
    for (uint32_t build = FIRST_BUILD; build <= LAST_BUILD; build++) {
        if (!kernels_of(build))
            continue;
        for (size_t columns = 1; columns <= 26; columns++)
            for (size_t rows = 1; rows <= 5; rows++)
                check_product(kernels_of(build), &random, rows, 5, columns);
        check_product(kernels_of(build), &random, 35, 35, MOST);
    }
}

TEST(a_cut_finds_the_rank_and_keeps_within_its_cutoff) {
    reas_random random = test_random(2);
    for (uint32_t build = FIRST_BUILD; build <= LAST_BUILD; build++)
        for (size_t columns = 1; kernels_of(build) && columns <= 21; columns++) {
            const size_t rows = 1 + columns * 7 % 19, rank = 1 + REAS_MIN(rows, columns) * 2 / 3;
            const matrix left = random_matrix(&random, rows, rank, 0.15);
            const matrix right = random_matrix(&random, columns, rank, 1);
            const matrix m = times_adjoint(left, right);
            ck_assert_uint_eq(check_cut(kernels_of(build), m, 0), rank);
            /* The weights fall 44-fold from one to the next. */
            ck_assert_uint_le(check_cut(kernels_of(build), m, 1e-12), 10);
            ck_assert_uint_le(check_cut(kernels_of(build), m, 1e-3), 4);
            free(left.entries);
            free(right.entries);
            free(m.entries);
        }
}

/* Kahan's matrix is nearly singular, and pivoting does not show it. */
TEST(the_basis_is_orthonormal_where_pivoting_leaves_dependent_rows) {
    const matrix m = zeros(MOST, MOST);
    for (size_t row = 0; row < MOST; row++)
        for (size_t column = row; column < MOST; column++)
            m.entries[row * MOST + column] = pow(sin(1.2), (double)row) *
                                             pow(0.999, (double)column) *
                                             (column == row ? 1 : -cos(1.2));
    check_cut(kernels_of(REAS_VECTORS_BEST), m, 0);
    free(m.entries);
}
