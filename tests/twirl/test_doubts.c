#include "shifts/table.h"
#include "support/diagnostics.h"
#include "support/simulation.h"

static reas_diagnostics *doubts_of(const char *statements, const reas_calibration *table) {
    reas_circuit *circuit = sim_circuit(3, statements);
    reas_twirl_options *options;
    reas_twirl *twirl;
    reas_diagnostics *doubts;
    EXPECT_OK(reas_twirl_options_new(&options));
    EXPECT_OK(reas_twirl_options_set_calibration(options, table));
    EXPECT_OK(reas_twirl_new(circuit, options, 1, &twirl));
    EXPECT_OK(reas_twirl_diagnostics(twirl, &doubts));
    reas_twirl_free(twirl);
    reas_twirl_options_free(options);
    reas_circuit_free(circuit);
    return doubts;
}

static reas_calibration *table_with(double angle, double shift, double error) {
    reas_calibration *table;
    EXPECT_OK(reas_calibration_new(NULL, &table));
    EXPECT_OK(
        reas_calibration_set(table, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, angle, shift, error));
    return table;
}

TEST(a_twirl_names_each_rotation_that_its_table_misses) {
    reas_calibration *table = table_with(0.785398, 0.02, 0);
    expect_no_doubt(doubts_of("rzz(pi / 4) q[0], q[1];", NULL));
    expect_no_doubt(doubts_of("rzz(-0.785398) q[1], q[0];", table));
    const uint32_t code = REAS_DIAGNOSTIC_UNCORRECTED_ROTATION;
    expect_doubt(doubts_of("rzz(pi / 4) q[0], q[1];", table), code,
                 "rzz(0.7853981634) on qubits 0, 1 (the table has 0.785398)", "range");
    expect_doubt(doubts_of("rzz(0.785398) q[1], q[2];", table), code, "qubits 1, 2", "no entry");
    expect_doubt(doubts_of("c[0] = measure q[2]; if (c[0]) rzz(0.785398) q[0], q[1];", table), code,
                 "qubits 0, 1", "conditioned");
    expect_doubt(doubts_of("rx(1) q; ry(1) q;", table), code, "; and 2 more", "6 rotations");
    reas_calibration_free(table);
}

TEST(a_measured_shift_that_may_be_an_alias_is_doubted_where_it_is_used) {
    reas_calibration *table = table_with(0.8, 1.2 - M_PI / 2, 1e-4);
    reas_diagnostics *doubts;
    EXPECT_OK(reas_calibration_diagnostics(table, &doubts));
    expect_doubt(doubts, REAS_DIAGNOSTIC_LARGE_SHIFT, "rzz(0.8) on qubits 0, 1", "too large");
    expect_doubt(doubts_of("rzz(0.8) q[0], q[1];", table), REAS_DIAGNOSTIC_LARGE_SHIFT, "-0.371",
                 "too large");
    expect_no_doubt(doubts_of("cx q[0], q[1];", table));
    reas_calibration_free(table);
}

TEST(a_misfit_troubles_a_twirl_only_if_it_leaves_the_shift_vague) {
    const uint32_t code = REAS_DIAGNOSTIC_DOUBTFUL_SHIFT;
    reas_calibration *table = table_with(0.8, 0.02, 5e-4);
    table->entries.items[0].flags = REAS_FLAG_MISFIT;
    reas_diagnostics *doubts;
    EXPECT_OK(reas_calibration_diagnostics(table, &doubts));
    expect_doubt(doubts, code, "rzz(0.8)", "widened");
    expect_no_doubt(doubts_of("rzz(0.8) q[0], q[1];", table));
    table->entries.items[0].error = 5e-3;
    expect_doubt(doubts_of("rzz(0.8) q[0], q[1];", table), code, "rzz(0.8)", "widened");
    reas_calibration_free(table);
}

TEST(every_flag_has_its_words) {
    for (uint32_t flag = 1; reas_flag_name(flag); flag *= 2) {
        reas_diagnostics *doubts;
        EXPECT_OK(reas_flags_diagnostics(flag, "here", &doubts));
        expect_doubt(doubts,
                     flag & REAS_FLAGS_UNUSABLE ? REAS_DIAGNOSTIC_UNUSABLE_SHIFT
                                                : REAS_DIAGNOSTIC_DOUBTFUL_SHIFT,
                     "here", " ");
    }
}
