/* Calibrating for a virtual twirl, which runs an rx at two sizes. */
#include "support/simulation.h"
#include "support/twirling.h"

static double mean_of(const reas_circuit *circuit, twirl_mix mix, const reas_noise *noise) {
    reas_twirl *twirl = twirl_of(circuit, mix, 1);
    const double mean =
        sim_take_mean(sim_run_twirl(twirl, noise, "Y0", sim_options(REAS_METHOD_AVERAGE, 1)), 0);
    reas_twirl_free(twirl);
    return mean;
}

TEST(a_virtual_plan_measures_both_sizes_of_rx_and_its_table_removes_their_shifts) {
    reas_circuit *circuit = circuit_of("qubit[2] q; for int i in [1:12] { rx(0.4) q; x q[1]; "
                                       "rzz(-0.1) q[0], q[1]; }");
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new(2, 0, &noise));
    const double half_of_two_percent = 0.01;
    EXPECT_OK(reas_noise_add_hamiltonian(noise, REAS_GATE_RX, NULL, 0, REAS_DIRECTION_ANY,
                                         (const char *[]){"Xa"}, &half_of_two_percent, 1,
                                         REAS_SCALE_BY_ANGLE));
    EXPECT_OK(reas_noise_add_hamiltonian(noise, REAS_GATE_RZZ, NULL, 0, REAS_DIRECTION_ANY,
                                         (const char *[]){"Za Zb", "Za"}, (double[]){0.005, 0.004},
                                         2, 0));
    reas_target *target = chain_target(2, GATE_BIT(RX) | GATE_BIT(RZZ), 32e-9, 68e-9);
    EXPECT_OK(reas_target_set_range(target, REAS_GATE_RZZ, 0, REAS_PI / 2));
    twirl_mix mix = {.target = target, .balance = 16};
    reas_twirl_options *options = options_of(mix);
    reas_plan_options *sizes = NULL;
    reas_plan *plan = NULL;
    reas_calibration *table = NULL;
    EXPECT_OK(reas_plan_options_new(&sizes));
    EXPECT_OK(reas_plan_options_set_depths(sizes, 4, 64));
    EXPECT_OK(reas_plan_options_set_sampling(sizes, 32, 400));
    EXPECT_OK(reas_plan_new(circuit, options, sizes, 1, &plan));
    EXPECT_OK(reas_calibrate(plan, noise, NULL, &table));

    ck_assert_uint_eq(reas_calibration_num_entries(table), 5);
    const double angles[] = {0.4, REAS_PI - 0.4};
    double shift, error;
    for (size_t i = 0; i < REAS_COUNT(angles); i++) {
        EXPECT_OK(reas_calibration_shift(table, REAS_GATE_RX, (uint32_t[]){0}, 1, angles[i], &shift,
                                         &error));
        EXPECT_NEAR(shift, 0.02 * angles[i], 5e-4);
    }
    EXPECT_OK(
        reas_calibration_shift(table, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 0.1, &shift, &error));
    EXPECT_NEAR(shift, 0.01, 2e-3);

    const double ideal = mean_of(circuit, mix, NULL), before = mean_of(circuit, mix, noise);
    mix.table = table;
    const double after = mean_of(circuit, mix, noise);
    REPORT("an error of %.4f becomes %.4f", before - ideal, after - ideal);
    EXPECT(fabs(after - ideal) < fabs(before - ideal) / 4, "%g, then %g", before - ideal,
           after - ideal);
    reas_calibration_free(table), reas_plan_free(plan), reas_plan_options_free(sizes);
    reas_twirl_options_free(options), reas_target_free(target);
    reas_noise_free(noise), reas_circuit_free(circuit);
}
