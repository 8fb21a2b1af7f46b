#include "qasm/read/keyword.h"

#include <string.h>

#include "base/error.h"

static const struct {
    const char *text;
    qasm_keyword keyword;
} keywords[] = {
    {"OPENQASM", KEYWORD_OPENQASM},
    {"include", KEYWORD_INCLUDE},
    {"gate", KEYWORD_GATE},
    {"opaque", KEYWORD_OPAQUE},
    {"def", KEYWORD_DEF},
    {"measure", KEYWORD_MEASURE},
    {"measure_reset", KEYWORD_NAMED_MEASURE},
    {"reset", KEYWORD_RESET},
    {"barrier", KEYWORD_BARRIER},
    {"delay", KEYWORD_DELAY},
    {"sleep", KEYWORD_SLEEP},
    {"measure_ff", KEYWORD_MEASURE_FF},
    {"cc_prx", KEYWORD_CC_PRX},
    {"nop", KEYWORD_NOP},
    {"box", KEYWORD_BOX},
    {"let", KEYWORD_LET},
    {"if", KEYWORD_IF},
    {"else", KEYWORD_ELSE},
    {"for", KEYWORD_FOR},
    {"in", KEYWORD_IN},
    {"while", KEYWORD_WHILE},
    {"switch", KEYWORD_SWITCH},
    {"case", KEYWORD_CASE},
    {"default", KEYWORD_DEFAULT},
    {"break", KEYWORD_BREAK},
    {"continue", KEYWORD_CONTINUE},
    {"return", KEYWORD_RETURN},
    {"end", KEYWORD_END},
    {"const", KEYWORD_CONST},
    {"input", KEYWORD_INPUT},
    {"output", KEYWORD_OUTPUT},
    {"readonly", KEYWORD_REFERENCE},
    {"mutable", KEYWORD_REFERENCE},
    {"qreg", KEYWORD_QREG},
    {"creg", KEYWORD_CREG},
    {"qubit", KEYWORD_QUBIT},
    {"array", KEYWORD_ARRAY},
    {"bit", KEYWORD_BIT},
    {"bool", KEYWORD_BOOL},
    {"int", KEYWORD_INT},
    {"uint", KEYWORD_UINT},
    {"float", KEYWORD_FLOAT},
    {"angle", KEYWORD_ANGLE},
    {"duration", KEYWORD_DURATION},
    {"inv", KEYWORD_INV},
    {"pow", KEYWORD_POW},
    {"ctrl", KEYWORD_CTRL},
    {"negctrl", KEYWORD_NEGCTRL},
    {"defcal", KEYWORD_UNSUPPORTED},
    {"defcalgrammar", KEYWORD_UNSUPPORTED},
    {"cal", KEYWORD_UNSUPPORTED},
    {"extern", KEYWORD_UNSUPPORTED},
    {"stretch", KEYWORD_STRETCH},
    {"durationof", KEYWORD_UNSUPPORTED},
    {"complex", KEYWORD_UNSUPPORTED},
    {"fsim", KEYWORD_AMBIGUOUS_GATE},
    {"pi", KEYWORD_PI},
    {"\xCF\x80", KEYWORD_PI},
    {"tau", KEYWORD_TAU},
    {"\xCF\x84", KEYWORD_TAU},
    {"euler", KEYWORD_EULER},
    {"\xE2\x84\x87", KEYWORD_EULER},
    {"false", KEYWORD_FALSE},
    {"true", KEYWORD_TRUE},
    {"sin", KEYWORD_SIN},
    {"cos", KEYWORD_COS},
    {"tan", KEYWORD_TAN},
    {"asin", KEYWORD_ASIN},
    {"arcsin", KEYWORD_ASIN},
    {"acos", KEYWORD_ACOS},
    {"arccos", KEYWORD_ACOS},
    {"atan", KEYWORD_ATAN},
    {"arctan", KEYWORD_ATAN},
    {"exp", KEYWORD_EXP},
    {"ln", KEYWORD_LOG},
    {"log", KEYWORD_LOG},
    {"sqrt", KEYWORD_SQRT},
    {"floor", KEYWORD_FLOOR},
    {"ceiling", KEYWORD_CEILING},
    {"popcount", KEYWORD_POPCOUNT},
    {"sizeof", KEYWORD_SIZEOF},
    {"mod", KEYWORD_MOD},
    {"rotl", KEYWORD_ROTL},
    {"rotr", KEYWORD_ROTR},
};

/* Whether the text is `stem`, and then `_` and a number. */
static bool is_numbered(const char *text, size_t length, const char *stem) {
    size_t at = strlen(stem);
    if (length < at + 2 || memcmp(text, stem, at) != 0 || text[at++] != '_')
        return false;
    while (at < length && text[at] >= '0' && text[at] <= '9')
        at++;
    return at == length;
}

qasm_keyword reas_qasm_find_keyword(const char *text, size_t length) {
    for (size_t i = 0; i < REAS_COUNT(keywords); i++)
        if (keywords[i].text[0] == text[0] && strncmp(keywords[i].text, text, length) == 0 &&
            keywords[i].text[length] == '\0')
            return keywords[i].keyword;
    /* IBM's. A name such as `measure_x` could mean anything. */
    if (is_numbered(text, length, "measure") || is_numbered(text, length, "measure_reset"))
        return KEYWORD_NAMED_MEASURE;
    return is_numbered(text, length, "reset") ? KEYWORD_NAMED_RESET : KEYWORD_NONE;
}

qasm_keyword reas_qasm_keyword(const reas_lexer *lexer) {
    return lexer->token == TOKEN_NAME
               ? reas_qasm_find_keyword(lexer->start, (size_t)(lexer->end - lexer->start))
               : KEYWORD_NONE;
}
