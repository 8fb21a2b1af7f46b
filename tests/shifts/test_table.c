#include <stdio.h>
#include <unistd.h>

#include "shifts/table.h"
#include "support/twirling.h"

static const uint32_t pair[] = {0, 1};

static reas_calibration *empty_table(twirl_mix mix) {
    reas_twirl_options *options = options_of(mix);
    reas_calibration *table = NULL;
    EXPECT_OK(reas_calibration_new(options, &table));
    reas_twirl_options_free(options);
    return table;
}

static void set_rzz(reas_calibration *table, double angle, double shift) {
    EXPECT_OK(reas_calibration_set(table, REAS_GATE_RZZ, pair, 2, angle, shift, 1e-4));
}

static double rzz_shift(const reas_calibration *table, double angle) {
    double shift = NAN, error;
    EXPECT_OK(
        reas_calibration_shift(table, REAS_GATE_RZZ, (uint32_t[]){1, 0}, 2, angle, &shift, &error));
    return shift;
}

/* The size that a twirl commands for rzz(angle), which must be reported as `expected`. */
static double commanded(twirl_mix mix, double angle, reas_correction expected) {
    reas_circuit *circuit =
                     circuit_of("input float a; qubit[2] q; rzz(a) q[0], q[1]; rzz(a) q[1], q[0];"),
                 *numeric = NULL;
    EXPECT_OK(reas_circuit_bind(circuit, &angle, 1, &numeric));
    reas_twirl *unbound = twirl_of(circuit, mix, 0), *twirls[2] = {twirl_of(numeric, mix, 0)};
    EXPECT_OK(reas_twirl_bind(unbound, &angle, 1, &twirls[1]));
    double sizes[2] = {0}, asked;
    for (unsigned i = 0; i < 2; i++) {
        reas_gate gate;
        uint32_t qubits[2];
        uint64_t uses = 0;
        reas_correction correction = 0;
        ck_assert_uint_eq(reas_twirl_num_rotations(twirls[i]), 1);
        EXPECT_OK(reas_twirl_rotation(twirls[i], 0, &gate, qubits, &asked, &sizes[i], &uses,
                                      &correction));
        ck_assert_str_eq(reas_correction_name(correction), reas_correction_name(expected));
        ck_assert_uint_eq(uses, 2);
        reas_circuit *instance = instance_of(twirls[i], 0);
        for (size_t j = 0; j < instance->ops.count; j++)
            if (instance->ops.items[j].gate == REAS_GATE_RZZ)
                EXPECT_NEAR(fabs(instance->ops.items[j].angle), sizes[i], 0);
        reas_circuit_free(instance), reas_twirl_free(twirls[i]);
    }
    EXPECT_NEAR(sizes[0], sizes[1], 0);
    reas_twirl_free(unbound), reas_circuit_free(circuit), reas_circuit_free(numeric);
    return sizes[0];
}

TEST(one_angle_corrects_only_itself) {
    reas_calibration *table = empty_table((twirl_mix){0});
    const twirl_mix mix = {.table = table};
    EXPECT_NEAR(commanded(mix, 0.3, REAS_CORRECTION_NO_ENTRY), 0.3, 0);
    set_rzz(table, -0.3, -0.01);
    EXPECT_NEAR(rzz_shift(table, 0.3), 0.01, 0);
    EXPECT_NEAR(rzz_shift(table, -0.3), -0.01, 0);
    EXPECT_NEAR(commanded(mix, -0.3, REAS_CORRECTION_APPLIED), 0.29, 1e-15);
    EXPECT_NEAR(commanded(mix, 0.31, REAS_CORRECTION_OUT_OF_RANGE), 0.31, 0);
    EXPECT_NEAR(commanded(mix, 0, REAS_CORRECTION_NOT_NEEDED), 0, 0);
    double shift, error;
    EXPECT_ERROR(reas_calibration_shift(table, REAS_GATE_RZZ, pair, 2, 0.5, &shift, &error),
                 REAS_ERROR_ARGUMENT, "rzz(0.5) on qubits 0, 1: out of range");
    EXPECT_ERROR(reas_calibration_shift(table, REAS_GATE_RX, pair, 1, 0.3, &shift, &error),
                 REAS_ERROR_ARGUMENT, "no entry");
    EXPECT_ERROR(reas_calibration_set(table, REAS_GATE_CZ, pair, 2, 1, 0, 0), REAS_ERROR_ARGUMENT,
                 "not a rotation");
    EXPECT_ERROR(reas_calibration_set(table, REAS_GATE_RX, pair, 1, 0, 0, 0), REAS_ERROR_ARGUMENT,
                 "angle of 0");
    table->entries.items[0].flags = REAS_FLAG_AMBIGUOUS;
    EXPECT_NEAR(commanded(mix, 0.3, REAS_CORRECTION_FLAGGED), 0.3, 0);
    reas_calibration_free(table);
}

TEST(the_commanded_angle_comes_out_right) {
    reas_calibration *table = empty_table((twirl_mix){0});
    const twirl_mix mix = {.table = table};
    const double angles[] = {1.2, 0.4, 2.0, 0.8};
    for (size_t i = 0; i < REAS_COUNT(angles); i++)
        set_rzz(table, angles[i], 0.05 * angles[i] + 0.01);
    table->entries.items[1].flags = REAS_FLAG_NO_SIGNAL;
    table->entries.items[1].shift = NAN;
    for (unsigned tenths = 1; tenths <= 28; tenths++)
        if (tenths != 8)
            EXPECT_NEAR(1.05 * commanded(mix, 0.1 * tenths, REAS_CORRECTION_APPLIED) + 0.01,
                        0.1 * tenths, 1e-14);
    EXPECT_NEAR(commanded(mix, 2.81, REAS_CORRECTION_OUT_OF_RANGE), 2.81, 0);
    EXPECT_NEAR(commanded(mix, -0.005, REAS_CORRECTION_CUT_SHORT), 0, 0);
    double shift, error;
    EXPECT_OK(reas_calibration_shift(table, REAS_GATE_RZZ, pair, 2, 1.6, &shift, &error));
    EXPECT_NEAR(error, 1e-4 / sqrt(2), 1e-12);
    EXPECT_OK(reas_calibration_shift(table, REAS_GATE_RZZ, pair, 2, 1.4, &shift, &error));
    EXPECT_NEAR(error, 1e-4 * sqrt(10) / 4, 1e-12);
    reas_calibration_free(table);
}

TEST(close_angles_give_no_wild_slope) {
    reas_calibration *table = empty_table((twirl_mix){0});
    set_rzz(table, 0.300, 0.0100);
    set_rzz(table, 0.301, 0.0102);
    EXPECT_NEAR(commanded((twirl_mix){.table = table}, 0.3, REAS_CORRECTION_APPLIED), 0.29, 1e-15);
    reas_calibration_free(table);
}

TEST(positive_tables_are_keyed_by_the_folded_angle) {
    twirl_mix mix = {.positive = GATE_BIT(RZZ)};
    reas_calibration *table = empty_table(mix);
    mix.table = table;
    set_rzz(table, REAS_PI - 2.2, 0.01);
    EXPECT_NEAR(rzz_shift(table, 2.2), -0.01, 0);
    EXPECT_NEAR(commanded(mix, 2.2, REAS_CORRECTION_APPLIED), REAS_PI - 2.21, 1e-15);
    set_rzz(table, REAS_PI / 2, -0.01);
    EXPECT_NEAR(commanded(mix, -REAS_PI / 2, REAS_CORRECTION_CUT_SHORT), REAS_PI / 2, 0);

    reas_circuit *circuit = circuit_of("qubit q;");
    const twirl_mix others[] = {{.table = table},
                                {.positive = mix.positive, .merge = true, .table = table},
                                {.positive = mix.positive, .no_idle = true, .table = table}};
    for (size_t i = 0; i < REAS_COUNT(others); i++) {
        reas_twirl_options *options = options_of(others[i]);
        reas_twirl *twirl = NULL;
        EXPECT_ERROR(reas_twirl_new(circuit, options, 0, &twirl), REAS_ERROR_ARGUMENT,
                     ((const char *[]){"`positive`", "`merge`", "`idle`"})[i]);
        reas_twirl_options_free(options);
    }
    reas_circuit_free(circuit), reas_calibration_free(table);
}

TEST(newer_entries_win_unless_they_are_unusable) {
    reas_calibration *table = empty_table((twirl_mix){0}),
                     *newer = empty_table((twirl_mix){.merge = true});
    set_rzz(table, 1, 0.01), set_rzz(table, 2, 0.02), set_rzz(table, 4, 0.04);
    set_rzz(newer, 1, 0.5), set_rzz(newer, 1, 0.011), set_rzz(newer, 2, 0.5),
        set_rzz(newer, 3, 0.033);
    newer->entries.items[1].flags = REAS_FLAG_NO_SIGNAL;
    EXPECT_OK(reas_calibration_update(table, newer));
    ck_assert_uint_eq(reas_calibration_num_entries(table), 4);
    for (unsigned i = 0; i < 4; i++)
        EXPECT_NEAR(rzz_shift(table, i + 1), ((double[]){0.011, 0.02, 0.033, 0.04})[i], 0);
    newer->settings.positive = GATE_BIT(RZZ);
    EXPECT_ERROR(reas_calibration_update(table, newer), REAS_ERROR_ARGUMENT, "`positive`");
    newer->settings.twirled = false;
    EXPECT_ERROR(reas_calibration_update(table, newer), REAS_ERROR_ARGUMENT, "conventional");
    reas_calibration_free(table), reas_calibration_free(newer);
}

TEST(tables_round_trip_and_bad_ones_are_refused) {
    reas_calibration *table = empty_table((twirl_mix){.positive = GATE_BIT(RX), .merge = true}),
                     *loaded = NULL;
    set_rzz(table, 0.5, 1.0 / 300), set_rzz(table, 2, 0);
    table->entries.items[1] = (reas_shift_entry){table->entries.items[1].site, 2, NAN, NAN,
                                                 REAS_FLAG_NO_SIGNAL | REAS_FLAG_MISFIT};
    char path[] = "/tmp/reas-test-XXXXXX", *text, *again;
    close(mkstemp(path));
    EXPECT_OK(reas_calibration_save(table, path));
    EXPECT_OK(reas_calibration_load(path, &loaded));
    unlink(path);
    JSON_OF(reas_calibration_to_json, table, text);
    JSON_OF(reas_calibration_to_json, loaded, again);
    ck_assert_str_eq(text, again);
    EXPECT_NEAR(rzz_shift(loaded, 0.5), 1.0 / 300, 0);
    const char *faults[][3] = {{"\"shift\"", "\"shfit\"", "entries[0]: unknown key \"shfit\""},
                               {"\"angle\": 2.0", "\"angle\": 0.5", "twice"},
                               {"\"angle\": 2.0", "\"angle\": -2", "must be positive"},
                               {"\"no signal\", ", "", "\"shift\" must be a number"},
                               {"misfit", "odd", "unknown flag \"odd\""},
                               {"[0, 1]", "[0]", "takes 2 qubits"},
                               {"[\"rx\"]", "[\"cx\"]", "positive: `cx` is not a rotation"}};
    for (size_t i = 0; i < REAS_COUNT(faults); i++) {
        char *broken = replaced(text, faults[i][0], faults[i][1]);
        EXPECT_ERROR(reas_calibration_from_json(broken, strlen(broken), &loaded), REAS_ERROR_PARSE,
                     faults[i][2]);
        free(broken);
    }
    free(text), free(again);
    reas_calibration_free(table), reas_calibration_free(loaded);
}
