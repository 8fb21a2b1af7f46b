#include "qasm/read/statement.h"

#include "qasm/read/assignment.h"
#include "qasm/read/block.h"
#include "qasm/read/branch.h"
#include "qasm/read/budget.h"
#include "qasm/read/call.h"
#include "qasm/read/declaration.h"
#include "qasm/read/definition.h"
#include "qasm/read/expect.h"
#include "qasm/read/expression.h"
#include "qasm/read/include.h"
#include "qasm/read/instruction.h"
#include "qasm/read/loop.h"
#include "qasm/read/refusal.h"
#include "qasm/read/scope.h"

static reas_status read_version(qasm_reader *reader) {
    const reas_lexer *lexer = &reader->lexer;
    if (lexer->token != TOKEN_INTEGER && lexer->token != TOKEN_REAL)
        return qasm_unexpected(reader, "a version number");
    const double version = lexer->token == TOKEN_REAL ? lexer->real : (double)lexer->integer;
    if (version < 2 || version >= 4)
        return QASM_UNSUPPORTED("OpenQASM %g is unknown: versions 2 and 3 are read", version);
    if (reader->version_stated && reader->version != (uint32_t)version)
        return QASM_MALFORMED("the version was given as %u before", reader->version);
    reader->version = (uint32_t)version;
    reader->version_stated = true;
    reas_lexer_advance(&reader->lexer);
    return qasm_expect(reader, ';');
}

/* Most pragmas are hints, but two of Braket's are operations. */
static reas_status read_pragma(qasm_reader *reader) {
    static const char *const operations[] = {"unitary", "noise"};
    const char *at = reas_lexer_braket_pragma(&reader->lexer);
    if (at) {
        reader->is_braket = true;
        for (size_t i = 0; i < REAS_COUNT(operations); i++)
            if (strncmp(at, operations[i], strlen(operations[i])) == 0)
                return QASM_UNSUPPORTED(
                    "`#pragma braket %s` is an operation that cannot be twirled", operations[i]);
    }
    reas_lexer_advance(&reader->lexer);
    return REAS_OK;
}

static reas_status read_block(qasm_reader *reader) {
    REAS_TRY(qasm_expect(reader, '{'));
    const qasm_scope outer = reas_qasm_enter_scope(reader, 0);
    const reas_status status = reas_qasm_statements(reader, '}');
    reas_qasm_leave_scope(reader, outer);
    return status;
}

/* A box's duration is a matter for the device's scheduler. */
static reas_status read_box(qasm_reader *reader) {
    if (qasm_accept(reader, '[')) {
        qasm_value duration;
        REAS_TRY(reas_qasm_expression(reader, &duration));
        if (duration.type == VALUE_STRETCH)
            return QASM_UNSUPPORTED(
                "a `box` is not kept, so it cannot give a `stretch` its length");
        REAS_TRY(qasm_expect(reader, ']'));
    }
    reader->box_depth++;
    const reas_status status = read_block(reader);
    reader->box_depth--;
    return status;
}

static reas_status read_for_effect(qasm_reader *reader) {
    qasm_value ignored;
    REAS_TRY(reas_qasm_expression(reader, &ignored));
    return qasm_expect(reader, ';');
}

static reas_status read_nop(qasm_reader *reader) {
    const size_t first = reader->arguments.count;
    REAS_TRY(reas_qasm_operands(reader));
    reader->arguments.count = first;
    return REAS_OK;
}

static reas_status read_after_keyword(qasm_reader *reader, qasm_keyword keyword, uint32_t name) {
    switch (keyword) {
    case KEYWORD_OPENQASM:
        return read_version(reader);
    case KEYWORD_INCLUDE:
        return reader->scope.nested ? QASM_MALFORMED("`include` cannot stand inside a block")
                                    : reas_qasm_include(reader);
    case KEYWORD_GATE:
    case KEYWORD_OPAQUE:
    case KEYWORD_DEF:
        return reas_qasm_define(reader, keyword);
    case KEYWORD_RESET:
        return reas_qasm_reset(reader, NULL);
    case KEYWORD_NAMED_RESET:
        return reas_qasm_reset(reader, qasm_spelling(reader, name));
    case KEYWORD_BARRIER:
        return reas_qasm_barrier(reader);
    case KEYWORD_DELAY:
    case KEYWORD_SLEEP:
        return reas_qasm_delay(reader, keyword == KEYWORD_SLEEP ? REAS_UNIT_S : REAS_UNIT_DT);
    case KEYWORD_MEASURE_FF:
    case KEYWORD_CC_PRX:
        return reas_qasm_feedback(reader, keyword);
    case KEYWORD_NOP:
        return read_nop(reader);
    case KEYWORD_BOX:
        return read_box(reader);
    case KEYWORD_LET:
        return reas_qasm_alias(reader);
    case KEYWORD_STRETCH:
        return reas_qasm_declare_stretch(reader);
    case KEYWORD_IF:
        return reas_qasm_if(reader);
    case KEYWORD_SWITCH:
        return reas_qasm_switch(reader);
    case KEYWORD_FOR:
        return reas_qasm_for(reader);
    case KEYWORD_WHILE:
        return reas_qasm_while(reader);
    case KEYWORD_BREAK:
    case KEYWORD_CONTINUE:
    case KEYWORD_RETURN:
    case KEYWORD_END:
        return reas_qasm_jump(reader, keyword);
    case KEYWORD_UNSUPPORTED:
        return QASM_UNSUPPORTED("`%s` is not supported: it cannot be twirled",
                                qasm_spelling(reader, name));
    default:
        return QASM_MALFORMED("`%s` cannot start a statement", qasm_spelling(reader, name));
    }
}

static bool is_assignment(qasm_reader *reader, uint32_t name) {
    if (!reas_qasm_variable(reader, name))
        return false;
    const int next = reas_lexer_peek(reader->lexer);
    return next == '=' || next == '[' || next == TOKEN_UPDATE;
}

/* Quantinuum's order2, group3 and so on keep operations from moving, as a barrier does. */
static bool is_ordering(const char *name) {
    const size_t stem = strlen("order");
    if (strncmp(name, "order", stem) != 0 && strncmp(name, "group", stem) != 0)
        return false;
    const char *number = name + stem;
    return *number != '\0' && number[strspn(number, "0123456789")] == '\0';
}

static reas_status read_named_statement(qasm_reader *reader) {
    uint32_t name;
    REAS_TRY(reas_qasm_current_name(reader, &name));
    const qasm_name meaning = reader->names.items[name];
    if (meaning.variable && is_assignment(reader, name))
        return reas_qasm_assignment(reader, name);
    const qasm_keyword keyword = meaning.keyword;
    const qasm_definition *definition =
        meaning.definition ? reas_qasm_definition(reader, name) : NULL;
    if (definition ? definition->kind == KEYWORD_DEF : qasm_is_measurement(keyword))
        return read_for_effect(reader);
    if (definition || meaning.standard)
        return reas_qasm_gate_call(reader, name);
    if (qasm_is_qualifier(keyword) || qasm_is_type(keyword))
        return reas_qasm_declaration(reader);
    if (qasm_is_statement_keyword(keyword) || keyword == KEYWORD_UNSUPPORTED) {
        reas_lexer_advance(&reader->lexer);
        return read_after_keyword(reader, keyword, name);
    }
    const int unit = reas_qasm_delay_unit(qasm_spelling(reader, name));
    if (unit >= 0 && qasm_accept(reader, TOKEN_NAME))
        return reas_qasm_delay(reader, unit);
    if (is_ordering(qasm_spelling(reader, name)) && qasm_accept(reader, TOKEN_NAME))
        return reas_qasm_barrier(reader);
    const int next = reas_lexer_peek(reader->lexer);
    if (next == '=' || next == '[' || next == TOKEN_UPDATE)
        return QASM_MALFORMED("`%s` is not declared", qasm_spelling(reader, name));
    return reas_qasm_gate_call(reader, name);
}

static reas_status read_statement(qasm_reader *reader) {
    /* An annotation takes the rest of its line, and belongs to the statement after it. */
    while (reader->lexer.token == '@')
        reas_lexer_skip_line(&reader->lexer);
    switch (reader->lexer.token) {
    case TOKEN_NAME:
        return read_named_statement(reader);
    case TOKEN_PRAGMA:
        return read_pragma(reader);
    case '{':
        return read_block(reader);
    default:
        return qasm_accept(reader, ';') ? REAS_OK : qasm_unexpected(reader, "a statement");
    }
}

reas_status reas_qasm_statement(qasm_reader *reader) {
    const char *start = reader->lexer.start;
    REAS_TRY(reas_qasm_nest(reader));
    const reas_status status = read_statement(reader);
    reader->depth--;
    return qasm_at(reader, start, status);
}
