/* Balanced sets: less variance, no bias, and an error bar from the sets. */
#include "support/diagnostics.h"
#include "support/simulation.h"
#include "support/twirling.h"

enum { SET_SIZE = 32, NUM_SETS = 48, COUNT = SET_SIZE * NUM_SETS, NUM_STRINGS = 4 };
static const char strings[] = "Z0,X1,Y2 Z3,Z1 Z2";

/* Of the means of runs of SET_SIZE rows. */
static double variance_of_set_means(const reas_result *result, size_t column) {
    static double values[COUNT][NUM_STRINGS];
    EXPECT_OK(reas_result_values(result, &values[0][0], COUNT * NUM_STRINGS));
    double sum = 0, squares = 0;
    for (size_t set = 0; set < NUM_SETS; set++) {
        double mean = 0;
        for (size_t k = 0; k < SET_SIZE; k++)
            mean += values[set * SET_SIZE + k][column] / SET_SIZE;
        sum += mean;
        squares += mean * mean;
    }
    return (squares - sum * sum / NUM_SETS) / (NUM_SETS - 1);
}

static void compare_with_independent(twirl_mix mix) {
    reas_circuit *circuit = ising_chain(4, 6);
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new_plausible(circuit, 0.02, 3, &noise));
    reas_twirl *plain = twirl_of(circuit, mix, 1);
    mix.balance = SET_SIZE;
    reas_twirl *balanced = twirl_of(circuit, mix, 1);
    const reas_sim_options how = sim_options(REAS_METHOD_STATEVECTOR, COUNT);
    reas_result *before = sim_run_twirl(plain, noise, strings, how);
    reas_result *after = sim_run_twirl(balanced, noise, strings, how);
    reas_result *exact = sim_run_twirl(plain, noise, strings, sim_options(REAS_METHOD_AVERAGE, 1));
    double mean[NUM_STRINGS], error[NUM_STRINGS], truth[NUM_STRINGS];
    EXPECT_OK(reas_result_mean(after, mean, error, NUM_STRINGS));
    EXPECT_OK(reas_result_values(exact, truth, NUM_STRINGS));
    for (size_t i = 0; i < NUM_STRINGS; i++) {
        const double variance = variance_of_set_means(after, i);
        const double gain = variance_of_set_means(before, i) / variance;
        REPORT("sets of 32 lower a variance %.1f times", gain);
        EXPECT(gain > 2, "string %zu gains %g", i, gain);
        EXPECT_NEAR(error[i], sqrt(variance / NUM_SETS), 1e-9);
        EXPECT_NEAR(mean[i], truth[i], 4 * error[i]);
    }
    reas_result_free(before), reas_result_free(after), reas_result_free(exact);
    reas_twirl_free(plain), reas_twirl_free(balanced);
    reas_noise_free(noise), reas_circuit_free(circuit);
}

TEST(sets_lower_the_variance_at_least_twofold_without_bias) {
    compare_with_independent((twirl_mix){0});
    compare_with_independent((twirl_mix){.merge = true});
    compare_with_independent((twirl_mix){.is_virtual = true});
    compare_with_independent((twirl_mix){.is_virtual = true, .positive = GATE_BIT(RZZ)});
}

TEST(each_bit_is_flipped_in_exactly_half_a_set) {
    reas_circuit *circuit =
        circuit_of("qubit[3] q; bit[3] c; sx q[1]; cz q[0], q[1]; c = measure q;");
    for (unsigned is_virtual = 0; is_virtual < 2; is_virtual++) {
        const twirl_mix mix = {.is_virtual = is_virtual, .readout = true, .balance = 16};
        reas_twirl *twirl = twirl_of(circuit, mix, 9);
        unsigned flipped[3] = {0};
        for (uint64_t k = 48; k < 64; k++) {
            uint64_t flips = 0;
            EXPECT_OK(reas_twirl_flips(twirl, k, &flips, 1));
            for (unsigned bit = 0; bit < 3; bit++)
                flipped[bit] += flips >> bit & 1;
        }
        ck_assert(flipped[0] == 8 && flipped[1] == 8 && flipped[2] == 8);
        reas_twirl_free(twirl);
    }
    reas_circuit_free(circuit);
}

/* The error bar of Z0, if instance k reads 0 in `zeros[k]` of 100 parts of very many shots. */
static double error_bar_of(const uint64_t *zeros, size_t count, reas_diagnostics **doubts) {
    reas_circuit *circuit = circuit_of("qubit q; bit c; sx q; c = measure q;");
    reas_twirl *twirl = twirl_of(circuit, (twirl_mix){.balance = 2}, 1);
    reas_observables *observables = sim_observables("Z0");
    reas_counts *counts = NULL;
    reas_estimates *estimates = NULL;
    EXPECT_OK(reas_counts_new(1, count, &counts));
    for (size_t k = 0; k < count; k++)
        EXPECT_OK(reas_counts_add_rows(counts, k, (uint64_t[]){0, 1},
                                       (uint64_t[]){zeros[k] << 40, (100 - zeros[k]) << 40}, 2));
    double mean, error;
    EXPECT_OK(reas_twirl_analyze(twirl, 0, counts, observables, &estimates));
    EXPECT_OK(reas_estimates_mean(estimates, &mean, &error, 1));
    EXPECT_OK(reas_estimates_diagnostics(estimates, doubts));
    reas_estimates_free(estimates), reas_counts_free(counts), reas_observables_free(observables);
    reas_twirl_free(twirl), reas_circuit_free(circuit);
    return error;
}

TEST(an_error_bar_comes_from_the_sets) {
    /* The sets' means are 0.02, -0.02, 0.02 and -0.02, though instances scatter far more. */
    const uint64_t zeros[] = {71, 31, 29, 69, 31, 71, 69, 29};
    const double student = 3.182446305284263 / 1.959963984540054;
    reas_diagnostics *doubts = NULL;
    EXPECT_NEAR(error_bar_of(zeros, 8, &doubts), student * 0.02 / sqrt(3), 1e-9);
    expect_no_doubt(doubts);
    ck_assert(error_bar_of(zeros, 2, &doubts) > 0.4);
    expect_doubt(doubts, REAS_DIAGNOSTIC_FEW_INSTANCES, "error", "too few sets");
}

TEST(a_set_size_is_a_small_power_of_two) {
    reas_twirl_options *options = options_of((twirl_mix){0});
    EXPECT_ERROR(reas_twirl_options_set_balance(options, 24), REAS_ERROR_ARGUMENT, "power of two");
    EXPECT_ERROR(reas_twirl_options_set_balance(options, 128), REAS_ERROR_ARGUMENT, "up to 64");
    reas_twirl_options_free(options);
}
