/* Matrix product states against state vectors, and their truncation against closed forms. */
#include "base/text.h"
#include "sim/result/result.h"
#include "support/problem.h"

TEST(mps_equals_statevector_when_nothing_is_discarded) {
    for (uint64_t seed = 0; seed < 14; seed++) {
        sim_problem p = sim_problem_make(seed, 2 + seed % 5, seed % 3 == 0, seed % 2);
        reas_result *expected = sim_problem_solve(&p);
        p.options.method = REAS_METHOD_MPS;
        p.options.cutoff = 0;
        reas_result *result = sim_problem_solve(&p);
        ck_assert_uint_eq(reas_result_method(result), REAS_METHOD_MPS);
        EXPECT_NEAR(reas_result_discarded_weight(result), 0, 1e-20);
        EXPECT_NEAR(sim_take_difference(expected, result), 0, 1e-9);
        sim_problem_free(&p);
    }
}

TEST(a_large_noisy_state_equals_its_matrix_product_state) {
    reas_text text = {0};
    for (int step = 0; step < 3; step++) {
        reas_text_add(&text, "rx(0.5) q; ");
        for (int i = 0; i < 15; i++) /* the chain visits the qubits out of order */
            reas_text_format(&text, "rzz(0.%d) q[%d], q[%d]; ", 3 + i % 5, i * 7 % 16,
                             (i + 1) * 7 % 16);
        reas_text_add(&text, step == 1 ? "c[3] = measure q[3]; if (c[3]) x q[15]; " : "");
    }
    reas_circuit *circuit = sim_circuit(16, text.items);
    reas_noise *noise =
        sim_noise("'rules': [{'gate': 'rzz', 'hamiltonian': {'Za': 0.02, 'Za Zb': 0.01}},"
                  "{'gate': 'rx', 'channel': 'amplitude_damping', 'p': 0.02}]");
    const char *list = "Z0,Z15,Y7 Z14,X3,Z1 Z9 X15";
    reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
    reas_result *alone = sim_run(circuit, noise, list, options);
    options.threads = 3;
    reas_result *shared = sim_run(circuit, noise, list, options);
    ck_assert_mem_eq(alone->values, shared->values, 5 * sizeof(double));
    reas_result_free(shared);

    /* With too little memory for a state vector, `auto` turns to the chain. */
    options = sim_options(REAS_METHOD_AUTO, 1);
    options.memory_limit = 1 << 20;
    options.bond_limit = 16;
    options.cutoff = 0;
    reas_result *chain = sim_run(circuit, noise, list, options);
    ck_assert_uint_eq(reas_result_method(chain), REAS_METHOD_MPS);
    EXPECT_NEAR(sim_take_difference(alone, chain), 0, 1e-9);
    reas_noise_free(noise);
    reas_circuit_free(circuit);
    reas_text_release(&text);
}

TEST(bonds_wider_than_a_tile_of_a_product_are_exact_too) {
    reas_circuit *circuit = sim_circuit(
        12,
        "for int k in [1:7] { ry(k) q; for int i in [1:11] { rzz(1) q[i - 1], q[i]; sx q[i]; } }");
    const char *list = "Z5,X5 Y6,X0 Z11";
    reas_sim_options options = sim_options(REAS_METHOD_MPS, 1);
    options.cutoff = 0;
    EXPECT_NEAR(sim_take_difference(sim_run(circuit, NULL, list, options),
                                    sim_run(circuit, NULL, list, sim_options(0, 1))),
                0, 1e-11);
    reas_circuit_free(circuit);
}

TEST(a_bond_limit_keeps_the_largest_weights_and_reports_the_rest) {
    /* Two pairs across the middle bond, whose smaller weights are sin^2(0.5) and sin^2(0.1). */
    reas_circuit *circuit =
        sim_circuit(4, "rxx(1) q[0], q[1]; rxx(0.2) q[2], q[3]; swap q[1], q[2];"
                       "cz q[0], q[1]; cz q[2], q[3];");
    reas_sim_options options = sim_options(REAS_METHOD_MPS, 1);
    EXPECT_OK(reas_sim_options_set_bond_limit(&options, 2));
    reas_result *result = sim_run(circuit, NULL, "Z0,Z3", options);
    EXPECT_NEAR(reas_result_discarded_weight(result), pow(sin(0.1), 2), 1e-12);
    EXPECT_NEAR(result->values[0], cos(1), 1e-12);
    EXPECT_NEAR(result->values[1], 1, 1e-12);
    reas_result_free(result);

    options = sim_options(REAS_METHOD_MPS, 1);
    EXPECT_OK(reas_sim_options_set_cutoff(&options, 0.02));
    result = sim_run(circuit, NULL, "Z3", options);
    EXPECT_NEAR(reas_result_discarded_weight(result), pow(sin(0.1), 2), 1e-12);
    reas_result_free(result);
    reas_circuit_free(circuit);
}
