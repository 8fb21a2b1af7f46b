/* A virtual twirl does what its circuit does, with the circuit's own pulses. */
#include "support/twirling.h"

#define ROTATIONS (2 * GATE_BIT(RZZ) - GATE_BIT(RX))

static bool is_pulse(const reas_op *op) {
    return !reas_gate_is(op->gate, REAS_IS_VIRTUAL);
}

/* The same operations on the same qubits in the same order, but for phases and angles. */
static void expect_same_pulses(const reas_circuit *one, const reas_circuit *other) {
    size_t at = 0;
    for (size_t i = 0; i < one->ops.count; i++) {
        const reas_op *op = &one->ops.items[i];
        if (!is_pulse(op))
            continue;
        while (at < other->ops.count && !is_pulse(&other->ops.items[at]))
            at++;
        EXPECT(at < other->ops.count, "operation %zu is missing", i);
        const reas_op *twin = &other->ops.items[at++];
        EXPECT(op->gate == twin->gate && memcmp(op->qubits, twin->qubits, sizeof op->qubits) == 0 &&
                   (op->gate != REAS_GATE_DELAY || op->duration == twin->duration),
               "operation %zu differs", i);
    }
    for (; at < other->ops.count; at++)
        EXPECT(!is_pulse(&other->ops.items[at]), "operation %zu is added", at);
}

/* Every two-qubit gate everywhere, and one of several families of one-qubit gates. */
static reas_target *random_target(reas_random *random, uint32_t width) {
    const uint64_t families[] = {GATE_BIT(SX) | GATE_BIT(X), GATE_BIT(SX), GATE_BIT(RX),
                                 GATE_BIT(RY), GATE_BIT(SX) | GATE_BIT(X) | GATE_BIT(RX)};
    reas_target *target =
        chain_target(width, families[test_below(random, REAS_COUNT(families))], 40e-9, 0);
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++) {
        if (reas_gate_num_qubits(gate) == 2)
            EXPECT_OK(reas_target_add_gate(target, gate, NULL, 0, 800e-9, 0.005));
        if (reas_gate_is_rotation(gate) && gate != REAS_GATE_RZ)
            EXPECT_OK(test_below(random, 3) ? reas_target_set_range(target, gate, -REAS_PI, REAS_PI)
                                            : reas_target_set_range(target, gate, 0, REAS_PI / 2));
    }
    return target;
}

/* The caller frees its target. */
static twirl_mix random_virtual_mix(reas_random *random, uint32_t width) {
    const uint64_t bits = reas_random_word(random), some = reas_random_word(random);
    return (twirl_mix){.is_virtual = true,
                       .readout = bits & 1,
                       .balance = bits & 2 ? 16 : 0,
                       .positive = (bits & 4 ? GATE_BIT(RZZ) : 0) |
                                   (bits & 8 ? some & ROTATIONS & ~GATE_BIT(RZ) : 0),
                       .target = bits & 16 ? random_target(random, width) : NULL};
}

static void expect_runnable(const reas_circuit *instance, twirl_mix mix) {
    for (size_t i = 0; i < instance->ops.count; i++) {
        const reas_op *op = &instance->ops.items[i];
        if (reas_gate_in(mix.positive, op->gate))
            EXPECT(op->angle >= 0 && op->angle <= REAS_PI / 2, "angle %g", op->angle);
        if (!mix.target || reas_gate_is(op->gate, REAS_IS_IDLE))
            continue;
        bool offered = false;
        for (uint64_t k = 0; k < reas_target_num_gates(mix.target); k++) {
            reas_gate gate;
            uint32_t qubits[2], count;
            double duration, error;
            EXPECT_OK(reas_target_gate(mix.target, k, &gate, qubits, &count, &duration, &error));
            offered |= gate == op->gate;
        }
        EXPECT(offered, "%s", reas_gate_name(op->gate));
        double low = 0, high = 0;
        if (reas_gate_is_rotation(op->gate) && op->gate != REAS_GATE_RZ) {
            EXPECT_OK(reas_target_range(mix.target, op->gate, &low, &high));
            EXPECT(op->angle >= low && op->angle <= high, "angle %g", op->angle);
        }
    }
}

/* Ties between stretches need many rzz, and few pulses between them. */
static void add_ties(reas_random *random, reas_circuit *circuit) {
    for (size_t i = 0; i < circuit->ops.count; i++) {
        reas_op *op = &circuit->ops.items[i];
        if (reas_gate_is_rotation(op->gate) && reas_gate_num_qubits(op->gate) == 2 &&
            test_below(random, 4))
            op->gate = REAS_GATE_RZZ;
        if (reas_gate_is_rotation(op->gate) && test_below(random, 6) == 0)
            op->angle = REAS_PI / 2 * ((int)test_below(random, 9) - 4);
    }
}

TEST(virtual_instances_equal_their_circuit_under_every_mix) {
    reas_random random = test_random(1);
    uint64_t added[REAS_ORIGIN_DECOUPLING + 1] = {0};
    for (unsigned trial = 0; trial < 1500; trial++) {
        const uint32_t width = 2 + trial % 3;
        reas_circuit *circuit = dense_random_circuit(&random, width, 0, 1 + trial % 40);
        add_ties(&random, circuit);
        const twirl_mix mix = random_virtual_mix(&random, width);
        reas_twirl *twirl = twirl_of(circuit, mix, trial);
        reas_circuit *template = NULL, *instance = instance_of(twirl, reas_random_word(&random));
        EXPECT(dense_circuit_distance(circuit, instance) < 1e-11, "trial %u", trial);
        expect_runnable(instance, mix);
        EXPECT_OK(reas_twirl_template(twirl, &template));
        expect_same_pulses(template, instance);
        if (!mix.positive && !mix.target)
            expect_same_pulses(circuit, instance);
        for (reas_pulse_origin origin = 0; origin < REAS_COUNT(added); origin++)
            added[origin] += count_pulses(twirl, origin);
        reas_circuit_free(instance), reas_circuit_free(template), reas_circuit_free(circuit);
        reas_twirl_free(twirl), reas_target_free((reas_target *)mix.target);
    }
    ck_assert(added[REAS_ORIGIN_POSITIVE] > 100 && added[REAS_ORIGIN_REDRAW] > 100 &&
              added[REAS_ORIGIN_DECOUPLING] > 100 && added[REAS_ORIGIN_READOUT] == 0);
}

/* The rank over GF(2) of the differences between the flips of many instances. */
static unsigned count_free_flips(const reas_twirl *twirl) {
    uint64_t first = 0, basis[64] = {0};
    unsigned rank = 0;
    EXPECT_OK(reas_twirl_flips(twirl, 0, &first, 1));
    for (uint64_t k = 1; k < 40; k++) {
        uint64_t flips = 0;
        EXPECT_OK(reas_twirl_flips(twirl, 16 * k, &flips, 1));
        flips ^= first;
        while (flips && basis[__builtin_ctzll(flips)])
            flips ^= basis[__builtin_ctzll(flips)];
        if (flips) {
            basis[__builtin_ctzll(flips)] = flips;
            rank++;
        }
    }
    return rank;
}

TEST(virtual_dynamic_circuits_keep_their_outcomes_and_flip_each_final_bit_freely) {
    reas_random random = test_random(2);
    for (unsigned trial = 0; trial < 1000; trial++) {
        const uint32_t width = 2 + trial % 3;
        reas_circuit *circuit = random_dynamic_circuit(&random, width);
        add_ties(&random, circuit);
        const twirl_mix mix = random_virtual_mix(&random, width);
        reas_twirl *twirl = twirl_of(circuit, mix, trial);
        reas_twirl *layered = twirl_of(circuit, (twirl_mix){.readout = mix.readout}, trial);
        reas_circuit *instance = instance_of(twirl, trial);
        uint64_t flips = 0;
        EXPECT_OK(reas_twirl_flips(twirl, trial, &flips, 1));
        double *expected = dense_outcomes(circuit), *found = dense_outcomes(instance);
        for (uint64_t outcome = 0; outcome < 1U << width; outcome++)
            EXPECT(fabs(found[outcome ^ flips] - expected[outcome]) < 1e-11, "trial %u", trial);
        expect_runnable(instance, mix);
        EXPECT(count_free_flips(twirl) == count_free_flips(layered), "trial %u", trial);
        free(expected), free(found);
        reas_circuit_free(instance), reas_circuit_free(circuit);
        reas_twirl_free(twirl), reas_twirl_free(layered);
        reas_target_free((reas_target *)mix.target);
    }
}

/* Makes some angles one of two parameters. */
static void make_symbolic(reas_random *random, reas_circuit *circuit) {
    uint32_t nodes[2];
    for (unsigned i = 0; i < 2; i++) {
        reas_node node = {.kind = REAS_NODE_PARAMETER};
        EXPECT_OK(reas_circuit_declare_parameter(circuit, i ? "b" : "a", 1, &node.left));
        EXPECT_OK(reas_circuit_push_node(circuit, node, &nodes[i]));
    }
    for (size_t i = 0; i < circuit->ops.count; i++) {
        reas_op *op = &circuit->ops.items[i];
        if (!reas_gate_is_rotation(op->gate) || test_below(random, 3) == 0)
            continue;
        op->angle = 0;
        op->symbolic = 1;
        op->expression = nodes[test_below(random, 2)];
    }
}

TEST(one_virtual_template_serves_all_values) {
    reas_random random = test_random(3);
    for (unsigned trial = 0; trial < 600; trial++) {
        const uint32_t width = 2 + trial % 3;
        reas_circuit *circuit = dense_random_circuit(&random, width, 0, 10 + trial % 30);
        add_ties(&random, circuit);
        make_symbolic(&random, circuit);
        const twirl_mix mix = random_virtual_mix(&random, width);
        reas_twirl *twirl = twirl_of(circuit, mix, trial), *bound = NULL;
        const double values[] = {REAS_PI / 2 * ((int)test_below(&random, 7) - 3),
                                 14 * reas_random_uniform(&random) - 7};
        reas_circuit *template = NULL, *wanted = NULL, *filled = NULL;
        EXPECT_OK(reas_twirl_template(twirl, &template));
        EXPECT_OK(reas_twirl_bind(twirl, values, 2, &bound));
        EXPECT_OK(reas_circuit_bind(circuit, values, 2, &wanted));
        const uint64_t size = reas_twirl_num_parameters(bound);
        double *row = calloc(size + 1, sizeof *row);
        EXPECT_OK(reas_twirl_parameters(bound, trial, 1, row, size));
        EXPECT_OK(reas_circuit_bind(template, row, (uint32_t)size, &filled));
        reas_circuit *instance = instance_of(bound, trial);
        EXPECT(dense_circuit_distance(wanted, filled) < 1e-11, "trial %u", trial);
        ck_assert_uint_eq(filled->ops.count, instance->ops.count);
        ck_assert_mem_eq(filled->ops.items, instance->ops.items,
                         filled->ops.count * sizeof(reas_op));
        expect_runnable(instance, mix);
        if (!mix.positive && !mix.target) {
            reas_circuit *symbolic = instance_of(twirl, trial), *late = NULL;
            EXPECT_OK(reas_circuit_bind(symbolic, values, 2, &late));
            EXPECT(dense_circuit_distance(wanted, late) < 1e-11, "trial %u", trial);
            reas_circuit_free(symbolic), reas_circuit_free(late);
        }
        free(row);
        reas_circuit_free(template), reas_circuit_free(wanted), reas_circuit_free(filled);
        reas_circuit_free(instance), reas_circuit_free(circuit);
        reas_twirl_free(twirl), reas_twirl_free(bound);
        reas_target_free((reas_target *)mix.target);
    }
}

static uint64_t pulses_for_positive(const char *statements) {
    reas_circuit *circuit = circuit_of(statements);
    reas_twirl *twirl =
        twirl_of(circuit, (twirl_mix){.is_virtual = true, .positive = GATE_BIT(RZZ)}, 1);
    const uint64_t count = count_pulses(twirl, REAS_ORIGIN_POSITIVE);
    reas_twirl_free(twirl), reas_circuit_free(circuit);
    return count;
}

#define RING(a, b, c, d)                                                                           \
    "input float t; qubit[4] q; sx q; rzz(" a ") q[0], q[1]; rzz(" b ") q[1], q[2]; rzz(" c        \
    ") q[2], q[3]; rzz(" d ") q[3], q[0]; sx q;"

TEST(positive_costs_a_pulse_only_on_an_odd_cycle) {
    ck_assert_uint_eq(pulses_for_positive(RING("0.3", "0.3", "0.3", "0.3")), 0);
    ck_assert_uint_eq(pulses_for_positive(RING("-0.3", "0.3", "-0.3", "0.3")), 0);
    ck_assert_uint_eq(pulses_for_positive(RING("-0.3", "0", "0.3", "0.3")), 0);
    ck_assert_uint_eq(pulses_for_positive(RING("-0.3", "0.3", "0.3", "0.3")), 1);
    /* Whatever t is, it occurs an even number of times. Else the cycle needs a redraw. */
    ck_assert_uint_eq(pulses_for_positive(RING("t", "t", "t", "t")), 0);
    ck_assert_uint_eq(pulses_for_positive(RING("t", "t", "t", "0.3")), 2);
    /* With no pulse before or after it, x is 0 on both qubits. */
    ck_assert_uint_eq(pulses_for_positive("qubit[2] q; rzz(-0.3) q[0], q[1];"), 2);
    ck_assert_uint_eq(pulses_for_positive("qubit[3] q; sx q; ecr q[0], q[1]; rzz(-0.3) q[1], q[2]; "
                                          "ecr q[2], q[1]; sx q;"),
                      0);
}

TEST(virtual_refuses_options_that_change_pulses) {
    reas_circuit *circuit = circuit_of("qubit q; sx q;");
    const twirl_mix mixes[] = {
        {.merge = true}, {.spt = true}, {.block = 2}, {.positive = GATE_BIT(RZ)}};
    for (size_t i = 0; i < REAS_COUNT(mixes); i++) {
        reas_twirl_options *options = options_of(mixes[i]);
        reas_twirl *twirl = NULL;
        EXPECT_OK(reas_twirl_options_set_virtual(options, 1));
        EXPECT_ERROR(reas_twirl_new(circuit, options, 0, &twirl), REAS_ERROR_ARGUMENT, "`virtual`");
        reas_twirl_options_free(options);
    }
    reas_circuit_free(circuit);
}
