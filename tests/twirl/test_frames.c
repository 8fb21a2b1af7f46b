/* Where frames are drawn, and how they are distributed. */
#include <gsl/gsl_cdf.h>

#include "program/sample.h"
#include "support/twirling.h"
#include "twirl/twirl.h"

static void expect_uniform(const unsigned *tally, unsigned cells, unsigned draws) {
    const double expected = (double)draws / cells;
    double chi_squared = 0;
    for (unsigned i = 0; i < cells; i++)
        chi_squared += (tally[i] - expected) * (tally[i] - expected) / expected;
    const double tail = gsl_cdf_chisq_Q(chi_squared, cells - 1);
    EXPECT(tail > 1e-4 && tail < 1 - 1e-4, "χ² is %g on %u cells", chi_squared, cells);
}

/* Multiplies up the Paulis of an instance of rotations, and notes the frames at each rzz(0, 1). */
static void read_frames(const reas_circuit *instance, uint8_t frames[][12]) {
    uint8_t frame[12] = {0};
    for (size_t i = 0, layer = 0; i < instance->ops.count; i++) {
        const reas_op *op = &instance->ops.items[i];
        if (op->gate <= REAS_GATE_Z)
            frame[op->qubits[0]] ^= (uint8_t[]){REAS_I, REAS_X, REAS_Y, REAS_Z}[op->gate];
        else if (op->gate == REAS_GATE_RZZ && op->qubits[0] == 0)
            memcpy(frames[layer++], frame, sizeof frame);
    }
}

TEST(frames_are_uniform_and_independent) {
    enum { DRAWS = 20000 };
    reas_circuit *circuit = ising_chain(12, 2);
    reas_twirl *twirl = twirl_of(circuit, (twirl_mix){0}, 1),
               *other = twirl_of(circuit, (twirl_mix){0}, 2);
    unsigned across_qubits[256] = {0}, across_layers[256] = {0}, across_runs[64] = {0};
    uint8_t frames[2][12] = {0}, next[2][12] = {0}, reseeded[2][12] = {0};
    for (uint64_t k = 0; k < DRAWS; k++) {
        reas_circuit *instances[] = {instance_of(twirl, 2 * k), instance_of(twirl, 2 * k + 1),
                                     instance_of(other, 2 * k)};
        read_frames(instances[0], frames), read_frames(instances[1], next),
            read_frames(instances[2], reseeded);
        across_qubits[frames[0][0] | frames[0][1] << 2 | frames[0][8] << 4 | frames[0][11] << 6]++;
        across_layers[frames[0][3] | frames[0][10] << 2 | frames[1][3] << 4 | frames[1][10] << 6]++;
        across_runs[frames[1][5] | next[1][5] << 2 | reseeded[1][5] << 4]++;
        for (unsigned i = 0; i < 3; i++)
            reas_circuit_free(instances[i]);
    }
    expect_uniform(across_qubits, 256, DRAWS);
    expect_uniform(across_layers, 256, DRAWS);
    expect_uniform(across_runs, 64, DRAWS);
    reas_twirl_free(twirl), reas_twirl_free(other), reas_circuit_free(circuit);
}

/* Runs the machine with fresh digits, and tallies the frames just before step `watched`. */
static void tally_frames(const reas_program *program, size_t watched, unsigned draws,
                         unsigned tally[16]) {
    reas_random random = test_random(watched);
    memset(tally, 0, 16 * sizeof *tally);
    while (draws--) {
        uint8_t frames[2] = {0};
        for (size_t step = 0; step < watched; step++)
            reas_step_advance(program->rules.items, program->steps.items[step],
                              test_below(&random, 4), frames);
        tally[frames[0] | frames[1] << 2]++;
    }
}

TEST(merged_runs_put_both_sx_in_a_uniform_frame) {
    reas_circuit *circuit = circuit_of("qubit[2] q; cz q[0], q[1]; h q; cz q[0], q[1];");
    reas_twirl *twirl = twirl_of(circuit, (twirl_mix){.merge = true}, 1);
    const reas_program *program = &twirl->program;
    ck_assert_uint_eq(program->steps.count, 32);
    /* Both sx of a middle run, the first sx of a run that closes the frame, and the second cz. */
    const size_t watched[] = {13, 17, 24, 21};
    for (size_t i = 0; i < REAS_COUNT(watched); i++) {
        unsigned tally[16];
        ck_assert_uint_eq(reas_step_variant(program, watched[i], 0)->gate,
                          i < 3 ? REAS_GATE_SX : REAS_GATE_CZ);
        tally_frames(program, watched[i], 8000, tally);
        expect_uniform(tally, 16, 8000);
    }
    reas_twirl_free(twirl), reas_circuit_free(circuit);
}

TEST(positive_frames_are_uniform_among_the_allowed_half) {
    for (reas_gate gate = REAS_GATE_RXX; gate <= REAS_GATE_RZZ; gate++)
        for (unsigned merge = 0; merge < 2; merge++) {
            reas_circuit *circuit = circuit_of("qubit[2] q; cz q[0], q[1];");
            EXPECT_OK(reas_circuit_push(circuit, reas_op_gate(gate, 0, 1, -0.4)));
            reas_twirl *twirl =
                twirl_of(circuit, (twirl_mix){.merge = merge, .positive = UINT64_C(1) << gate}, 1);
            unsigned tally[16], allowed[8], count = 0;
            tally_frames(&twirl->program, merge ? 21 : 5, 2000, tally);
            for (unsigned frames = 0; frames < 16; frames++)
                if (reas_pairs_anticommute(frames, reas_gates[gate].axis))
                    allowed[count++] = tally[frames];
            expect_uniform(allowed, count, 2000);
            reas_twirl_free(twirl), reas_circuit_free(circuit);
        }
}

/* Step s takes its digit from word s / 32 of the stream: byte s % 8, bits 2 (s / 8 % 4) and up. */
static void expect_choices_of_single_steps(const reas_program *program, uint64_t index) {
    uint8_t *choices = NULL, *frames = calloc(program->frame_qubits.count + 1, 1);
    EXPECT_OK(reas_program_draw(program, index, &choices));
    reas_random stream = reas_random_stream(program->seed, REAS_FOR_FRAMES, index, 0);
    uint64_t word = 0;
    for (size_t s = 0; s < program->steps.count; s++) {
        word = s % 32 ? word : reas_random_word(&stream);
        const unsigned digit = word >> (8 * (s % 8) + 2 * (s / 8 % 4)) & 3;
        EXPECT(choices[s] ==
                   reas_step_advance(program->rules.items, program->steps.items[s], digit, frames),
               "step %zu", s);
    }
    free(choices), free(frames);
}

TEST(words_of_steps_give_what_single_steps_give) {
    reas_random random = test_random(1);
    for (unsigned trial = 0; trial < 100; trial++) {
        reas_circuit *circuit = NULL;
        EXPECT_OK(reas_circuit_new(37, 0, &circuit));
        for (unsigned layer = 0; layer < 6; layer++) {
            const reas_gate gate = test_below(&random, REAS_GATE_RZZ + 1);
            const uint32_t width = reas_gate_num_qubits(gate);
            for (uint32_t qubit = layer % width; qubit + width <= 37; qubit += width)
                EXPECT_OK(
                    reas_circuit_push(circuit, reas_op_gate(gate, qubit, width == 2 ? qubit + 1 : 0,
                                                            reas_gate_is_rotation(gate) * 2.5)));
        }
        reas_twirl *twirl =
            twirl_of(circuit,
                     (twirl_mix){.merge = trial % 2,
                                 .positive = trial % 3 ? 0 : GATE_BIT(RZZ) | GATE_BIT(RX)},
                     trial);
        ck_assert_uint_gt(twirl->program.rows.count, 0);
        expect_choices_of_single_steps(&twirl->program, trial);
        reas_twirl_free(twirl), reas_circuit_free(circuit);
    }
}

TEST(bundles_give_what_single_steps_give) {
    reas_random random = test_random(9);
    size_t most_tables = 0;
    for (unsigned trial = 0; trial < 30; trial++) {
        reas_circuit *circuit = dense_random_circuit(&random, 2 + trial % 4, 0, 100 * trial);
        const twirl_mix mix = trial % 2 ? random_mix(&random) : (twirl_mix){.is_virtual = true};
        reas_twirl *twirl = twirl_of(circuit, mix, trial);
        expect_choices_of_single_steps(&twirl->program, trial);
        most_tables = REAS_MAX(most_tables, twirl->program.tables.count);
        reas_twirl_free(twirl), reas_circuit_free(circuit);
    }
    ck_assert_uint_gt(most_tables, 512);
}

/* A character for each step: a digit for a Pauli on that qubit, else the gate's last letter. */
static void expect_layout(const char *statements, twirl_mix mix, const char *expected) {
    reas_circuit *circuit = circuit_of(statements);
    reas_twirl *twirl = twirl_of(circuit, mix, 0);
    char layout[128] = {0};
    for (size_t step = 0; step < twirl->program.steps.count; step++) {
        const reas_op *op = reas_step_variant(&twirl->program, step, 0);
        const char *name = op->gate == REAS_GATE_NONE ? "" : reas_gate_name(op->gate);
        layout[step] = (char)(*name ? name[strlen(name) - 1] : '0' + op->qubits[0]);
    }
    ck_assert_str_eq(layout, expected);
    reas_twirl_free(twirl), reas_circuit_free(circuit);
}

TEST(frames_go_where_the_options_say) {
    const char *chain = "qubit[5] q; h q[0]; rzz(1) q[0], q[1]; rx(1) q[1]; ry(1) q[1]; s q[3];";
    expect_layout(chain, (twirl_mix){0}, "013hs013z013x013y013");
    expect_layout(chain, (twirl_mix){.block = 3}, "013hszx013y013");
    expect_layout(chain, (twirl_mix){.no_idle = true}, "03hs01z1x1y013");
    expect_layout(chain, (twirl_mix){.no_idle = true, .block = 3}, "013hszx1y013");
    expect_layout(chain, (twirl_mix){.block = 3, .positive = GATE_BIT(RZZ)}, "013hs013z013xy013");
    expect_layout("qubit[3] q; h q[0]; barrier q; s q[1];", (twirl_mix){0}, "01hr01s01");
    expect_layout("qubit[2] q; ry(1) q[0];", (twirl_mix){.spt = true}, "01zzz01");
    expect_layout("qubit[2] q; ry(1) q[0];", (twirl_mix){.spt = true, .positive = GATE_BIT(RZZ)},
                  "01z01z01z01");
}

TEST(fences_close_the_frame_and_final_measurements_go_last) {
    expect_layout("qubit[2] q; bit[2] c; c[0] = measure q[0]; h q[1]; s q[1];", (twirl_mix){0},
                  "01h01s01e");
    expect_layout("qubit[2] q; bit[2] c; h q[0]; c[0] = measure q[0]; if (c[0]) y q[1]; s q[1];",
                  (twirl_mix){0}, "01h0e1y1s1");
    expect_layout("qubit q; h q; reset q; s q;", (twirl_mix){.block = 5}, "0h0t0s0");
    /* The run before the last barrier is also the last run. */
    expect_layout("qubit q; bit c; h q; barrier q; c = measure q;",
                  (twirl_mix){.merge = true, .readout = true}, "zxzxzre");
}

TEST(a_delay_after_a_final_measurement_stays_after_it) {
    const char *padded = "qubit[2] q; bit[2] c; x q[0]; c[0] = measure q[0]; delay[1us] q[0]; "
                         "delay[1us] q[1]; c[1] = measure q[1];";
    expect_layout(padded, (twirl_mix){0}, "01xy01eye");
    reas_circuit *circuit = circuit_of(padded);
    reas_twirl *twirl = twirl_of(circuit, (twirl_mix){.readout = true}, 1);
    reas_noise *noise = NULL;
    reas_sim_options *how = NULL;
    reas_result *result = NULL;
    reas_counts *decoded = NULL;
    EXPECT_OK(reas_noise_new(0, 0, &noise));
    EXPECT_OK(reas_noise_add_channel(noise, REAS_GATE_DELAY, &(uint32_t){0}, 1, REAS_DIRECTION_ANY,
                                     REAS_CHANNEL_AMPLITUDE_DAMPING, NULL, &(double){1}, 1));
    EXPECT_OK(reas_sim_options_new(&how));
    EXPECT_OK(reas_sim_options_set_instances(how, 0, 16));
    EXPECT_OK(reas_sim_options_set_shots(how, 1));
    EXPECT_OK(reas_simulate(twirl, noise, NULL, how, &result));
    EXPECT_OK(reas_twirl_decode(twirl, 0, reas_result_counts(result), &decoded));
    for (uint64_t k = 0, outcome = 0, shots; k < 16; k++) {
        EXPECT_OK(reas_counts_rows(decoded, k, &outcome, &shots, 1));
        ck_assert_uint_eq(outcome, 1);
    }
    reas_counts_free(decoded), reas_result_free(result), reas_sim_options_free(how);
    reas_noise_free(noise), reas_twirl_free(twirl), reas_circuit_free(circuit);
}

TEST(the_cost_bounds_every_instance) {
    reas_circuit *circuit = ising_chain(4, 2);
    reas_twirl *twirl = twirl_of(circuit, (twirl_mix){0}, 0);
    uint64_t gates, depth, most_gates, most_depth;
    EXPECT_OK(reas_twirl_cost(twirl, &gates, &depth, &most_gates, &most_depth));
    ck_assert(gates == 14 && depth == 6 && most_gates == 14 + 7 * 4 && most_depth == 13);
    reas_twirl_free(twirl), reas_circuit_free(circuit);
}

static void expect_refused(const reas_circuit *circuit, twirl_mix mix, reas_status status,
                           const char *words) {
    reas_twirl_options *options = options_of(mix);
    reas_twirl *twirl = NULL;
    EXPECT_ERROR(reas_twirl_new(circuit, options, 0, &twirl), status, words);
    reas_twirl_options_free(options);
}

TEST(what_cannot_be_twirled_is_refused_by_name) {
    reas_circuit *circuit =
        circuit_of("input float a; qubit[2] q; bit c; rzz(1 / a) q[0], q[1]; if (c) rx(a) q[0];");
    expect_refused(circuit, (twirl_mix){.merge = true, .spt = true}, REAS_ERROR_ARGUMENT,
                   "`spt` cannot go with `merge`");
    expect_refused(circuit, (twirl_mix){.merge = true, .positive = GATE_BIT(RZ)},
                   REAS_ERROR_ARGUMENT, "`rz`");
    expect_refused(circuit, (twirl_mix){.positive = GATE_BIT(RX)}, REAS_ERROR_UNSUPPORTED,
                   "conditioned `rx`");
    reas_twirl *twirl = twirl_of(
                   circuit, (twirl_mix){.positive = GATE_BIT(RZZ) | GATE_BIT(RY) | GATE_BIT(RZ)},
                   0),
               *bound;
    reas_circuit *result = NULL;
    EXPECT_ERROR(reas_twirl_instance(twirl, 0, &result), REAS_ERROR_ARGUMENT,
                 "bind the twirl first");
    EXPECT_ERROR(reas_twirl_parameters(twirl, 0, 0, NULL, 0), REAS_ERROR_ARGUMENT,
                 "bind the twirl first");
    EXPECT_ERROR(reas_twirl_template(twirl, &result), REAS_ERROR_UNSUPPORTED, "two of");
    EXPECT_ERROR(reas_twirl_bind(twirl, (double[]){0}, 1, &bound), REAS_ERROR_ARGUMENT, "is inf");
    EXPECT_ERROR(reas_twirl_bind(twirl, (double[]){NAN}, 1, &bound), REAS_ERROR_ARGUMENT, "`a`");
    EXPECT_ERROR(reas_twirl_bind(twirl, NULL, 0, &bound), REAS_ERROR_ARGUMENT, "1 parameters");
    reas_twirl_free(twirl), reas_circuit_free(circuit);

    circuit = circuit_of("qubit[60000] q; h q; for int i in [0:999] { h q[0]; }");
    expect_refused(circuit, (twirl_mix){0}, REAS_ERROR_LIMIT, "50 million");
    reas_circuit_free(circuit);
}
