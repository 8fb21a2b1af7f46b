#include "reas/estimate.h"
#include "sim/result/result.h"
#include "support/dense.h"
#include "support/simulation.h"

static void expect_frequency(const reas_result *result, uint64_t outcome, double chance) {
    const double shots = (double)(result->rows * reas_counts_num_shots(result->counts, 0));
    EXPECT_NEAR(sim_frequency(result, outcome), chance,
                4.5 * sqrt(chance * (1 - chance) / shots) + 1e-12);
}

static reas_result *shoot(const char *statements, uint32_t num_qubits, const reas_noise *noise,
                          uint32_t method, uint64_t shots) {
    reas_circuit *circuit = sim_circuit(num_qubits, statements);
    reas_sim_options options = sim_options(method, 1);
    EXPECT_OK(reas_sim_options_set_shots(&options, shots));
    reas_result *result = sim_run(circuit, noise, "", options);
    reas_circuit_free(circuit);
    return result;
}

TEST(outcomes_have_their_exact_chances) {
    static const char *const circuits[] = {
        "ry(1) q[0]; cx q[0], q[2]; rx(0.7) q[1]; c = measure q;",
        "ry(1) q[0]; c[1] = measure q[0]; if (c[1]) ry(2) q[1]; reset q[0]; rx(0.4) q[0];"
        "c[0] = measure q[0]; c[2] = measure q[1];",
        "ry(2) q; c[0] = measure q[0]; c[1] = measure q[1]; if (c == 3) x q[2]; h q[0];"
        "c[1] = measure q[0]; c[2] = measure q[2];",
        "ry(1) q[0]; ry(2) q[1]; c[0] = measure q[0]; c[0] = measure q[1]; c[2] = measure q[1];",
        "ry(1) q; c[0] = measure q[0]; c[1] = measure q[1];"
        "if (!c[0] && c[1]) c[2] = measure q[2];",
        "h q[0]; cx q[0], q[1]; reset q[0]; c[0] = measure q[0]; c[1] = measure q[1];"
        "c[2] = measure q[2];"};
    for (size_t i = 0; i < 2 * REAS_COUNT(circuits); i++) {
        reas_circuit *circuit = sim_circuit(3, circuits[i / 2]);
        double *chances = dense_outcomes(circuit);
        reas_result *result =
            shoot(circuits[i / 2], 3, NULL, i % 2 ? REAS_METHOD_MPS : REAS_METHOD_AUTO, 3000);
        for (uint64_t outcome = 0; outcome < 8; outcome++)
            expect_frequency(result, outcome, fmin(chances[outcome], 1));
        reas_result_free(result);
        free(chances);
        reas_circuit_free(circuit);
    }
}

TEST(a_large_state_is_sampled_too) {
    reas_result *result =
        shoot("ry(1) q[0]; for int i in [1:17] cx q[i - 1], q[i]; ry(2) q[1]; c = measure q;", 18,
              NULL, REAS_METHOD_STATEVECTOR, 4000);
    expect_frequency(result, 0, pow(cos(0.5) * cos(1), 2));
    expect_frequency(result, 2, pow(cos(0.5) * sin(1), 2));
    expect_frequency(result, (1 << 18) - 1, pow(sin(0.5) * cos(1), 2));
    reas_result_free(result);
}

TEST(outcomes_may_be_wider_than_a_word) {
    reas_result *result = shoot("x q[0]; for int i in [1:69] cx q[i - 1], q[i]; c = measure q;", 70,
                                NULL, REAS_METHOD_AUTO, 5);
    uint64_t outcome[2], shots = 0;
    EXPECT_OK(reas_counts_rows(reas_result_counts(result), 0, outcome, &shots, 1));
    ck_assert(outcome[0] == UINT64_MAX && outcome[1] == 63 && shots == 5);
    reas_result_free(result);
}

TEST(readout_errors_hit_final_and_earlier_measurements) {
    reas_noise *noise = sim_noise("'readout': [{'qubits': [0], 'p01': 0.5, 'p10': 0.2},"
                                  "{'p01': 0.1, 'p10': 0.4}]");
    reas_result *result = shoot("x q[0]; c = measure q;", 2, noise, REAS_METHOD_AUTO, 10000);
    expect_frequency(result, 1, 0.8 * 0.9);
    expect_frequency(result, 2, 0.2 * 0.1);
    reas_result_free(result);
    /* The condition sees the bit as it was read. */
    result = shoot("x q[0]; c[0] = measure q[0]; if (c[0]) x q[1]; c[1] = measure q[1];", 2, noise,
                   REAS_METHOD_AUTO, 10000);
    expect_frequency(result, 3, 0.8 * 0.6);
    expect_frequency(result, 0, 0.2 * 0.9);
    reas_result_free(result);
    reas_noise_free(noise);
}

TEST(each_shot_has_its_own_trajectory_unless_told_otherwise) {
    reas_noise *noise = sim_noise("'rules': [{'gate': 'x', 'channel': 'pauli', 'p': {'Xa': 0.3}}]");
    reas_circuit *circuit = sim_circuit(1, "x q[0]; c = measure q;");
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, 1);
    options.shots = 4000;
    reas_result *result = sim_run(circuit, noise, "Z0", options);
    expect_frequency(result, 0, 0.3);
    EXPECT_NEAR(result->values[0], 2 * sim_frequency(result, 0) - 1, 1e-12);
    reas_result_free(result);

    EXPECT_OK(reas_sim_options_set_trajectories(&options, 1));
    result = sim_run(circuit, noise, "Z0", options);
    ck_assert_uint_eq(reas_counts_num_rows(result->counts, 0), 1);
    ck_assert_uint_eq(reas_counts_num_shots(result->counts, 0), 4000);
    reas_result_free(result);
    reas_circuit_free(circuit);
    reas_noise_free(noise);
}

TEST(counts_are_raw_and_values_have_the_frame_undone) {
    reas_circuit *circuit = sim_circuit(2, "x q[0]; cx q[0], q[1]; x q[0]; c = measure q;");
    reas_twirl_options *twirl_options = NULL;
    reas_twirl *twirl = NULL;
    EXPECT_OK(reas_twirl_options_new(&twirl_options));
    EXPECT_OK(reas_twirl_options_set_readout(twirl_options, 1));
    EXPECT_OK(reas_twirl_new(circuit, twirl_options, 3, &twirl));
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, 40);
    options.shots = 2;
    reas_result *result = sim_run_twirl(twirl, NULL, "Z1", options);
    ck_assert_double_lt(sim_frequency(result, 2), 0.5);
    reas_counts *decoded = NULL;
    EXPECT_OK(reas_twirl_decode(twirl, 0, result->counts, &decoded));
    for (size_t row = 0; row < 40; row++) {
        ck_assert_uint_eq(decoded->circuits[row].outcomes.items[0], 2);
        EXPECT_NEAR(result->values[row], -1, 1e-14);
    }
    reas_counts_free(decoded);
    reas_result_free(result);
    reas_twirl_free(twirl);
    reas_twirl_options_free(twirl_options);
    reas_circuit_free(circuit);
}

TEST(a_plan_can_be_run_in_pieces) {
    reas_circuit *circuit = sim_circuit(2, "rzz(0.5) q[0], q[1];");
    reas_plan_options *plan_options = NULL;
    reas_plan *plan = NULL;
    EXPECT_OK(reas_plan_options_new(&plan_options));
    EXPECT_OK(reas_plan_options_set_depths(plan_options, 4, 8));
    EXPECT_OK(reas_plan_options_set_sampling(plan_options, 8, 1000));
    EXPECT_OK(reas_plan_new(circuit, NULL, plan_options, 1, &plan));
    reas_counts *whole = NULL, *piece = NULL;
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, 0);
    EXPECT_OK(reas_simulate_plan(plan, NULL, &options, &whole));
    EXPECT_OK(reas_sim_options_set_instances(&options, 3, 14));
    EXPECT_OK(reas_simulate_plan(plan, NULL, &options, &piece));
    for (size_t i = 0; i < whole->num_circuits; i++) {
        const reas_histogram *a = &whole->circuits[i], *b = &piece->circuits[i];
        ck_assert_uint_eq(a->total, 1000);
        ck_assert_uint_eq(b->shots.count, i >= 3 && i < 17 ? a->shots.count : 0);
        ck_assert(!b->shots.count || a->shots.items[0] == b->shots.items[0]);
    }
    EXPECT_OK(reas_sim_options_set_instances(&options, 3, whole->num_circuits));
    EXPECT_ERROR(reas_simulate_plan(plan, NULL, &options, &piece), REAS_ERROR_ARGUMENT, "range");
    reas_counts_free(whole);
    reas_counts_free(piece);
    reas_plan_free(plan);
    reas_plan_options_free(plan_options);
    reas_circuit_free(circuit);
}

TEST(a_qubit_decays_between_two_measurements) {
    reas_noise *noise = sim_noise(
        "'rules': [{'gate': 'delay', 'channel': 'thermal_relaxation', 't1': 1e-6, 't2': 1e-6}]");
    reas_result *result =
        shoot("x q[0]; c[0] = measure q[0]; delay[1us] q[0]; c[1] = measure q[0];", 2, noise,
              REAS_METHOD_AUTO, 4000);
    expect_frequency(result, 3, exp(-1));
    expect_frequency(result, 1, 1 - exp(-1));
    reas_result_free(result);
    reas_noise_free(noise);
}
