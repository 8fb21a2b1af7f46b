/* The exact mean against that of many instances. */
#include "sim/result/result.h"
#include "support/problem.h"

TEST(trajectories_of_instances_converge_to_the_average) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        sim_problem p = sim_problem_make(seed, 2 + seed / 6, seed % 3 == 0, true);
        p.options.count = 2000;
        reas_result *sampled = sim_problem_solve(&p);
        p.options.method = REAS_METHOD_AVERAGE;
        reas_result *exact = sim_problem_solve(&p);
        double mean[SIM_NUM_STRINGS], error[SIM_NUM_STRINGS];
        EXPECT_OK(reas_result_mean(sampled, mean, error, SIM_NUM_STRINGS));
        for (size_t i = 0; i < SIM_NUM_STRINGS; i++)
            EXPECT_NEAR(mean[i], exact->values[i], 4 * error[i] + 1e-12);
        reas_result_free(sampled);
        reas_result_free(exact);
        sim_problem_free(&p);
    }
}
