/* Targets: what they offer, what follows from their figures, and their format. */
#include "schedule/target.h"
#include "support/twirling.h"

#define QUBITS(...) (const uint32_t[]){__VA_ARGS__}, REAS_COUNT(((const uint32_t[]){__VA_ARGS__}))

static reas_target *example(void) {
    reas_target *target = NULL;
    EXPECT_OK(reas_target_new(3, &target));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_SX, NULL, 0, 3e-8, 2e-4));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_SX, QUBITS(1), 4e-8, NAN));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_CZ, QUBITS(1, 0), 7e-8, 4e-3));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_ECR, QUBITS(1, 2), 5e-7, 1));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_MEASURE, QUBITS(2), NAN, 0.02));
    EXPECT_OK(reas_target_set_range(target, REAS_GATE_RZZ, 0, 2));
    EXPECT_OK(reas_target_set_range(target, REAS_GATE_RX, -REAS_PI, INFINITY));
    EXPECT_OK(reas_target_set_lifetimes(target, 0, 1e-4, 5e-5));
    EXPECT_OK(reas_target_set_lifetimes(target, 1, 1e-4, NAN));
    EXPECT_OK(reas_target_set_figure(target, REAS_FIGURE_DT, 4e-9));
    return target;
}

/* Frees the target. */
static void expect_example(reas_target *target) {
    const struct {
        reas_op op;
        bool offered;
        double duration, chance;
    } cases[] = {{reas_op_gate(REAS_GATE_SX, 0, 0, 0), true, 3e-8, 3e-4},
                 {reas_op_gate(REAS_GATE_SX, 1, 0, 0), true, 4e-8, 0},
                 {reas_op_gate(REAS_GATE_SX, 3, 0, 0), false, 0, 0},
                 {reas_op_gate(REAS_GATE_CZ, 0, 1, 0), true, 7e-8, 5e-3},
                 {reas_op_gate(REAS_GATE_ECR, 1, 2, 0), true, 5e-7, 1},
                 {reas_op_gate(REAS_GATE_ECR, 2, 1, 0), false, 0, 0},
                 {reas_op_gate(REAS_GATE_MEASURE, 2, 0, 0), true, 0, 0.02},
                 {reas_op_gate(REAS_GATE_DELAY, 0, REAS_UNIT_DT, 5), false, 2e-8, 0}};
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        ck_assert((reas_target_offer(target, &cases[i].op) != NULL) == cases[i].offered);
        EXPECT_NEAR(reas_target_duration(target, &cases[i].op), cases[i].duration, 1e-20);
        EXPECT_NEAR(reas_target_error_chance(target, &cases[i].op), cases[i].chance, 1e-15);
    }
    EXPECT_NEAR(reas_target_decay_rate(target, 0), (1e4 + 4e4) / 4, 1e-9);
    EXPECT_NEAR(reas_target_decay_rate(target, 1), (1e4 + 1e4) / 4, 1e-9);
    EXPECT_NEAR(reas_target_decay_rate(target, 2), 0, 0);
    ck_assert(reas_target_positive_gates(target) == GATE_BIT(RZZ));
    reas_target_free(target);
}

TEST(a_target_its_copy_and_its_document_give_the_same_figures) {
    reas_target *target = example(), *copy = NULL, *read = NULL;
    char *text;
    JSON_OF(reas_target_to_json, target, text);
    EXPECT_OK(reas_target_copy(target, &copy));
    EXPECT_OK(reas_target_from_json(text, strlen(text), &read));
    expect_example(target);
    expect_example(copy);
    expect_example(read);
    free(text);
}

TEST(static_errors_follow_the_kind_of_coupler_until_they_are_set) {
    reas_target *target = example();
    double zz = 0, detuning = 0;
    EXPECT_OK(reas_target_static_errors(target, &zz, &detuning));
    ck_assert(zz == 5e3 && detuning == 1e4);
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_CZ, QUBITS(1, 0), 6e-7, NAN));
    EXPECT_OK(reas_target_set_figure(target, REAS_FIGURE_DETUNING, 0));
    EXPECT_OK(reas_target_static_errors(target, &zz, &detuning));
    ck_assert(zz == 5e4 && detuning == 0);
    reas_target_free(target);
}

TEST(a_symmetric_gate_has_its_figures_in_each_order_that_was_given) {
    reas_target *target = example();
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_CZ, QUBITS(0, 1), 9e-8, NAN));
    const reas_op forth = reas_op_gate(REAS_GATE_CZ, 0, 1, 0);
    const reas_op back = reas_op_gate(REAS_GATE_CZ, 1, 0, 0);
    ck_assert(reas_target_duration(target, &forth) == 9e-8);
    ck_assert(reas_target_duration(target, &back) == 7e-8);
    reas_target_free(target);
}

TEST(a_bad_document_is_refused_with_its_place) {
    static const char *const cases[][2] = {
        {"'dt': 0", "`dt` must be finite and above 0"},
        {"'alignment': 1.5", "whole number"},
        {"'t1': 1", "t1"},
        {"'gates': [{'gate': 'x', 'qubits': [2]}]", "gates[0]"},
        {"'gates': [{'gate': 'cz', 'qubits': [0]}]", "list of 2"},
        {"'gates': [{'gate': 'x'}, {'gate': 'x'}]", "listed twice"},
        {"'gates': [{'gate': 'x', 'error': 2}]", "from 0 to 1"},
        {"'gates': [{'gate': 'x', 'duration': -1}]", "at least 0"},
        {"'gates': [{'gate': 'delay'}]", "every target has"},
        {"'ranges': [{'gate': 'rzz', 'low': 0.1}]", "must hold 0 to"},
        {"'ranges': [{'gate': 'cz'}]", "ranges[0]"},
        {"'lifetimes': [{'qubit': 0, 't1': 1}, {'qubit': 0, 't2': 1}]", "listed twice"}};
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        char text[256];
        snprintf(text, sizeof text, "{'format': 'reas-target', 'version': 1, 'num_qubits': 2, %s}",
                 cases[i][0]);
        for (char *quote; (quote = strchr(text, '\''));)
            *quote = '"';
        reas_target *target = NULL;
        EXPECT_ERROR(reas_target_from_json(text, strlen(text), &target), REAS_ERROR_PARSE,
                     cases[i][1]);
    }
}
