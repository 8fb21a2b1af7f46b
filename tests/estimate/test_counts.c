#include <stdio.h>

#include "support/twirling.h"

TEST(every_form_of_an_outcome_gives_the_same_row) {
    reas_counts *counts = NULL;
    EXPECT_OK(reas_counts_new(70, 1, &counts));
    char binary[80];
    snprintf(binary, sizeof binary, "100001 %060d_1011", 0);
    EXPECT_OK(reas_counts_add(counts, 0, binary, 2));
    EXPECT_OK(reas_counts_add(counts, 0, "0x0021000000000000000B", 3));
    EXPECT_OK(reas_counts_add_packed(counts, 0, (uint8_t[]){0x21, 0, 0, 0, 0, 0, 0, 0, 11}, 1, 9));
    EXPECT_OK(reas_counts_add_rows(counts, 0, (uint64_t[]){11, 0x21}, NULL, 1));

    EXPECT_ERROR(reas_counts_add(counts, 0, "101", 1), REAS_ERROR_ARGUMENT, "3 bits wide");
    EXPECT_ERROR(reas_counts_add(counts, 0, "10x1", 1), REAS_ERROR_PARSE, "column 3");
    EXPECT_ERROR(reas_counts_add(counts, 0, "0x400000000000000000", 1), REAS_ERROR_ARGUMENT,
                 "wider");
    EXPECT_ERROR(reas_counts_add(counts, 0, "0x1000000000000000000", 1), REAS_ERROR_ARGUMENT,
                 "wider");
    EXPECT_ERROR(reas_counts_add(counts, 0, "0x1", UINT64_MAX), REAS_ERROR_LIMIT, "2^53");
    EXPECT_ERROR(reas_counts_add(counts, 1, "0x1", 1), REAS_ERROR_ARGUMENT, "circuit 1");
    EXPECT_ERROR(reas_counts_add_packed(counts, 0, (uint8_t[8]){0}, 1, 8), REAS_ERROR_ARGUMENT,
                 "take 9");

    uint64_t outcomes[8], shots[4];
    ck_assert(reas_counts_num_rows(counts, 0) == 4 && reas_counts_num_shots(counts, 0) == 7);
    EXPECT_OK(reas_counts_rows(counts, 0, outcomes, shots, 4));
    for (unsigned row = 0; row < 4; row++)
        ck_assert(outcomes[2 * row] == 11 && outcomes[2 * row + 1] == 0x21);
    reas_counts_free(counts);
}

TEST(values_match_a_shot_by_shot_count) {
    enum { BITS = 130, ROWS = 2500 };
    reas_random random = test_random(1);
    static uint64_t outcomes[ROWS][3], shots[ROWS];
    for (unsigned row = 0; row < ROWS; row++) {
        for (unsigned word = 0; word < 3; word++) {
            const uint64_t some = reas_random_word(&random);
            outcomes[row][word] = some & reas_random_word(&random) & (word == 2 ? 3 : UINT64_MAX);
        }
        shots[row] = test_below(&random, 1000);
    }
    const unsigned sizes[] = {1, 257, ROWS};
    reas_counts *counts = NULL;
    reas_observables *observables = NULL;
    EXPECT_OK(reas_counts_new(BITS, 3, &counts));
    for (unsigned i = 0; i < 3; i++)
        EXPECT_OK(reas_counts_add_rows(counts, i, outcomes[0], shots, sizes[i]));
    EXPECT_OK(reas_observables_new(&observables));
    EXPECT_OK(reas_observables_add(observables, "Z0 Z64 Z129"));
    EXPECT_OK(reas_observables_add_sum(observables, (const char *[]){"-Z63", "I"},
                                       (double[]){2, 0.5}, 2));
    double values[3][2];
    EXPECT_OK(reas_estimate_values(counts, observables, values[0], 6));
    for (unsigned i = 0; i < 3; i++) {
        double total = 0, first = 0, second = 0;
        for (unsigned row = 0; row < sizes[i]; row++) {
            const double weight = (double)shots[row];
            total += weight;
            first += (outcomes[row][0] ^ outcomes[row][1] ^ outcomes[row][2] >> 1) & 1 ? -weight
                                                                                       : weight;
            second += weight * (outcomes[row][0] >> 63 ? 2.5 : -1.5);
        }
        EXPECT_NEAR(values[i][0], first / total, 1e-14);
        EXPECT_NEAR(values[i][1], second / total, 1e-14);
    }
    EXPECT_ERROR(
        reas_observables_add_sum(observables, (const char *[]){"X1", "i Z0"}, (double[]){1, 1}, 2),
        REAS_ERROR_ARGUMENT, "Hermitian");
    ck_assert_uint_eq(reas_observables_count(observables), 2);
    EXPECT_OK(reas_estimate_values(counts, observables, values[0], 6));
    EXPECT_OK(reas_observables_add(observables, "X1"));
    EXPECT_ERROR(reas_estimate_values(counts, observables, values[0], 6), REAS_ERROR_ARGUMENT,
                 "X1 is not diagonal");
    reas_counts_free(counts), reas_observables_free(observables);
}

TEST(decoding_undoes_the_flips) {
    reas_circuit *circuit = circuit_of("qubit[3] q; bit[3] c; x q[1]; c = measure q;");
    reas_twirl *twirl = twirl_of(circuit, (twirl_mix){.readout = true}, 1);
    reas_counts *raw = NULL, *decoded = NULL, *narrow = NULL;
    EXPECT_OK(reas_counts_new(3, 20, &raw));
    for (uint64_t k = 0; k < 20; k++) {
        reas_circuit *instance = instance_of(twirl, 100 + k);
        double *chances = dense_outcomes(instance);
        for (uint64_t outcome = 0; outcome < 8; outcome++)
            if (chances[outcome] > 0.5)
                EXPECT_OK(reas_counts_add_rows(raw, k, &outcome, NULL, 1));
        free(chances), reas_circuit_free(instance);
    }
    EXPECT_OK(reas_twirl_decode(twirl, 100, raw, &decoded));
    for (uint64_t k = 0, outcome = 0, shots; k < 20; k++) {
        EXPECT_OK(reas_counts_rows(decoded, k, &outcome, &shots, 1));
        ck_assert_uint_eq(outcome, 2);
    }
    EXPECT_OK(reas_counts_new(2, 1, &narrow));
    EXPECT_ERROR(reas_twirl_decode(twirl, 0, narrow, &decoded), REAS_ERROR_ARGUMENT, "2 bits wide");
    EXPECT_ERROR(reas_twirl_decode(twirl, UINT64_MAX, raw, &decoded), REAS_ERROR_ARGUMENT,
                 "last instance");
    reas_counts_free(raw), reas_counts_free(decoded), reas_counts_free(narrow);
    reas_twirl_free(twirl), reas_circuit_free(circuit);
}

TEST(mean_error_and_rms_match_closed_forms) {
    const double values[] = {1, 10, 2, 10, 6, 10}, ideal[] = {2, 7};
    double mean[2], error[2], rms[2];
    EXPECT_OK(reas_estimate_mean(values, 3, 2, mean, error));
    EXPECT_OK(reas_estimate_rms_error(values, 3, 2, ideal, rms));
    EXPECT_NEAR(mean[0], 3, 1e-15);
    EXPECT_NEAR(error[0], sqrt(7.0 / 3), 1e-15);
    EXPECT_NEAR(error[1], 0, 0);
    EXPECT_NEAR(rms[0], sqrt(17.0 / 3), 1e-15);
    EXPECT_NEAR(rms[1], 3, 1e-15);
    EXPECT_OK(reas_estimate_mean(values, 1, 2, mean, error));
    ck_assert(isnan(error[0]));
    EXPECT_ERROR(reas_estimate_mean((double[]){0, NAN}, 2, 1, mean, error), REAS_ERROR_ARGUMENT,
                 "instance 1");
    EXPECT_ERROR(reas_estimate_mean(values, 0, 1, mean, error), REAS_ERROR_ARGUMENT,
                 "at least one");
}

TEST(pooled_shots_are_decoded_shuffled_and_exactly_as_many_as_asked) {
    enum { INSTANCES = 8, EACH = 50, WANTED = 397 };
    reas_circuit *circuit = circuit_of("qubit[70] q; bit[70] c; h q; c = measure q;");
    reas_twirl *twirl = twirl_of(circuit, (twirl_mix){.readout = true}, 3);
    reas_counts *raw = NULL, *pooled = NULL;
    EXPECT_OK(reas_counts_new(70, INSTANCES, &raw));
    /* Once decoded, instance k has the outcome k in both words. */
    for (uint64_t k = 0; k < INSTANCES; k++) {
        uint64_t flips[2];
        EXPECT_OK(reas_twirl_flips(twirl, k, flips, 2));
        EXPECT_OK(reas_counts_add_rows(raw, k, (uint64_t[]){flips[0] ^ k, flips[1] ^ k},
                                       &(uint64_t){EACH}, 1));
    }
    EXPECT_OK(reas_twirl_pool(twirl, raw, WANTED, &pooled));
    uint64_t outcomes[2 * WANTED], shots[WANTED], times[INSTANCES] = {0}, changes = 0;
    ck_assert_uint_eq(reas_counts_num_rows(pooled, 0), WANTED);
    EXPECT_OK(reas_counts_rows(pooled, 0, outcomes, shots, WANTED));
    for (size_t i = 0; i < WANTED; i++) {
        ck_assert(outcomes[2 * i] < INSTANCES && outcomes[2 * i] == outcomes[2 * i + 1]);
        times[outcomes[2 * i]] += shots[i];
        changes += i > 0 && outcomes[2 * i] != outcomes[2 * i - 2];
    }
    for (size_t k = 0; k < INSTANCES; k++)
        ck_assert(times[k] >= EACH - 3 && times[k] <= EACH);
    ck_assert_uint_gt(changes, 0.8 * WANTED);
    EXPECT_ERROR(reas_twirl_pool(twirl, raw, INSTANCES * EACH + 1, &pooled), REAS_ERROR_ARGUMENT,
                 "fewer than");
    reas_counts_free(pooled), reas_counts_free(raw), reas_twirl_free(twirl);
    reas_circuit_free(circuit);
}
