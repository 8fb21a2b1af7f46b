/* Each build of the kernels against a plain dense simulator, and against the baseline. */
#include "sim/result/result.h"
#include "sim/statevector/kernels/dispatch.h"
#include "support/dense.h"
#include "support/problem.h"

/* The eight-lane kernels, built for an instruction set that runs anywhere. */
#define UNROLLED
#define LANE_BITS 3
#define KERNELS test_eight_lanes
extern const reas_kernels KERNELS;
#include "sim/statevector/kernels/source.h"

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
        char list[SIM_LIST_SIZE];
        sim_random_strings(&random, n, SIM_NUM_STRINGS, list, sizeof list);

        double expected[SIM_NUM_STRINGS];
        const char *string = list;
        for (size_t k = 0; k < SIM_NUM_STRINGS; k++, string = strchr(string, ',') + 1)
            expected[k] = dense_expectation(state, n, string);
        reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
        for (uint32_t build = FIRST_BUILD; build <= LAST_BUILD; build++) {
            options.kernels = kernels_of(build);
            reas_result *result = options.kernels ? sim_run(circuit, NULL, list, options) : NULL;
            for (size_t k = 0; result && k < SIM_NUM_STRINGS; k++)
                EXPECT_NEAR(result->values[k], expected[k], 1e-12);
            reas_result_free(result);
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
