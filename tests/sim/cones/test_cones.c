/* Light cones against the whole circuit. */
#include "base/text.h"
#include "sim/result/result.h"
#include "support/simulation.h"
#include "support/twirling.h"

#define CHANNELS                                                                                   \
    "'rules': [{'gate': 'rzz', 'hamiltonian': {'Za Zb': 0.03, 'Zb': 0.02}},"                       \
    "{'gate': 'rzz', 'channel': 'depolarizing', 'p': 0.05},"                                       \
    "{'gate': 'rx', 'hamiltonian': {'Ya': 0.05}}]"

/* Two Ising steps on a grid, whose links come in chains so that no layer keeps them apart. */
static reas_circuit *grid(uint32_t rows, uint32_t columns, const char *ending) {
    reas_text text = {0};
    for (unsigned step = 0; step < 2; step++) {
        reas_text_format(&text, "rx(0.6) q;");
        for (uint32_t qubit = 0; qubit < rows * columns; qubit++) {
            if ((qubit + 1) % columns)
                reas_text_format(&text, "rzz(-0.9) q[%u], q[%u];", qubit, qubit + 1);
            if (qubit + columns < rows * columns)
                reas_text_format(&text, "rzz(0.7) q[%u], q[%u];", qubit, qubit + columns);
        }
    }
    reas_text_format(&text, "%s", ending);
    reas_circuit *circuit = sim_circuit(rows * columns, text.items);
    reas_text_release(&text);
    return circuit;
}

/* A shot of every qubit leaves no room for cones. */
static reas_result *run_whole(const reas_twirl *twirl, const reas_noise *noise, const char *list,
                              reas_sim_options options) {
    options.shots = 1;
    options.trajectories = 1;
    return sim_run_twirl(twirl, noise, list, options);
}

LONG_TEST(each_instance_has_the_values_and_the_draws_of_the_whole) {
    reas_circuit *circuit = grid(3, 5, "c = measure q;");
    reas_noise *noise = sim_noise(CHANNELS);
    const twirl_mix mixes[] = {{0}, {.merge = true, .readout = true}, {.is_virtual = true}};
    for (uint64_t seed = 0; seed < REAS_COUNT(mixes); seed++) {
        reas_twirl *twirl = twirl_of(circuit, mixes[seed], seed);
        reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 3);
        EXPECT_OK(reas_sim_options_set_state_qubits(&options, (uint32_t[]){4}, 1));
        const char *list = "Z0,Y14,Z7,Z0 Z14,X10 Z11";
        EXPECT_NEAR(sim_take_difference(run_whole(twirl, noise, list, options),
                                        sim_run_twirl(twirl, noise, list, options)),
                    0, 1e-12);
        reas_twirl_free(twirl);
    }
    reas_noise_free(noise);
    reas_circuit_free(circuit);
}

/* Z at a corner sees its own two turns, and between them the phase of each of its two links. */
static double corner_value(void) {
    const double links = cos(0.9) * cos(0.7) + pow(cos(0.6), 2) * sin(0.9) * sin(0.7);
    return pow(cos(0.6), 2) - pow(sin(0.6), 2) * links;
}

TEST(every_method_answers_on_a_wide_grid) {
    reas_circuit *circuit = grid(12, 12, "");
    for (uint32_t method = REAS_METHOD_AUTO; method <= REAS_METHOD_PAULI; method++) {
        reas_result *result = sim_run(circuit, NULL, "Z0,Z143", sim_options(method, 1));
        EXPECT_NEAR(result->values[0], corner_value(), 1e-9);
        EXPECT_NEAR(sim_take_mean(result, 1), corner_value(), 1e-9);
    }
    reas_circuit_free(circuit);
}

TEST(shots_need_only_the_cone_of_what_is_measured) {
    reas_circuit *circuit = grid(12, 12, "c[0] = measure q[0];");
    reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
    options.shots = 10000;
    reas_result *result = sim_run(circuit, NULL, "", options);
    EXPECT_NEAR(sim_frequency(result, 0), (1 + corner_value()) / 2, 0.02);
    reas_result_free(result);
    reas_circuit_free(circuit);
}

TEST(a_condition_brings_in_the_cone_of_its_measurement) {
    reas_circuit *circuit = grid(12, 12, "c[0] = measure q[143]; reset q[0]; if (c[0]) x q[0];");
    reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
    options.trajectories = 4000;
    EXPECT_NEAR(sim_take_mean(sim_run(circuit, NULL, "Z0", options), 0), corner_value(), 0.06);
    reas_circuit_free(circuit);
}

TEST(average_keeps_only_the_frames_of_the_cone) {
    reas_circuit *circuit = ising_chain(40, 1);
    reas_noise *noise = sim_noise(CHANNELS);
    for (uint64_t seed = 0; seed < 2; seed++) {
        reas_twirl *twirl = twirl_of(circuit, (twirl_mix){.merge = seed}, seed);
        EXPECT_NEAR(sim_take_difference(
                        sim_run_twirl(twirl, noise, "Y0,Z39", sim_options(REAS_METHOD_AVERAGE, 1)),
                        sim_run_twirl(twirl, noise, "Y0,Z39", sim_options(REAS_METHOD_PAULI, 1))),
                    0, 1e-10);
        reas_twirl_free(twirl);
    }
    reas_noise_free(noise);
    reas_circuit_free(circuit);
}

static int32_t note_progress(void *last, uint64_t done, uint64_t total) {
    ck_assert(done <= total);
    *(uint64_t *)last = done;
    return 0;
}

TEST(progress_counts_an_instance_once_however_many_cones_it_has) {
    reas_circuit *circuit = grid(12, 12, "");
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, 5);
    uint64_t last = 0;
    EXPECT_OK(reas_sim_options_set_progress(&options, note_progress, &last));
    reas_result_free(sim_run(circuit, NULL, "Y13,Y40,Y77,Y100,Y130", options));
    ck_assert_uint_eq(last, 5);
    reas_circuit_free(circuit);
}
