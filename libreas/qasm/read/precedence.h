/* How tightly the operators bind. */
#ifndef REAS_QASM_READ_PRECEDENCE_H
#define REAS_QASM_READ_PRECEDENCE_H

#include "qasm/read/lexer.h"

enum {
    PRECEDENCE_NONE, /* of a token that is no binary operator */
    PRECEDENCE_OR,
    PRECEDENCE_AND,
    PRECEDENCE_BIT_OR,
    PRECEDENCE_BIT_XOR,
    PRECEDENCE_BIT_AND,
    PRECEDENCE_EQUALITY,
    PRECEDENCE_ORDER,
    PRECEDENCE_SHIFT,
    PRECEDENCE_SUM,
    PRECEDENCE_PRODUCT,
    PRECEDENCE_SIGN,
    PRECEDENCE_POWER
};

static inline unsigned qasm_precedence(int token) {
    switch (token) {
    case TOKEN_OR:
        return PRECEDENCE_OR;
    case TOKEN_AND:
        return PRECEDENCE_AND;
    case '|':
        return PRECEDENCE_BIT_OR;
    case '^':
        return PRECEDENCE_BIT_XOR;
    case '&':
        return PRECEDENCE_BIT_AND;
    case TOKEN_EQUAL:
    case TOKEN_NOT_EQUAL:
        return PRECEDENCE_EQUALITY;
    case TOKEN_LESS:
    case TOKEN_LESS_EQUAL:
    case TOKEN_GREATER:
    case TOKEN_GREATER_EQUAL:
        return PRECEDENCE_ORDER;
    case TOKEN_SHIFT_LEFT:
    case TOKEN_SHIFT_RIGHT:
        return PRECEDENCE_SHIFT;
    case '+':
    case '-':
    case TOKEN_JOIN:
        return PRECEDENCE_SUM;
    case '*':
    case '/':
    case '%':
        return PRECEDENCE_PRODUCT;
    case TOKEN_POWER:
        return PRECEDENCE_POWER;
    default:
        return PRECEDENCE_NONE;
    }
}

#endif
