/* An instance does not depend on how the work is shared out. */
#include "support/problem.h"

static char *take_json(reas_result *result) {
    uint64_t length = 0;
    EXPECT_OK(reas_result_to_json(result, NULL, 0, &length));
    char *text = malloc(length + 1);
    EXPECT_OK(reas_result_to_json(result, text, length + 1, &length));
    reas_result_free(result);
    return text;
}

TEST(threads_splits_and_files_change_no_bit) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        sim_problem p = sim_problem_make(seed, 2 + (uint32_t)seed, seed % 2, true);
        p.options.method = seed == 2 ? REAS_METHOD_MPS : REAS_METHOD_AUTO;
        p.options.shots = 7;
        p.options.trajectories = seed % 2 * 3;
        p.options.count = 13;
        char *whole = take_json(sim_problem_solve(&p));

        const uint64_t firsts[] = {6, 0, 5}, counts[] = {7, 5, 1};
        reas_result *pieces[3], *merged = NULL;
        for (size_t i = 0; i < 3; i++) {
            EXPECT_OK(reas_sim_options_set_instances(&p.options, firsts[i], counts[i]));
            EXPECT_OK(reas_sim_options_set_threads(&p.options, 4 - (uint32_t)i));
            char *text = take_json(sim_problem_solve(&p));
            EXPECT_OK(reas_result_from_json(text, strlen(text), &pieces[i]));
            free(text);
        }
        EXPECT_OK(reas_result_merge((const reas_result *const *)pieces, 3, &merged));
        char *joined = take_json(merged);
        EXPECT(strcmp(joined, whole) == 0, "seed %d: the pieces differ from the whole", (int)seed);
        for (size_t i = 0; i < 3; i++)
            reas_result_free(pieces[i]);
        free(joined);
        free(whole);
        sim_problem_free(&p);
    }
}
