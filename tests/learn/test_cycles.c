/* Circuits in cycles, inserted Paulis and light cones, against dense matrices. */
#include "learn/apply.h"
#include "learn/cones.h"
#include "learn/writer.h"
#include "support/simulation.h"
#include "support/twirling.h"
#include "twirl/compile.h"

enum { WIDTH = 4, SIZE = 1 << WIDTH };

static reas_cycles cycles_of(const reas_circuit *circuit) {
    reas_cycles cycles = {0};
    EXPECT_OK(reas_cycles_make(circuit, &reas_default_twirl_options, &cycles));
    return cycles;
}

static reas_circuit *in_cycles(const reas_cycles *cycles, const reas_circuit *circuit) {
    reas_circuit *written = NULL;
    EXPECT_OK(reas_circuit_of_cycles(cycles, circuit, NULL, &written));
    return written;
}

TEST(a_circuit_in_cycles_does_the_same) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        reas_random random = test_random(seed);
        reas_circuit *circuit = dense_random_circuit(&random, WIDTH, 0, seed % 40);
        reas_cycles cycles = cycles_of(circuit);
        reas_circuit *written = in_cycles(&cycles, circuit);
        EXPECT_NEAR(dense_circuit_distance(circuit, written), 0, 1e-12);
        reas_circuit_free(written), reas_circuit_free(circuit), reas_cycles_release(&cycles);
    }
}

TEST(gates_at_an_edge_stay_with_their_layer_and_angles_do_not_count) {
    /* As early as they can go, the gates on 4 and 5 run ahead of those around the hub, qubit 1. */
    reas_circuit *circuit = sim_circuit(6, "for int k in [1:9] { rzz(0.1 * k) q[0], q[1]; "
                                           "rzz(0.2) q[4], q[5]; rzz(-0.3) q[2], q[1]; "
                                           "rzz(0.4) q[1], q[3]; rx(0.5) q; }");
    reas_cycles cycles = cycles_of(circuit);
    ck_assert(reas_num_cycles(&cycles) == 27 && reas_num_layers(&cycles) == 3);
    reas_circuit_free(circuit), reas_cycles_release(&cycles);

    /* Keeping the five links apart would make this twice as deep. */
    circuit = sim_circuit(6, "for int k in [1:9] { for int i in [0:4] { cz q[i], q[i + 1]; } }");
    cycles = cycles_of(circuit);
    ck_assert_uint_eq(reas_num_cycles(&cycles), 21);
    reas_circuit_free(circuit), reas_cycles_release(&cycles);
}

TEST(a_dynamic_circuit_is_refused_but_not_a_reset_at_the_start) {
    const char *dynamic[] = {"c[0] = measure q[0]; cz q[0], q[1];", "x q[0]; reset q[0];",
                             "c[0] = measure q[0]; if (c[0]) x q[1];"};
    for (size_t i = 0; i < REAS_COUNT(dynamic); i++) {
        reas_circuit *circuit = sim_circuit(2, dynamic[i]);
        reas_cycles cycles = {0};
        EXPECT_ERROR(reas_cycles_make(circuit, &reas_default_twirl_options, &cycles),
                     REAS_ERROR_UNSUPPORTED, "dynamic");
        reas_circuit_free(circuit), reas_cycles_release(&cycles);
    }
    reas_circuit *circuit = sim_circuit(2, "reset q; cz q[0], q[1]; barrier q; c = measure q;");
    reas_cycles cycles = cycles_of(circuit);
    ck_assert_uint_eq(reas_num_cycles(&cycles), 1);
    reas_circuit_free(circuit), reas_cycles_release(&cycles);
}

/* Every Pauli on each pair of sites, at the same rate. */
static reas_insertions even_insertions(const reas_cycles *cycles, double rate) {
    reas_insertions insertions = {0};
    reas_insertion choice = {0};
    for (uint32_t first = 0; first < reas_num_sites(cycles); first++)
        for (uint32_t second = 0; second < first; second++)
            for (unsigned pair = 1; pair < 16; pair++) {
                choice.pauli = reas_local_pauli_of(cycles->qubits.items[first],
                                                   cycles->qubits.items[second], pair);
                choice.running_rate += rate;
                EXPECT_OK(REAS_PUSH(insertions.choices, choice));
            }
    EXPECT_OK(REAS_PUSH(insertions.layer_ends, (uint32_t)insertions.choices.count));
    for (size_t cycle = 0; cycle < reas_num_cycles(cycles); cycle++)
        EXPECT_OK(REAS_PUSH(insertions.cycle_layers, 0));
    return insertions;
}

/* Puts the Pauli in as gates, after the second barrier of its cycle. */
static void write_in(reas_circuit *circuit, size_t cycle, reas_local_pauli pauli) {
    size_t place = 0;
    for (size_t barriers = 0; barriers < 2 * cycle + 2; place++)
        barriers += circuit->ops.items[place].gate == REAS_GATE_BARRIER;
    for (unsigned end = 0; end < reas_local_weight(pauli); end++) {
        EXPECT_OK(REAS_PUSH(circuit->ops, (reas_op){0}));
        reas_op *at = circuit->ops.items + place;
        memmove(at + 1, at, (circuit->ops.count - 1 - place) * sizeof *at);
        *at = reas_op_gate(reas_pauli_gate(reas_pair_letter(pauli.pair, end)), pauli.qubits[end], 0,
                           0);
    }
}

static size_t count_gates(const reas_circuit *circuit, reas_gate gate) {
    size_t count = 0;
    for (size_t i = 0; i < circuit->ops.count; i++)
        count += circuit->ops.items[i].gate == gate;
    return count;
}

TEST(an_instance_is_its_circuit_with_the_inserted_paulis_and_no_more_pulses) {
    size_t inserted = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        reas_random random = test_random(seed);
        reas_circuit *circuit = dense_random_circuit(&random, WIDTH, 0, 20);
        reas_cycles cycles = cycles_of(circuit);
        reas_circuit *expected = in_cycles(&cycles, circuit);
        reas_insertions insertions = even_insertions(&cycles, 0.01);
        reas_twirl_options *options = options_of(
            (twirl_mix){.is_virtual = true,
                        .balance = seed % 2 ? 8 : 0,
                        .positive = seed % 3 ? GATE_BIT(RZZ) | GATE_BIT(RXX) | GATE_BIT(RZX) : 0});
        reas_twirl *made = NULL, *twirl = NULL;
        char *text;
        EXPECT_OK(reas_twirl_new_inserting(expected, options, &insertions, seed, &made));
        JSON_OF(reas_twirl_to_json, made, text);
        EXPECT_OK(reas_twirl_from_json(text, strlen(text), &twirl));
        reas_insertion_walk walk = reas_walk_insertions(&insertions, seed, 5);
        const size_t pulses = count_gates(expected, REAS_GATE_SX);
        for (; reas_next_insertion(&walk); inserted++)
            write_in(expected, walk.cycle, walk.pauli);
        reas_circuit *instance = instance_of(twirl, 5);
        EXPECT_NEAR(dense_circuit_distance(instance, expected), 0, 1e-11);
        ck_assert(count_gates(instance, REAS_GATE_SX) == pulses &&
                  count_gates(instance, REAS_GATE_X) == 0);
        for (size_t i = 0; seed % 3 && i < instance->ops.count; i++)
            ck_assert(instance->ops.items[i].gate != REAS_GATE_RZZ ||
                      instance->ops.items[i].angle >= 0);
        reas_circuit_free(instance), reas_circuit_free(expected), reas_circuit_free(circuit);
        reas_twirl_free(twirl), reas_twirl_free(made), reas_twirl_options_free(options), free(text);
        reas_insertions_release(&insertions), reas_cycles_release(&cycles);
    }
    ck_assert_uint_gt(inserted, 100);
}

TEST(a_pauli_is_inserted_an_odd_number_of_times_with_its_chance) {
    enum { INSTANCES = 40000 };
    const double rates[] = {0.02, 0.7, 0.2};
    reas_insertion choices[] = {{reas_local_pauli_of(0, 0, REAS_X), 0.02},
                                {reas_local_pauli_of(0, 0, REAS_Z), 0.72},
                                {reas_local_pauli_of(0, 0, REAS_Y), 0.2}};
    const reas_insertions insertions = {.choices = {choices, 3, 3},
                                        .layer_ends = {(uint32_t[]){2, 2, 3}, 3, 3},
                                        .cycle_layers = {(uint32_t[]){0, 1, 2}, 3, 3}};
    double odd[3] = {0};
    for (uint64_t instance = 0; instance < INSTANCES; instance++) {
        unsigned times[3] = {0};
        reas_insertion_walk walk = reas_walk_insertions(&insertions, 1, instance);
        while (reas_next_insertion(&walk))
            times[walk.pauli.pair - 1]++;
        for (size_t i = 0; i < 3; i++)
            odd[i] += times[i] % 2;
    }
    for (size_t i = 0; i < 3; i++) {
        const double chance = (1 - exp(-2 * rates[i])) / 2;
        EXPECT_NEAR(odd[i] / INSTANCES, chance, 4 * sqrt(chance / INSTANCES));
    }
}

/* U† P U, column by column; the caller frees it. */
static double complex *carried_back(const reas_circuit *circuit, const char *letters) {
    double complex *unitary = dense_unitary(circuit);
    double complex *found = calloc((size_t)SIZE * SIZE, sizeof *found);
    for (size_t column = 0; column < SIZE; column++) {
        double complex state[SIZE];
        memcpy(state, unitary + column * SIZE, sizeof state);
        dense_apply_pauli(state, WIDTH, letters);
        for (size_t row = 0; row < SIZE; row++)
            for (size_t i = 0; i < SIZE; i++)
                found[column * SIZE + row] += conj(unitary[row * SIZE + i]) * state[i];
    }
    free(unitary);
    return found;
}

TEST(an_error_outside_a_light_cone_changes_nothing) {
    size_t outside = 0, inside = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        reas_random random = test_random(seed);
        reas_circuit *circuit = dense_random_circuit(&random, WIDTH, 0, 12);
        reas_cycles cycles = cycles_of(circuit);
        const reas_factor factor = {test_below(&random, WIDTH), 1 + test_below(&random, 3)};
        char letters[] = "IIII";
        letters[factor.qubit] = REAS_LETTER_NAMES[factor.letter];
        reas_pauli_sum strings = {0};
        reas_cones cones = {0};
        /* The string's bit is in the second word. */
        for (size_t i = 0; i < 70; i++)
            EXPECT_OK(reas_sum_add_factors(&strings, 1, &factor, i == 69));
        EXPECT_OK(reas_cones_make(&cycles, &strings, &cones));
        double complex *clean = carried_back(circuit, letters);
        for (size_t tries = 0; reas_num_cycles(&cycles) > 0 && tries < 8; tries++) {
            const size_t cycle = test_below(&random, (uint32_t)reas_num_cycles(&cycles));
            const uint16_t *qubits = cycles.qubits.items;
            const uint32_t site = test_below(&random, reas_num_sites(&cycles) - 1);
            const reas_local_pauli error =
                reas_local_pauli_of(qubits[site], qubits[site + 1], 1 + test_below(&random, 15));
            ck_assert_uint_eq(reas_cones_reached(&cones, cycle, error, 0), 0);
            if (reas_cones_reached(&cones, cycle, error, 1) == 1 << 5) {
                inside++;
                continue;
            }
            outside++;
            reas_circuit *spoiled = in_cycles(&cycles, circuit);
            write_in(spoiled, cycle, error);
            double complex *found = carried_back(spoiled, letters);
            for (size_t i = 0; i < (size_t)SIZE * SIZE; i++)
                EXPECT_NEAR(cabs(found[i] - clean[i]), 0, 1e-11);
            free(found), reas_circuit_free(spoiled);
        }
        free(clean), reas_circuit_free(circuit), reas_sum_release(&strings);
        reas_cones_release(&cones), reas_cycles_release(&cycles);
    }
    ck_assert(outside > 300 && inside > 300);
}
