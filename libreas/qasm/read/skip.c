#include "qasm/read/skip.h"

#include "qasm/read/budget.h"
#include "qasm/read/expect.h"

static bool is_opening(int token) {
    return token == '(' || token == '[' || token == '{';
}

static bool is_closing(int token) {
    return token == ')' || token == ']' || token == '}';
}

reas_status reas_qasm_skip_brackets(qasm_reader *reader) {
    size_t depth = 0;
    do {
        const int token = reader->lexer.token;
        if (token == TOKEN_END || token == TOKEN_OPEN_COMMENT)
            return qasm_unexpected(reader, "a closing bracket");
        if (is_opening(token))
            depth++;
        else if (is_closing(token) && depth > 0)
            depth--;
        reas_lexer_advance(&reader->lexer);
    } while (depth > 0);
    return REAS_OK;
}

/* Passes over what a `for` runs through: a range, a set, or a name with subscripts. */
static reas_status skip_loop_head(qasm_reader *reader) {
    while (!reas_qasm_accept_keyword(reader, KEYWORD_IN))
        REAS_TRY(reas_qasm_skip_brackets(reader));
    const bool named = reader->lexer.token == TOKEN_NAME;
    do
        REAS_TRY(reas_qasm_skip_brackets(reader));
    while (named && reader->lexer.token == '[');
    return REAS_OK;
}

static reas_status skip_compound(qasm_reader *reader, qasm_keyword keyword) {
    reas_lexer_advance(&reader->lexer);
    if (keyword == KEYWORD_FOR)
        REAS_TRY(skip_loop_head(reader));
    else if (reader->lexer.token != '{')
        REAS_TRY(reas_qasm_skip_brackets(reader));
    REAS_TRY(reas_qasm_skip_statement(reader));
    if (keyword == KEYWORD_IF && reas_qasm_accept_keyword(reader, KEYWORD_ELSE))
        return reas_qasm_skip_statement(reader);
    return REAS_OK;
}

reas_status reas_qasm_skip_statement(qasm_reader *reader) {
    const qasm_keyword keyword = reas_qasm_keyword(&reader->lexer);
    if (reader->lexer.token == '{')
        return reas_qasm_skip_brackets(reader);
    if (keyword == KEYWORD_IF || keyword == KEYWORD_FOR || keyword == KEYWORD_WHILE ||
        keyword == KEYWORD_SWITCH || keyword == KEYWORD_BOX) {
        REAS_TRY(reas_qasm_nest(reader));
        const reas_status status = skip_compound(reader, keyword);
        reader->depth--;
        return status;
    }
    while (!qasm_accept(reader, ';')) {
        if (reader->lexer.token == '}' || reader->lexer.token == TOKEN_END)
            return qasm_unexpected(reader, "`;`");
        REAS_TRY(reas_qasm_skip_brackets(reader));
    }
    return REAS_OK;
}

void reas_qasm_skip_operand(reas_lexer *lexer, int decided) {
    for (size_t depth = 0; lexer->token != TOKEN_END && lexer->token != ';';
         reas_lexer_advance(lexer)) {
        const int token = lexer->token;
        if (depth == 0 && (is_closing(token) || token == ',' || token == ':' || token == TOKEN_OR ||
                           token == decided))
            return;
        if (is_opening(token))
            depth++;
        else if (is_closing(token))
            depth--;
    }
}
