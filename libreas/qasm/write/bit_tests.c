#include "qasm/write/bit_tests.h"

static void write_bit_is(uint32_t bit, bool value, const bool *is_measured, reas_text *text) {
    if (is_measured[bit])
        reas_text_format(text, "b[%u] == %d", bit, value);
    else
        reas_text_add(text, value ? "false" : "true");
}

static bool digit(uint64_t value, uint32_t place) {
    return place < 64 && value >> place & 1;
}

static void write_equal(const reas_condition *test, const bool *is_measured, reas_text *text) {
    for (uint32_t place = 0; place < test->right; place++) {
        reas_text_add(text, place ? " && " : "");
        write_bit_is(test->left + place, digit(test->value, place), is_measured, text);
    }
}

/* The highest bit decides, unless it equals the value's. */
static void write_below(const reas_condition *test, bool or_equal, const bool *is_measured,
                        reas_text *text) {
    for (uint32_t place = test->right; place-- > 0;) {
        write_bit_is(test->left + place, false, is_measured, text);
        reas_text_add(text, digit(test->value, place) ? " || (" : " && (");
    }
    reas_text_add(text, or_equal ? "true" : "false");
    for (uint32_t place = 0; place < test->right; place++)
        reas_text_add(text, ")");
}

static void write_comparison(const reas_condition *test, const bool *is_measured, reas_text *text) {
    const reas_condition_kind kind = test->kind;
    const bool is_equality = kind == REAS_IF_EQUAL || kind == REAS_IF_NOT_EQUAL;
    const bool negated =
        kind == REAS_IF_NOT_EQUAL || kind == REAS_IF_GREATER || kind == REAS_IF_GREATER_EQUAL;
    reas_text_add(text, negated ? "!(" : "");
    if (test->right < 64 && test->value >> test->right)
        reas_text_add(text, is_equality ? "false" : "true");
    else if (is_equality)
        write_equal(test, is_measured, text);
    else
        write_below(test, kind == REAS_IF_LESS_EQUAL || kind == REAS_IF_GREATER, is_measured, text);
    reas_text_add(text, negated ? ")" : "");
}

void reas_write_bit_tests(const reas_circuit *circuit, uint32_t number, const bool *is_measured,
                          reas_text *text) {
    static const char *const connectives[] = {
        [REAS_IF_AND] = " && ", [REAS_IF_OR] = " || ", [REAS_IF_XOR] = " != "};
    const reas_condition *condition = &circuit->conditions.items[number - 1];
    reas_text_add(text, "(");
    if (reas_is_comparison(condition->kind)) {
        write_comparison(condition, is_measured, text);
    } else if (condition->kind == REAS_IF_NOT) {
        reas_text_add(text, "!");
        reas_write_bit_tests(circuit, condition->left, is_measured, text);
    } else {
        reas_write_bit_tests(circuit, condition->left, is_measured, text);
        reas_text_add(text, connectives[condition->kind]);
        reas_write_bit_tests(circuit, condition->right, is_measured, text);
    }
    reas_text_add(text, ")");
}
