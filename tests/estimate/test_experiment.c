#include "support/device.h"

static double expectation(const reas_circuit *circuit, const char *letters) {
    double complex *state = dense_unitary(circuit), turned[8], sum = 0;
    const size_t size = (size_t)1 << circuit->num_qubits;
    memcpy(turned, state, size * sizeof *state);
    dense_apply_pauli(turned, circuit->num_qubits, letters);
    for (size_t i = 0; i < size; i++)
        sum += conj(state[i]) * turned[i];
    free(state);
    return creal(sum);
}

TEST(estimates_match_the_state_in_every_basis) {
    reas_random random = test_random(1);
    reas_observables *observables = NULL;
    EXPECT_OK(reas_observables_new(&observables));
    EXPECT_OK(reas_observables_add(observables, "Y0 Z2"));
    EXPECT_OK(reas_observables_add_sum(observables, (const char *[]){"X0 X2", "Z2", "I", "X0"},
                                       (double[]){2, -1, 3, 0.5}, 4));
    for (unsigned trial = 0; trial < 30; trial++) {
        reas_circuit *circuit = dense_random_circuit(&random, 3, 1, 20);
        EXPECT_OK(reas_circuit_measure(circuit, 0, 0));
        reas_twirl_options *options = options_of(random_mix(&random));
        reas_experiment *made = NULL, *experiment = NULL;
        const bool mitigate = trial % 2;
        EXPECT_OK(reas_experiment_new(circuit, observables, options, trial, 3, mitigate, &made));
        char *text;
        JSON_OF(reas_experiment_to_json, made, text);
        EXPECT_OK(reas_experiment_from_json(text, strlen(text), &experiment));
        ck_assert_uint_eq(reas_experiment_num_circuits(experiment), 3 * (2 + mitigate));
        ck_assert_uint_eq(reas_experiment_num_clbits(experiment), 2);
        reas_counts *counts =
            dense_run(made, (dense_device){.p01 = 0.1 * mitigate, .p10 = 0.1 * mitigate}, NULL);
        double mean[2], error[2], values[6];
        EXPECT_OK(reas_experiment_estimate(experiment, counts, mean, error, 2));
        EXPECT_OK(reas_experiment_values(experiment, counts, values, 6));
        EXPECT_NEAR(mean[0], expectation(circuit, "YIZ"), 1e-11);
        EXPECT_NEAR(mean[1],
                    2 * expectation(circuit, "XIX") - expectation(circuit, "IIZ") + 3 +
                        0.5 * expectation(circuit, "XII"),
                    1e-11);
        EXPECT_NEAR(values[5], mean[1], 1e-11);
        EXPECT_NEAR(error[1], 0, 1e-11);
        free(text), reas_counts_free(counts), reas_twirl_options_free(options),
            reas_circuit_free(circuit);
        reas_experiment_free(made), reas_experiment_free(experiment);
    }
    reas_observables_free(observables);
}

TEST(binding_conditions_and_bad_counts) {
    reas_circuit *circuit = circuit_of("input float a; qubit[2] q; bit meas; h q[0]; meas = "
                                       "measure q[0]; if (meas) x q[0]; ry(a) q[0];");
    reas_observables *observables = NULL;
    reas_experiment *unbound = NULL, *made = NULL, *experiment = NULL;
    EXPECT_OK(reas_observables_new(&observables));
    EXPECT_OK(reas_observables_add(observables, "X0"));
    EXPECT_ERROR(reas_experiment_new(circuit, observables, NULL, 1, 1, 1, &unbound),
                 REAS_ERROR_ARGUMENT, "at least 2");
    EXPECT_OK(reas_experiment_new(circuit, observables, NULL, 1, 8, 1, &unbound));
    EXPECT_OK(reas_experiment_bind(unbound, (double[]){0.4}, 1, &made));
    char *text;
    JSON_OF(reas_experiment_to_json, made, text);
    EXPECT_OK(reas_experiment_from_json(text, strlen(text), &experiment));
    reas_random random = test_random(3);
    reas_counts *counts = dense_run(experiment, (dense_device){0}, NULL), *empty = NULL,
                *few = NULL;
    reas_counts *dead =
        dense_run(experiment, (dense_device){.p01 = 0.5, .p10 = 0.5, .shots = 100}, &random);
    double mean, error;
    EXPECT_OK(reas_experiment_estimate(experiment, counts, &mean, &error, 1));
    EXPECT_NEAR(mean, sin(0.4), 1e-12);
    EXPECT_OK(reas_experiment_estimate(experiment, dead, &mean, &error, 1));
    ck_assert(isnan(mean) && isnan(error));
    EXPECT_OK(reas_counts_new(2, 16, &empty));
    EXPECT_OK(reas_counts_new(2, 15, &few));
    EXPECT_ERROR(reas_experiment_estimate(experiment, empty, &mean, &error, 1), REAS_ERROR_ARGUMENT,
                 "circuit 0 has no shots");
    EXPECT_ERROR(reas_experiment_estimate(experiment, few, &mean, &error, 1), REAS_ERROR_ARGUMENT,
                 "15 circuits");
    EXPECT_OK(reas_observables_add(observables, "Z2"));
    EXPECT_ERROR(reas_experiment_new(circuit, observables, NULL, 1, 8, 1, &unbound),
                 REAS_ERROR_ARGUMENT, "qubit 2");
    free(text), reas_counts_free(counts), reas_counts_free(empty), reas_counts_free(few),
        reas_counts_free(dead);
    reas_experiment_free(unbound), reas_experiment_free(made), reas_experiment_free(experiment);
    reas_observables_free(observables), reas_circuit_free(circuit);
}

TEST(dropped_registers_leave_no_trace_in_the_text) {
    const char *const inputs[] = {
        "bit[1] a; bit[1] b; bit[1] c; qubit[1] q; qubit[1] r; qubit[1] s;",
        "qubit[1] q; qubit[1] r; qubit[1] s;"};
    reas_observables *observables = NULL;
    EXPECT_OK(reas_observables_new(&observables));
    EXPECT_OK(reas_observables_add(observables, "Z0 Z1"));
    char texts[2][512];
    for (size_t i = 0; i < 2; i++) {
        reas_circuit *circuit = circuit_of(inputs[i]);
        reas_experiment *experiment = NULL;
        uint64_t length = 0;
        EXPECT_OK(reas_experiment_new(circuit, observables, NULL, 1, 2, 0, &experiment));
        const reas_twirl *twirl = reas_experiment_twirl(experiment, 0);
        EXPECT_OK(reas_twirl_qasm(twirl, 0, 2, texts[i], sizeof texts[i], &length));
        reas_experiment_free(experiment), reas_circuit_free(circuit);
    }
    ck_assert_ptr_nonnull(strstr(texts[0], "measure r[0] -> meas[1];"));
    ck_assert_str_eq(texts[0], texts[1]);
    reas_observables_free(observables);
}

TEST(many_bases_of_a_large_circuit_are_refused_before_they_are_built) {
    reas_circuit *circuit = circuit_of("qubit[500] q; h q; for int i in [1:500] h q[0];");
    reas_observables *observables = NULL;
    EXPECT_OK(reas_observables_new(&observables));
    for (unsigned i = 0; i < 243; i++) {
        char pauli[] = "?0 ?1 ?2 ?3 ?4";
        for (unsigned qubit = 0, rest = i; qubit < 5; qubit++, rest /= 3)
            pauli[3 * qubit] = "XYZ"[rest % 3];
        EXPECT_OK(reas_observables_add(observables, pauli));
    }
    reas_experiment *experiment = NULL;
    EXPECT_ERROR(reas_experiment_new(circuit, observables, NULL, 1, 2, 0, &experiment),
                 REAS_ERROR_LIMIT, "243 bases");
    reas_observables_free(observables), reas_circuit_free(circuit);
}
