#include "support/twirling.h"

typedef struct {
    double angle, amplitude, decay_length;
    uint32_t first_depth, max_depth;
    double bias[2]; /* added to each setting's mean */
} decaying_signal;

/* So many shots that the means are all but exact. */
static void add_mean(reas_rpe *data, uint32_t depth, uint32_t setting, double mean, double shots) {
    const uint64_t plus = (uint64_t)llround(shots * (1 + mean) / 2), minus = (uint64_t)shots - plus;
    EXPECT_OK(reas_rpe_add(data, depth, setting, &plus, &minus, 1));
}

static reas_rpe *data_of(decaying_signal truth, double shots) {
    reas_rpe *data = NULL;
    EXPECT_OK(reas_rpe_new(&data));
    for (uint32_t depth = truth.max_depth; depth >= truth.first_depth; depth /= 2) {
        const double length = truth.amplitude * exp(-(double)depth / truth.decay_length);
        add_mean(data, depth, REAS_RPE_COSINE, length * cos(depth * truth.angle) + truth.bias[0],
                 shots);
        add_mean(data, depth, REAS_RPE_SINE, length * sin(depth * truth.angle) + truth.bias[1],
                 shots);
    }
    return data;
}

typedef struct {
    double angle, error, amplitude, decay, last_angle;
    uint32_t depth, flags;
} estimate;

static estimate fit(reas_rpe *data, double guess) {
    estimate found = {0};
    EXPECT_OK(reas_rpe_fit(data, guess, &found.angle, &found.error, &found.amplitude, &found.decay,
                           &found.flags));
    reas_rpe_free(data);
    return found;
}

static estimate textbook(reas_rpe *data, double guess) {
    estimate found = {0};
    EXPECT_OK(reas_rpe_textbook(data, guess, &found.angle, &found.error, &found.depth,
                                &found.last_angle, &found.flags));
    reas_rpe_free(data);
    return found;
}

TEST(exact_data_give_the_angle_anywhere_in_range) {
    for (int step = -31; step <= 31; step++) {
        const decaying_signal truth = {0.1 * step + 0.003, 0.9, 100, 1, 256, {0}};
        const estimate fitted = fit(data_of(truth, 1e12), 0),
                       stepped = textbook(data_of(truth, 1e12), 0);
        EXPECT_NEAR(fitted.angle, truth.angle, 1e-10);
        EXPECT_NEAR(fitted.amplitude, 0.9, 1e-8);
        EXPECT_NEAR(fitted.decay, 0.01, 1e-8);
        ck_assert_uint_eq(fitted.flags,
                          100 * fabs(sin(truth.angle)) < 25 ? REAS_FLAG_SMALL_ANGLE : 0);
        EXPECT_NEAR(stepped.angle, truth.angle, 1e-10);
        ck_assert(stepped.depth == 256 && stepped.flags == 0);
    }
}

TEST(one_depth_has_the_closed_form_error) {
    const decaying_signal truth = {1.0, 0.5, INFINITY, 8, 8, {0}};
    const double c = cos(8), s = sin(8),
                 variance = (c * c * (1 - 0.25 * s * s) + s * s * (1 - 0.25 * c * c)) / 1e6;
    const estimate fitted = fit(data_of(truth, 1e6), 0.9),
                   stepped = textbook(data_of(truth, 1e6), 0.9);
    EXPECT_NEAR(fitted.angle, 1, 1e-6);
    EXPECT_NEAR(fitted.error, sqrt(variance) / (0.5 * 8), 1e-8);
    EXPECT_NEAR(stepped.error, fitted.error, 1e-8);
}

TEST(the_error_bar_follows_the_scatter_of_instances) {
    reas_rpe *data = NULL;
    EXPECT_OK(reas_rpe_new(&data));
    add_mean(data, 4, REAS_RPE_COSINE, 0.5, 1e6);
    add_mean(data, 4, REAS_RPE_SINE, 0.1, 1e6);
    add_mean(data, 4, REAS_RPE_SINE, -0.1, 1e6);
    EXPECT_NEAR(fit(data, 0.1).error, 0.1 / 0.5 / 4, 1e-9);
}

TEST(the_textbook_estimator_tolerates_additive_errors_and_stops_when_lost) {
    const estimate biased =
        textbook(data_of((decaying_signal){1.1, 0.7, INFINITY, 1, 1024, {0.2, -0.2}}, 1e6), 0);
    EXPECT_NEAR(biased.angle, 1.1, REAS_PI / 3 / 1024);
    for (int side = -1; side <= 1; side += 2) {
        reas_rpe *data = data_of((decaying_signal){1.1, 1, INFINITY, 1, 16, {0}}, 1e6);
        add_mean(data, 32, REAS_RPE_COSINE, cos(32 * 1.1 + side * 2.5), 1e6);
        add_mean(data, 32, REAS_RPE_SINE, sin(32 * 1.1 + side * 2.5), 1e6);
        const estimate lost = textbook(data, 0);
        ck_assert(lost.depth == 16 && lost.flags == REAS_FLAG_INCONSISTENT);
        EXPECT_NEAR(lost.angle, 1.1, 1e-6);
        EXPECT_NEAR(lost.last_angle, 1.1 + side * 2.5 / 32, 1e-6);
    }
}

TEST(bad_data_are_flagged) {
    ck_assert_uint_eq(fit(data_of((decaying_signal){1, 0, 1, 8, 4, {0}}, 100), 1).flags,
                      REAS_FLAG_NO_SIGNAL);
    const estimate stuck = fit(data_of((decaying_signal){1, 0, 1, 4, 256, {1, 1}}, 3200), 1);
    ck_assert((stuck.flags & REAS_FLAG_NO_SIGNAL) && isnan(stuck.angle));
    ck_assert(textbook(data_of((decaying_signal){1, 0, 1, 4, 256, {1, 1}}, 3200), 1).flags &
              REAS_FLAG_NO_SIGNAL);
    ck_assert_uint_eq(fit(data_of((decaying_signal){1, 0, 1, 4, 256, {0.6, 0.6}}, 3200), 1).flags &
                          REAS_FLAG_NO_SIGNAL,
                      REAS_FLAG_NO_SIGNAL);
    const estimate bent = fit(data_of((decaying_signal){1, 0.9, 500, 4, 256, {0.05, 0}}, 1e5), 1);
    ck_assert_uint_eq(bent.flags, REAS_FLAG_MISFIT);
    EXPECT_NEAR(bent.angle, 1, 3 * bent.error);

    /* Nothing between a rough first depth and a far deeper one. */
    reas_rpe *data = data_of((decaying_signal){1, 0.9, INFINITY, 1, 1, {0}}, 100);
    add_mean(data, 256, REAS_RPE_COSINE, 0.9 * cos(256), 100);
    add_mean(data, 256, REAS_RPE_SINE, 0.9 * sin(256), 100);
    EXPECT_OK(reas_rpe_add(data, 2, REAS_RPE_SINE, &(uint64_t){0}, &(uint64_t){0}, 1));
    EXPECT_ERROR(reas_rpe_add(data, 0, 0, NULL, NULL, 0), REAS_ERROR_ARGUMENT, "depth");
    ck_assert_uint_eq(fit(data, 1).flags, REAS_FLAG_AMBIGUOUS | REAS_FLAG_INCOMPLETE);
}

TEST(a_point_has_the_scatter_of_its_instances) {
    reas_rpe *data = NULL;
    EXPECT_OK(reas_rpe_new(&data));
    EXPECT_OK(reas_rpe_add(data, 4, REAS_RPE_SINE, (uint64_t[]){100, 100, 0},
                           (uint64_t[]){0, 100, 50}, 3));
    uint32_t depth = 0;
    double means[2], errors[2];
    ck_assert_uint_eq(reas_rpe_num_depths(data), 1);
    EXPECT_OK(reas_rpe_point(data, 0, &depth, means, errors));
    ck_assert(depth == 4 && isnan(means[0]));
    EXPECT_NEAR(means[1], 0, 1e-15);
    EXPECT_NEAR(errors[1], sqrt(1.0 / 3), 1e-15);
    ck_assert_uint_eq(fit(data, 0).flags, REAS_FLAG_NO_SIGNAL | REAS_FLAG_INCOMPLETE);
}

static reas_rpe *few_shots(reas_random *random, double angle, double contrast, uint64_t shots) {
    reas_rpe *data = NULL;
    EXPECT_OK(reas_rpe_new(&data));
    for (uint32_t depth = 1; depth <= 256; depth *= 2)
        for (uint32_t setting = 0; setting < 2; setting++) {
            const double mean = contrast * (setting ? sin(depth * angle) : cos(depth * angle));
            uint64_t plus = 0;
            for (uint64_t shot = 0; shot < shots; shot++)
                plus += reas_random_uniform(random) < (1 + mean) / 2;
            EXPECT_OK(reas_rpe_add(data, depth, setting, &plus, &(uint64_t){shots - plus}, 1));
        }
    return data;
}

TEST(depths_that_are_too_faint_alone_give_the_phase_together) {
    const struct {
        double contrast;
        uint64_t shots;
    } cases[] = {{0.98, 10}, {0.98, 20}, {0.6, 40}, {0.3, 200}};
    reas_random random = test_random(7);
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        unsigned right = 0, noise_flagged = 0;
        for (unsigned trial = 0; trial < 100; trial++) {
            const double angle = 0.2 + 0.027 * trial;
            const estimate found =
                fit(few_shots(&random, angle, cases[i].contrast, cases[i].shots), angle - 0.1);
            right += fabs(found.angle - angle) < 0.005;
        }
        for (unsigned trial = 0; trial < 1000; trial++)
            noise_flagged += isnan(fit(few_shots(&random, 1, 0, cases[i].shots), 1).angle);
        EXPECT(right >= 95 && noise_flagged >= 999, "case %zu: %u right, %u flagged", i, right,
               noise_flagged);
    }
}

TEST(later_depths_do_not_make_up_for_a_first_one_that_is_plainly_empty) {
    reas_rpe *data = data_of((decaying_signal){1, 0.9, INFINITY, 2, 256, {0}}, 1000);
    add_mean(data, 1, REAS_RPE_COSINE, 0, 1000);
    add_mean(data, 1, REAS_RPE_SINE, 0, 1000);
    ck_assert(fit(data, 1).flags & REAS_FLAG_NO_SIGNAL);
}
