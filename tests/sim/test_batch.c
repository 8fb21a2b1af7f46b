#include "reas/estimate.h"
#include "support/simulation.h"

static reas_batch *batch_of(const char *statements, uint64_t instances) {
    reas_circuit *circuit = sim_circuit(2, statements);
    reas_twirl *twirl = NULL;
    reas_batch *batch = NULL;
    EXPECT_OK(reas_twirl_new(circuit, NULL, 1, &twirl));
    EXPECT_OK(reas_twirl_batch(twirl, instances, &batch));
    reas_twirl_free(twirl);
    reas_circuit_free(circuit);
    return batch;
}

TEST(counts_of_neighbouring_seeds_and_parts_scatter_as_shots_do) {
    enum { SEEDS = 20, PARTS = 20, SHOTS = 100 };
    reas_batch *batch = batch_of("h q[0]; c = measure q;", 1);
    reas_observables *z = sim_observables("Z0");
    double means[SEEDS][PARTS], squares = 0, neighbours = 0;
    for (unsigned seed = 0; seed < SEEDS; seed++)
        for (unsigned part = 0; part < PARTS; part++) {
            reas_sim_options options = sim_options(0, 1);
            options.shots = SHOTS;
            options.seed = reas_sim_part_seed(seed, part);
            reas_counts *counts = NULL;
            EXPECT_OK(reas_simulate_batch(batch, NULL, &options, &counts));
            EXPECT_OK(reas_estimate_values(counts, z, &means[seed][part], 1));
            reas_counts_free(counts);
            squares += pow(means[seed][part], 2);
            if (seed > 0 && part + 1 < PARTS)
                neighbours += means[seed][part] * means[seed - 1][part + 1];
        }
    EXPECT_NEAR(squares / (SEEDS * PARTS) * SHOTS, 1, 0.25);
    EXPECT_NEAR(neighbours / squares, 0, 0.2);
    reas_observables_free(z);
    reas_batch_free(batch);
}

TEST(a_batch_refuses_to_run_without_shots_or_truncated) {
    reas_batch *batch = batch_of("rxx(1) q[0], q[1]; c = measure q;", 3);
    reas_counts *counts = NULL;
    EXPECT_ERROR(reas_simulate_batch(batch, NULL, NULL, &counts), REAS_ERROR_ARGUMENT, "shot");
    reas_sim_options options = sim_options(REAS_METHOD_MPS, 3);
    options.shots = 10;
    options.bond_limit = 1;
    EXPECT_ERROR(reas_simulate_batch(batch, NULL, &options, &counts), REAS_ERROR_LIMIT,
                 "discarded a weight of 0.23");
    reas_batch_free(batch);
}

TEST(a_plan_refuses_to_run_badly_truncated) {
    reas_circuit *circuit = sim_circuit(2, "rzz(0.7) q[0], q[1];");
    reas_plan *plan = NULL;
    reas_noise *noise = NULL;
    reas_calibration *table = NULL;
    EXPECT_OK(reas_plan_new(circuit, NULL, NULL, 1, &plan));
    EXPECT_OK(reas_noise_new_plausible(circuit, 0.1, 1, &noise));
    reas_sim_options options = sim_options(REAS_METHOD_MPS, 0);
    options.bond_limit = 1;
    EXPECT_ERROR(reas_calibrate(plan, noise, &options, &table), REAS_ERROR_LIMIT, "`bond_limit`");
    reas_noise_free(noise), reas_plan_free(plan), reas_circuit_free(circuit);
}
