#include "qasm/read/truth.h"

static reas_status combine_tests(qasm_reader *reader, reas_condition_kind kind, qasm_value *left,
                                 uint32_t right) {
    const reas_condition test = {.kind = (uint16_t)kind, .left = left->condition, .right = right};
    return reas_circuit_push_condition(reader->circuit, test, &left->condition);
}

reas_status reas_qasm_not(qasm_reader *reader, qasm_value *value) {
    if (value->type == VALUE_TEST)
        return combine_tests(reader, REAS_IF_NOT, value, 0);
    *value = qasm_integer(!value->integer);
    return REAS_OK;
}

reas_status reas_qasm_connect(qasm_reader *reader, reas_condition_kind kind, qasm_value *left,
                              qasm_value right) {
    if (left->type == VALUE_TEST && right.type == VALUE_TEST)
        return combine_tests(reader, kind, left, right.condition);
    /* One side is known, so the result is the other side, its negation, or a constant. */
    const bool known = left->type == VALUE_TEST ? right.integer : left->integer;
    if (left->type != VALUE_TEST)
        *left = right.type == VALUE_TEST ? right : qasm_integer(right.integer != 0);
    if (kind == REAS_IF_XOR)
        return known ? reas_qasm_not(reader, left) : REAS_OK;
    if (known == (kind == REAS_IF_OR))
        *left = qasm_integer(known);
    return REAS_OK;
}

reas_status reas_qasm_choose(qasm_reader *reader, qasm_value test, qasm_value chosen,
                             qasm_value *other) {
    REAS_TRY(reas_qasm_connect(reader, REAS_IF_AND, &chosen, test));
    REAS_TRY(reas_qasm_not(reader, &test));
    REAS_TRY(reas_qasm_connect(reader, REAS_IF_AND, other, test));
    return reas_qasm_connect(reader, REAS_IF_OR, other, chosen);
}
