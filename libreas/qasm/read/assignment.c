#include "qasm/read/assignment.h"

#include "qasm/read/clbits.h"
#include "qasm/read/convert.h"
#include "qasm/read/expect.h"
#include "qasm/read/expression.h"
#include "qasm/read/members.h"
#include "qasm/read/operator.h"
#include "qasm/read/refusal.h"
#include "qasm/read/scope.h"

/* Reads `= value` or `+= value` and the like, into `*value`, which holds the old one. */
static reas_status read_new_value(qasm_reader *reader, qasm_value *value) {
    if (qasm_accept(reader, '='))
        return reas_qasm_expression(reader, value);
    if (reader->lexer.token != TOKEN_UPDATE)
        return qasm_unexpected(reader, "`=`");
    const int token = (int)reader->lexer.integer;
    qasm_value right;
    reas_lexer_advance(&reader->lexer);
    REAS_TRY(reas_qasm_expression(reader, &right));
    return reas_qasm_binary(reader, token, value, &right);
}

static reas_status assign_to_register(qasm_reader *reader, qasm_value *bits) {
    const reas_lexer before = reader->lexer;
    if (qasm_accept(reader, '=') && reas_qasm_at_measurement(reader))
        return reas_qasm_measure(reader, bits);
    reader->lexer = before;
    qasm_value value = *bits;
    /* In Quantinuum's dialect of version 2, `^` and `/` are here those of version 3. */
    const uint32_t version = reader->version;
    reader->version = 3;
    REAS_TRY(read_new_value(reader, &value));
    reader->version = version;
    return reas_qasm_assign_bits(reader, bits, &value);
}

/* n[i] = bit */
static reas_status assign_to_digit(qasm_reader *reader, qasm_value *value) {
    int64_t index, digit;
    uint32_t length;
    REAS_TRY(qasm_length(value, &length));
    REAS_TRY(reas_qasm_integer_expression(reader, &index));
    REAS_TRY(qasm_expect(reader, ']'));
    REAS_TRY(reas_check_index("index", (uint64_t)index, length));
    qasm_value bit = qasm_item(reader, value, (uint32_t)index);
    REAS_TRY(read_new_value(reader, &bit));
    REAS_TRY(reas_qasm_to_integer(&bit, &digit));
    const uint64_t mask = UINT64_C(1) << index, others = (uint64_t)value->integer & ~mask;
    value->integer = (int64_t)(digit & 1 ? others | mask : others);
    return REAS_OK;
}

reas_status reas_qasm_assignment(qasm_reader *reader, uint32_t name) {
    /* Calls in the statement may move the variables, so this works on a copy. */
    const size_t index = (size_t)(reas_qasm_variable(reader, name) - reader->variables.items);
    const qasm_variable variable = reader->variables.items[index];
    qasm_value value = variable.value;
    size_t cell = SIZE_MAX;
    reas_lexer_advance(&reader->lexer);
    if (variable.constant || value.type == VALUE_QUBITS ||
        (qasm_in_gate(reader) && index < reader->scope.first_of_call))
        return QASM_MALFORMED("`%s` cannot be assigned to", qasm_spelling(reader, name));
    const bool is_register = variable.base == KEYWORD_CREG || variable.base == KEYWORD_LET;
    if (is_register || value.type == VALUE_ARRAY)
        REAS_TRY(reas_qasm_subscripts(reader, &value, &cell));
    if (is_register) {
        REAS_TRY(assign_to_register(reader, &value));
        return qasm_expect(reader, ';');
    }
    if (variable.branch_depth < reader->branch_depth)
        return QASM_UNSUPPORTED("classical assignment to `%s` under a measured condition is not "
                                "supported",
                                qasm_spelling(reader, name));
    if (variable.value.type == VALUE_ARRAY && (cell == SIZE_MAX || value.type == VALUE_ARRAY))
        return QASM_UNSUPPORTED("an array can only be assigned to one item at a time");
    const bool digit = value.type == VALUE_INTEGER && qasm_accept(reader, '[');
    if (!digit && (value.type == VALUE_CLBITS || value.type == VALUE_TEST))
        value = (qasm_value){0};
    REAS_TRY(digit ? assign_to_digit(reader, &value) : read_new_value(reader, &value));
    if (value.listed || ((cell != SIZE_MAX || variable.base == KEYWORD_BIT) &&
                         (qasm_is_run_time(&value) || qasm_has_members(&value))))
        return qasm_mistyped(&value, "a value");
    REAS_TRY(reas_qasm_convert(reader, variable.base, variable.size, false, &value));
    value.anonymous = false;
    if (cell == SIZE_MAX)
        reader->variables.items[index].value = value;
    else
        reader->cells.items[cell] = value;
    reader->variables.items[index].assigned_at = ++reader->clock;
    return qasm_expect(reader, ';');
}
