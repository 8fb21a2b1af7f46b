/* Taking the tokens that the grammar expects, and marking the place of a fault. */
#ifndef REAS_QASM_READ_EXPECT_H
#define REAS_QASM_READ_EXPECT_H

#include "qasm/read/state.h"

/* Fails, with the fault at `at`. */
#define QASM_FAIL(reader, at, status, ...) ((reader)->fault = (at), REAS_FAIL(status, __VA_ARGS__))

/* Puts the fault at `at`, unless it has a place. */
static inline reas_status qasm_at(qasm_reader *reader, const char *at, reas_status status) {
    if (status != REAS_OK && !reader->fault)
        reader->fault = at;
    return status;
}

void reas_qasm_report_token(qasm_reader *reader, const char *expected);

static inline reas_status qasm_unexpected(qasm_reader *reader, const char *expected) {
    reas_qasm_report_token(reader, expected);
    return REAS_ERROR_PARSE;
}

static inline bool qasm_accept(qasm_reader *reader, int token) {
    return reas_lexer_accept(&reader->lexer, token);
}

static inline reas_status qasm_expect(qasm_reader *reader, char token) {
    if (qasm_accept(reader, token))
        return REAS_OK;
    const char quoted[] = {'`', token, '`', '\0'};
    return qasm_unexpected(reader, quoted);
}

bool reas_qasm_accept_keyword(qasm_reader *reader, qasm_keyword keyword);

#endif
