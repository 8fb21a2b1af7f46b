#include "qasm/read/expect.h"

enum { QUOTED_BYTES = 40, ASCII_DELETE = 0x7F };

void reas_qasm_report_token(qasm_reader *reader, const char *expected) {
    const reas_lexer *lexer = &reader->lexer;
    reader->fault = lexer->start;
    if (lexer->token == TOKEN_END)
        reas_error_set("expected %s, but the text ends", expected);
    else if (lexer->token == TOKEN_OPEN_COMMENT)
        reas_error_set("this comment is never closed");
    else if (lexer->token < ' ' || lexer->token == ASCII_DELETE)
        reas_error_set("expected %s, not the control character 0x%02X", expected, lexer->token);
    else
        reas_error_set("expected %s, not `%.*s`", expected,
                       (int)REAS_MIN(lexer->end - lexer->start, QUOTED_BYTES), lexer->start);
}

bool reas_qasm_accept_keyword(qasm_reader *reader, qasm_keyword keyword) {
    return reas_qasm_keyword(&reader->lexer) == keyword && qasm_accept(reader, TOKEN_NAME);
}
