/* What compiling must keep: a twirl's instances, and subsystems that run apart. */
#include "base/text.h"
#include "sim/result/result.h"
#include "support/problem.h"

TEST(a_twirl_gives_what_its_instances_give_as_circuits) {
    for (uint64_t seed = 0; seed < 24; seed += 2) {
        sim_problem p = sim_problem_make(seed, 3 + seed % 3, seed % 4 == 0, false);
        EXPECT_OK(reas_noise_add_hamiltonian(p.noise, REAS_NOISE_IDLE, NULL, 0, 0,
                                             (const char *[]){"Ya"}, (double[]){0.05}, 1, 0));
        p.options.count = 1;
        p.options.first = seed + 100;
        reas_circuit *instance = NULL;
        EXPECT_OK(reas_twirl_instance(p.twirl, p.options.first, &instance));
        EXPECT_NEAR(sim_take_difference(sim_problem_solve(&p),
                                        sim_run(instance, p.noise, p.list, p.options)),
                    0, 1e-12);
        reas_circuit_free(instance);
        sim_problem_free(&p);
    }
}

TEST(without_noise_every_option_gives_the_values_of_the_circuit) {
    for (uint64_t seed = 0; seed < 14; seed++) {
        sim_problem p = sim_problem_make(seed, 3, 0, false);
        p.options.count = 1;
        for (uint32_t method = REAS_METHOD_STATEVECTOR; method <= REAS_METHOD_MPS; method++) {
            p.options.method = method;
            p.options.cutoff = 0;
            EXPECT_NEAR(sim_take_difference(sim_run(p.circuit, NULL, p.list, p.options),
                                            sim_run_twirl(p.twirl, NULL, p.list, p.options)),
                        0, 1e-11);
        }
        sim_problem_free(&p);
    }
}

TEST(a_wide_circuit_runs_as_its_separate_subsystems) {
    reas_text text = {0};
    for (int i = 0; i < 100; i++)
        reas_text_format(&text, "ry(%d * 0.01) q[%d]; cx q[%d], q[%d]; ", i, i, i, 299 - i);
    reas_circuit *circuit = sim_circuit(300, text.items);
    reas_result *result = sim_run(circuit, NULL, "Z50 Z280,X30 X269 Z150,X150,I",
                                  sim_options(REAS_METHOD_STATEVECTOR, 1));
    const double expected[] = {cos(0.5) * cos(0.19), sin(0.3), 0, 1};
    for (size_t i = 0; i < 4; i++)
        EXPECT_NEAR(result->values[i], expected[i], 1e-14);
    reas_result_free(result);
    reas_circuit_free(circuit);
    reas_text_release(&text);
}
