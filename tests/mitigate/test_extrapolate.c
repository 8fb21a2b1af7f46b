/* Extrapolating curves whose value at 0 is known. */
#include "mitigate/extrapolate.h"
#include "support/twirling.h"

enum { NUM_GAINS = 2, NUM_CURVES = 20, REPEATS = 20 };
static const double gains[NUM_GAINS] = {1, 3};

/* Each curve is two decays, at rates some 20 % apart and of either sign. */
TEST(intervals_cover_sums_of_decays_and_are_not_much_too_wide) {
    reas_random random = test_random(1);
    double covered = 0, squared_errors = 0, squared_bars = 0, squared_linear = 0;
    for (unsigned repeat = 0; repeat < REPEATS; repeat++) {
        const double typical = 0.03 * pow(20, reas_random_uniform(&random));
        double truth[NUM_CURVES] = {0}, means[NUM_CURVES][NUM_GAINS] = {0},
               errors[NUM_CURVES][NUM_GAINS];
        double bounds[NUM_CURVES], values[NUM_CURVES], bars[NUM_CURVES];
        for (size_t i = 0; i < NUM_CURVES; i++) {
            const double own = typical * exp(0.3 * draw_normal(&random));
            for (unsigned part = 0; part < 2; part++) {
                const double weight = reas_random_uniform(&random) - 0.5;
                const double rate = own * exp(0.15 * draw_normal(&random));
                truth[i] += weight;
                for (size_t g = 0; g < NUM_GAINS; g++)
                    means[i][g] += weight * exp(-rate * gains[g]);
            }
            for (size_t g = 0; g < NUM_GAINS; g++) {
                errors[i][g] = 0.003;
                means[i][g] += 0.003 * draw_normal(&random);
            }
            bounds[i] = 1;
        }
        EXPECT_OK(reas_extrapolate(gains, NUM_GAINS, means[0], errors[0], bounds, NUM_CURVES,
                                   values, bars));
        for (size_t i = 0; i < NUM_CURVES; i++) {
            covered += fabs(values[i] - truth[i]) < 1.96 * bars[i];
            squared_errors += pow(values[i] - truth[i], 2);
            squared_bars += pow(bars[i], 2);
            squared_linear += pow((3 * means[i][0] - means[i][1]) / 2 - truth[i], 2);
        }
    }
    covered /= REPEATS * NUM_CURVES;
    REPORT("covered %.3f; bars %.2f times the error; error %.3f of a line's", covered,
           sqrt(squared_bars / squared_errors), sqrt(squared_errors / squared_linear));
    ck_assert(covered >= 0.9 && squared_bars < 2.5 * 2.5 * squared_errors);
    ck_assert(squared_errors < squared_linear / 4);
}

/* Rows that all have the same errors, and a bound of 1. */
typedef struct {
    size_t count;
    double means[NUM_CURVES][NUM_GAINS], errors[NUM_CURVES][NUM_GAINS], bounds[NUM_CURVES];
    double values[NUM_CURVES], bars[NUM_CURVES];
} table;

/* With no `random`, the means are exact. */
static void add_decay(table *rows, double value, double rate, double error, reas_random *random) {
    for (size_t g = 0; g < NUM_GAINS; g++) {
        rows->means[rows->count][g] =
            value * exp(-rate * gains[g]) + (random ? error * draw_normal(random) : 0);
        rows->errors[rows->count][g] = error;
    }
    rows->bounds[rows->count++] = 1;
}

static void fit(table *rows) {
    EXPECT_OK(reas_extrapolate(gains, NUM_GAINS, rows->means[0], rows->errors[0], rows->bounds,
                               rows->count, rows->values, rows->bars));
}

TEST(a_flat_curve_is_not_pushed_outward) {
    for (unsigned digits = 2; digits <= 5; digits++) {
        table rows = {0};
        add_decay(&rows, 0.88, 0, pow(0.1, digits), NULL);
        fit(&rows);
        EXPECT_NEAR(rows.values[0], 0.88, 0.6 * rows.bars[0]);
    }
    reas_random random = test_random(2);
    table rows = {0};
    while (rows.count < NUM_CURVES)
        add_decay(&rows, 0.88, 0, 1e-3, &random);
    fit(&rows);
    double bias = 0;
    for (size_t i = 0; i < NUM_CURVES; i++)
        bias += (rows.values[i] - 0.88) / NUM_CURVES;
    EXPECT_NEAR(bias, 0, 1e-3);
}

TEST(a_fast_decay_beside_slow_ones_is_covered_and_a_zero_stays_sharp) {
    reas_random random = test_random(3);
    const double rates[] = {0.3, 1, 1.5, 2, 2.5};
    for (size_t k = 0; k < 2 * REAS_COUNT(rates); k++) {
        table rows = {0};
        add_decay(&rows, 0.9, rates[k / 2], 0.002, &random);
        add_decay(&rows, 0, 0, 0.002, &random);
        while (rows.count < (k % 2 ? 12 : 4))
            add_decay(&rows, 0.88, 0.012, 0.002, &random);
        fit(&rows);
        EXPECT_NEAR(rows.values[0], 0.9, 2.5 * rows.bars[0]);
        EXPECT_NEAR(rows.values[2], 0.88, 0.01);
        EXPECT(rows.bars[1] < 0.005 && rows.bars[2] < 0.005, "case %zu", k);
    }
    table zeros = {0};
    add_decay(&zeros, 0.8, 0.1, 0.002, &random);
    while (zeros.count < NUM_CURVES)
        add_decay(&zeros, 0, 0, 0.002, &random);
    fit(&zeros);
    for (size_t i = 0; i < NUM_CURVES; i++)
        EXPECT(zeros.bars[i] < 0.01, "row %zu: %g", i, zeros.bars[i]);
    table exact = {0};
    add_decay(&exact, 1e-16, 0, 0, NULL);
    add_decay(&exact, 0.8, 0.1, 0, NULL);
    fit(&exact);
    ck_assert(exact.bars[0] < 0.01);
}

static reas_status fit_with_forecast(table *rows, const double *expected) {
    return reas_extrapolate_within(INFINITY, expected, gains, NUM_GAINS, rows->means[0],
                                   rows->errors[0], rows->bounds, rows->count, rows->values,
                                   rows->bars);
}

TEST(a_forecast_tells_a_wiped_out_value_from_a_zero) {
    reas_random random = test_random(4);
    const double slow_rates[] = {0, 0.02, 0.2};
    for (size_t k = 0; k < REAS_COUNT(slow_rates); k++) {
        table rows = {0};
        double expected[NUM_CURVES] = {7, slow_rates[k]};
        add_decay(&rows, 0.7, 7, 0.002, &random);
        add_decay(&rows, 0, 0, 0.002, &random);
        while (rows.count < 8) {
            expected[rows.count] = slow_rates[k] * (rows.count % 2 ? 3 : 1);
            add_decay(&rows, 0.8, slow_rates[k], 0.002, &random);
        }
        EXPECT_OK(fit_with_forecast(&rows, expected));
        EXPECT(rows.bars[0] > 0.2 && rows.bars[1] < 0.01, "case %zu: bars of %g and %g", k,
               rows.bars[0], rows.bars[1]);
        for (size_t i = 2; i < rows.count; i++)
            EXPECT(fabs(rows.values[i] - 0.8) < 3 * rows.bars[i] && rows.bars[i] < 0.01,
                   "case %zu: %g ± %g", k, rows.values[i], rows.bars[i]);
        expected[1] = NAN;
        EXPECT_ERROR(fit_with_forecast(&rows, expected), REAS_ERROR_ARGUMENT, "observable 1");
    }
}

TEST(a_value_scales_with_its_bound_and_is_cut_to_it) {
    const double means[] = {
        0.8 * exp(-0.2), 0.8 * exp(-0.6), -40 * exp(-0.2), -40 * exp(-0.6), 0.85, 0.56};
    const double errors[] = {0, 0, 0, 0, 0.01, 0.01}, bounds[] = {1, 50, 1};
    double values[3], bars[3];
    EXPECT_OK(reas_extrapolate(gains, NUM_GAINS, means, errors, bounds, 3, values, bars));
    EXPECT_NEAR(values[0], 0.8, 0.003);
    EXPECT_NEAR(values[1], -50 * values[0], 1e-9);
    EXPECT_NEAR(bars[1], 50 * bars[0], 1e-9);
    ck_assert(values[2] == 1 && bars[2] > 0);
    EXPECT_OK(reas_extrapolate(gains, NUM_GAINS, means, errors, NULL, 3, values, bars));
    EXPECT_NEAR(values[1], -40, 0.15);
    EXPECT_NEAR(values[2], 0.85 * sqrt(0.85 / 0.56), 0.01);
}

TEST(what_is_no_curve_is_refused_with_its_place) {
    double value, bar;
    const double two[] = {0.01, 0.01}, one = 1;
    EXPECT_ERROR(reas_extrapolate((double[]){1, 1}, 2, two, two, &one, 1, &value, &bar),
                 REAS_ERROR_ARGUMENT, "two different gains");
    EXPECT_ERROR(reas_extrapolate(gains, 2, (double[]){0.5, NAN}, two, &one, 1, &value, &bar),
                 REAS_ERROR_ARGUMENT, "observable 0 at gain 3");
    EXPECT_ERROR(reas_extrapolate(gains, 2, (double[]){3, 2}, two, &one, 1, &value, &bar),
                 REAS_ERROR_ARGUMENT, "past its bound");
}
