#include "qasm/read/expression.h"

#include "qasm/read/assigned.h"
#include "qasm/read/budget.h"
#include "qasm/read/clbits.h"
#include "qasm/read/comparison.h"
#include "qasm/read/convert.h"
#include "qasm/read/expect.h"
#include "qasm/read/function.h"
#include "qasm/read/literal.h"
#include "qasm/read/operator.h"
#include "qasm/read/precedence.h"
#include "qasm/read/refusal.h"
#include "qasm/read/register.h"
#include "qasm/read/scope.h"
#include "qasm/read/skip.h"

static reas_status read_subexpression(qasm_reader *reader, unsigned least, qasm_value *value);

/* Types */

static reas_status read_size(qasm_reader *reader, uint32_t *size) {
    const char *start = reader->lexer.start;
    int64_t value;
    REAS_TRY(reas_qasm_integer_expression(reader, &value));
    if (value < 0)
        return QASM_FAIL(reader, start, REAS_ERROR_PARSE, "a size must not be negative");
    *size = (uint32_t)REAS_MIN(value, UINT32_MAX);
    return REAS_OK;
}

static reas_status read_designator(qasm_reader *reader, qasm_type *type) {
    if (!qasm_accept(reader, '['))
        return REAS_OK;
    type->sized = true;
    REAS_TRY(read_size(reader, &type->size));
    return qasm_expect(reader, ']');
}

static reas_status read_array_type(qasm_reader *reader, qasm_type *type) {
    REAS_TRY(qasm_expect(reader, '['));
    if (reas_qasm_keyword(&reader->lexer) < KEYWORD_BIT)
        return qasm_unexpected(reader, "the type of the items");
    REAS_TRY(reas_qasm_type(reader, type));
    do {
        REAS_TRY(qasm_expect(reader, ','));
        /* #dim = n, in a subroutine's signature */
        if (qasm_accept(reader, '#') && qasm_accept(reader, TOKEN_NAME))
            REAS_TRY(qasm_expect(reader, '='));
        if (type->num_dimensions == QASM_MAX_DIMENSIONS)
            return REAS_FAIL(REAS_ERROR_LIMIT, "an array passes the limit of %d dimensions",
                             QASM_MAX_DIMENSIONS);
        REAS_TRY(read_size(reader, &type->dimensions[type->num_dimensions++]));
    } while (!qasm_accept(reader, ']'));
    return REAS_OK;
}

reas_status reas_qasm_type(qasm_reader *reader, qasm_type *type) {
    const qasm_keyword base = reas_qasm_keyword(&reader->lexer);
    *type = (qasm_type){.base = base, .size = qasm_is_register_type(base) ? 1 : 0};
    if (base == KEYWORD_UNSUPPORTED)
        return QASM_UNSUPPORTED("`%.*s` is not supported",
                                (int)(reader->lexer.end - reader->lexer.start),
                                reader->lexer.start);
    if (!qasm_is_type(base))
        return qasm_unexpected(reader, "a type");
    reas_lexer_advance(&reader->lexer);
    return base == KEYWORD_ARRAY ? read_array_type(reader, type) : read_designator(reader, type);
}

reas_status reas_qasm_typed_name(qasm_reader *reader, qasm_type *type, uint32_t *name) {
    REAS_TRY(reas_qasm_type(reader, type));
    REAS_TRY(reas_qasm_read_name(reader, name));
    /* Drafts of version 3 also put a register's size after its name. */
    if (qasm_is_register_type(type->base) && !type->sized)
        REAS_TRY(read_designator(reader, type));
    if (type->base == KEYWORD_QREG)
        type->base = KEYWORD_QUBIT;
    if (type->base == KEYWORD_CREG)
        type->base = KEYWORD_BIT;
    return REAS_OK;
}

/* Subscripts */

reas_status reas_qasm_range(qasm_reader *reader, qasm_range *range) {
    const reas_lexer *lexer = &reader->lexer;
    REAS_TRY(qasm_expect(reader, ':'));
    range->step = 1;
    range->has_last = lexer->token != ':' && lexer->token != ']' && lexer->token != ',';
    if (range->has_last)
        REAS_TRY(reas_qasm_integer_expression(reader, &range->last));
    if (qasm_accept(reader, ':')) {
        /* What seemed to be the last end was the step. */
        if (range->has_last)
            range->step = range->last;
        range->has_last = lexer->token != ']' && lexer->token != ',';
        if (range->has_last)
            REAS_TRY(reas_qasm_integer_expression(reader, &range->last));
    }
    return range->step ? REAS_OK : QASM_MALFORMED("the step of a range must not be 0");
}

static reas_status read_slice(qasm_reader *reader, qasm_value *value, uint32_t length,
                              const qasm_value *first) {
    qasm_range range = {.has_first = first->type != VALUE_NONE};
    if (range.has_first)
        REAS_TRY(reas_qasm_to_integer(first, &range.first));
    REAS_TRY(reas_qasm_range(reader, &range));
    return reas_qasm_slice(reader, value, length, range);
}

static reas_status read_subscript(qasm_reader *reader, qasm_value *value, size_t *cell) {
    reas_lexer *lexer = &reader->lexer;
    uint32_t length;
    int64_t index;
    REAS_TRY(qasm_length(value, &length));
    *cell = SIZE_MAX;
    if (lexer->token == TOKEN_INTEGER && *lexer->end == ']' && lexer->integer < length) {
        /* Nearly every subscript is a plain index, which needs no expression. */
        index = (int64_t)lexer->integer;
        reas_lexer_advance(lexer);
    } else {
        qasm_value first = {0};
        if (lexer->token != ':')
            REAS_TRY(reas_qasm_expression(reader, &first));
        if (lexer->token == ':' || first.type == VALUE_ARRAY) {
            REAS_TRY(lexer->token == ':' ? read_slice(reader, value, length, &first)
                                         : reas_qasm_pick(reader, value, length, &first));
            return lexer->token != ','
                       ? REAS_OK
                       : QASM_UNSUPPORTED("only the last of several indices can be a range");
        }
        REAS_TRY(reas_qasm_to_integer(&first, &index));
        REAS_TRY(reas_qasm_resolve_index(reader, length, &index));
    }
    if (value->type == VALUE_QUBITS && !value->listed) {
        /* By far the most common case, and copying a whole value is what would take the time. */
        value->range.first = qasm_position(value, (uint32_t)index);
        value->range.count = 1;
        value->range.step = 1;
        return REAS_OK;
    }
    if (value->type == VALUE_ARRAY)
        *cell = qasm_position(value, (uint32_t)index);
    *value = qasm_item(reader, value, (uint32_t)index);
    return REAS_OK;
}

reas_status reas_qasm_subscripts(qasm_reader *reader, qasm_value *value, size_t *cell) {
    while (qasm_accept(reader, '[')) {
        REAS_TRY(read_subscript(reader, value, cell));
        while (value->type == VALUE_ARRAY && qasm_accept(reader, ','))
            REAS_TRY(read_subscript(reader, value, cell));
        REAS_TRY(qasm_expect(reader, ']'));
    }
    return REAS_OK;
}

/* Operands */

/* After the word `keyword`, which is `measure` or the name of a device's own measurement. */
static reas_status measure_named(qasm_reader *reader, uint32_t keyword, qasm_value *bits) {
    qasm_value qubits;
    REAS_TRY(reas_qasm_qubits(reader, &qubits));
    if (bits->type == VALUE_NONE && qasm_accept(reader, TOKEN_ARROW)) {
        REAS_TRY(reas_qasm_primary(reader, bits));
    } else if (bits->type == VALUE_NONE) {
        uint32_t name;
        REAS_TRY(reas_qasm_intern(reader, "measured", strlen("measured"), &name));
        REAS_TRY(reas_qasm_new_register(reader, name, true, false, qubits.range.count, bits));
        reader->registers.items[bits->range.register_index].local = bits->anonymous = true;
    }
    const bool is_plain = reader->names.items[keyword].keyword == KEYWORD_MEASURE;
    return reas_qasm_measure_into(reader, is_plain ? NULL : qasm_spelling(reader, keyword), &qubits,
                                  bits);
}

bool reas_qasm_at_measurement(qasm_reader *reader) {
    const qasm_keyword keyword = reas_qasm_keyword(&reader->lexer);
    if (keyword != KEYWORD_NAMED_MEASURE)
        return keyword == KEYWORD_MEASURE;
    /* A variable or a subroutine may have such a name, and is not followed by a qubit. */
    const int next = reas_lexer_peek(reader->lexer);
    return next == TOKEN_NAME || next == TOKEN_PHYSICAL;
}

reas_status reas_qasm_measure(qasm_reader *reader, qasm_value *bits) {
    uint32_t keyword;
    REAS_TRY(reas_qasm_read_name(reader, &keyword));
    return measure_named(reader, keyword, bits);
}

static reas_status read_list(qasm_reader *reader, qasm_value *value) {
    const size_t first = reader->arguments.count;
    while (!qasm_accept(reader, '}')) {
        REAS_TRY(reas_qasm_expression(reader, value));
        REAS_TRY(REAS_PUSH(reader->arguments, *value));
        if (reader->lexer.token != '}')
            REAS_TRY(qasm_expect(reader, ','));
    }
    REAS_TRY(reas_qasm_new_cells(reader, reader->arguments.count - first, value));
    for (uint32_t i = 0; i < value->range.count; i++)
        reader->cells.items[value->range.first + i] = reader->arguments.items[first + i];
    reader->arguments.count = first;
    return REAS_OK;
}

static reas_status read_cast(qasm_reader *reader, qasm_value *value) {
    qasm_type type;
    REAS_TRY(reas_qasm_type(reader, &type));
    REAS_TRY(qasm_expect(reader, '('));
    REAS_TRY(reas_qasm_expression(reader, value));
    REAS_TRY(qasm_expect(reader, ')'));
    return reas_qasm_convert(reader, type.base, type.size, true, value);
}

static reas_status read_function(qasm_reader *reader, qasm_keyword function, qasm_value *value) {
    qasm_value second = {0};
    REAS_TRY(qasm_expect(reader, '('));
    REAS_TRY(reas_qasm_expression(reader, value));
    if (qasm_accept(reader, ','))
        REAS_TRY(reas_qasm_expression(reader, &second));
    REAS_TRY(qasm_expect(reader, ')'));
    return reas_qasm_function(reader, function, value, &second);
}

static reas_status undeclared(const qasm_reader *reader, uint32_t name) {
    if (reader->names.items[name].definition && reader->scope.definition)
        return QASM_UNSUPPORTED("`%s` is used before its definition ends; there is no recursion",
                                qasm_spelling(reader, name));
    return QASM_MALFORMED("`%s` is not declared", qasm_spelling(reader, name));
}

static reas_status read_named(qasm_reader *reader, qasm_value *value) {
    uint32_t name;
    REAS_TRY(reas_qasm_current_name(reader, &name));
    const qasm_variable *variable = reas_qasm_variable(reader, name);
    if (variable)
        return reas_qasm_read_variable(reader, variable, value);
    const qasm_keyword keyword = reader->names.items[name].keyword;
    if (qasm_is_classical_type(keyword))
        return read_cast(reader, value);
    reas_lexer_advance(&reader->lexer);
    const qasm_definition *definition = reas_qasm_definition(reader, name);
    *value = (qasm_value){0};
    if (definition && definition->kind == KEYWORD_DEF)
        return reader->call_subroutine(reader, definition, value);
    if (qasm_is_measurement(keyword))
        return measure_named(reader, name, value);
    if (qasm_is_function(keyword))
        return read_function(reader, keyword, value);
    if (keyword == KEYWORD_UNSUPPORTED)
        return QASM_UNSUPPORTED("`%s` is not supported", qasm_spelling(reader, name));
    if (!qasm_is_constant(keyword))
        return undeclared(reader, name);
    *value = reas_qasm_constant(keyword);
    return REAS_OK;
}

static reas_status read_atom(qasm_reader *reader, qasm_value *value) {
    const int token = reader->lexer.token;
    if (token == TOKEN_NAME)
        return read_named(reader, value);
    if (token == TOKEN_INTEGER || token == TOKEN_REAL) {
        reas_qasm_read_number(reader, value);
        return REAS_OK;
    }
    if (token == TOKEN_STRING)
        return reas_qasm_read_bit_string(reader, value);
    if (token == TOKEN_PHYSICAL)
        return reas_qasm_physical_qubit(reader, value);
    if (qasm_accept(reader, '{'))
        return read_list(reader, value);
    if (qasm_accept(reader, '(')) {
        REAS_TRY(reas_qasm_expression(reader, value));
        return qasm_expect(reader, ')');
    }
    if (token != '-' && token != '+' && token != '!' && token != '~' && token != TOKEN_JOIN)
        return qasm_unexpected(reader, "a value");
    reas_lexer_advance(&reader->lexer);
    REAS_TRY(read_subexpression(reader, PRECEDENCE_SIGN, value));
    return reas_qasm_unary(reader, token, value);
}

reas_status reas_qasm_primary(qasm_reader *reader, qasm_value *value) {
    const char *start = reader->lexer.start;
    size_t cell;
    reas_status status = read_atom(reader, value);
    if (status == REAS_OK && reader->lexer.token == '[')
        status = reas_qasm_subscripts(reader, value, &cell);
    return qasm_at(reader, start, status);
}

reas_status reas_qasm_qubits(qasm_reader *reader, qasm_value *value) {
    const char *start = reader->lexer.start;
    if (reader->lexer.token != TOKEN_NAME && reader->lexer.token != TOKEN_PHYSICAL)
        return qasm_unexpected(reader, "a qubit");
    REAS_TRY(reas_qasm_primary(reader, value));
    if (value->type == VALUE_QUBITS)
        return REAS_OK;
    return QASM_FAIL(reader, start, REAS_ERROR_PARSE, "expected a qubit, not a classical value");
}

reas_status reas_qasm_operands(qasm_reader *reader) {
    while (!qasm_accept(reader, ';')) {
        qasm_value value;
        REAS_TRY(reas_qasm_qubits(reader, &value));
        REAS_TRY(REAS_PUSH(reader->arguments, value));
        if (reader->lexer.token != ';' && !qasm_accept(reader, ','))
            return qasm_unexpected(reader, "`,` or `;`");
    }
    return REAS_OK;
}

/* Operators */

static bool is_wide_integer(const reas_lexer *lexer) {
    return lexer->token == TOKEN_REAL &&
           lexer->start + strspn(lexer->start, "0123456789") == lexer->end &&
           qasm_precedence(reas_lexer_peek(*lexer)) <= qasm_precedence(TOKEN_EQUAL);
}

static reas_status read_operators(qasm_reader *reader, unsigned least, qasm_value *value) {
    REAS_TRY(reas_qasm_primary(reader, value));
    for (;;) {
        const char *at = reader->lexer.start;
        const int token =
            reader->lexer.token == '^' && reader->version == 2 ? TOKEN_POWER : reader->lexer.token;
        const unsigned precedence = qasm_precedence(token);
        if (precedence < least)
            return REAS_OK;
        reas_lexer_advance(&reader->lexer);
        if ((token == TOKEN_AND || token == TOKEN_OR) && value->type == VALUE_INTEGER &&
            (value->integer != 0) == (token == TOKEN_OR)) {
            reas_qasm_skip_operand(&reader->lexer, token);
            *value = qasm_integer(token == TOKEN_OR);
            continue;
        }
        if ((token == TOKEN_EQUAL || token == TOKEN_NOT_EQUAL) && value->type == VALUE_CLBITS &&
            is_wide_integer(&reader->lexer)) {
            if (reas_qasm_any_assigned(reader, value))
                return REAS_FAIL(REAS_ERROR_LIMIT,
                                 "a test of assigned bits passes the limit of 64 bits");
            REAS_TRY(reas_qasm_compare_wide(reader, token - TOKEN_EQUAL, value));
            continue;
        }
        qasm_value right;
        REAS_TRY(read_subexpression(reader, token == TOKEN_POWER ? PRECEDENCE_SIGN : precedence + 1,
                                    &right));
        REAS_TRY(qasm_at(reader, at, reas_qasm_binary(reader, token, value, &right)));
    }
}

/* An expression whose operators all have a precedence of `least` or more. */
static reas_status read_subexpression(qasm_reader *reader, unsigned least, qasm_value *value) {
    REAS_TRY(reas_qasm_nest(reader));
    const reas_status status = read_operators(reader, least, value);
    reader->depth--;
    return status;
}

reas_status reas_qasm_expression(qasm_reader *reader, qasm_value *value) {
    return read_subexpression(reader, PRECEDENCE_OR, value);
}

reas_status reas_qasm_integer_expression(qasm_reader *reader, int64_t *integer) {
    const char *start = reader->lexer.start;
    qasm_value value;
    REAS_TRY(reas_qasm_expression(reader, &value));
    return qasm_at(reader, start, reas_qasm_to_integer(&value, integer));
}
