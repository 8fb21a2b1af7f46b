/* The law of a twirl: every instance does what its circuit does. */
#include "support/twirling.h"

static void expect_in_device_form(const reas_circuit *circuit, const reas_circuit *instance,
                                  twirl_mix mix) {
    for (size_t i = 0; i < instance->ops.count; i++) {
        const reas_op *op = &instance->ops.items[i];
        if (reas_gate_in(mix.positive, op->gate))
            EXPECT(op->angle > 0 && op->angle <= REAS_PI / 2, "angle %g", op->angle);
        if (mix.merge && op->gate <= REAS_GATE_RZZ && reas_gate_num_qubits(op->gate) == 1 &&
            !op->condition)
            EXPECT(op->gate == REAS_GATE_RZ || op->gate == REAS_GATE_SX, "%s",
                   reas_gate_name(op->gate));
    }
    for (reas_gate gate = 0; gate < REAS_NUM_GATES && !mix.spt; gate++)
        if ((reas_gate_num_qubits(gate) != 1 || gate > REAS_GATE_RZZ) &&
            !reas_gate_in(mix.positive, gate))
            ck_assert_uint_eq(reas_circuit_count(instance, gate),
                              reas_circuit_count(circuit, gate));
}

TEST(instances_equal_their_circuit_under_every_mix) {
    reas_random random = test_random(1);
    for (unsigned trial = 0; trial < 400; trial++) {
        reas_circuit *circuit = dense_random_circuit(&random, 2 + trial % 3, 0, 1 + trial % 40);
        const twirl_mix mix = trial % 4 ? random_mix(&random) : (twirl_mix){0};
        reas_twirl *twirl = twirl_of(circuit, mix, trial);
        for (unsigned k = 0; k < 2; k++) {
            reas_circuit *instance = instance_of(twirl, reas_random_word(&random));
            EXPECT(dense_circuit_distance(circuit, instance) < 1e-12, "trial %u", trial);
            expect_in_device_form(circuit, instance, mix);
            reas_circuit_free(instance);
        }
        reas_twirl_free(twirl);
        reas_circuit_free(circuit);
    }
}

TEST(dynamic_circuits_keep_their_outcomes) {
    reas_random random = test_random(2);
    unsigned flipped = 0;
    for (unsigned trial = 0; trial < 600; trial++) {
        const uint32_t width = 2 + trial % 3;
        reas_circuit *circuit = random_dynamic_circuit(&random, width);
        const twirl_mix mix = random_mix(&random);
        reas_twirl *twirl = twirl_of(circuit, mix, trial);
        reas_circuit *instance = instance_of(twirl, trial);
        uint64_t flips = 0;
        EXPECT_OK(reas_twirl_flips(twirl, trial, &flips, 1));
        EXPECT(mix.readout || flips == 0, "flips without the option");
        flipped += flips != 0;
        double *expected = dense_outcomes(circuit), *found = dense_outcomes(instance);
        for (uint64_t outcome = 0; outcome < 1U << width; outcome++)
            EXPECT(fabs(found[outcome ^ flips] - expected[outcome]) < 1e-12, "trial %u", trial);
        expect_in_device_form(circuit, instance, mix);
        free(expected), free(found);
        reas_circuit_free(instance), reas_circuit_free(circuit), reas_twirl_free(twirl);
    }
    ck_assert_uint_gt(flipped, 100);
}

TEST(wide_layers_equal_their_circuit) {
    reas_circuit *circuit = ising_chain(11, 2);
    const twirl_mix mixes[] = {{0}, {.merge = true}, {.positive = GATE_BIT(RZZ)}, {.spt = true}};
    for (size_t i = 0; i < REAS_COUNT(mixes); i++) {
        reas_twirl *twirl = twirl_of(circuit, mixes[i], 5);
        reas_circuit *instance = instance_of(twirl, i);
        double complex *states = calloc(2 << 11, sizeof *states);
        for (unsigned side = 0; side < 2; side++) {
            const reas_circuit *run = side ? instance : circuit;
            for (unsigned j = 0; j < 1 << 11; j++)
                states[(side << 11) + j] = cexp(I * j * j) / 45;
            for (size_t j = 0; j < run->ops.count; j++)
                dense_apply(states + (side << 11), 11, &run->ops.items[j]);
        }
        EXPECT_NEAR(dense_distance(states, states + (1 << 11), 1 << 11), 0, 1e-12);
        free(states);
        reas_circuit_free(instance), reas_twirl_free(twirl);
    }
    reas_circuit_free(circuit);
}

TEST(text_is_that_of_the_instance) {
    reas_random random = test_random(3);
    static char direct[1 << 16], built[1 << 16];
    for (unsigned trial = 0; trial < 100; trial++) {
        const uint32_t version = 2 + trial % 2;
        reas_circuit *circuit = version == 3 ? random_dynamic_circuit(&random, 3)
                                             : dense_random_circuit(&random, 3, 0, 30);
        reas_twirl *twirl = twirl_of(circuit, random_mix(&random), trial);
        reas_circuit *instance = instance_of(twirl, 9);
        uint64_t size = 0, length = 0;
        EXPECT_OK(reas_circuit_to_qasm(instance, version, built, sizeof built, &size));
        EXPECT_ERROR(reas_twirl_qasm(twirl, 9, version, direct, size, &length), REAS_ERROR_BUFFER,
                     "needs");
        direct[size + 1] = '#';
        EXPECT_OK(reas_twirl_qasm(twirl, 9, version, direct, length + 1, &length));
        EXPECT(strcmp(direct, built) == 0 && direct[size + 1] == '#', "%s\nis not\n%s", direct,
               built);
        EXPECT_OK(reas_twirl_qasm(twirl, 9, version, direct,
                                  trial % 4 < 2 ? sizeof direct : size + 40, &length));
        EXPECT(length == size && strcmp(direct, built) == 0, "with room to spare");
        EXPECT_ERROR(reas_twirl_qasm(twirl, 9, 4, NULL, 0, &length), REAS_ERROR_ARGUMENT, "2 or 3");
        reas_circuit_free(instance), reas_circuit_free(circuit), reas_twirl_free(twirl);
    }
}

static void make_some_angles_symbolic(reas_random *random, reas_circuit *circuit) {
    uint32_t nodes[3];
    EXPECT_OK(reas_circuit_add_parameter(circuit, "a", &nodes[0]));
    EXPECT_OK(reas_circuit_add_parameter(circuit, "b", &nodes[1]));
    EXPECT_OK(reas_circuit_add_node(circuit, REAS_NODE_SUBTRACT, nodes[0], nodes[1], 0, &nodes[2]));
    EXPECT_OK(reas_circuit_add_node(circuit, REAS_NODE_NEGATE, nodes[1], 0, 0, &nodes[1]));
    for (size_t i = 0; i < circuit->ops.count; i++) {
        reas_op *op = &circuit->ops.items[i];
        if (reas_gate_is_rotation(op->gate) && test_below(random, 2)) {
            op->angle = 0;
            op->symbolic = 1;
            op->expression = nodes[test_below(random, 3)];
        }
    }
}

static reas_circuit *bound(const reas_circuit *circuit, const double *values) {
    reas_circuit *result = NULL;
    EXPECT_OK(reas_circuit_bind(circuit, values, reas_circuit_num_parameters(circuit), &result));
    return result;
}

static void expect_template_gives(const reas_twirl *unbound, const reas_twirl *twirl,
                                  const reas_circuit *instance, bool exactly) {
    reas_circuit *template = NULL;
    EXPECT_OK(reas_twirl_template(unbound, &template));
    const uint64_t width = reas_twirl_num_parameters(twirl);
    ck_assert_uint_eq(reas_circuit_num_parameters(template), width);
    for (uint32_t i = 1; i < width; i++)
        EXPECT(strcmp(reas_circuit_parameter_name(template, i - 1),
                      reas_circuit_parameter_name(template, i)) < 0,
               "order");
    double *table = calloc(3 * width + 1, sizeof *table);
    EXPECT_OK(reas_twirl_parameters(twirl, 5, 3, table, 3 * width));
    reas_circuit *filled = bound(template, table + 2 * width);
    EXPECT_NEAR(dense_circuit_distance(filled, instance), 0, 1e-12);
    EXPECT(!exactly || reas_circuit_equal(filled, instance),
           "a merged template has the instance's own gates");
    free(table);
    reas_circuit_free(filled), reas_circuit_free(template);
}

TEST(bound_twirls_and_templates_equal_the_bound_circuit) {
    reas_random random = test_random(4);
    for (unsigned trial = 0; trial < 300; trial++) {
        reas_circuit *circuit = dense_random_circuit(&random, 3, 0, 25);
        make_some_angles_symbolic(&random, circuit);
        twirl_mix mix = random_mix(&random);
        /* A template needs two free axes. */
        mix.positive &=
            mix.merge ? ~UINT64_C(0) : ~(GATE_BIT(RY) | (trial % 2 ? GATE_BIT(RX) : GATE_BIT(RZ)));
        const double values[] = {trial % 5 ? 9 * reas_random_uniform(&random) - 4 : REAS_PI,
                                 trial % 3 ? -2.2 : 0};
        reas_twirl *unbound = twirl_of(circuit, mix, trial), *twirl = NULL;
        EXPECT_OK(reas_twirl_bind(unbound, values, 2, &twirl));
        reas_circuit *expected = bound(circuit, values), *instance = instance_of(twirl, 7);
        EXPECT(dense_circuit_distance(expected, instance) < 1e-12, "trial %u", trial);
        expect_in_device_form(expected, instance,
                              (twirl_mix){.positive = mix.positive, .spt = mix.spt});
        expect_template_gives(unbound, twirl, instance, mix.merge && !mix.positive);
        if (!mix.positive) {
            reas_circuit *symbolic = instance_of(unbound, 7), *later = bound(symbolic, values);
            ck_assert_uint_eq(later->ops.count, instance->ops.count);
            for (size_t i = 0; i < later->ops.count; i++)
                if (reas_gate_is_rotation(later->ops.items[i].gate))
                    EXPECT_NEAR(later->ops.items[i].angle, instance->ops.items[i].angle, 0);
            reas_circuit_free(symbolic), reas_circuit_free(later);
        }
        reas_circuit_free(expected), reas_circuit_free(instance), reas_circuit_free(circuit);
        reas_twirl_free(unbound), reas_twirl_free(twirl);
    }
}

TEST(a_saved_twirl_gives_the_same_instances) {
    reas_random random = test_random(5);
    reas_calibration *table = NULL;
    EXPECT_OK(reas_calibration_new(NULL, &table));
    EXPECT_OK(reas_calibration_set(table, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 0.4, 0.01, 0));
    for (unsigned trial = 0; trial < 60; trial++) {
        reas_circuit *circuit = random_dynamic_circuit(&random, 3);
        EXPECT_OK(reas_circuit_push(circuit, reas_op_gate(REAS_GATE_RZZ, 1, 0, -0.4)));
        twirl_mix mix = random_mix(&random);
        if (!mix.positive) {
            make_some_angles_symbolic(&random, circuit);
            mix.table = table;
        }
        reas_twirl *unbound = twirl_of(circuit, mix, UINT64_MAX - trial), *twirl = NULL,
                   *loaded = NULL;
        EXPECT_OK(reas_twirl_bind(unbound, (double[]){0.4, 0.1},
                                  reas_circuit_num_parameters(circuit), &twirl));
        char *text;
        JSON_OF(reas_twirl_to_json, twirl, text);
        EXPECT_OK(reas_twirl_from_json(text, strlen(text), &loaded));
        reas_circuit *first = instance_of(twirl, 3), *second = instance_of(loaded, 3);
        ck_assert(reas_circuit_equal(first, second) &&
                  reas_circuit_equal(circuit, reas_twirl_circuit(loaded)));
        ck_assert_uint_eq(reas_twirl_seed(loaded), UINT64_MAX - trial);
        free(text);
        reas_circuit_free(first), reas_circuit_free(second), reas_circuit_free(circuit);
        reas_twirl_free(unbound), reas_twirl_free(twirl), reas_twirl_free(loaded);
    }
    reas_calibration_free(table);
}
