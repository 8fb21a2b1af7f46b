#include "support/problem.h"

#include "support/dense.h"

sim_problem sim_problem_make(uint64_t seed, uint32_t n, uint32_t environment, bool stochastic) {
    reas_random random = test_random(seed);
    sim_problem p = {.circuit = dense_random_circuit(&random, n, n, n > 12 ? 20 : 5 * (size_t)n),
                     .noise = sim_random_noise(&random, n, environment, 0.1, stochastic),
                     .options = sim_options(REAS_METHOD_STATEVECTOR, n > 12 ? 1 : 5)};
    if (stochastic) {
        EXPECT_OK(reas_circuit_push(p.circuit, reas_op_measure(0, 0)));
        EXPECT_OK(reas_circuit_push(p.circuit, reas_op_gate(REAS_GATE_RESET, 1, 0, 0)));
    }
    for (uint32_t qubit = 1; qubit < n; qubit++)
        EXPECT_OK(reas_circuit_push(p.circuit, reas_op_gate(REAS_GATE_RZZ, qubit - 1, qubit, 0.7)));
    for (uint32_t qubit = 0; qubit < n; qubit++)
        EXPECT_OK(reas_circuit_push(p.circuit, reas_op_measure(qubit, qubit)));
    reas_twirl_options *options = NULL;
    EXPECT_OK(reas_twirl_options_new(&options));
    EXPECT_OK(reas_twirl_options_set_merge(options, seed % 3 == 1));
    EXPECT_OK(reas_twirl_options_set_spt(options, seed % 6 == 2));
    EXPECT_OK(reas_twirl_options_set_readout(options, seed % 2));
    EXPECT_OK(reas_twirl_options_set_idle(options, seed % 5 != 3));
    EXPECT_OK(reas_twirl_options_set_block(options, 1 + seed % 4 / 3));
    EXPECT_OK(reas_twirl_options_set_positive(options, (reas_gate[]){REAS_GATE_RZZ}, seed % 7 < 2));
    EXPECT_OK(reas_twirl_new(p.circuit, options, seed, &p.twirl));
    reas_twirl_options_free(options);
    sim_random_strings(&random, n, SIM_NUM_STRINGS, p.list, sizeof p.list);
    EXPECT_OK(reas_sim_options_set_state_qubits(&p.options, (uint32_t[]){1, 0}, 2));
    return p;
}

reas_result *sim_problem_solve(const sim_problem *p) {
    return sim_run_twirl(p->twirl, p->noise, p->list, p->options);
}

void sim_problem_free(const sim_problem *p) {
    reas_circuit_free(p->circuit);
    reas_twirl_free(p->twirl);
    reas_noise_free(p->noise);
}
