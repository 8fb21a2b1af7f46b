/* A twirl for a target: its gates, its time, and the pulses that it chooses. */
#include "support/diagnostics.h"
#include "support/simulation.h"
#include "support/twirling.h"

enum { WIDTH = 5, PULSE = 40, SLOW_GATE = 640, FAST_GATE = 68, LONGEST = 1 << 14 };
#define IBM_GATES (GATE_BIT(SX) | GATE_BIT(X) | GATE_BIT(CZ))
#define STAIRCASE                                                                                  \
    "qubit[5] q; sx q; barrier q; cz q[0], q[1]; cz q[1], q[2]; cz q[2], q[3]; cz q[3], q[4]; "    \
    "barrier q; sx q;"

static reas_twirl *twirl_for(const char *statements, const reas_target *target) {
    reas_circuit *circuit = circuit_of(statements);
    reas_twirl *twirl = twirl_of(circuit, (twirl_mix){.target = target}, 5);
    reas_circuit_free(circuit);
    return twirl;
}

/* For each nanosecond before the end, whether x pulses have flipped a qubit, and whether it is in
 * a gate with the next one. Operations go as late as they can. */
typedef struct {
    bool flipped[WIDTH][LONGEST], linked[WIDTH][LONGEST];
    size_t length;
} timeline;

static timeline *timeline_of(const reas_circuit *circuit, size_t two_qubit_gate) {
    timeline *line = calloc(1, sizeof *line);
    size_t taken[WIDTH] = {0};
    for (size_t i = circuit->ops.count; i-- > 0;) {
        const reas_op *op = &circuit->ops.items[i];
        uint32_t count;
        const uint16_t *qubits = reas_op_qubits(circuit, op, &count);
        const size_t length = op->gate == REAS_GATE_DELAY         ? (size_t)op->duration
                              : op->gate == REAS_GATE_CZ          ? two_qubit_gate
                              : reas_gate_in(IBM_GATES, op->gate) ? PULSE
                                                                  : 0;
        EXPECT(length % 4 == 0, "a delay of %zu is not aligned", length);
        size_t end = 0;
        for (uint32_t k = 0; k < count; k++)
            end = REAS_MAX(end, taken[qubits[k]]);
        for (uint32_t k = 0; k < count; k++)
            taken[qubits[k]] = end + length;
        for (size_t time = end + PULSE / 2; op->gate == REAS_GATE_X && time < LONGEST; time++)
            line->flipped[qubits[0]][time] ^= true;
        for (size_t time = end; op->gate == REAS_GATE_CZ && time < end + length; time++)
            line->linked[qubits[0]][time] = true;
        line->length = REAS_MAX(line->length, end + length);
    }
    return line;
}

TEST(decoupling_cancels_zz_on_every_link_and_takes_no_time) {
    reas_target *target = chain_target(WIDTH, IBM_GATES, PULSE * 1e-9, SLOW_GATE * 1e-9);
    /* So that no redraw pays. */
    for (uint32_t qubit = 0; qubit < WIDTH; qubit++)
        EXPECT_OK(reas_target_add_gate(target, REAS_GATE_SX, &qubit, 1, PULSE * 1e-9, 0.05));
    reas_twirl *twirl = twirl_for(STAIRCASE, target);
    reas_circuit *instance = instance_of(twirl, 0);
    timeline *line = timeline_of(instance, SLOW_GATE);
    ck_assert_uint_eq(line->length, 4 * SLOW_GATE + 2 * PULSE);
    /* Three qubits wait during each of the four gates. The outermost need one echo for two of
     * those, while their neighbour waits too. */
    ck_assert_uint_eq(count_pulses(twirl, REAS_ORIGIN_DECOUPLING), 2 * (3 * 4 - 2));
    for (size_t qubit = 0; qubit + 1 < WIDTH; qubit++) {
        int zz = 0;
        for (size_t time = PULSE; time < line->length - PULSE; time++)
            if (!line->linked[qubit][time])
                zz += line->flipped[qubit][time] == line->flipped[qubit + 1][time] ? 1 : -1;
        ck_assert_int_eq(zz, 0);
    }
    free(line);
    reas_circuit_free(instance), reas_twirl_free(twirl), reas_target_free(target);
}

TEST(pulses_are_added_only_where_they_pay) {
    reas_target *slow = chain_target(WIDTH, IBM_GATES, PULSE * 1e-9, SLOW_GATE * 1e-9);
    reas_target *fast = chain_target(WIDTH, IBM_GATES, PULSE * 1e-9, FAST_GATE * 1e-9);
    const char *repeats = "qubit[2] q; sx q; for int i in [1:12] { cz q[0], q[1]; } sx q;";
    const char *wait = "qubit q; sx q; delay[10us] q; sx q;";
    const char *echo = "qubit q; sx q; delay[10us] q; x q; delay[10us] q; sx q;";
    const struct {
        const char *circuit;
        const reas_target *target;
        bool redraws, decouples;
    } cases[] = {{STAIRCASE, fast, false, false},
                 {STAIRCASE, slow, true, true},
                 {repeats, fast, true, false},
                 {wait, fast, false, true},
                 {echo, slow, false, false}};
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        reas_twirl *twirl = twirl_for(cases[i].circuit, cases[i].target);
        EXPECT((count_pulses(twirl, REAS_ORIGIN_REDRAW) > 0) == cases[i].redraws &&
                   (count_pulses(twirl, REAS_ORIGIN_DECOUPLING) > 0) == cases[i].decouples,
               "case %zu", i);
        reas_twirl_free(twirl);
    }
    /* The user knows better. */
    EXPECT_OK(reas_target_set_figure(slow, REAS_FIGURE_ZZ, 0));
    EXPECT_OK(reas_target_set_figure(slow, REAS_FIGURE_DETUNING, 0));
    reas_twirl *twirl = twirl_for(STAIRCASE, slow);
    ck_assert_uint_eq(
        count_pulses(twirl, REAS_ORIGIN_REDRAW) + count_pulses(twirl, REAS_ORIGIN_DECOUPLING), 0);
    reas_twirl_free(twirl), reas_target_free(slow), reas_target_free(fast);
}

TEST(relaxation_is_twirled_on_a_long_stretch_whose_x_would_be_0) {
    reas_target *target = chain_target(1, IBM_GATES, PULSE * 1e-9, 0);
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new_from_target(target, 0, 0, &noise));
    /* Each ends in |1>. Twirled, 20 µs of a T1 of 200 µs shrink Z by e^-0.1, and else by 0.81. */
    const struct {
        const char *circuit;
        double exponent;
        uint64_t redraws;
    } cases[] = {
        {"qubit q; x q; delay[20us] q; h q; h q;", 0.1, 1},
        {"qubit q; delay[50us] q; x q; delay[20us] q; h q; h q;", 0.1, 1},
        {"qubit q; h q; reset q; x q; delay[20us] q; h q; h q;", 0.1, 1},
        {"qubit q; bit c; h q; h q; x q; delay[20us] q; c = measure q; h q; h q;", 0.105, 1},
        {"qubit q; bit c; x q; delay[20us] q; c = measure q; h q; h q;", 0.105, 2},
        {"qubit q; x q; delay[100ns] q; h q; h q;", 0, 0},
        {"qubit q; delay[20us] q; h q; h q; x q;", 0, 0}};
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        reas_twirl *twirl = twirl_for(cases[i].circuit, target);
        const double mean = sim_take_mean(
            sim_run_twirl(twirl, noise, "Z0", sim_options(REAS_METHOD_AVERAGE, 1)), 0);
        EXPECT(fabs(mean + exp(-cases[i].exponent)) < 0.015, "case %zu: %g", i, mean);
        EXPECT(count_pulses(twirl, REAS_ORIGIN_REDRAW) == 2 * cases[i].redraws, "case %zu", i);
        reas_twirl_free(twirl);
    }
    reas_noise_free(noise), reas_target_free(target);
}

TEST(a_filled_delay_keeps_its_length_on_the_devices_clock) {
    reas_target *target = chain_target(1, IBM_GATES, PULSE * 1e-9, 0);
    reas_twirl *twirl = twirl_for("qubit q; sx q; delay[10.001us] q; sx q;", target);
    reas_circuit *instance = instance_of(twirl, 0);
    timeline *line = timeline_of(instance, 0);
    ck_assert_uint_eq(line->length, 10000 + 2 * PULSE);
    size_t flipped = 0;
    for (size_t time = 0; time < line->length; time++)
        flipped += line->flipped[0][time];
    ck_assert_uint_eq(flipped, 5000);
    free(line);
    reas_circuit_free(instance), reas_twirl_free(twirl), reas_target_free(target);
}

TEST(a_target_that_lacks_a_gate_is_an_error_that_names_it) {
    reas_target *target = chain_target(3, IBM_GATES | GATE_BIT(ECR), 40e-9, 100e-9);
    const char *const cases[][2] = {{"qubit[3] q; cz q[0], q[2];", "no `cz` on qubits 0, 2"},
                                    {"qubit[3] q; ecr q[1], q[0];", "no `ecr` on qubits 1, 0"},
                                    {"qubit[3] q; rzz(1) q[0], q[1];", "no `rzz` on qubits 0, 1"},
                                    {"qubit[4] q; sx q[3];", "no `sx` on qubit 3"}};
    reas_twirl_options *options = options_of((twirl_mix){.target = target});
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        reas_circuit *circuit = circuit_of(cases[i][0]);
        reas_twirl *twirl = NULL;
        EXPECT_ERROR(reas_twirl_new(circuit, options, 0, &twirl), REAS_ERROR_UNSUPPORTED,
                     cases[i][1]);
        reas_circuit_free(circuit);
    }
    reas_twirl *twirl = twirl_for("qubit[2] q; cz q[1], q[0];", target);
    reas_circuit *instance = instance_of(twirl, 0);
    ck_assert(instance->ops.items[2].gate == REAS_GATE_CZ && instance->ops.items[2].qubits[0] == 0);
    reas_circuit_free(instance), reas_twirl_free(twirl);
    reas_twirl_options_free(options), reas_target_free(target);
}

static reas_diagnostics *doubts_about(const char *statements, const reas_target *target) {
    reas_twirl *twirl = twirl_for(statements, target);
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_twirl_diagnostics(twirl, &doubts));
    reas_twirl_free(twirl);
    return doubts;
}

TEST(a_broken_gate_or_a_missing_figure_under_the_circuit_is_a_doubt) {
    reas_target *target = chain_target(4, IBM_GATES, 40e-9, 100e-9);
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_CZ, (uint32_t[]){1, 2}, 2, 100e-9, 1));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_SX, (uint32_t[]){2}, 1, NAN, 1e-4));
    EXPECT_OK(reas_target_set_lifetimes(target, 3, 1e-4, NAN));
    expect_no_doubt(doubts_about("qubit[4] q; sx q[0]; cz q[0], q[1];", target));
    expect_doubt(doubts_about("qubit[4] q; cz q[2], q[1];", target), REAS_DIAGNOSTIC_BROKEN_QUBIT,
                 "cz on qubits 1, 2 (error 1)", "fails");
    expect_doubt(doubts_about("qubit[4] q; sx q;", target), REAS_DIAGNOSTIC_MISSING_FIGURE,
                 "sx on qubit 2 (no duration)", "lacks");
    expect_doubt(doubts_about("qubit[4] q; x q[3];", target), REAS_DIAGNOSTIC_MISSING_FIGURE,
                 "qubit 3 (no T2)", "lacks");
    reas_target_free(target);
}
