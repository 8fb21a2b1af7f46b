#include "estimate/slopes.h"
#include "support/device.h"
#include "support/diagnostics.h"

static double dense_value(const reas_circuit *circuit, const char *letters) {
    double complex *state = dense_unitary(circuit), turned[8], sum = 0;
    memcpy(turned, state, sizeof turned);
    dense_apply_pauli(turned, 3, letters);
    for (size_t i = 0; i < 8; i++)
        sum += conj(state[i]) * turned[i];
    free(state);
    return creal(sum);
}

TEST(slopes_match_the_parameter_shift_rule) {
    reas_random random = test_random(1);
    reas_pauli_sum observable = {0};
    EXPECT_OK(reas_sum_add_factors(&observable, 2, (reas_factor[]){{0, REAS_Y}, {2, REAS_Z}}, 2));
    EXPECT_OK(reas_sum_add_factors(&observable, -1, (reas_factor[]){{1, REAS_X}}, 1));
    for (unsigned trial = 0; trial < 10; trial++) {
        reas_circuit *circuit = dense_random_circuit(&random, 3, 0, 30);
        reas_op *ops = circuit->ops.items;
        size_t count = 0;
        for (size_t i = 0; i < circuit->ops.count; i++)
            if (reas_gate_is(ops[i].gate, REAS_IS_UNITARY))
                ops[count++] = ops[i];
        circuit->ops.count = count;
        double slopes[30];
        EXPECT_OK(reas_angle_slopes(ops, count, 3, &observable, slopes));
        for (size_t i = 0; i < count; i++) {
            const double angle = ops[i].angle;
            double expected = 0;
            for (int sign = -1; sign <= 1 && reas_gate_is_rotation(ops[i].gate); sign += 2) {
                ops[i].angle = angle + sign * M_PI / 2;
                expected +=
                    sign * (2 * dense_value(circuit, "YIZ") - dense_value(circuit, "IXI")) / 2;
            }
            ops[i].angle = angle;
            EXPECT_NEAR(slopes[i], expected, 1e-12);
        }
        reas_circuit_free(circuit);
    }
    reas_sum_release(&observable);
}

/* Of rzz on qubits 0 and 1. */
static reas_calibration *table_of(double angle, double shift, double error) {
    reas_calibration *table;
    EXPECT_OK(reas_calibration_new(NULL, &table));
    EXPECT_OK(
        reas_calibration_set(table, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, angle, shift, error));
    return table;
}

/* The calibration's part of the bar, which does not depend on the counts. */
static double calibration_error(const char *qasm, const char *pauli, const reas_calibration *table,
                                reas_diagnostics **doubts) {
    reas_experiment *experiment = experiment_of(qasm, pauli, table, 1, 16);
    const uint64_t count = reas_experiment_num_circuits(experiment);
    reas_counts *counts;
    EXPECT_OK(reas_counts_new(reas_experiment_num_clbits(experiment), count, &counts));
    for (uint64_t i = 0, flips; i < count; i++) {
        EXPECT_OK(reas_twirl_flips(reas_experiment_twirl(experiment, i / 16), i % 16, &flips, 1));
        EXPECT_OK(reas_counts_add_rows(counts, i, &flips, &(uint64_t){1000000}, 1));
    }
    reas_estimates *estimates;
    double mean, error, sampling, calibration;
    EXPECT_OK(reas_experiment_analyze(experiment, counts, &estimates));
    EXPECT_OK(reas_estimates_mean(estimates, &mean, &error, 1));
    EXPECT_OK(reas_estimates_error_sources(estimates, &sampling, &calibration, 1));
    EXPECT_NEAR(error, hypot(sampling, calibration), 1e-6);
    if (doubts)
        EXPECT_OK(reas_estimates_diagnostics(estimates, doubts));
    reas_estimates_free(estimates), reas_counts_free(counts), reas_experiment_free(experiment);
    return calibration;
}

#define RAMSEY "qubit[40] q; bit c; h q[0]; for int i in [1:36] rzz(0.3) q[0], q[1];"

TEST(a_shifts_error_adds_up_over_its_uses) {
    reas_calibration *table = table_of(0.3, 0, 1e-4);
    reas_diagnostics *doubts;
    EXPECT_NEAR(calibration_error(RAMSEY, "X0", table, &doubts), 36e-4 * fabs(sin(36 * 0.3)), 1e-7);
    expect_doubt(doubts, REAS_DIAGNOSTIC_CALIBRATION_DOMINATES, "observable 0", "calibration's");
    /* Outside the light cone, and in an echo, it does nothing. */
    EXPECT_NEAR(calibration_error(RAMSEY "h q[2];", "X2", table, NULL), 0, 0);
    EXPECT_NEAR(
        calibration_error(RAMSEY "for int i in [1:36] rzz(-0.3) q[0], q[1];", "Y0", table, NULL), 0,
        1e-15);
    /* Where the slope is 0, what is left is the square. */
    EXPECT_NEAR(calibration_error(RAMSEY "rz(-10.8) q[0];", "X0", table, NULL), 36e-4 * 36e-4,
                1e-9);
    reas_calibration_free(table);
}

TEST(a_wide_or_dynamic_light_cone_gets_the_largest_slope) {
    reas_calibration *table = table_of(0.3, 0, 1e-4);
    reas_diagnostics *doubts;
    EXPECT_NEAR(
        calibration_error(RAMSEY "for int i in [1:39] cx q[i - 1], q[i];", "Z39", table, &doubts),
        36e-4, 1e-12);
    expect_doubt(doubts, REAS_DIAGNOSTIC_CALIBRATION_DOMINATES, "observable 0", "by a bound");
    EXPECT_NEAR(
        calibration_error(RAMSEY "h q[0]; c = measure q[0]; if (c) x q[5];", "Z5", table, NULL),
        36e-4, 1e-12);
    reas_calibration_free(table);
}

TEST(one_angle_leaves_the_square_of_an_over_rotation_and_two_do_not) {
    reas_calibration *table = table_of(0.3, 0.009, 0);
    reas_diagnostics *doubts;
    const double left = cos(36 * 0.291 * 1.03) - cos(36 * 0.3);
    EXPECT_NEAR(1.959964 * calibration_error(RAMSEY, "X0", table, &doubts), fabs(left), 1e-6);
    expect_doubt(doubts, REAS_DIAGNOSTIC_CALIBRATION_DOMINATES, "observable 0", "at one angle");
    EXPECT_OK(reas_calibration_set(table, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 0.6, 0.018, 0));
    EXPECT_NEAR(calibration_error(RAMSEY, "X0", table, NULL), 0, 0);
    reas_calibration_free(table);
}
