#include "support/dense.h"
#include "support/qasm.h"

/* The numbers below `count`, in a random order. */
static void shuffle(reas_random *random, uint32_t *places, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t other = test_below(random, i + 1);
        places[i] = i;
        places[i] = places[other];
        places[other] = i;
    }
}

static size_t gather_bits(size_t bits, const uint32_t *places, uint32_t count) {
    size_t gathered = 0;
    for (uint32_t i = 0; i < count; i++)
        gathered |= (bits >> places[i] & 1) << i;
    return gathered;
}

TEST(composed_random_circuits_multiply_their_matrices) {
    enum { WIDTH = 4, SIZE = 1 << WIDTH };
    reas_random random = test_random(33);
    for (unsigned trial = 0; trial < 100; trial++) {
        const uint32_t width = 1 + trial % WIDTH;
        uint32_t places[WIDTH];
        shuffle(&random, places, WIDTH);
        reas_circuit *first = dense_random_circuit(&random, WIDTH, 0, 12), *both = NULL;
        reas_circuit *second = dense_random_circuit(&random, width, 0, 12);
        EXPECT_OK(reas_circuit_compose(first, second, places, width, NULL, 0, &both));
        double complex *a = dense_unitary(first), *b = dense_unitary(second);
        double complex *found = dense_unitary(both), product[SIZE * SIZE] = {0};
        for (size_t row = 0; row < SIZE; row++)
            for (size_t k = 0; k < SIZE; k++) {
                if (gather_bits(row ^ k, places + width, WIDTH - width))
                    continue;
                const double complex entry =
                    b[gather_bits(k, places, width) << width | gather_bits(row, places, width)];
                for (size_t column = 0; column < SIZE; column++)
                    product[column * SIZE + row] += entry * a[column * SIZE + k];
            }
        EXPECT_NEAR(dense_distance(found, product, REAS_COUNT(product)), 0, 1e-12);
        free(a), free(b), free(found);
        reas_circuit_free(both), reas_circuit_free(second), reas_circuit_free(first);
    }
}

static reas_status compose_texts(const char *first_text, const char *second_text,
                                 const uint32_t *qubits, uint32_t num_qubits,
                                 const uint32_t *clbits, uint32_t num_clbits, reas_circuit **out) {
    reas_circuit *first = qasm_read(first_text), *second = qasm_read(second_text);
    const reas_status status =
        reas_circuit_compose(first, second, qubits, num_qubits, clbits, num_clbits, out);
    reas_circuit_free(second);
    reas_circuit_free(first);
    return status;
}

/* Frees `circuit`. */
static void expect_text(reas_circuit *circuit, const char *text) {
    reas_circuit *expected = qasm_read(text);
    EXPECT(reas_circuit_equal(circuit, expected), "%s", qasm_write(circuit, 3));
    reas_circuit_free(expected);
    reas_circuit_free(circuit);
}

TEST(every_kind_of_operation_moves_to_its_place) {
    reas_circuit *both = NULL;
    EXPECT_OK(compose_texts("qubit[4] q; bit[3] c; barrier q;",
                            "qubit[2] r; bit[2] d; delay[3ns] r[0]; barrier; reset r[1];"
                            "d = measure r; if (d == 2 || !d[1]) x r[0];",
                            (uint32_t[]){3, 0}, 2, (uint32_t[]){1, 2}, 2, &both));
    expect_text(both, "qubit[4] q; bit[3] c; barrier q; delay[3ns] q[3]; barrier q[3], q[0];"
                      "reset q[0]; c[1:2] = measure q[{3, 0}]; if (c[1:2] == 2 || !c[2]) x q[3];");
}

TEST(parameters_merge_by_name) {
    reas_circuit *both = NULL;
    EXPECT_OK(compose_texts("input float a; input float b; rx(a * b) $0;",
                            "input float c; input float unused; input float a; ry(cos(c) - a) $0;",
                            NULL, 0, NULL, 0, &both));
    expect_text(both, "input float a; input float b; input float c; input float unused;"
                      "rx(a * b) $0; ry(cos(c) - a) $0;");
}

TEST(physical_qubits_keep_their_numbers) {
    reas_circuit *both = NULL;
    EXPECT_OK(compose_texts("x $1;", "cz $5, $0;", NULL, 0, NULL, 0, &both));
    expect_text(both, "x $1; cz $5, $0;");
    EXPECT_OK(compose_texts("x $5;", "qubit[2] q; cz q[0], q[1];", (uint32_t[]){4, 2}, 2, NULL, 0,
                            &both));
    expect_text(both, "x $5; cz $4, $2;");
    EXPECT_OK(compose_texts("qubit[3] q;", "x $2;", NULL, 0, NULL, 0, &both));
    expect_text(both, "qubit[3] q; x q[2];");
}

/* `x` under a comparison of all of its `width` bits. */
static reas_circuit *conditioned_gate(uint32_t width, reas_condition_kind kind, uint64_t value) {
    reas_circuit *circuit = NULL;
    uint32_t condition = 0;
    EXPECT_OK(reas_circuit_new(1, width, &circuit));
    EXPECT_OK(reas_circuit_append(circuit, "x", &(uint32_t){0}, 1, NULL, 0));
    EXPECT_OK(reas_circuit_add_condition(circuit, kind, 0, width, value, &condition));
    EXPECT_OK(reas_circuit_branch(circuit, condition, 0, 1));
    return circuit;
}

TEST(a_comparison_holds_on_bits_that_land_apart) {
    enum { BITS = 6 };
    reas_random random = test_random(34);
    reas_circuit *first = qasm_read("qubit q; bit[4] a; bit[2] b;");
    for (unsigned trial = 0; trial < 1200; trial++) {
        const reas_condition_kind kind = trial % REAS_IF_NOT;
        const uint32_t width = 1 + test_below(&random, BITS);
        const uint64_t value = test_below(&random, (1U << width) + 3);
        uint32_t places[BITS] = {0, 1, 2, 3, 4, 5};
        if (test_below(&random, 4))
            shuffle(&random, places, BITS);
        reas_circuit *second = conditioned_gate(width, kind, value), *both = NULL;
        EXPECT_OK(reas_circuit_compose(first, second, NULL, 0, places, width, &both));
        /* Through text, which can only name bits of one register at a time. */
        char *text = qasm_write(both, 3);
        reas_circuit *reread = qasm_read(text);
        for (uint64_t bits = 0; bits < 1U << BITS; bits++) {
            const uint64_t seen = gather_bits(bits, places, width);
            const bool holds[] = {seen == value, seen != value,  (seen < value),
                                  seen <= value, (seen > value), seen >= value};
            EXPECT(reas_condition_holds(reread, reread->ops.items[0].condition, &bits) ==
                       holds[kind],
                   "%s", text);
        }
        free(text);
        reas_circuit_free(reread), reas_circuit_free(both), reas_circuit_free(second);
    }
    reas_circuit_free(first);
}

TEST(a_comparison_of_more_than_64_bits_can_be_split) {
    reas_circuit *first = qasm_read("qubit q; bit[64] a; bit[6] b;"), *both = NULL;
    reas_circuit *second = conditioned_gate(70, REAS_IF_EQUAL, 5);
    EXPECT_OK(reas_circuit_compose(first, second, NULL, 0, NULL, 0, &both));
    expect_text(both, "qubit q; bit[64] a; bit[6] b; if (b == 0 && a == 5) x q;");
    reas_circuit_free(second);
    reas_circuit_free(first);
}

TEST(wrong_places_are_refused) {
    const char *small = "qubit[2] q; bit[2] c;", *large = "qubit[3] q; bit[3] c;";
    reas_circuit *both = NULL;
    EXPECT_ERROR(compose_texts(small, large, NULL, 0, NULL, 0, &both), REAS_ERROR_ARGUMENT,
                 "has 3 qubits, and the first only 2");
    EXPECT_ERROR(compose_texts("qubit[2] q;", small, NULL, 0, NULL, 0, &both), REAS_ERROR_ARGUMENT,
                 "has 2 classical bits, and the first only 0");
    EXPECT_ERROR(compose_texts(large, small, (uint32_t[]){1}, 1, NULL, 0, &both),
                 REAS_ERROR_ARGUMENT, "the list for them has 1");
    EXPECT_ERROR(compose_texts(large, small, (uint32_t[]){1, 3}, 2, NULL, 0, &both),
                 REAS_ERROR_ARGUMENT, "qubit 3 is out of range");
    EXPECT_ERROR(compose_texts(large, small, NULL, 0, (uint32_t[]){2, 2}, 2, &both),
                 REAS_ERROR_ARGUMENT, "classical bit 2 is in the list twice");
    ck_assert_ptr_null(both);
}

TEST(a_composition_past_a_limit_is_refused) {
    enum { BITS = 2 * REAS_MAX_NESTING };
    uint32_t reversed[BITS];
    for (uint32_t i = 0; i < BITS; i++)
        reversed[i] = BITS - 1 - i;
    reas_circuit *wide = conditioned_gate(BITS, REAS_IF_EQUAL, 1), *both = NULL;
    EXPECT_ERROR(reas_circuit_compose(wide, wide, NULL, 0, reversed, BITS, &both), REAS_ERROR_LIMIT,
                 "operation 0 of the second circuit: a condition's nesting");
    /* The count is checked before any operation is read, so none need be there. */
    wide->ops.count = REAS_MAX_OPERATIONS / 2 + 1;
    EXPECT_ERROR(reas_circuit_compose(wide, wide, NULL, 0, NULL, 0, &both), REAS_ERROR_LIMIT,
                 "50 million");
    reas_circuit_free(wide);
}
