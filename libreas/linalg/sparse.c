#include "linalg/sparse.h"

#include <math.h>

/* Of the gradient, as parts of its size at 0. */
#define NONNEGATIVE_TOLERANCE 1e-7
#define SIDES_TOLERANCE 1e-3
enum { MOST_STEPS = 20000 };

void reas_sparse_release(reas_sparse *matrix) {
    free(matrix->entries.items);
    free(matrix->row_ends.items);
    *matrix = (reas_sparse){0};
}

static size_t row_start(const reas_sparse *matrix, size_t row) {
    return row ? matrix->row_ends.items[row - 1] : 0;
}

double reas_sparse_row_times(const reas_sparse *matrix, size_t row, const double *vector) {
    const reas_sparse_entry *entries = matrix->entries.items;
    const size_t end = matrix->row_ends.items[row];
    /* Several sums, since each addition to one must wait for the last. */
    double sums[4] = {0};
    size_t i = row_start(matrix, row);
    for (; i + 4 <= end; i += 4) {
#pragma GCC unroll 4
        for (unsigned k = 0; k < 4; k++)
            sums[k] += entries[i + k].value * vector[entries[i + k].column];
    }
    for (; i < end; i++)
        sums[0] += entries[i].value * vector[entries[i].column];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* Aᵀ(A x - b) + ridge x. A NULL side is 0. */
static void find_gradient(const reas_sparse *matrix, double ridge, const double *side,
                          const double *x, double *gradient) {
    for (size_t column = 0; column < matrix->num_columns; column++)
        gradient[column] = ridge * x[column];
    for (size_t row = 0; row < matrix->row_ends.count; row++) {
        const double residual = reas_sparse_row_times(matrix, row, x) - (side ? side[row] : 0);
        for (size_t i = row_start(matrix, row); i < matrix->row_ends.items[row]; i++)
            gradient[matrix->entries.items[i].column] += matrix->entries.items[i].value * residual;
    }
}

/* The diagonal of AᵀA + ridge, by which both solvers scale their steps. */
static void find_diagonal(const reas_sparse *matrix, double ridge, double *diagonal) {
    for (size_t column = 0; column < matrix->num_columns; column++)
        diagonal[column] = ridge;
    for (size_t i = 0; i < matrix->entries.count; i++)
        diagonal[matrix->entries.items[i].column] += pow(matrix->entries.items[i].value, 2);
}

typedef struct {
    double *curvature; /* by column: a step is the gradient over this */
    double *ahead, *gradient;
} descent;

/* For entries that are not negative, and any positive vector v, (AᵀA v) / v bounds the curvature.
 */
static void bound_curvature(const reas_sparse *matrix, double ridge, descent work) {
    find_diagonal(matrix, ridge, work.curvature);
    for (size_t column = 0; column < matrix->num_columns; column++)
        work.ahead[column] = 1 / sqrt(work.curvature[column]);
    find_gradient(matrix, ridge, NULL, work.ahead, work.gradient);
    for (size_t column = 0; column < matrix->num_columns; column++)
        work.curvature[column] = work.gradient[column] / work.ahead[column];
}

/* Projected gradient steps with Nesterov's momentum, which is dropped when it leads uphill. */
static void descend(const reas_sparse *matrix, double ridge, const double *side, descent work,
                    double *x) {
    const size_t count = matrix->num_columns;
    bound_curvature(matrix, ridge, work);
    memset(x, 0, count * sizeof *x);
    memset(work.ahead, 0, count * sizeof *x);
    double first_size = 0;
    for (unsigned step = 0, run = 0; step < MOST_STEPS; step++) {
        find_gradient(matrix, ridge, side, work.ahead, work.gradient);
        const double momentum = run / (run + 3.0);
        double size = 0, uphill = 0;
        for (size_t i = 0; i < count; i++) {
            const double next = fmax(work.ahead[i] - work.gradient[i] / work.curvature[i], 0);
            size += work.curvature[i] * pow(work.ahead[i] - next, 2);
            uphill += work.curvature[i] * (work.ahead[i] - next) * (next - x[i]);
            work.ahead[i] = next + momentum * (next - x[i]);
            x[i] = next;
        }
        run = uphill > 0 ? 0 : run + 1;
        first_size = fmax(first_size, size);
        if (size <= pow(NONNEGATIVE_TOLERANCE, 2) * first_size)
            break;
    }
}

reas_status reas_solve_nonnegative(const reas_sparse *matrix, double ridge, const double *side,
                                   double *solution) {
    const size_t count = matrix->num_columns;
    const descent work = {reas_allocate(count, sizeof(double)),
                          reas_allocate(count, sizeof(double)),
                          reas_allocate(count, sizeof(double))};
    const bool allocated = work.curvature && work.ahead && work.gradient;
    if (allocated)
        descend(matrix, ridge, side, work, solution);
    free(work.curvature);
    free(work.ahead);
    free(work.gradient);
    return allocated ? REAS_OK : REAS_OUT_OF_MEMORY();
}

static inline void add_multiple(reas_sides *restrict sum, double factor,
                                const reas_sides *restrict term) {
#pragma GCC unroll 16
    for (unsigned k = 0; k < REAS_SIDES; k++)
        sum->of[k] += factor * term->of[k];
}

static void add_transposed_row(const reas_sparse *matrix, size_t row, reas_sides factors,
                               reas_sides *sums) {
    for (size_t i = row_start(matrix, row); i < matrix->row_ends.items[row]; i++)
        add_multiple(&sums[matrix->entries.items[i].column], matrix->entries.items[i].value,
                     &factors);
}

/* (AᵀA + ridge) x. */
static void apply_normal(const reas_sparse *matrix, double ridge, const reas_sides *x,
                         reas_sides *image) {
    memset(image, 0, matrix->num_columns * sizeof *image);
    for (size_t column = 0; column < matrix->num_columns; column++)
        add_multiple(&image[column], ridge, &x[column]);
    for (size_t row = 0; row < matrix->row_ends.count; row++) {
        reas_sides product = {{0}};
        for (size_t i = row_start(matrix, row); i < matrix->row_ends.items[row]; i++)
            add_multiple(&product, matrix->entries.items[i].value,
                         &x[matrix->entries.items[i].column]);
        add_transposed_row(matrix, row, product, image);
    }
}

typedef struct {
    double *diagonal;
    reas_sides *residual, *direction, *image;
} conjugate_search;

/* The sides are taken as one long vector, so they share each step's lengths. */
static double scaled_size(conjugate_search work, size_t count) {
    double size = 0;
    for (size_t i = 0; i < count; i++)
        for (unsigned k = 0; k < REAS_SIDES; k++)
            size += pow(work.residual[i].of[k], 2) / work.diagonal[i];
    return size;
}

/* Conjugate gradients on the normal equations. */
static void search(const reas_sparse *matrix, double ridge, const reas_sides *sides,
                   conjugate_search work, reas_sides *x) {
    const size_t count = matrix->num_columns;
    find_diagonal(matrix, ridge, work.diagonal);
    memset(x, 0, count * sizeof *x);
    for (size_t row = 0; row < matrix->row_ends.count; row++)
        add_transposed_row(matrix, row, sides[row], work.residual);
    double size = scaled_size(work, count), earlier_size = INFINITY;
    const double enough = pow(SIDES_TOLERANCE, 2) * size;
    for (unsigned step = 0; step < MOST_STEPS && size > enough; step++) {
        for (size_t i = 0; i < count; i++) {
            reas_sides next = {{0}};
            add_multiple(&next, 1 / work.diagonal[i], &work.residual[i]);
            add_multiple(&next, size / earlier_size, &work.direction[i]);
            work.direction[i] = next;
        }
        apply_normal(matrix, ridge, work.direction, work.image);
        double curvature = 0;
        for (size_t i = 0; i < count; i++)
            for (unsigned k = 0; k < REAS_SIDES; k++)
                curvature += work.direction[i].of[k] * work.image[i].of[k];
        for (size_t i = 0; i < count; i++) {
            add_multiple(&x[i], size / curvature, &work.direction[i]);
            add_multiple(&work.residual[i], -size / curvature, &work.image[i]);
        }
        earlier_size = size;
        size = scaled_size(work, count);
    }
}

reas_status reas_solve_sides(const reas_sparse *matrix, double ridge, const reas_sides *sides,
                             reas_sides *solutions) {
    const size_t count = matrix->num_columns;
    const conjugate_search work = {
        reas_allocate(count, sizeof(double)), reas_allocate(count, sizeof(reas_sides)),
        reas_allocate(count, sizeof(reas_sides)), reas_allocate(count, sizeof(reas_sides))};
    const bool allocated = work.diagonal && work.residual && work.direction && work.image;
    if (allocated)
        search(matrix, ridge, sides, work, solutions);
    free(work.diagonal);
    free(work.residual);
    free(work.direction);
    free(work.image);
    return allocated ? REAS_OK : REAS_OUT_OF_MEMORY();
}
