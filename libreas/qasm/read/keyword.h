/* The words of the language. None is reserved: a variable or a gate may take its name. */
#ifndef REAS_QASM_READ_KEYWORD_H
#define REAS_QASM_READ_KEYWORD_H

#include <stddef.h>

#include "qasm/read/lexer.h"

/* The predicates below rely on this grouping. */
typedef enum qasm_keyword {
    KEYWORD_NONE,
    /* Statements */
    KEYWORD_OPENQASM,
    KEYWORD_INCLUDE,
    KEYWORD_GATE,
    KEYWORD_OPAQUE,
    KEYWORD_DEF,
    KEYWORD_MEASURE,
    KEYWORD_NAMED_MEASURE,
    KEYWORD_RESET,
    KEYWORD_NAMED_RESET,
    KEYWORD_BARRIER,
    KEYWORD_DELAY,
    KEYWORD_SLEEP,
    KEYWORD_MEASURE_FF,
    KEYWORD_CC_PRX,
    KEYWORD_NOP,
    KEYWORD_BOX,
    KEYWORD_LET,
    KEYWORD_STRETCH,
    KEYWORD_IF,
    KEYWORD_ELSE,
    KEYWORD_FOR,
    KEYWORD_IN,
    KEYWORD_WHILE,
    KEYWORD_SWITCH,
    KEYWORD_CASE,
    KEYWORD_DEFAULT,
    KEYWORD_BREAK,
    KEYWORD_CONTINUE,
    KEYWORD_RETURN,
    KEYWORD_END,
    /* Qualifiers of a type */
    KEYWORD_CONST,
    KEYWORD_INPUT,
    KEYWORD_OUTPUT,
    KEYWORD_REFERENCE,
    /* Types */
    KEYWORD_QREG,
    KEYWORD_CREG,
    KEYWORD_QUBIT,
    KEYWORD_ARRAY,
    KEYWORD_BIT,
    KEYWORD_BOOL,
    KEYWORD_INT,
    KEYWORD_UINT,
    KEYWORD_FLOAT,
    KEYWORD_ANGLE,
    KEYWORD_DURATION,
    /* Gate modifiers */
    KEYWORD_INV,
    KEYWORD_POW,
    KEYWORD_CTRL,
    KEYWORD_NEGCTRL,
    /* Refused: features that cannot be twirled, and gates whose angles tools read differently */
    KEYWORD_UNSUPPORTED,
    KEYWORD_AMBIGUOUS_GATE,
    /* Constants */
    KEYWORD_PI,
    KEYWORD_TAU,
    KEYWORD_EULER,
    KEYWORD_FALSE,
    KEYWORD_TRUE,
    /* Functions that a symbolic angle can hold, in the order of their REAS_NODE_ kinds */
    KEYWORD_SIN,
    KEYWORD_COS,
    KEYWORD_TAN,
    KEYWORD_ASIN,
    KEYWORD_ACOS,
    KEYWORD_ATAN,
    KEYWORD_EXP,
    KEYWORD_LOG,
    KEYWORD_SQRT,
    /* Other functions */
    KEYWORD_FLOOR,
    KEYWORD_CEILING,
    KEYWORD_POPCOUNT,
    KEYWORD_SIZEOF,
    KEYWORD_MOD,
    KEYWORD_ROTL,
    KEYWORD_ROTR
} qasm_keyword;

/* KEYWORD_NONE for any other text. */
qasm_keyword reas_qasm_find_keyword(const char *text, size_t length);
/* The same for the lexer's current token. */
qasm_keyword reas_qasm_keyword(const reas_lexer *lexer);

static inline bool qasm_is_statement_keyword(qasm_keyword keyword) {
    return keyword >= KEYWORD_OPENQASM && keyword <= KEYWORD_END;
}

static inline bool qasm_is_measurement(qasm_keyword keyword) {
    return keyword == KEYWORD_MEASURE || keyword == KEYWORD_NAMED_MEASURE;
}

static inline bool qasm_is_qualifier(qasm_keyword keyword) {
    return keyword >= KEYWORD_CONST && keyword <= KEYWORD_REFERENCE;
}

static inline bool qasm_is_type(qasm_keyword keyword) {
    return keyword >= KEYWORD_QREG && keyword <= KEYWORD_DURATION;
}

static inline bool qasm_is_classical_type(qasm_keyword keyword) {
    return keyword >= KEYWORD_BIT && keyword <= KEYWORD_DURATION;
}

static inline bool qasm_is_register_type(qasm_keyword keyword) {
    return keyword == KEYWORD_QREG || keyword == KEYWORD_CREG || keyword == KEYWORD_QUBIT ||
           keyword == KEYWORD_BIT;
}

static inline bool qasm_is_modifier(qasm_keyword keyword) {
    return keyword >= KEYWORD_INV && keyword <= KEYWORD_NEGCTRL;
}

static inline bool qasm_is_constant(qasm_keyword keyword) {
    return keyword >= KEYWORD_PI && keyword <= KEYWORD_TRUE;
}

static inline bool qasm_is_symbolic_function(qasm_keyword keyword) {
    return keyword >= KEYWORD_SIN && keyword <= KEYWORD_SQRT;
}

static inline bool qasm_is_function(qasm_keyword keyword) {
    return keyword == KEYWORD_POW || (keyword >= KEYWORD_SIN && keyword <= KEYWORD_ROTR);
}

#endif
