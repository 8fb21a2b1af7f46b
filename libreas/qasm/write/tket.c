#include "qasm/write/tket.h"

#include "qasm/write/writer.h"

static const char *name_of(reas_gate gate) {
    return gate == REAS_GATE_RYY     ? "yyphase"
           : gate == REAS_GATE_ISWAP ? "iswapmax"
                                     : reas_gates[gate].name;
}

/* pytket compares a whole register with a number, or tests one bit for a value. */
static reas_status write_test(const reas_qasm_writer *writer, const reas_circuit *circuit,
                              const reas_condition *test, reas_text *text) {
    static const char *const signs[] = {"==", "!=", "<", "<=", ">", ">="};
    if (reas_is_comparison(test->kind)) {
        const uint32_t number = reas_circuit_register_of(circuit, test->left);
        const reas_register *bits = &circuit->registers.items[number];
        const char *name = reas_qasm_register_identifier(writer, number);
        const bool is_equality = test->kind == REAS_IF_EQUAL || test->kind == REAS_IF_NOT_EQUAL;
        if (test->right == 1 && is_equality && test->value <= 1) {
            reas_text_format(text, "if (%s[%u] == %d) ", name, test->left - bits->first,
                             (test->value == 1) == (test->kind == REAS_IF_EQUAL));
            return REAS_OK;
        }
        /* pytket takes "below 0" and "above the largest value" for ranges that wrap around. */
        const uint64_t largest = test->right < 64 ? (UINT64_C(1) << test->right) - 1 : UINT64_MAX;
        const bool never_holds = (test->kind == REAS_IF_LESS && test->value == 0) ||
                                 (test->kind == REAS_IF_GREATER && test->value == largest);
        if (test->right == bits->size && test->value <= largest && !never_holds) {
            reas_text_format(text, "if (%s %s %" PRIu64 ") ", name, signs[test->kind], test->value);
            return REAS_OK;
        }
    }
    return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                     "a condition for pytket is one test, of one bit or of a whole register "
                     "against a value in its range");
}

static reas_status write_program(const reas_qasm_writer *writer, const reas_circuit *circuit,
                                 reas_text *text) {
    REAS_TRY(reas_qasm_write_header(writer, text));
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (op->symbolic)
            return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                             "pytket's OpenQASM 2 has no parameters: bind them first");
        if (op->condition)
            REAS_TRY(
                write_test(writer, circuit, &circuit->conditions.items[op->condition - 1], text));
        REAS_TRY(reas_qasm_write_call(writer, name_of(op->gate), op, text));
    }
    return REAS_OK;
}

reas_status reas_write_tket(const reas_circuit *circuit, reas_text *text) {
    const bool has_delay = reas_circuit_count(circuit, REAS_GATE_DELAY) > 0;
    reas_qasm_writer *writer;
    REAS_TRY(reas_qasm_writer_new(circuit, 2, (uint64_t)has_delay << REAS_GATE_DELAY, &writer));
    const reas_status status = write_program(writer, circuit, text);
    reas_qasm_writer_free(writer);
    return status;
}
