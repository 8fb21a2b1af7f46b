/* The tokens of both OpenQASM versions. A lexer is a small value: copy it to come back later. */
#ifndef REAS_QASM_READ_LEXER_H
#define REAS_QASM_READ_LEXER_H

#include <stdbool.h>
#include <stdint.h>

/* A token of one character is that character. */
enum {
    TOKEN_END = 0,
    TOKEN_NAME = 128,
    TOKEN_INTEGER,
    TOKEN_REAL,
    TOKEN_PHYSICAL, /* $3 */
    TOKEN_STRING,
    TOKEN_PRAGMA, /* to the end of its line */
    TOKEN_OPEN_COMMENT,
    TOKEN_ARROW,
    TOKEN_POWER,
    TOKEN_JOIN,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    /* In the order of the REAS_IF_ comparisons. */
    TOKEN_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_LESS,
    TOKEN_LESS_EQUAL,
    TOKEN_GREATER,
    TOKEN_GREATER_EQUAL,
    TOKEN_UPDATE /* += and the like; `integer` is the operator's token */
};

/* The current token runs from `start` to `end`, in text that ends with a NUL. */
typedef struct reas_lexer {
    const char *start, *end;
    int token;
    union {
        uint64_t integer;
        double real;
    };
} reas_lexer;

void reas_lexer_advance(reas_lexer *lexer);
/* Moves to the first token after the current line. */
void reas_lexer_skip_line(reas_lexer *lexer);
/* The current token is a pragma. What follows `braket` in it, or NULL if it is not Braket's. */
const char *reas_lexer_braket_pragma(const reas_lexer *lexer);

static inline bool reas_lexer_accept(reas_lexer *lexer, int token) {
    if (lexer->token != token)
        return false;
    reas_lexer_advance(lexer);
    return true;
}

static inline int reas_lexer_peek(reas_lexer lexer) {
    reas_lexer_advance(&lexer);
    return lexer.token;
}

/* `order` is negative, 0 or positive as the left side is less, equal or greater. */
static inline bool reas_comparison_holds(int token, int order) {
    const bool verdicts[] = {order == 0, order != 0,  (order < 0),
                             order <= 0, (order > 0), order >= 0};
    return verdicts[token - TOKEN_EQUAL];
}

static inline bool reas_token_is_comparison(int token) {
    return token >= TOKEN_EQUAL && token <= TOKEN_GREATER_EQUAL;
}

#endif
