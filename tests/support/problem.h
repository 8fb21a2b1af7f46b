/* A random circuit with a twirl, a noise model and observables, for methods to agree on. */
#ifndef TESTS_SUPPORT_PROBLEM_H
#define TESTS_SUPPORT_PROBLEM_H

#include "support/simulation.h"

enum { SIM_LIST_SIZE = 2048, SIM_NUM_STRINGS = 12 };

typedef struct sim_problem {
    reas_circuit *circuit;
    reas_twirl *twirl;
    reas_noise *noise;
    char list[SIM_LIST_SIZE];
    reas_sim_options options;
} sim_problem;

/* On `n` qubits. The options of the twirl follow from `seed` too. */
sim_problem sim_problem_make(uint64_t seed, uint32_t n, uint32_t environment, bool stochastic);
reas_result *sim_problem_solve(const sim_problem *p);
void sim_problem_free(const sim_problem *p);

#endif
