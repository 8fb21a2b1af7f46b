#include "estimate/error_bar.h"
#include "support/device.h"

TEST(intervals_cover_the_ideal_value_that_the_twirl_shrinks) {
    enum { REPEATS = 500 };
    reas_circuit *circuit = circuit_of("qubit[2] q; h q[0]; rzz(0.7) q[0], q[1];");
    reas_observables *observables = NULL;
    EXPECT_OK(reas_observables_new(&observables));
    EXPECT_OK(reas_observables_add_sum(observables, (const char *[]){"X0", "X0 Z1", "Y0"},
                                       (double[]){1, 1, 0.5}, 3));
    const double truth = 2 * cos(0.7) + 0.5 * sin(0.7);
    reas_random random = test_random(2);
    for (int32_t mitigate = 0; mitigate < 2; mitigate++) {
        unsigned covered = 0;
        for (unsigned seed = 0; seed < REPEATS; seed++) {
            reas_experiment *experiment = NULL;
            EXPECT_OK(
                reas_experiment_new(circuit, observables, NULL, seed, 32, mitigate, &experiment));
            reas_counts *counts = dense_run(
                experiment, (dense_device){0.3, 0.03 * mitigate, 0.2 * mitigate, 40, 0}, &random);
            double mean, error;
            EXPECT_OK(reas_experiment_estimate(experiment, counts, &mean, &error, 1));
            covered += fabs(mean - truth) < 1.96 * error;
            reas_counts_free(counts), reas_experiment_free(experiment);
        }
        REPORT("95 %% intervals %s TREX covered %u of %d", mitigate ? "with" : "without", covered,
               REPEATS);
        EXPECT(covered >= 0.92 * REPEATS && covered <= 0.98 * REPEATS, "covered %u", covered);
    }
    reas_observables_free(observables), reas_circuit_free(circuit);
}

TEST(the_error_bar_has_the_readout_calibrations_own_and_widens_for_few_instances) {
    reas_experiment *experiment = experiment_of("qubit q;", "Z0", NULL, 1, 3);
    reas_counts *counts = NULL;
    EXPECT_OK(reas_counts_new(1, 6, &counts));
    /* Values of -0.2, 0 and 0.2 for factors of 0.8; then values of 0.4 for 0.7, 0.8 and 0.9. */
    const uint64_t zeros[2][6] = {{40, 50, 60, 90, 90, 90}, {70, 70, 70, 85, 90, 95}};
    const double means[] = {0, 0.5}, deviations[] = {0.2 / 0.8, 0.5 * 0.1 / 0.8};
    /* Student's quantile for two degrees of freedom has a closed form. */
    const double widening = 0.95 * sqrt(2 / (1 - 0.95 * 0.95)) / 1.959963984540054;
    for (unsigned trial = 0; trial < 2; trial++) {
        reas_counts_free(counts);
        EXPECT_OK(reas_counts_new(1, 6, &counts));
        for (uint64_t i = 0, flip = 0; i < 6; i++) {
            const uint64_t many = UINT64_C(1) << 44, zero = zeros[trial][i];
            EXPECT_OK(reas_twirl_flips(reas_experiment_twirl(experiment, i / 3), i % 3, &flip, 1));
            EXPECT_OK(reas_counts_add_rows(counts, i, (uint64_t[]){flip, flip ^ 1},
                                           (uint64_t[]){many * zero, many * (100 - zero)}, 2));
        }
        double mean, error;
        EXPECT_OK(reas_experiment_estimate(experiment, counts, &mean, &error, 1));
        EXPECT_NEAR(mean, means[trial], 1e-14);
        EXPECT_NEAR(error, widening * deviations[trial] / sqrt(3), 1e-9);
    }
    reas_counts_free(counts), reas_experiment_free(experiment);
}

TEST(a_lopsided_readout_adds_no_scatter) {
    reas_circuit *circuit = circuit_of("qubit q; ry(1) q;");
    reas_observables *observables = NULL;
    reas_experiment *experiment = NULL;
    EXPECT_OK(reas_observables_new(&observables));
    EXPECT_OK(reas_observables_add(observables, "X0"));
    EXPECT_OK(reas_experiment_new(circuit, observables, NULL, 1, 25, 1, &experiment));
    reas_counts *counts = dense_run(experiment, (dense_device){.p01 = 0.01, .p10 = 0.2}, NULL);
    double mean, error;
    EXPECT_OK(reas_experiment_estimate(experiment, counts, &mean, &error, 1));
    EXPECT_NEAR(mean, sin(1), 1e-12);
    EXPECT_NEAR(error, 0, 1e-12);
    reas_counts_free(counts), reas_experiment_free(experiment);
    reas_observables_free(observables), reas_circuit_free(circuit);
}

TEST(each_observable_has_the_error_of_its_own_terms) {
    reas_circuit *circuit = circuit_of("qubit[2] q; ry(1) q[0]; ry(2) q[1];");
    reas_observables *observables = NULL;
    EXPECT_OK(reas_observables_new(&observables));
    EXPECT_OK(
        reas_observables_add_sum(observables, (const char *[]){"Z0", "Z1"}, (double[]){1, 2}, 2));
    EXPECT_OK(reas_observables_add(observables, "X0"));
    reas_experiment *experiment = NULL;
    EXPECT_OK(reas_experiment_new(circuit, observables, NULL, 1, 8, 0, &experiment));
    reas_random random = test_random(4);
    reas_counts *counts = dense_run(experiment, (dense_device){.shots = 1000000}, &random);
    double values[8 * 2], mean[2], error[2], spread[2];
    EXPECT_OK(reas_experiment_estimate(experiment, counts, mean, error, 2));
    EXPECT_OK(reas_experiment_values(experiment, counts, values, 8 * 2));
    EXPECT_OK(reas_estimate_mean(values, 8, 2, mean, spread));
    for (size_t i = 0; i < 2; i++) {
        ck_assert(spread[i] > 0);
        /* Student's quantile for 7 degrees of freedom, over the normal one. */
        EXPECT_NEAR(error[i] / spread[i], 2.364624 / 1.959964, 1e-4);
    }
    reas_counts_free(counts), reas_experiment_free(experiment);
    reas_observables_free(observables), reas_circuit_free(circuit);
}

TEST(four_instances_cover_the_truth_under_a_lopsided_readout) {
    enum { REPEATS = 400 };
    reas_random random = test_random(5);
    unsigned covered = 0;
    for (unsigned seed = 0; seed < REPEATS; seed++) {
        reas_experiment *experiment = experiment_of("qubit q; ry(1) q;", "Z0", NULL, seed, 4);
        reas_counts *counts =
            dense_run(experiment, (dense_device){.p01 = 0.01, .p10 = 0.25, .shots = 500}, &random);
        double mean, error;
        EXPECT_OK(reas_experiment_estimate(experiment, counts, &mean, &error, 1));
        covered += fabs(mean - cos(1)) < 1.96 * error;
        reas_counts_free(counts), reas_experiment_free(experiment);
    }
    EXPECT(covered >= 0.95 * REPEATS, "covered %u", covered);
}

TEST(a_bar_holds_a_bias_and_any_degrees_of_freedom) {
    /* 1.96 bars are the bias, plus the one-sided quantile of the rest. */
    EXPECT_NEAR(1.959964 * reas_budget_bar((reas_error_budget){.variance = 1, .bias = 10}),
                10 + 1.644854, 1e-5);
    EXPECT_NEAR(reas_budget_bar((reas_error_budget){.variance = 4, .bias = 1e-6}), 2, 1e-5);
    /* GSL would end the process if it did not converge. */
    double before = INFINITY;
    for (unsigned step = 0; step < 10000; step++) {
        const double quantile = reas_student_quantile(pow(1.001, step));
        EXPECT(quantile <= before && quantile > 1.9599, "step %u gives %g", step, quantile);
        before = quantile;
    }
}
