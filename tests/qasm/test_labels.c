/* Named measurements and resets, and delays in stretches. */
#include "circuit/labels.h"
#include "support/qasm.h"

#define STRETCHES "qubit[2] q; stretch a; stretch b;"

TEST(sums_of_stretches_are_worked_out) {
    qasm_expect_same(
        STRETCHES "stretch c = a + b; duration d = 10dt; d += c * 2;"
                  "delay[d - b / 2 - 1us] q[0]; delay[-a] q[1]; delay[c - c + 3ns] q[0];",
        STRETCHES "delay[2*a + 1.5*b + 10dt - 1us] q[0]; delay[-1*a] q[1]; delay[3ns] q[0];");
    qasm_expect_same("qubit q; for int i in [1:2] { stretch a; delay[i * a] q; }",
                     "qubit q; stretch a; stretch a_1; delay[a] q; delay[2 * a_1] q;");
    qasm_expect_refused(STRETCHES "delay[a / b] q;", REAS_ERROR_UNSUPPORTED, "no length yet");
    qasm_expect_refused(STRETCHES "delay[a / 0] q;", REAS_ERROR_PARSE, "finite");
    qasm_expect_refused(STRETCHES "box { delay[a] q; }", REAS_ERROR_UNSUPPORTED, "barriers");
    qasm_expect_refused("qubit q; duration d; for int i in [0:16] { stretch a; d += a; }",
                        REAS_ERROR_LIMIT, "16 terms");
}

TEST(labels_are_built_by_calls_and_composed) {
    reas_circuit *first =
        qasm_read("qubit[2] q; bit[1] c; stretch a; reset_3 q[0]; delay[a] q[0];");
    reas_circuit *second = NULL, *both = NULL;
    uint32_t units[] = {REAS_UNIT_STRETCH, REAS_UNIT_NS};
    double factors[] = {2, 5};
    EXPECT_OK(reas_circuit_new(2, 1, &second));
    EXPECT_ERROR(reas_circuit_stretched_delay(second, 1, units, factors, 2), REAS_ERROR_ARGUMENT,
                 "stretch");
    EXPECT_OK(reas_circuit_add_stretch(second, "b"));
    EXPECT_OK(reas_circuit_stretched_delay(second, 1, units, factors, 2));
    EXPECT_OK(reas_circuit_named_measure(second, "measure_2", 1, 0));
    EXPECT_OK(reas_circuit_named_reset(second, "reset_2", 1));
    EXPECT_ERROR(reas_circuit_named_reset(second, "reset_ q", 1), REAS_ERROR_ARGUMENT, "letters");
    EXPECT_OK(reas_circuit_compose(first, second, NULL, 0, NULL, 0, &both));

    reas_circuit *wanted =
        qasm_read("qubit[2] q; bit[1] c; stretch a; stretch b; reset_3 q[0]; delay[a] q[0];"
                  "delay[2*b + 5ns] q[1]; c[0] = measure_2 q[1]; reset_2 q[1];");
    ck_assert(reas_circuit_equal(both, wanted));
    ck_assert_str_eq(reas_circuit_operation_name(both, 3), "measure_2");
    ck_assert_uint_eq(reas_circuit_num_delay_terms(both, 2), 2);
    EXPECT_OK(reas_circuit_delay_terms(both, 2, units, factors, 2));
    ck_assert_str_eq(reas_circuit_stretch_name(both, units[1] - REAS_UNIT_STRETCH), "b");
    EXPECT_ERROR(reas_circuit_to_qasm(both, 2, NULL, 0, &(uint64_t){0}), REAS_ERROR_UNSUPPORTED,
                 "no `reset_3`");
    reas_circuit_free(first), reas_circuit_free(second);
    reas_circuit_free(both), reas_circuit_free(wanted);
}
