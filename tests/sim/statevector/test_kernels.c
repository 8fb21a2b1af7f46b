/* Each build of the kernels against a plain dense simulator, and against the baseline. */
#include <stdio.h>

#include "sim/result/result.h"
#include "sim/statevector/kernels/dispatch.h"
#include "support/dense.h"
#include "support/problem.h"
#include "support/wide_kernels.h"

/* The builds from REAS_VECTORS_SCALAR on, and then the wide one. NULL if it cannot run here. */
enum { FIRST_BUILD = REAS_VECTORS_SCALAR, LAST_BUILD = REAS_VECTORS_AVX512 + 1 };

static const reas_kernels *kernels_of(uint32_t build) {
    return build == LAST_BUILD ? &test_wide_kernels : reas_kernels_find(build);
}

static const double TOLERANCES[] = {
    [REAS_PRECISION_DOUBLE] = 1e-12, [REAS_PRECISION_SINGLE] = 3e-6};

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
        char list[SIM_LIST_SIZE];
        sim_random_strings(&random, n, SIM_NUM_STRINGS, list, sizeof list);

        double expected[SIM_NUM_STRINGS];
        const char *string = list;
        for (size_t k = 0; k < SIM_NUM_STRINGS; k++, string = strchr(string, ',') + 1)
            expected[k] = dense_expectation(state, n, string);
        reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
        for (uint32_t build = FIRST_BUILD; build <= LAST_BUILD; build++) {
            options.kernels = kernels_of(build);
            for (uint32_t precision = 0; options.kernels && precision < REAS_COUNT(TOLERANCES);
                 precision++) {
                EXPECT_OK(reas_sim_options_set_precision(&options, precision));
                reas_result *result = sim_run(circuit, NULL, list, options);
                for (size_t k = 0; k < SIM_NUM_STRINGS; k++)
                    EXPECT_NEAR(result->values[k], expected[k], TOLERANCES[precision]);
                reas_result_free(result);
            }
        }
        free(state);
        reas_circuit_free(circuit);
    }
}

TEST(every_vector_build_equals_the_baseline) {
    if (!kernels_of(REAS_VECTORS_AVX2))
        test_skip(TEST_LACKS_PROCESSOR, "this processor cannot run the AVX2 build");
    if (!kernels_of(REAS_VECTORS_AVX512))
        test_skip(TEST_LACKS_PROCESSOR, "this processor cannot run the AVX-512 build");
    static const uint32_t sizes[] = {2, 2, 3, 4, 6, 8, 15};
    for (size_t i = 0; i < REAS_COUNT(sizes); i++) {
        sim_problem p = sim_problem_make(i, sizes[i], i % 2, sizes[i] < 15);
        for (uint32_t method = REAS_METHOD_STATEVECTOR; method <= REAS_METHOD_MPS; method++)
            for (uint32_t build = FIRST_BUILD; build <= LAST_BUILD; build++) {
                if (!kernels_of(build) || (method != REAS_METHOD_STATEVECTOR && sizes[i] > 3))
                    continue;
                p.options.method = method;
                p.options.cutoff = 0;
                EXPECT_OK(reas_sim_options_set_vectors(&p.options, REAS_VECTORS_BASELINE));
                reas_result *baseline = sim_problem_solve(&p);
                p.options.kernels = kernels_of(build);
                EXPECT_NEAR(sim_take_difference(baseline, sim_problem_solve(&p)), 0, 1e-12);
            }
        sim_problem_free(&p);
    }
}

/* The problems have channels, a measurement and a reset in the middle, and a reduced state. */
TEST(single_precision_takes_the_trajectories_and_shots_of_double) {
    static const uint32_t sizes[] = {2, 2, 3, 4, 6, 8, 15};
    for (size_t i = 0; i < REAS_COUNT(sizes); i++) {
        sim_problem p = sim_problem_make(i, sizes[i], i % 2, true);
        p.options.shots = 20;
        p.options.trajectories = sizes[i] < 8 ? 4 : 1;
        reas_result *expected = sim_problem_solve(&p);
        EXPECT_OK(reas_sim_options_set_precision(&p.options, REAS_PRECISION_SINGLE));
        for (uint32_t build = FIRST_BUILD; build <= LAST_BUILD; build++) {
            p.options.kernels = kernels_of(build);
            if (!p.options.kernels)
                continue;
            reas_result *single = sim_problem_solve(&p);
            for (size_t row = 0; row < single->rows; row++) {
                const reas_histogram *counts = &single->counts->circuits[row];
                for (size_t k = 0; k < counts->outcomes.count; k++)
                    EXPECT_NEAR(sim_frequency(single, counts->outcomes.items[k]),
                                sim_frequency(expected, counts->outcomes.items[k]), 0);
            }
            const double difference = sim_difference(single, expected);
            EXPECT_NEAR(difference, 0, TOLERANCES[REAS_PRECISION_SINGLE]);
            EXPECT(difference > 1e-10, "%u qubits ran in double precision", sizes[i]);
            reas_result_free(single);
        }
        reas_result_free(expected);
        sim_problem_free(&p);
    }
}

/* Runs the same rotation on each qubit, links that leave Z alone, and Hadamard gates. The product
 * of all X, whose light cone is the whole circuit, is then the product of the cosines. */
static uint32_t expect_cosines(uint32_t n, double angle, reas_sim_options options) {
    reas_circuit *circuit = sim_circuit(n, "");
    char all[128] = "";
    for (uint32_t qubit = 0; qubit < n; qubit++)
        EXPECT_OK(reas_circuit_push(circuit, reas_op_gate(REAS_GATE_RY, qubit, 0, angle)));
    for (uint32_t qubit = 1; qubit < n; qubit++)
        EXPECT_OK(reas_circuit_push(circuit, reas_op_gate(REAS_GATE_RZZ, qubit - 1, qubit, 1)));
    for (uint32_t qubit = 0; qubit < n; qubit++) {
        EXPECT_OK(reas_circuit_push(circuit, reas_op_gate(REAS_GATE_H, qubit, 0, 0)));
        snprintf(all + strlen(all), sizeof all - strlen(all), "X%u ", qubit);
    }
    reas_result *result = sim_run(circuit, NULL, all, options);
    const uint32_t method = result->method;
    EXPECT_NEAR(sim_take_mean(result, 0), pow(cos(angle), n), TOLERANCES[REAS_PRECISION_SINGLE]);
    reas_circuit_free(circuit);
    return method;
}

TEST(steep_and_tiny_rotations_stay_within_the_range_of_single_precision) {
    static const double tangents[] = {1e-50, 1e-3, 15.9, 16.1, 9999};
    reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
    EXPECT_OK(reas_sim_options_set_precision(&options, REAS_PRECISION_SINGLE));
    for (size_t i = 0; i < REAS_COUNT(tangents); i++)
        expect_cosines(16, 2 * atan(tangents[i]), options);
}

TEST(the_memory_limit_counts_eight_bytes_an_amplitude_in_single_precision) {
    enum { QUBITS = 19 };
    for (uint64_t bytes = 8; bytes <= 10; bytes += 2)
        for (uint32_t precision = 0; precision < REAS_COUNT(TOLERANCES); precision++) {
            reas_sim_options options = sim_options(REAS_METHOD_AUTO, 1);
            EXPECT_OK(reas_sim_options_set_precision(&options, precision));
            EXPECT_OK(reas_sim_options_set_memory_limit(&options, bytes << QUBITS));
            const uint32_t method = expect_cosines(QUBITS, 0.2, options);
            const bool fits = precision == REAS_PRECISION_SINGLE && bytes > 8;
            EXPECT(method == (fits ? REAS_METHOD_STATEVECTOR : REAS_METHOD_MPS), "method %u ran",
                   method);
        }
}

/* A rounded matrix makes the same error each time, so in the worst case errors add up. */
TEST(single_precision_loses_no_more_than_its_stated_error_for_each_gate) {
    enum { STEPS = 2000 };
    reas_circuit *circuit = sim_circuit(3, "");
    for (uint32_t step = 0; step < STEPS; step++) {
        EXPECT_OK(reas_circuit_push(circuit, reas_op_gate(REAS_GATE_RX, step % 3, 0, 0.3)));
        EXPECT_OK(
            reas_circuit_push(circuit, reas_op_gate(REAS_GATE_RZZ, step % 2, step % 2 + 1, 0.2)));
    }
    const char *list = "Z0,Z1,Y2,X0 X1";
    reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
    reas_result *expected = sim_run(circuit, NULL, list, options);
    EXPECT_OK(reas_sim_options_set_precision(&options, REAS_PRECISION_SINGLE));
    EXPECT_NEAR(sim_take_difference(expected, sim_run(circuit, NULL, list, options)), 0,
                5e-8 * 2 * STEPS);
    reas_circuit_free(circuit);
}

/* Layers whose errors reach every qubit, with a rare Pauli error now and then. */
static sim_problem wide_problem(uint32_t n, uint32_t reached) {
    reas_random random = test_random(n);
    sim_problem p = {.circuit = dense_random_circuit(&random, n, 0, 12),
                     .options = sim_options(REAS_METHOD_STATEVECTOR, 75)};
    char spread[64] = "";
    for (uint32_t qubit = 0; qubit < reached; qubit++)
        snprintf(spread + 3 * qubit, 4, "%c%u ", "XYZ"[qubit % 3], qubit % 10);
    for (uint32_t k = 0; k < 3 * n; k++)
        EXPECT_OK(
            reas_circuit_push(p.circuit, reas_op_gate(REAS_GATE_RZX, 0, 1 + k % (n - 1), 0.7)));
    EXPECT_OK(reas_noise_new(n, 0, &p.noise));
    EXPECT_OK(reas_noise_add_hamiltonian(p.noise, REAS_GATE_RZX, NULL, 0, 0,
                                         (const char *[]){spread, "Za"}, (double[]){0.2, 0.1}, 2,
                                         0));
    EXPECT_OK(reas_noise_add_channel(p.noise, REAS_GATE_X, NULL, 0, 0, REAS_CHANNEL_DEPOLARIZING,
                                     NULL, (double[]){0.02}, 1));
    EXPECT_OK(reas_twirl_new(p.circuit, NULL, n, &p.twirl));
    sim_random_strings(&random, n, SIM_NUM_STRINGS, p.list, sizeof p.list);
    return p;
}

TEST(instances_that_share_wide_gates_equal_chains_and_do_not_depend_on_their_company) {
    static const uint32_t sizes[][2] = {{3, 3}, {4, 4}, {5, 4}, {5, 5}};
    for (size_t i = 0; i < REAS_COUNT(sizes); i++) {
        sim_problem p = wide_problem(sizes[i][0], sizes[i][1]);
        sim_problem chain = p;
        chain.options.method = REAS_METHOD_MPS;
        chain.options.cutoff = 0;
        reas_result *expected = sim_problem_solve(&chain);
        for (uint32_t build = FIRST_BUILD; build <= LAST_BUILD; build++) {
            p.options.kernels = kernels_of(build);
            for (uint32_t precision = 0; p.options.kernels && precision < REAS_COUNT(TOLERANCES);
                 precision++) {
                p.options.precision = precision;
                reas_result *together = sim_problem_solve(&p);
                EXPECT_NEAR(sim_difference(together, expected), 0, TOLERANCES[precision]);
                sim_problem few = p;
                EXPECT_OK(
                    reas_sim_options_set_instances(&few.options, 0, 1 + (build + precision) % 3));
                reas_result *apart = sim_problem_solve(&few);
                for (size_t k = 0; k < apart->rows * SIM_NUM_STRINGS; k++)
                    EXPECT_NEAR(apart->values[k], together->values[k], 0);
                reas_result_free(apart);
                reas_result_free(together);
            }
        }
        reas_result_free(expected);
        sim_problem_free(&p);
    }
}

/* Such a circuit has its layers fused across, into larger tables. */
TEST(a_deep_circuit_that_repeats_itself_equals_its_chain) {
    reas_circuit *circuit = sim_circuit(2, "");
    for (uint32_t layer = 0; layer < 900; layer++)
        EXPECT_OK(reas_circuit_push(
            circuit, reas_op_gate(layer % 3 ? REAS_GATE_RYZ : REAS_GATE_RZY, 0, 1, -M_PI_4)));
    sim_problem p = {.circuit = circuit, .list = "Z1,X0 Y1,"};
    EXPECT_OK(reas_noise_load(REFERENCE "deep.noise.json", &p.noise));
    EXPECT_OK(reas_twirl_new(circuit, NULL, 1, &p.twirl));
    p.options = sim_options(REAS_METHOD_MPS, 2);
    p.options.cutoff = 0;
    reas_result *expected = sim_problem_solve(&p);
    p.options = sim_options(REAS_METHOD_STATEVECTOR, 20);
    reas_result *result = sim_problem_solve(&p);
    for (size_t k = 0; k < expected->rows * expected->num_observables; k++)
        EXPECT_NEAR(result->values[k], expected->values[k], 1e-11);
    reas_result_free(result);
    reas_result_free(expected);
    sim_problem_free(&p);
}
