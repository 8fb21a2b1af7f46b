#include "support/dense.h"
#include "support/qasm.h"

static reas_circuit *inverse_of(const reas_circuit *circuit) {
    reas_circuit *inverse = NULL;
    EXPECT_OK(reas_circuit_inverse(circuit, &inverse));
    return inverse;
}

static void expect_adjoint(const reas_circuit *circuit, const reas_circuit *inverse) {
    const size_t size = (size_t)1 << circuit->num_qubits;
    double complex *matrix = dense_unitary(circuit), *found = dense_unitary(inverse);
    double complex *adjoint = calloc(size * size, sizeof *adjoint);
    for (size_t row = 0; row < size; row++)
        for (size_t column = 0; column < size; column++)
            adjoint[row * size + column] = conj(matrix[column * size + row]);
    EXPECT_NEAR(dense_distance(found, adjoint, size * size), 0, 1e-12);
    free(adjoint);
    free(found);
    free(matrix);
}

TEST(the_inverse_of_a_random_circuit_is_its_adjoint) {
    reas_random random = test_random(31);
    for (unsigned trial = 0; trial < 200; trial++) {
        reas_circuit *circuit = dense_random_circuit(&random, 1 + trial % 4, 0, trial % 40);
        reas_circuit *inverse = inverse_of(circuit);
        expect_adjoint(circuit, inverse);
        reas_circuit_free(inverse);
        reas_circuit_free(circuit);
    }
}

static void expect_inverse(const char *text, const char *expected_text) {
    reas_circuit *circuit = qasm_read(text), *expected = qasm_read(expected_text);
    reas_circuit *inverse = inverse_of(circuit);
    EXPECT(reas_circuit_equal(inverse, expected), "%s", qasm_write(inverse, 3));
    reas_circuit_free(inverse);
    reas_circuit_free(expected);
    reas_circuit_free(circuit);
}

TEST(an_inverse_keeps_what_no_matrix_shows) {
    expect_inverse("sx $3; delay[2us] $3; barrier $1, $3; ecr $3, $1; rx(4) $1;",
                   "rx(-4) $1; ecr $3, $1; barrier $1, $3; delay[2us] $3; sxdg $3;");
    expect_inverse("bit[2] c; if (c == 2) iswap $0, $1; if (c[0]) rz(1) $0; s $0;",
                   "bit[2] c; sdg $0; if (c[0]) rz(-1) $0;"
                   "if (c == 2) { z $0; iswap $0, $1; z $0; }");
    expect_inverse("input float a; input float b; rx(a + b) $0; rzz(-b) $0, $1;",
                   "input float a; input float b; rzz(b) $0, $1; rx(-(a + b)) $0;");
    expect_inverse("qubit[2] q;", "qubit[2] q;");
}

TEST(a_symbolic_inverse_is_the_adjoint_at_any_values) {
    reas_circuit *circuit = qasm_read("input float a; input float b; qubit[2] q;"
                                      "u3(a, -b, a * b) q[0]; cp(sin(a)) q[1], q[0];");
    reas_circuit *inverse = inverse_of(circuit);
    reas_random random = test_random(32);
    for (unsigned trial = 0; trial < 10; trial++) {
        const double values[] = {9 * reas_random_uniform(&random), -reas_random_uniform(&random)};
        reas_circuit *bound = NULL, *bound_inverse = NULL;
        EXPECT_OK(reas_circuit_bind(circuit, values, 2, &bound));
        EXPECT_OK(reas_circuit_bind(inverse, values, 2, &bound_inverse));
        expect_adjoint(bound, bound_inverse);
        reas_circuit_free(bound_inverse);
        reas_circuit_free(bound);
    }
    reas_circuit_free(inverse);
    reas_circuit_free(circuit);
}

TEST(inverting_again_and_again_does_not_deepen_an_angle) {
    reas_circuit *original = qasm_read("input float a; rx(2 * a) $0; sx $0;");
    reas_circuit *circuit = inverse_of(original);
    for (unsigned inversions = 1; inversions < 4 * REAS_MAX_NESTING; inversions++) {
        reas_circuit *inverse = inverse_of(circuit);
        reas_circuit_free(circuit);
        circuit = inverse;
    }
    ck_assert(reas_circuit_equal(circuit, original));
    reas_circuit_free(circuit);
    reas_circuit_free(original);
}

TEST(measurements_and_resets_have_no_inverse) {
    reas_circuit *measuring = qasm_read("bit c; h $0; x $2; c = measure $2;");
    reas_circuit *resetting = qasm_read("reset $1; h $0;"), *inverse = NULL;
    EXPECT_ERROR(reas_circuit_inverse(measuring, &inverse), REAS_ERROR_UNSUPPORTED,
                 "operation 2, `measure` on qubit 2");
    EXPECT_ERROR(reas_circuit_inverse(resetting, &inverse), REAS_ERROR_UNSUPPORTED,
                 "operation 0, `reset` on qubit 1");
    ck_assert_ptr_null(inverse);
    reas_circuit_free(resetting);
    reas_circuit_free(measuring);
}

TEST(an_inverse_past_the_limit_is_refused) {
    /* Zeroed operations are identities, and take no memory until they are written. */
    reas_circuit *circuit = qasm_read("qubit[2] q;"), *inverse = NULL;
    EXPECT_OK(REAS_NEW(circuit->ops.items, REAS_MAX_OPERATIONS));
    circuit->ops.count = circuit->ops.capacity = REAS_MAX_OPERATIONS;
    circuit->ops.items[0] = reas_op_gate(REAS_GATE_ISWAP, 0, 1, 0);
    EXPECT_ERROR(reas_circuit_inverse(circuit, &inverse), REAS_ERROR_LIMIT, "50 million");
    reas_circuit_free(circuit);
}
