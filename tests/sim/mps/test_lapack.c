/* Each call of BLAS and LAPACK, at awkward sizes. `make test-valgrind` watches their buffers. */
#include "linalg/lowrank.h"
#include "support/simulation.h"

static reas_complex *random_matrix(reas_random *random, size_t rows, size_t columns) {
    reas_complex *matrix = reas_allocate(rows * columns, sizeof *matrix);
    for (size_t i = 0; i < rows * columns; i++) {
        matrix[i] = reas_random_uniform(random) - 0.5;
        matrix[i] += I * (reas_random_uniform(random) - 0.5);
    }
    return matrix;
}

static double weight_of(const reas_complex *entries, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += reas_squared(entries[i]);
    return sum;
}

TEST(a_cut_at_the_limit_loses_what_it_says) {
    const size_t shapes[][2] = {{6, 6}, {10, 12}, {14, 6}, {6, 14}, {7, 30}, {38, 34}, {35, 66}};
    reas_random random = test_random(1);
    for (size_t i = 0; i < REAS_COUNT(shapes); i++) {
        const size_t rows = shapes[i][0], columns = shapes[i][1];
        const size_t limit = REAS_MIN(rows, columns) - 1;
        reas_complex *matrix = random_matrix(&random, rows, columns);
        reas_complex *kept = reas_allocate(rows * limit, sizeof *kept);
        reas_lowrank cut = {.kernels = &reas_sim_options_resolve(NULL).kernels->dense};
        EXPECT_OK(reas_lowrank_cut(&cut, matrix, rows, columns, 0, limit));
        reas_multiply(cut.kernels, matrix, REAS_PLAIN, cut.basis.items, REAS_ADJOINT, rows, columns,
                      limit, kept);
        EXPECT_NEAR(weight_of(kept, rows * limit) / weight_of(matrix, rows * columns),
                    1 - cut.discarded, 1e-12);
        reas_lowrank_release(&cut);
        free(matrix);
        free(kept);
    }
}

TEST(eigenvalues_hold_the_weight_of_their_matrix) {
    reas_random random = test_random(2);
    for (unsigned width = 1; width <= 6; width++) {
        const size_t size = (size_t)1 << width;
        reas_complex *factor = random_matrix(&random, size, size);
        reas_complex *matrix = reas_allocate(size * size, sizeof *matrix);
        double *values = reas_allocate(size, sizeof *values), trace = 0;
        reas_multiply(&reas_sim_options_resolve(NULL).kernels->dense, factor, REAS_ADJOINT, factor,
                      REAS_PLAIN, size, size, size, matrix);
        EXPECT_OK(reas_matrix_diagonalize(matrix, width, values));
        for (size_t i = 0; i < size; i++)
            trace += values[i];
        EXPECT_NEAR(trace, weight_of(factor, size * size), 1e-9);
        free(factor);
        free(matrix);
        free(values);
    }
}

TEST(a_chain_at_its_bond_limit_stays_near_the_exact_state) {
    reas_circuit *circuit = sim_circuit(
        8, "for int k in [1:5] { rx(0.7) q; for int i in [1:7] rzz(0.6) q[i - 1], q[i]; }");
    const double exact = sim_take_mean(sim_run(circuit, NULL, "Z4", sim_options(0, 1)), 0);
    for (uint32_t limit = 3; limit <= 7; limit++) {
        reas_sim_options options = sim_options(REAS_METHOD_MPS, 1);
        options.bond_limit = limit;
        reas_result *result = sim_run(circuit, NULL, "Z4", options);
        const double lost = reas_result_discarded_weight(result);
        ck_assert(lost > 1e-10);
        EXPECT_NEAR(sim_take_mean(result, 0), exact, 2 * sqrt(lost));
    }
    reas_circuit_free(circuit);
}
