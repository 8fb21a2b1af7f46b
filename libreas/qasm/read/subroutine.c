#include "qasm/read/subroutine.h"

#include "qasm/read/block.h"
#include "qasm/read/budget.h"
#include "qasm/read/convert.h"
#include "qasm/read/expect.h"
#include "qasm/read/expression.h"
#include "qasm/read/refusal.h"
#include "qasm/read/scope.h"

reas_status reas_qasm_survey_subroutine(qasm_reader *reader, qasm_definition *subroutine) {
    reas_lexer *lexer = &reader->lexer;
    if (lexer->token != '(')
        return qasm_unexpected(reader, "`(`");
    subroutine->cost = 1;
    for (size_t depth = 0; lexer->token != '}' || depth > 1; reas_lexer_advance(lexer)) {
        if (lexer->token == TOKEN_END || lexer->token == TOKEN_OPEN_COMMENT)
            return qasm_unexpected(reader, "`}`");
        depth += lexer->token == '{';
        depth -= lexer->token == '}';
        if (lexer->token != TOKEN_NAME)
            continue;
        uint32_t name;
        REAS_TRY(reas_qasm_current_name(reader, &name));
        const qasm_definition *callee = reas_qasm_definition(reader, name);
        if (callee && callee != subroutine)
            subroutine->cost += callee->cost;
    }
    reas_lexer_advance(lexer);
    return REAS_OK;
}

static reas_status bind_argument(qasm_reader *reader, size_t index) {
    qasm_type type;
    qasm_variable variable = {0};
    if (!reas_qasm_accept_keyword(reader, KEYWORD_REFERENCE))
        variable.constant = reas_qasm_accept_keyword(reader, KEYWORD_CONST);
    REAS_TRY(reas_qasm_typed_name(reader, &type, &variable.name));
    variable.value = reader->arguments.items[index];
    variable.base = type.base;
    variable.size = type.size;
    if (type.num_dimensions == 0)
        REAS_TRY(reas_qasm_convert(reader, type.base, type.size, false, &variable.value));
    else if (variable.value.type != VALUE_ARRAY)
        return qasm_mistyped(&variable.value, "an array");
    return reas_qasm_declare(reader, variable);
}

static reas_status run_subroutine_body(qasm_reader *reader, size_t first, qasm_value *result) {
    size_t index = first;
    for (; reader->lexer.token != ')' && index < reader->arguments.count; index++) {
        REAS_TRY(bind_argument(reader, index));
        if (reader->lexer.token != ')')
            REAS_TRY(qasm_expect(reader, ','));
    }
    if (index < reader->arguments.count || !qasm_accept(reader, ')'))
        return QASM_MALFORMED("the subroutine does not take %zu argument(s)",
                              reader->arguments.count - first);
    qasm_type type = {0};
    if (qasm_accept(reader, TOKEN_ARROW))
        REAS_TRY(reas_qasm_type(reader, &type));
    REAS_TRY(qasm_expect(reader, '{'));
    const uint64_t began = reader->clock;
    REAS_TRY(reas_qasm_statements(reader, '}'));
    *result = reader->jump == KEYWORD_RETURN ? reader->result : (qasm_value){0};
    reader->jump = KEYWORD_NONE;
    if (result->type == VALUE_NONE)
        return REAS_OK;
    if (!qasm_is_classical_type(type.base) || result->listed)
        return QASM_MALFORMED("the subroutine returns a value that its signature does not allow");
    result->anonymous = result->type == VALUE_CLBITS &&
                        reader->registers.items[result->range.register_index].made_at > began;
    return reas_qasm_convert(reader, type.base, type.size, false, result);
}

reas_status reas_qasm_run_subroutine(qasm_reader *reader, const qasm_definition *subroutine,
                                     qasm_value *result) {
    const size_t first = reader->arguments.count;
    if (qasm_in_gate(reader))
        return QASM_UNSUPPORTED("a gate cannot call a subroutine");
    REAS_TRY(qasm_expect(reader, '('));
    while (!qasm_accept(reader, ')')) {
        REAS_TRY(reas_qasm_expression(reader, result));
        REAS_TRY(REAS_PUSH(reader->arguments, *result));
        if (reader->lexer.token != ')')
            REAS_TRY(qasm_expect(reader, ','));
    }
    REAS_TRY(reas_qasm_check_room(reader, subroutine->cost));
    REAS_TRY(reas_qasm_count_work(reader, subroutine->length));
    const reas_lexer after = reader->lexer;
    const qasm_scope outer =
        reas_qasm_enter_scope(reader, qasm_definition_number(reader, subroutine));
    reader->lexer = subroutine->signature;
    reas_lexer_advance(&reader->lexer);
    const reas_status status = run_subroutine_body(reader, first, result);
    reas_qasm_leave_scope(reader, outer);
    reader->arguments.count = first;
    reader->lexer = after;
    return status;
}
