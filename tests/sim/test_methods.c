/* The methods against a plain dense simulator, and against each other. */
#include <stdio.h>

#include "base/text.h"
#include "sim/result/result.h"
#include "sim/statevector/kernels/dispatch.h"
#include "support/dense.h"
#include "support/simulation.h"

/* The eight-lane kernels, built for an instruction set that runs anywhere. */
#define UNROLLED
#define LANE_BITS 3
#define KERNELS test_eight_lanes
extern const reas_kernels KERNELS;
#include "sim/statevector/kernels/source.h"

enum { LIST_SIZE = 2048, NUM_STRINGS = 12 };

/* The builds from REAS_VECTORS_SCALAR on, and then the one above. NULL if it cannot run here. */
enum { FIRST_BUILD = REAS_VECTORS_SCALAR, LAST_BUILD = REAS_VECTORS_AVX512 + 1 };

static const reas_kernels *kernels_of(uint32_t build) {
    return build == LAST_BUILD ? &test_eight_lanes : reas_kernels_find(build);
}

static double dense_expectation(const double complex *state, uint32_t num_qubits,
                                const char *sparse) {
    const size_t size = (size_t)1 << num_qubits;
    char letters[32] = {0};
    memset(letters, 'I', num_qubits);
    for (const char *at = sparse; *at != ','; at++)
        if (*at >= 'X')
            letters[strtol(at + 1, NULL, 10)] = *at;
    double complex *image = memcpy(malloc(size * sizeof *image), state, size * sizeof *image);
    dense_apply_pauli(image, num_qubits, letters);
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += creal(conj(state[i]) * image[i]);
    free(image);
    return sum;
}

TEST(ideal_circuits_of_every_size_match_the_dense_simulator) {
    static const uint32_t sizes[] = {2, 3, 4, 5, 7, 9, 12, 16};
    for (size_t i = 0; i < REAS_COUNT(sizes); i++) {
        const uint32_t n = sizes[i];
        reas_random random = test_random(i);
        reas_circuit *circuit = dense_random_circuit(&random, n, 0, 6 * (size_t)n);
        /* Layers of diagonal and one-qubit gates take their own way through a large state. */
        for (uint32_t k = 0; k < 3 * n; k++) {
            const uint32_t qubit = k % n;
            const reas_op op = k / n == 1 ? reas_op_gate(REAS_GATE_RX, qubit, 0, 0.1 * k)
                                          : reas_op_gate(REAS_GATE_RZZ, qubit, (k + 1) % n, 1);
            EXPECT_OK(reas_circuit_push(circuit, op));
        }
        for (uint32_t qubit = 0; qubit < n; qubit++)
            EXPECT_OK(reas_circuit_push(circuit, reas_op_gate(REAS_GATE_RY, qubit, 0, 1)));
        double complex *state = calloc((size_t)1 << n, sizeof *state);
        state[0] = 1;
        for (size_t k = 0; k < circuit->ops.count; k++)
            dense_apply(state, n, &circuit->ops.items[k]);
        char list[LIST_SIZE];
        sim_random_strings(&random, n, NUM_STRINGS, list, sizeof list);

        double expected[NUM_STRINGS];
        const char *string = list;
        for (size_t k = 0; k < NUM_STRINGS; k++, string = strchr(string, ',') + 1)
            expected[k] = dense_expectation(state, n, string);
        reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
        for (uint32_t build = FIRST_BUILD; build <= LAST_BUILD; build++) {
            options.kernels = kernels_of(build);
            reas_result *result = options.kernels ? sim_run(circuit, NULL, list, options) : NULL;
            for (size_t k = 0; result && k < NUM_STRINGS; k++)
                EXPECT_NEAR(result->values[k], expected[k], 1e-12);
            reas_result_free(result);
        }
        free(state);
        reas_circuit_free(circuit);
    }
}

typedef struct problem {
    reas_circuit *circuit;
    reas_twirl *twirl;
    reas_noise *noise;
    char list[LIST_SIZE];
    reas_sim_options options;
} problem;

/* The options of the twirl follow from `seed` too. */
static problem make_problem(uint64_t seed, uint32_t n, uint32_t environment, bool stochastic) {
    reas_random random = test_random(seed);
    problem p = {.circuit = dense_random_circuit(&random, n, n, n > 12 ? 20 : 5 * (size_t)n),
                 .noise = sim_random_noise(&random, n, environment, 0.1, stochastic),
                 .options = sim_options(REAS_METHOD_STATEVECTOR, n > 12 ? 1 : 5)};
    if (stochastic) {
        EXPECT_OK(reas_circuit_push(p.circuit, reas_op_measure(0, 0)));
        EXPECT_OK(reas_circuit_push(p.circuit, reas_op_gate(REAS_GATE_RESET, 1, 0, 0)));
    }
    for (uint32_t qubit = 1; qubit < n; qubit++)
        EXPECT_OK(reas_circuit_push(p.circuit, reas_op_gate(REAS_GATE_RZZ, qubit - 1, qubit, 0.7)));
    for (uint32_t qubit = 0; qubit < n; qubit++)
        EXPECT_OK(reas_circuit_push(p.circuit, reas_op_measure(qubit, qubit)));
    reas_twirl_options *options = NULL;
    EXPECT_OK(reas_twirl_options_new(&options));
    EXPECT_OK(reas_twirl_options_set_merge(options, seed % 3 == 1));
    EXPECT_OK(reas_twirl_options_set_spt(options, seed % 6 == 2));
    EXPECT_OK(reas_twirl_options_set_readout(options, seed % 2));
    EXPECT_OK(reas_twirl_options_set_idle(options, seed % 5 != 3));
    EXPECT_OK(reas_twirl_options_set_block(options, 1 + seed % 4 / 3));
    EXPECT_OK(reas_twirl_options_set_positive(options, (reas_gate[]){REAS_GATE_RZZ}, seed % 7 < 2));
    EXPECT_OK(reas_twirl_new(p.circuit, options, seed, &p.twirl));
    reas_twirl_options_free(options);
    sim_random_strings(&random, n, NUM_STRINGS, p.list, sizeof p.list);
    EXPECT_OK(reas_sim_options_set_state_qubits(&p.options, (uint32_t[]){1, 0}, 2));
    return p;
}

static reas_result *solve(const problem *p) {
    return sim_run_twirl(p->twirl, p->noise, p->list, p->options);
}

static void free_problem(const problem *p) {
    reas_circuit_free(p->circuit);
    reas_twirl_free(p->twirl);
    reas_noise_free(p->noise);
}

TEST(every_vector_build_equals_the_baseline) {
    if (!kernels_of(REAS_VECTORS_AVX2))
        test_skip(TEST_LACKS_PROCESSOR, "this processor cannot run the AVX2 build");
    if (!kernels_of(REAS_VECTORS_AVX512))
        test_skip(TEST_LACKS_PROCESSOR, "this processor cannot run the AVX-512 build");
    static const uint32_t sizes[] = {2, 2, 3, 4, 6, 8, 15};
    for (size_t i = 0; i < REAS_COUNT(sizes); i++) {
        problem p = make_problem(i, sizes[i], i % 2, sizes[i] < 15);
        for (uint32_t method = REAS_METHOD_STATEVECTOR; method <= REAS_METHOD_MPS; method++)
            for (uint32_t build = FIRST_BUILD; build <= LAST_BUILD; build++) {
                if (!kernels_of(build) || (method != REAS_METHOD_STATEVECTOR && sizes[i] > 3))
                    continue;
                p.options.method = method;
                p.options.cutoff = 0;
                EXPECT_OK(reas_sim_options_set_vectors(&p.options, REAS_VECTORS_BASELINE));
                reas_result *baseline = solve(&p);
                p.options.kernels = kernels_of(build);
                EXPECT_NEAR(sim_take_difference(baseline, solve(&p)), 0, 1e-12);
            }
        free_problem(&p);
    }
}

TEST(mps_equals_statevector_when_nothing_is_discarded) {
    for (uint64_t seed = 0; seed < 14; seed++) {
        problem p = make_problem(seed, 2 + seed % 5, seed % 3 == 0, seed % 2);
        reas_result *expected = solve(&p);
        p.options.method = REAS_METHOD_MPS;
        p.options.cutoff = 0;
        reas_result *result = solve(&p);
        ck_assert_uint_eq(reas_result_method(result), REAS_METHOD_MPS);
        EXPECT_NEAR(reas_result_discarded_weight(result), 0, 1e-20);
        EXPECT_NEAR(sim_take_difference(expected, result), 0, 1e-9);
        free_problem(&p);
    }
}

TEST(a_large_noisy_state_equals_its_matrix_product_state) {
    reas_text text = {0};
    for (int step = 0; step < 3; step++) {
        reas_text_add(&text, "rx(0.5) q; ");
        for (int i = 0; i < 15; i++) /* the chain visits the qubits out of order */
            reas_text_format(&text, "rzz(0.%d) q[%d], q[%d]; ", 3 + i % 5, i * 7 % 16,
                             (i + 1) * 7 % 16);
        reas_text_add(&text, step == 1 ? "c[3] = measure q[3]; if (c[3]) x q[15]; " : "");
    }
    reas_circuit *circuit = sim_circuit(16, text.items);
    reas_noise *noise =
        sim_noise("'rules': [{'gate': 'rzz', 'hamiltonian': {'Za': 0.02, 'Za Zb': 0.01}},"
                  "{'gate': 'rx', 'channel': 'amplitude_damping', 'p': 0.02}]");
    const char *list = "Z0,Z15,Y7 Z14,X3,Z1 Z9 X15";
    reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
    reas_result *alone = sim_run(circuit, noise, list, options);
    options.threads = 3;
    reas_result *shared = sim_run(circuit, noise, list, options);
    ck_assert_mem_eq(alone->values, shared->values, 5 * sizeof(double));
    reas_result_free(shared);

    /* With too little memory for a state vector, `auto` turns to the chain. */
    options = sim_options(REAS_METHOD_AUTO, 1);
    options.memory_limit = 1 << 20;
    options.bond_limit = 16;
    options.cutoff = 0;
    reas_result *chain = sim_run(circuit, noise, list, options);
    ck_assert_uint_eq(reas_result_method(chain), REAS_METHOD_MPS);
    EXPECT_NEAR(sim_take_difference(alone, chain), 0, 1e-9);
    reas_noise_free(noise);
    reas_circuit_free(circuit);
    reas_text_release(&text);
}

TEST(bonds_wider_than_a_tile_of_a_product_are_exact_too) {
    reas_circuit *circuit = sim_circuit(
        12,
        "for int k in [1:7] { ry(k) q; for int i in [1:11] { rzz(1) q[i - 1], q[i]; sx q[i]; } }");
    const char *list = "Z5,X5 Y6,X0 Z11";
    reas_sim_options options = sim_options(REAS_METHOD_MPS, 1);
    options.cutoff = 0;
    EXPECT_NEAR(sim_take_difference(sim_run(circuit, NULL, list, options),
                                    sim_run(circuit, NULL, list, sim_options(0, 1))),
                0, 1e-11);
    reas_circuit_free(circuit);
}

TEST(a_bond_limit_keeps_the_largest_weights_and_reports_the_rest) {
    /* Two pairs across the middle bond, whose smaller weights are sin^2(0.5) and sin^2(0.1). */
    reas_circuit *circuit =
        sim_circuit(4, "rxx(1) q[0], q[1]; rxx(0.2) q[2], q[3]; swap q[1], q[2];"
                       "cz q[0], q[1]; cz q[2], q[3];");
    reas_sim_options options = sim_options(REAS_METHOD_MPS, 1);
    EXPECT_OK(reas_sim_options_set_bond_limit(&options, 2));
    reas_result *result = sim_run(circuit, NULL, "Z0,Z3", options);
    EXPECT_NEAR(reas_result_discarded_weight(result), pow(sin(0.1), 2), 1e-12);
    EXPECT_NEAR(result->values[0], cos(1), 1e-12);
    EXPECT_NEAR(result->values[1], 1, 1e-12);
    reas_result_free(result);

    options = sim_options(REAS_METHOD_MPS, 1);
    EXPECT_OK(reas_sim_options_set_cutoff(&options, 0.02));
    result = sim_run(circuit, NULL, "Z3", options);
    EXPECT_NEAR(reas_result_discarded_weight(result), pow(sin(0.1), 2), 1e-12);
    reas_result_free(result);
    reas_circuit_free(circuit);
}

TEST(a_twirl_gives_what_its_instances_give_as_circuits) {
    for (uint64_t seed = 0; seed < 24; seed += 2) {
        problem p = make_problem(seed, 3 + seed % 3, seed % 4 == 0, false);
        EXPECT_OK(reas_noise_add_hamiltonian(p.noise, REAS_NOISE_IDLE, NULL, 0, 0,
                                             (const char *[]){"Ya"}, (double[]){0.05}, 1, 0));
        p.options.count = 1;
        p.options.first = seed + 100;
        reas_circuit *instance = NULL;
        EXPECT_OK(reas_twirl_instance(p.twirl, p.options.first, &instance));
        EXPECT_NEAR(sim_take_difference(solve(&p), sim_run(instance, p.noise, p.list, p.options)),
                    0, 1e-12);
        reas_circuit_free(instance);
        free_problem(&p);
    }
}

TEST(without_noise_every_option_gives_the_values_of_the_circuit) {
    for (uint64_t seed = 0; seed < 14; seed++) {
        problem p = make_problem(seed, 3, 0, false);
        p.options.count = 1;
        for (uint32_t method = REAS_METHOD_STATEVECTOR; method <= REAS_METHOD_MPS; method++) {
            p.options.method = method;
            p.options.cutoff = 0;
            EXPECT_NEAR(sim_take_difference(sim_run(p.circuit, NULL, p.list, p.options),
                                            sim_run_twirl(p.twirl, NULL, p.list, p.options)),
                        0, 1e-11);
        }
        free_problem(&p);
    }
}

TEST(trajectories_of_instances_converge_to_the_average) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        problem p = make_problem(seed, 2 + seed / 6, seed % 3 == 0, true);
        p.options.count = 2000;
        reas_result *sampled = solve(&p);
        p.options.method = REAS_METHOD_AVERAGE;
        reas_result *exact = solve(&p);
        double mean[NUM_STRINGS], error[NUM_STRINGS];
        EXPECT_OK(reas_result_mean(sampled, mean, error, NUM_STRINGS));
        for (size_t i = 0; i < NUM_STRINGS; i++)
            EXPECT_NEAR(mean[i], exact->values[i], 4 * error[i] + 1e-12);
        reas_result_free(sampled);
        reas_result_free(exact);
        free_problem(&p);
    }
}

static char *take_json(reas_result *result) {
    uint64_t length = 0;
    EXPECT_OK(reas_result_to_json(result, NULL, 0, &length));
    char *text = malloc(length + 1);
    EXPECT_OK(reas_result_to_json(result, text, length + 1, &length));
    reas_result_free(result);
    return text;
}

TEST(threads_splits_and_files_change_no_bit) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        problem p = make_problem(seed, 2 + (uint32_t)seed, seed % 2, true);
        p.options.method = seed == 2 ? REAS_METHOD_MPS : REAS_METHOD_AUTO;
        p.options.shots = 7;
        p.options.trajectories = seed % 2 * 3;
        p.options.count = 13;
        char *whole = take_json(solve(&p));

        const uint64_t firsts[] = {6, 0, 5}, counts[] = {7, 5, 1};
        reas_result *pieces[3], *merged = NULL;
        for (size_t i = 0; i < 3; i++) {
            EXPECT_OK(reas_sim_options_set_instances(&p.options, firsts[i], counts[i]));
            EXPECT_OK(reas_sim_options_set_threads(&p.options, 4 - (uint32_t)i));
            char *text = take_json(solve(&p));
            EXPECT_OK(reas_result_from_json(text, strlen(text), &pieces[i]));
            free(text);
        }
        EXPECT_OK(reas_result_merge((const reas_result *const *)pieces, 3, &merged));
        char *joined = take_json(merged);
        EXPECT(strcmp(joined, whole) == 0, "seed %d: the pieces differ from the whole", (int)seed);
        for (size_t i = 0; i < 3; i++)
            reas_result_free(pieces[i]);
        free(joined);
        free(whole);
        free_problem(&p);
    }
}

TEST(a_wide_circuit_runs_as_its_separate_parts) {
    reas_text text = {0};
    for (int i = 0; i < 100; i++)
        reas_text_format(&text, "ry(%d * 0.01) q[%d]; cx q[%d], q[%d]; ", i, i, i, 299 - i);
    reas_circuit *circuit = sim_circuit(300, text.items);
    reas_result *result = sim_run(circuit, NULL, "Z50 Z280,X30 X269 Z150,X150,I",
                                  sim_options(REAS_METHOD_STATEVECTOR, 1));
    const double expected[] = {cos(0.5) * cos(0.19), sin(0.3), 0, 1};
    for (size_t i = 0; i < 4; i++)
        EXPECT_NEAR(result->values[i], expected[i], 1e-14);
    reas_result_free(result);
    reas_circuit_free(circuit);
    reas_text_release(&text);
}
