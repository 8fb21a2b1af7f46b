/* A folded circuit does the same, with more noise. */
#include "support/simulation.h"
#include "support/twirling.h"

static reas_circuit *folded_by(const reas_circuit *circuit, double gain, uint64_t seed) {
    reas_circuit *folded = NULL;
    EXPECT_OK(reas_circuit_fold(circuit, gain, seed, &folded));
    return folded;
}

TEST(folding_keeps_the_unitary_and_the_kinds_of_pulse) {
    reas_random random = test_random(1);
    for (unsigned trial = 0; trial < 200; trial++) {
        reas_circuit *circuit = dense_random_circuit(&random, 2 + trial % 3, 0, trial % 50);
        const double gain = trial % 2 ? 3 : 1 + 5 * reas_random_uniform(&random);
        reas_circuit *folded = folded_by(circuit, gain, trial);
        EXPECT(dense_circuit_distance(circuit, folded) < 1e-11, "trial %u", trial);
        for (reas_gate gate = 0; trial % 2 && gate < REAS_NUM_GATES; gate++)
            if (!reas_gate_is(gate, REAS_IS_VIRTUAL) && gate != REAS_GATE_DELAY)
                ck_assert_uint_eq(reas_circuit_count(folded, gate),
                                  3 * reas_circuit_count(circuit, gate));
        reas_circuit_free(folded), reas_circuit_free(circuit);
    }
}

TEST(a_dynamic_circuit_is_folded_between_its_measurements) {
    reas_random random = test_random(2);
    for (unsigned trial = 0; trial < 200; trial++) {
        const uint32_t width = 2 + trial % 3;
        reas_circuit *circuit = random_dynamic_circuit(&random, width);
        reas_circuit *folded = folded_by(circuit, 2.5, trial);
        double *expected = dense_outcomes(circuit), *found = dense_outcomes(folded);
        for (uint64_t outcome = 0; outcome < 1U << width; outcome++)
            EXPECT(fabs(found[outcome] - expected[outcome]) < 1e-11, "trial %u", trial);
        ck_assert_uint_eq(reas_circuit_count(folded, REAS_GATE_MEASURE),
                          reas_circuit_count(circuit, REAS_GATE_MEASURE));
        free(expected), free(found);
        reas_circuit_free(folded), reas_circuit_free(circuit);
    }
}

TEST(any_gain_is_met_on_average_over_seeds) {
    reas_circuit *circuit = ising_chain(4, 7);
    double gates = 0;
    for (uint64_t seed = 0; seed < 2000; seed++) {
        reas_circuit *folded = folded_by(circuit, 1.4, seed);
        gates += (double)reas_circuit_count(folded, REAS_GATE_RZZ) / 2000;
        reas_circuit_free(folded);
    }
    EXPECT_NEAR(gates / 21, 1.4, 0.02);
    reas_circuit *folded = NULL;
    EXPECT_ERROR(reas_circuit_fold(circuit, 0.9, 0, &folded), REAS_ERROR_ARGUMENT, "at least 1");
    EXPECT_ERROR(reas_circuit_fold(circuit, 1e7, 0, &folded), REAS_ERROR_LIMIT, "50 million");
    reas_circuit_free(circuit);
}

TEST(each_fold_of_a_short_circuit_is_near_its_gain) {
    const char *const circuits[] = {"qubit[2] q; h q; for int i in [1:4] { cz q[0], q[1]; }",
                                    "qubit[2] q; for int i in [1:4] { sx q; cz q[0], q[1]; }",
                                    "qubit q; sx q; sx q; sx q; sx q;"};
    for (size_t i = 0; i < REAS_COUNT(circuits); i++) {
        reas_circuit *circuit = circuit_of(circuits[i]);
        for (uint64_t seed = 0; seed < 20; seed++) {
            reas_circuit *folded = folded_by(circuit, 2, seed);
            ck_assert_uint_eq(reas_circuit_count(folded, i < 2 ? REAS_GATE_CZ : REAS_GATE_SX), 8);
            reas_circuit_free(folded);
        }
        reas_circuit_free(circuit);
    }
}

TEST(a_wait_before_a_qubits_first_pulse_is_not_repeated) {
    reas_circuit *circuit =
        circuit_of("qubit[3] q; rz(1) q; delay[20us] q; sx q[0]; delay[1us] q[0]; cz q[0], q[1];");
    reas_circuit *folded = folded_by(circuit, 3, 0);
    ck_assert_uint_eq(reas_circuit_count(folded, REAS_GATE_DELAY), 3 + 3 * 1);
    reas_circuit_free(folded), reas_circuit_free(circuit);
}

TEST(the_gain_is_that_of_the_decay) {
    reas_circuit *circuit =
        circuit_of("qubit[2] q; sx q[0]; for int i in [1:6] { rzz(0.5) q[0], q[1]; "
                   "x q[0]; } sx q[0];");
    reas_circuit *folded = folded_by(circuit, 3, 0);
    reas_target *target = chain_target(2, GATE_BIT(SX) | GATE_BIT(X) | GATE_BIT(RZZ), 40e-9, 68e-9);
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new_from_target(target, 0, 0, &noise));
    reas_twirl *twirls[] = {twirl_of(circuit, (twirl_mix){.target = target}, 1),
                            twirl_of(folded, (twirl_mix){.target = target}, 1)};
    double decays[2], gain = 0;
    for (size_t i = 0; i < 2; i++)
        decays[i] = -log(-sim_take_mean(
            sim_run_twirl(twirls[i], noise, "Z0", sim_options(REAS_METHOD_AVERAGE, 1)), 0));
    EXPECT_OK(reas_twirl_gain(twirls[0], twirls[1], &gain));
    EXPECT_NEAR(gain, decays[1] / decays[0], 0.15);
    reas_twirl *untargeted = twirl_of(circuit, (twirl_mix){.is_virtual = true}, 1);
    reas_twirl *thrice = twirl_of(folded, (twirl_mix){.is_virtual = true}, 1);
    EXPECT_OK(reas_twirl_gain(untargeted, thrice, &gain));
    EXPECT_NEAR(gain, 3, 1e-12);
    EXPECT_ERROR(reas_twirl_gain(untargeted, twirls[1], &gain), REAS_ERROR_ARGUMENT, "target");
    reas_twirl_free(twirls[0]), reas_twirl_free(twirls[1]);
    reas_twirl_free(untargeted), reas_twirl_free(thrice);
    reas_noise_free(noise), reas_target_free(target);
    reas_circuit_free(folded), reas_circuit_free(circuit);
}
