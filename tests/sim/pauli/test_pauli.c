/* Pauli propagation against the dense methods, and against closed forms. */
#include "base/text.h"
#include "sim/result/result.h"
#include "support/diagnostics.h"
#include "support/problem.h"
#include "support/twirling.h"

static reas_sim_options with_cutoff(double cutoff) {
    reas_sim_options options = sim_options(REAS_METHOD_PAULI, 1);
    EXPECT_OK(reas_sim_options_set_cutoff(&options, cutoff));
    return options;
}

static reas_diagnostics *doubts_of(const reas_result *result) {
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_result_diagnostics(result, &doubts));
    return doubts;
}

TEST(coherent_errors_give_what_a_state_vector_does) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        sim_problem p = sim_problem_make(seed, 2 + seed % 3, seed % 2, false);
        p.options.count = 1;
        reas_result *dense = sim_run(p.circuit, p.noise, p.list, p.options);
        p.options.method = REAS_METHOD_PAULI;
        EXPECT_NEAR(sim_take_difference(dense, sim_run(p.circuit, p.noise, p.list, p.options)), 0,
                    1e-10);
        sim_problem_free(&p);
    }
}

LONG_TEST(the_mean_over_twirls_is_that_of_average_to_every_order) {
    for (uint64_t seed = 0; seed < 14; seed++) {
        sim_problem p = sim_problem_make(seed, 2 + seed / 12, seed % 4 == 0, seed % 5 != 4);
        p.options.method = REAS_METHOD_AVERAGE;
        reas_result *dense = sim_problem_solve(&p);
        p.options.method = REAS_METHOD_PAULI;
        EXPECT_OK(reas_sim_options_set_cutoff(&p.options, 0));
        EXPECT_NEAR(sim_take_difference(dense, sim_problem_solve(&p)), 0, 1e-10);
        sim_problem_free(&p);
    }
}

TEST(a_device_that_keeps_time_gives_what_average_does) {
    reas_circuit *circuit = ising_chain(3, 2);
    reas_target *target =
        chain_target(3, GATE_BIT(RX) | GATE_BIT(SX) | GATE_BIT(X) | GATE_BIT(RZZ), 32e-9, 4e-7);
    EXPECT_OK(reas_target_set_figure(target, REAS_FIGURE_ZZ, 2e5));
    const twirl_mix mixes[] = {{.merge = true},
                               {.positive = GATE_BIT(RZZ), .block = 2},
                               {.is_virtual = true, .target = target}};
    for (uint64_t seed = 0; seed < REAS_COUNT(mixes); seed++) {
        reas_noise *noise = NULL;
        EXPECT_OK(reas_noise_new_from_target(target, 1, seed, &noise));
        reas_twirl *twirl = twirl_of(circuit, mixes[seed], seed);
        const char *list = "Z0,Y1,Z1 Z2,X0 Z1";
        EXPECT_NEAR(sim_take_difference(
                        sim_run_twirl(twirl, noise, list, sim_options(REAS_METHOD_AVERAGE, 1)),
                        sim_run_twirl(twirl, noise, list, with_cutoff(0))),
                    0, 1e-10);
        reas_twirl_free(twirl);
        reas_noise_free(noise);
    }
    reas_target_free(target);
    reas_circuit_free(circuit);
}

/* If equal terms failed to add up there, it would lose nearly four times as much. */
TEST(a_twirl_with_one_way_rotations_loses_about_as_little_as_another) {
    reas_circuit *circuit = ising_chain(12, 8);
    double discarded[2];
    for (unsigned one_way = 0; one_way < 2; one_way++) {
        const twirl_mix mix = {.is_virtual = true, .positive = one_way ? GATE_BIT(RZZ) : 0};
        reas_twirl *twirl = twirl_of(circuit, mix, 1);
        reas_result *result = sim_run_twirl(twirl, NULL, "Z1", with_cutoff(1e-3));
        discarded[one_way] = reas_result_discarded_weight(result);
        reas_result_free(result);
        reas_twirl_free(twirl);
    }
    ck_assert(discarded[0] > 0 && discarded[1] < 2 * discarded[0]);
    reas_circuit_free(circuit);
}

/* Each qubit turns between two layers of cz, which cancel. All Z together then meet 90 gates that
 * branch at once, which no key can hold. */
TEST(a_string_may_meet_more_rotations_than_a_key_has_bits) {
    enum { WIDTH = 90 };
    reas_circuit *circuit =
        sim_circuit(WIDTH, "for int i in [0:44] swap q[2 * i], q[2 * i + 1]; rx(0.01) q;"
                           "for int i in [0:44] swap q[2 * i], q[2 * i + 1];");
    reas_text string = {0};
    for (unsigned qubit = 0; qubit < WIDTH; qubit++)
        reas_text_format(&string, "Z%u ", qubit);
    EXPECT_NEAR(sim_take_mean(sim_run(circuit, NULL, string.items, with_cutoff(1e-3)), 0),
                pow(cos(0.01), WIDTH), 1e-12);
    reas_text_release(&string);
    reas_circuit_free(circuit);
}

TEST(threads_change_no_bit_of_a_sum_that_fills_many_buckets) {
    reas_circuit *circuit = ising_chain(10, 6);
    reas_sim_options options = with_cutoff(1e-6);
    reas_result *one = sim_run(circuit, NULL, "Z5", options);
    options.threads = 3;
    reas_result *three = sim_run(circuit, NULL, "Z5", options);
    ck_assert(one->dropped_norms[0] > 0 && one->dropped_norms[0] == three->dropped_norms[0]);
    EXPECT_NEAR(sim_take_mean(sim_run(circuit, NULL, "Z5", sim_options(0, 1)), 0), one->values[0],
                one->dropped_norms[0]);
    ck_assert(sim_take_difference(one, three) == 0);
    reas_circuit_free(circuit);
}

TEST(what_is_dropped_is_reported_and_doubted) {
    /* Z1 becomes cos(0.1) Z1 + sin(0.1) Y1, and the cx makes those Z0 Z1 and Z0 Y1. */
    reas_circuit *circuit =
        sim_circuit(2, "cz q[0], q[1]; ry(1) q[0]; cx q[0], q[1]; rx(0.1) q[1];");
    reas_result *result = sim_run(circuit, NULL, "Z1", with_cutoff(0.5));
    EXPECT(result->dropped_norms[0] >= sin(0.1) - 1e-12, "the small term is not counted");
    expect_doubt(doubts_of(result), REAS_DIAGNOSTIC_TRUNCATED, "observable 0", "`pauli` dropped");
    reas_result_free(result);

    reas_sim_options options = with_cutoff(0);
    EXPECT_OK(reas_sim_options_set_max_weight(&options, 1));
    result = sim_run(circuit, NULL, "Z1", options);
    EXPECT_NEAR(reas_result_discarded_weight(result), 1, 1e-12);
    EXPECT_NEAR(sim_take_mean(result, 0), 0, 0);

    result = sim_run(circuit, NULL, "Z1", sim_options(REAS_METHOD_PAULI, 1));
    expect_no_doubt(doubts_of(result));
    EXPECT_NEAR(reas_result_discarded_weight(result), 0, 0);
    EXPECT_NEAR(sim_take_mean(result, 0), cos(1) * cos(0.1), 1e-12);
    reas_circuit_free(circuit);
}

/* Each turn alone is below the cutoff, and the squares of all add up to very little. */
TEST(small_drops_that_add_up_are_doubted) {
    reas_circuit *circuit =
        sim_circuit(3, "for int i in [1:400] { cz q[0], q[1]; cz q[1], q[2]; rx(1e-4) q[1]; }");
    reas_result *result = sim_run(circuit, NULL, "Y1", with_cutoff(1e-3));
    ck_assert(reas_result_discarded_weight(result) < REAS_NOTABLE_WEIGHT);
    expect_doubt(doubts_of(result), REAS_DIAGNOSTIC_TRUNCATED, "observable 0", "0.04");
    reas_result_free(result);
    reas_circuit_free(circuit);
}

TEST(ranges_of_observables_merge_into_the_whole) {
    reas_circuit *circuit = ising_chain(6, 3);
    const char *list = "Z0,Y1,Z2 Z3,X4,Z5";
    reas_sim_options options = with_cutoff(0.02);
    EXPECT_OK(reas_sim_options_set_state_qubits(&options, (uint32_t[]){2}, 1));
    reas_result *whole = sim_run(circuit, NULL, list, options), *merged = NULL, *parts[3];
    const uint64_t ranges[][2] = {{3, 2}, {0, 1}, {1, 2}};
    for (size_t i = 0; i < REAS_COUNT(parts); i++) {
        EXPECT_OK(reas_sim_options_set_observable_range(&options, ranges[i][0], ranges[i][1]));
        parts[i] = sim_run(circuit, NULL, list, options);
    }
    const reas_result *const *listed = (const reas_result *const *)parts;
    EXPECT_ERROR(reas_result_merge(listed, 2, &merged), REAS_ERROR_ARGUMENT, "gap");
    EXPECT_ERROR(reas_result_merge((const reas_result *[]){whole, parts[1]}, 2, &merged),
                 REAS_ERROR_ARGUMENT, "observable 0 comes twice");
    EXPECT_OK(reas_result_merge(listed, 3, &merged));
    char *expected, *given;
    JSON_OF(reas_result_to_json, whole, expected);
    JSON_OF(reas_result_to_json, merged, given);
    ck_assert_str_eq(given, expected);
    free(expected), free(given);
    ck_assert(sim_take_difference(whole, merged) == 0);
    for (size_t i = 0; i < REAS_COUNT(parts); i++)
        reas_result_free(parts[i]);
    reas_circuit_free(circuit);
}

static reas_status try_run(const reas_circuit *circuit, reas_sim_options options) {
    reas_observables *observables = sim_observables("Z1");
    reas_result *result = NULL;
    const reas_status status = reas_simulate_circuit(circuit, NULL, observables, &options, &result);
    reas_result_free(result);
    reas_observables_free(observables);
    return status;
}

static int32_t cancel_once_under_way(void *calls, uint64_t done, uint64_t total) {
    ck_assert(done == 0 && total == 1);
    return ++*(int *)calls > 1;
}

TEST(a_sum_that_grows_without_end_meets_the_limit_or_is_cancelled) {
    reas_circuit *circuit = ising_chain(40, 40);
    reas_sim_options options = with_cutoff(0);
    options.memory_limit = 1 << 22;
    EXPECT_ERROR(try_run(circuit, options), REAS_ERROR_LIMIT, "raise `cutoff`");
    int calls = 0;
    options.memory_limit = 0;
    EXPECT_OK(reas_sim_options_set_progress(&options, cancel_once_under_way, &calls));
    EXPECT_ERROR(try_run(circuit, options), REAS_ERROR_CANCELLED, "cancelled");
    reas_circuit_free(circuit);
}

TEST(what_pauli_cannot_do_is_refused) {
    reas_circuit *circuit = sim_circuit(2, "c[0] = measure q[0]; if (c[0]) x q[1];");
    reas_sim_options options = with_cutoff(0);
    EXPECT_ERROR(try_run(circuit, options), REAS_ERROR_UNSUPPORTED, "conditions");
    EXPECT_OK(reas_sim_options_set_observable_range(&options, 1, 1));
    EXPECT_ERROR(try_run(circuit, options), REAS_ERROR_ARGUMENT, "observable");
    options.shots = 1;
    EXPECT_ERROR(try_run(circuit, options), REAS_ERROR_UNSUPPORTED, "`pauli` method takes no");
    options = sim_options(REAS_METHOD_AUTO, 1);
    EXPECT_ERROR(reas_sim_options_set_max_weight(&options, 0), REAS_ERROR_ARGUMENT, "at least 1");
    EXPECT_OK(reas_sim_options_set_max_weight(&options, 2));
    EXPECT_ERROR(try_run(circuit, options), REAS_ERROR_ARGUMENT, "is for the `pauli` method");
    reas_circuit_free(circuit);
}
