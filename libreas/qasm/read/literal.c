#include "qasm/read/literal.h"

#include "base/number.h"
#include "qasm/read/expect.h"

static bool spells(const reas_lexer *lexer, const char *word) {
    const size_t length = strlen(word);
    return (size_t)(lexer->end - lexer->start) == length && memcmp(lexer->start, word, length) == 0;
}

void reas_qasm_read_number(qasm_reader *reader, qasm_value *value) {
    reas_lexer *lexer = &reader->lexer;
    const bool whole = lexer->token == TOKEN_INTEGER;
    const double real = whole ? (double)lexer->integer : lexer->real;
    *value = whole ? qasm_integer((int64_t)lexer->integer) : qasm_real(reas_angle_of(real));
    value->is_signed = whole && value->integer >= 0;
    reas_lexer_advance(lexer);
    for (uint8_t unit = 0; lexer->token == TOKEN_NAME && unit <= REAS_UNIT_S; unit++)
        if (spells(lexer, reas_unit_names[unit]) ||
            (unit == REAS_UNIT_US && (spells(lexer, "\xC2\xB5s") || spells(lexer, "\xCE\xBCs")))) {
            *value = (qasm_value){.type = VALUE_DURATION, .unit = unit, .real = {.value = real}};
            reas_lexer_advance(lexer);
            return;
        }
}

reas_status reas_qasm_read_bit_string(qasm_reader *reader, qasm_value *value) {
    uint64_t bits = 0, width = 0;
    for (const char *at = reader->lexer.start + 1; at < reader->lexer.end - 1; at++) {
        if (*at == '_')
            continue;
        if (*at != '0' && *at != '1')
            return qasm_unexpected(reader, "a string of 0 and 1");
        if (bits >> 63)
            return REAS_FAIL(REAS_ERROR_LIMIT, "a value passes the limit of 64 bits");
        bits = bits << 1 | (uint64_t)(*at - '0');
        width++;
    }
    *value = (qasm_value){.type = VALUE_INTEGER,
                          .width = (uint8_t)REAS_MIN(width, 64),
                          .is_bits = true,
                          .integer = (int64_t)bits};
    reas_lexer_advance(&reader->lexer);
    return REAS_OK;
}

qasm_value reas_qasm_constant(qasm_keyword constant) {
    static const double euler = 2.71828182845904523536;
    switch (constant) {
    case KEYWORD_PI:
        return qasm_real(reas_angle_of(REAS_PI));
    case KEYWORD_TAU:
        return qasm_real(reas_angle_of(2 * REAS_PI));
    case KEYWORD_EULER:
        return qasm_real(reas_angle_of(euler));
    default:
        return qasm_integer(constant == KEYWORD_TRUE);
    }
}
