/* Models that keep time, against closed forms and against each other. */
#include "sim/result/result.h"
#include "support/diagnostics.h"
#include "support/simulation.h"
#include "support/twirling.h"

#define US 1e-6
#define QUBITS(...) (const uint32_t[]){__VA_ARGS__}, REAS_COUNT(((const uint32_t[]){__VA_ARGS__}))

/* Checks the exact value, and that both kinds of trajectory converge to it. */
static void expect_value(const reas_noise *noise, const char *statements, const char *observable,
                         double expected) {
    reas_circuit *circuit = sim_circuit(3, statements);
    const double exact =
        sim_take_mean(sim_run(circuit, noise, observable, sim_options(REAS_METHOD_AVERAGE, 1)), 0);
    EXPECT(fabs(exact - expected) < 1e-12, "%s after %s is %.15g, not %.15g", observable,
           statements, exact, expected);
    for (uint32_t method = REAS_METHOD_STATEVECTOR; method <= REAS_METHOD_MPS; method += 2) {
        reas_result *result = sim_run(circuit, noise, observable, sim_options(method, 400));
        double mean = 0, error = 0;
        EXPECT_OK(reas_result_mean(result, &mean, &error, 1));
        EXPECT_NEAR(mean, expected, 4 * error + 1e-12);
        reas_result_free(result);
    }
    reas_circuit_free(circuit);
}

/* `h` takes no time, `x` 2 µs and `cz` 10 µs. */
static reas_noise *slow_gates(void) {
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new(0, 0, &noise));
    EXPECT_OK(reas_noise_set_duration(noise, REAS_GATE_H, NULL, 0, 0));
    EXPECT_OK(reas_noise_set_duration(noise, REAS_GATE_X, NULL, 0, 2 * US));
    EXPECT_OK(reas_noise_set_duration(noise, REAS_GATE_CZ, NULL, 0, 10 * US));
    return noise;
}

TEST(a_ramsey_fringe_turns_and_fades_and_an_echo_only_fades) {
    reas_noise *noise = slow_gates();
    EXPECT_OK(reas_noise_set_lifetimes(noise, NULL, 0, 100 * US, 50 * US));
    EXPECT_OK(reas_noise_set_detuning(noise, QUBITS(0), 7e3));
    expect_value(noise, "h q[0]; delay[20us] q[0];", "Y0", exp(-0.4) * sin(2 * REAS_PI * 0.14));
    expect_value(noise, "h q[1]; delay[20us] q[1];", "X1", exp(-0.4));
    expect_value(noise, "h q[0]; delay[9us] q[0]; x q[0]; delay[9us] q[0];", "X0", exp(-0.4));
    reas_noise_free(noise);
}

TEST(a_qubit_relaxes_once_however_its_time_passes) {
    reas_noise *noise = slow_gates();
    EXPECT_OK(reas_noise_set_lifetimes(noise, NULL, 0, 100 * US, 50 * US));
    EXPECT_OK(reas_noise_set_duration(noise, REAS_GATE_MEASURE, NULL, 0, 20 * US));
    /* Each takes 20 µs, after the second half of the `x`. */
    const char *const ways[] = {"delay[20us] q[0];",
                                "delay[20us] q[1];",
                                "cz q[0], q[1]; cz q[0], q[2];",
                                "cz q[1], q[2]; cz q[1], q[2];",
                                "cz q[1], q[2]; cz q[1], q[2]; delay[20us] q[0];",
                                "cz q[1], q[2]; delay[20us] q[0]; c = measure q;",
                                "c[1] = measure q[1]; h q[1];",
                                "delay[20us] q[0]; c[0] = measure q[0]; c[1] = measure q[0];"};
    for (size_t i = 0; i < REAS_COUNT(ways); i++) {
        char statements[128];
        snprintf(statements, sizeof statements, "x q[0]; barrier q; %s", ways[i]);
        expect_value(noise, statements, "Z0", 1 - 2 * exp(-0.21));
    }
    /* With no barrier the pulse goes last. */
    expect_value(noise, "x q[0]; delay[20us] q[1];", "Z0", 1 - 2 * exp(-0.01));
    reas_noise_free(noise);
}

TEST(static_zz_follows_the_neighbour_in_time) {
    reas_noise *noise = slow_gates();
    EXPECT_OK(reas_noise_set_zz(noise, 1, 0, 1e4));
    const double turn = REAS_PI * 1e4 * US;
    expect_value(noise, "h q[0]; delay[20us] q[0];", "Y0", sin(20 * turn));
    expect_value(noise, "h q[0]; h q[1]; delay[20us] q[0]; delay[20us] q[1];", "Y0 Z1",
                 sin(20 * turn));
    /* The neighbour flips after 5 of the 20 µs, though that is written last. */
    expect_value(noise, "h q[0]; delay[20us] q[0]; h q[0]; x q[1]; delay[14us] q[1];", "Y0",
                 sin(10 * turn));
    /* Echoes cancel it only if they are staggered. */
    expect_value(noise, "h q[0]; delay[9us] q[0]; x q[0]; delay[9us] q[0];", "X0", 1);
    expect_value(noise,
                 "h q[0]; delay[9us] q[0]; x q[0]; delay[9us] q[0]; x q[1]; delay[9us] q[1];", "X0",
                 cos(20 * turn));
    expect_value(noise, "h q[0]; cz q[0], q[1];", "X0", 1);
    expect_value(noise, "h q[0]; cz q[0], q[2];", "Y0", sin(10 * turn));
    reas_noise_free(noise);
}

/* A chain whose gates all differ in duration, so that the order of time is not that of the steps.
 */
static reas_target *uneven_target(reas_random *random, uint32_t num_qubits) {
    reas_target *target = NULL;
    EXPECT_OK(reas_target_new(num_qubits, &target));
    EXPECT_OK(reas_target_set_figure(target, REAS_FIGURE_ZZ, 2e5));
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++) {
        const reas_gate gates[] = {REAS_GATE_RX, REAS_GATE_SX, REAS_GATE_RZZ};
        for (size_t i = 0; i < REAS_COUNT(gates) - (qubit + 1 == num_qubits); i++)
            EXPECT_OK(reas_target_add_gate(target, gates[i], (uint32_t[]){qubit, qubit + 1},
                                           reas_gates[gates[i]].num_qubits,
                                           US * reas_random_uniform(random), 0));
    }
    return target;
}

TEST(the_average_is_the_mean_of_the_instances) {
    const twirl_mix mixes[] = {{.positive = GATE_BIT(RZZ)},
                               {.positive = GATE_BIT(RZZ), .merge = true, .readout = true},
                               {.block = 2}};
    reas_circuit *circuit =
        sim_circuit(3, "rx(1) q; rzz(0.5) q[0], q[1]; rx(0.7) q[1]; "
                       "rzz(-0.4) q[2], q[1]; rx(1.2) q[0]; rzz(0.3) q[1], q[0]; c = measure q;");
    for (uint64_t seed = 0; seed < 6; seed++) {
        reas_random random = test_random(seed);
        reas_target *target = uneven_target(&random, 3);
        reas_noise *noise = NULL;
        EXPECT_OK(reas_noise_new_from_target(target, 1, seed, &noise));
        reas_twirl *twirl = twirl_of(circuit, mixes[seed % REAS_COUNT(mixes)], seed);
        const char *observables = "Z0,Y1,Z1 Z2,X0 Z1";
        reas_result *exact =
            sim_run_twirl(twirl, noise, observables, sim_options(REAS_METHOD_AVERAGE, 1));
        reas_result *drawn =
            sim_run_twirl(twirl, noise, observables, sim_options(REAS_METHOD_STATEVECTOR, 20000));
        double means[4], errors[4];
        EXPECT_OK(reas_result_mean(drawn, means, errors, 4));
        for (size_t i = 0; i < 4; i++)
            EXPECT_NEAR(means[i], exact->values[i], 4 * errors[i]);
        reas_result_free(exact);
        reas_result_free(drawn);
        reas_twirl_free(twirl);
        reas_noise_free(noise);
        reas_target_free(target);
    }
    reas_circuit_free(circuit);
}

TEST(an_instance_that_has_every_pulse_gives_what_its_circuit_gives) {
    reas_random random = test_random(1);
    reas_target *target = uneven_target(&random, 6);
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new_from_target(target, 1, 1, &noise));
    reas_circuit *circuit = ising_chain(6, 3);
    reas_twirl *twirl = twirl_of(circuit, (twirl_mix){.merge = true}, 3);
    reas_circuit *instance = instance_of(twirl, 0);
    reas_sim_options chain = sim_options(REAS_METHOD_MPS, 1);
    chain.cutoff = 0;
    EXPECT_NEAR(sim_take_difference(
                    sim_run_twirl(twirl, noise, "Z0,Y3 X4", chain),
                    sim_run(instance, noise, "Z0,Y3 X4", sim_options(REAS_METHOD_STATEVECTOR, 1))),
                0, 1e-11);
    reas_circuit_free(instance);
    reas_twirl_free(twirl);
    reas_circuit_free(circuit);
    reas_noise_free(noise);
    reas_target_free(target);
}

/* The mean over the six states on the axes, of how well `x` takes each to its image. */
static double fidelity_of_x(const reas_noise *noise) {
    const struct {
        const char *statements, *observable;
        double sign;
    } states[] = {{"ry(0) q[0];", "Z0", -1},
                  {"ry(pi) q[0];", "Z0", 1},
                  {"ry(pi/2) q[0];", "X0", 1},
                  {"ry(-pi/2) q[0];", "X0", -1},
                  {"ry(pi/2) q[0]; s q[0];", "Y0", -1},
                  {"ry(pi/2) q[0]; sdg q[0];", "Y0", 1}};
    double total = 0;
    for (size_t i = 0; i < REAS_COUNT(states); i++) {
        char statements[64];
        snprintf(statements, sizeof statements, "%s x q[0];", states[i].statements);
        reas_circuit *circuit = sim_circuit(1, statements);
        reas_result *result =
            sim_run(circuit, noise, states[i].observable, sim_options(REAS_METHOD_AVERAGE, 1));
        total += (1 + states[i].sign * sim_take_mean(result, 0)) / 2;
        reas_circuit_free(circuit);
    }
    return total / 6;
}

TEST(a_published_error_includes_the_relaxation_during_its_gate) {
    reas_target *target = NULL;
    reas_noise *noise = NULL;
    EXPECT_OK(reas_target_new(1, &target));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_X, NULL, 0, US, 0.02));
    EXPECT_OK(reas_target_set_lifetimes(target, 0, 50 * US, 40 * US));
    EXPECT_OK(reas_noise_new_from_target(target, 0, 0, &noise));
    EXPECT_NEAR(fidelity_of_x(noise), 0.98, 1e-13);
    reas_noise_free(noise);
    reas_target_free(target);
}

TEST(what_time_cannot_be_kept_for_is_said) {
    reas_noise *noise = slow_gates();
    reas_circuit *in_dt = sim_circuit(2, "delay[3dt] q[1];");
    reas_circuit *foreign = sim_circuit(2, "h q[0]; rz(1) q[0]; cx q[0], q[1];");
    reas_result *result = NULL;
    EXPECT_ERROR(reas_simulate_circuit(in_dt, noise, NULL, NULL, &result), REAS_ERROR_ARGUMENT,
                 "no \"dt\"");
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_simulate_circuit(foreign, noise, NULL, NULL, &result));
    EXPECT_OK(reas_result_diagnostics(result, &doubts));
    ck_assert_str_eq(reas_diagnostics_place(doubts, 0), "cx on qubits 0, 1");
    expect_doubt(doubts, REAS_DIAGNOSTIC_MISSING_FIGURE, "cx", "no duration");
    reas_result_free(result);

    EXPECT_OK(reas_noise_set_lifetimes(noise, QUBITS(1), 1, 1));
    EXPECT_OK(reas_noise_add_gate_error(noise, REAS_GATE_CX, NULL, 0, 0, US, (double[]){1, 1},
                                        (double[]){1, 1}));
    EXPECT_ERROR(reas_simulate_circuit(foreign, noise, NULL, NULL, &result), REAS_ERROR_ARGUMENT,
                 "qubit 1 would relax twice");
    reas_circuit_free(in_dt);
    reas_circuit_free(foreign);
    reas_noise_free(noise);
}

TEST(a_model_of_layers_counts_a_delay_and_the_wait_that_it_fills_once) {
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new_device(100 * US, 100 * US, (double[]){0, 10 * US}, (double[]){0, 0}, 0,
                                    &noise));
    /* Each takes 30 µs. */
    const char *const ways[] = {
        "cz q[1], q[2]; cz q[1], q[2]; cz q[1], q[2];",
        "cz q[1], q[2]; cz q[1], q[2]; cz q[1], q[2]; delay[30us] q[0];",
        "cz q[1], q[2]; cz q[1], q[2]; cz q[1], q[2]; delay[13us] q[0];",
        "cz q[1], q[2]; cz q[1], q[2]; delay[20us] q[0]; cz q[0], q[1];",
        "cz q[1], q[2]; delay[30us] q[0];",
        "cz q[1], q[2]; delay[20us] q[1];",
        "delay[10us] q[0]; delay[10us] q[1]; cz q[0], q[1]; cz q[1], q[2];"};
    for (size_t i = 0; i < REAS_COUNT(ways); i++) {
        char statements[128];
        snprintf(statements, sizeof statements, "x q[0]; barrier q; %s", ways[i]);
        expect_value(noise, statements, "Z0", 1 - 2 * exp(-0.3));
    }
    reas_noise_free(noise);
}
