#include "qasm/read/lexer.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"

enum {
    MAX_EXACT_SCALE = 27, /* 5 to this power fits 63 bits */
    KEPT_DIGITS = 780,    /* more than can decide how a double is rounded */
    MAX_EXPONENT = 9999,  /* far past the range of a double, with any digits that are kept */
    DOS_END_OF_FILE = 0x1A
};

/* Right for letters, and makes no letter of anything else. */
static int lower_case(char c) {
    return c | ('a' - 'A');
}

static bool is_digit(char c) {
    return (unsigned char)(c - '0') < 10;
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* What word processors and web pages put for a space, and a byte-order mark where files were
 * joined. Returns its length, or 0. */
static size_t wide_space(const char *at) {
    if (starts_with(at, "\xC2\xA0"))
        return 2;
    const bool general = starts_with(at, "\xE2\x80") &&
                         ((unsigned char)at[2] <= 0x8B || (unsigned char)at[2] == 0xAF);
    return general || starts_with(at, "\xEF\xBB\xBF") || starts_with(at, "\xE3\x80\x80") ? 3 : 0;
}

static bool is_wide_minus(const char *at) {
    return starts_with(at, "\xE2\x88\x92");
}

static inline bool is_letter(const char *at) {
    const unsigned char c = (unsigned char)*at;
    return (unsigned char)(lower_case(*at) - 'a') < 26 || c == '_' ||
           (c >= 0x80 && !wide_space(at) && !is_wide_minus(at));
}

static const char *line_end(const char *at) {
    return at + strcspn(at, "\r\n");
}

static inline const char *skip_blanks(const char *at) {
    for (;;) {
        const unsigned char c = (unsigned char)*at;
        const char *close;
        if (c == ' ' || (c >= '\t' && c <= '\r') || c == DOS_END_OF_FILE)
            at++;
        else if (c == '/' && at[1] == '/')
            at = line_end(at);
        else if (c == '/' && at[1] == '*' && (close = strstr(at + 2, "*/")))
            at = close + 2;
        else if (c >= 0x80 && wide_space(at))
            at += wide_space(at);
        else
            return at;
    }
}

/* digits / 10^scale, correctly rounded: the remainder survives as the quotient's lowest bit. */
static double divide_exactly(uint64_t digits, int scale) {
    __extension__ typedef unsigned __int128 wide;
    uint64_t divisor = 1;
    for (int i = 0; i < scale; i++)
        divisor *= 5;
    const int shift = 63 + __builtin_clzll(digits) - __builtin_clzll(divisor);
    const wide dividend = (wide)digits << shift;
    const uint64_t quotient = (uint64_t)(dividend / divisor);
    return ldexp((double)(quotient | ((wide)quotient * divisor != dividend)), -shift - scale);
}

/* The general case, from a copy without underscores. Past KEPT_DIGITS only a trace matters. */
static double convert_slowly(const char *at, const char *end, long exponent) {
    char copy[KEPT_DIGITS + 16] = "0";
    size_t count = 1;
    for (; at < end; at++) {
        if (!is_digit(*at) || (count == 1 && *at == '0'))
            continue;
        if (count < KEPT_DIGITS) {
            copy[count++] = *at;
            continue;
        }
        exponent++;
        if (*at != '0')
            copy[count - 1] |= 1; /* an odd last digit stands for all that was dropped */
    }
    exponent = REAS_MAX(-MAX_EXPONENT, REAS_MIN(exponent, MAX_EXPONENT));
    /* Written by hand, since snprintf() would take longer than the rest. */
    copy[count++] = 'e';
    copy[count++] = exponent < 0 ? '-' : '+';
    for (long place = 1000; place > 0; place /= 10)
        copy[count++] = (char)('0' + labs(exponent) / place % 10);
    return reas_parse_double(copy, NULL);
}

static const char *read_exponent(const char *at, long *exponent) {
    const bool is_signed = at[1] == '+' || at[1] == '-';
    if (!is_digit(at[1 + is_signed]))
        return at;
    const long sign = at[1] == '-' ? -1 : 1;
    long size = 0;
    for (at += 1 + is_signed; is_digit(*at); at++)
        size = size > INT32_MAX ? size : size * 10 + (*at - '0');
    *exponent += sign * size;
    return at;
}

static const char *read_decimal(reas_lexer *lexer, const char *at) {
    uint64_t digits = 0;
    long exponent = 0;
    bool point = false, overflow = false;
    for (;; at++) {
        if (is_digit(*at)) {
            overflow |= __builtin_mul_overflow(digits, 10, &digits);
            overflow |= __builtin_add_overflow(digits, (uint64_t)(*at - '0'), &digits);
            exponent -= point;
        } else if (*at == '.' && !point) {
            point = true;
        } else if (*at != '_' || !is_digit(at[1])) {
            break;
        }
    }
    const char *end = lower_case(*at) == 'e' ? read_exponent(at, &exponent) : at;
    lexer->token = point || overflow || end != at ? TOKEN_REAL : TOKEN_INTEGER;
    if (lexer->token == TOKEN_INTEGER)
        lexer->integer = digits;
    else if (!overflow && digits <= INT64_MAX && exponent <= 0 && exponent >= -MAX_EXACT_SCALE)
        lexer->real = digits ? divide_exactly(digits, (int)-exponent) : 0;
    else
        lexer->real = convert_slowly(lexer->start, at, exponent);
    return end;
}

/* 0x, 0o and 0b. It stops before a digit that does not fit, which the parser then meets. */
static const char *read_based(reas_lexer *lexer, const char *at, unsigned bits) {
    lexer->token = TOKEN_INTEGER;
    lexer->integer = 0;
    for (;; at++) {
        const unsigned digit =
            is_digit(*at) ? (unsigned)(*at - '0') : (unsigned char)(lower_case(*at) - 'a') + 10U;
        if (*at == '_')
            continue;
        if (digit >> bits || lexer->integer >> (64 - bits))
            return at;
        lexer->integer = lexer->integer << bits | digit;
    }
}

static const char *read_number(reas_lexer *lexer, const char *at) {
    const int base = at[0] == '0' ? lower_case(at[1]) : 0;
    if (base == 'x' || base == 'o' || base == 'b')
        return read_based(lexer, at + 2, base == 'x' ? 4 : base == 'o' ? 3 : 1);
    return read_decimal(lexer, at);
}

static const char *read_operator(reas_lexer *lexer, const char *at) {
    static const struct {
        char text[3];
        int token;
    } spellings[] = {{"->", TOKEN_ARROW},
                     {"**", TOKEN_POWER},
                     {"++", TOKEN_JOIN},
                     {"&&", TOKEN_AND},
                     {"||", TOKEN_OR},
                     {"<<", TOKEN_SHIFT_LEFT},
                     {">>", TOKEN_SHIFT_RIGHT},
                     {"==", TOKEN_EQUAL},
                     {"!=", TOKEN_NOT_EQUAL},
                     {"<=", TOKEN_LESS_EQUAL},
                     {">=", TOKEN_GREATER_EQUAL},
                     {"/*", TOKEN_OPEN_COMMENT}};
    lexer->token = *at == '<' ? TOKEN_LESS : *at == '>' ? TOKEN_GREATER : *at;
    const char *end = at + 1;
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        if (at[0] == spellings[i].text[0] && at[1] == spellings[i].text[1]) {
            lexer->token = spellings[i].token;
            end++;
            break;
        }
    if (*end != '=' || lexer->token >= TOKEN_EQUAL || lexer->token == TOKEN_OPEN_COMMENT)
        return end;
    lexer->integer = (uint64_t)lexer->token;
    lexer->token = TOKEN_UPDATE;
    return end + 1;
}

static const char *read_other(reas_lexer *lexer, const char *at) {
    if (strchr("+-*/%&|^<>=!", *at))
        return read_operator(lexer, at);
    if (*at == '"' || *at == '\'') {
        const char *close = at + 1 + strcspn(at + 1, *at == '"' ? "\"\r\n" : "'\r\n");
        if (*close != *at)
            return at + 1;
        lexer->token = TOKEN_STRING;
        return close + 1;
    }
    if (*at == '$' && is_digit(at[1])) {
        at = read_decimal(lexer, at + 1);
        lexer->integer = lexer->token == TOKEN_INTEGER ? lexer->integer : UINT64_MAX;
        lexer->token = TOKEN_PHYSICAL;
        return at;
    }
    if (starts_with(at, "#pragma")) {
        lexer->token = TOKEN_PRAGMA;
        return line_end(at);
    }
    if (is_wide_minus(at)) {
        lexer->token = '-';
        return at + 3;
    }
    return at + 1;
}

void reas_lexer_advance(reas_lexer *lexer) {
    const char *at = lexer->start = skip_blanks(lexer->end);
    const char c = *at;
    lexer->token = (unsigned char)c;
    if (c == '[' || c == ']' || c == ';' || c == ',' || c == '(' || c == ')') {
        at++;
    } else if (is_letter(at)) {
        do
            at++;
        while (is_digit(*at) || is_letter(at));
        lexer->token = TOKEN_NAME;
        if ((size_t)(at - lexer->start) == strlen("pragma") &&
            starts_with(lexer->start, "pragma ")) {
            lexer->token = TOKEN_PRAGMA;
            at = line_end(at);
        }
    } else if (is_digit(c) || (c == '.' && is_digit(at[1]))) {
        at = read_number(lexer, at);
    } else if (c != '\0') {
        at = read_other(lexer, at);
    }
    lexer->end = at;
}

void reas_lexer_skip_line(reas_lexer *lexer) {
    lexer->end = line_end(lexer->start);
    reas_lexer_advance(lexer);
}

const char *reas_lexer_braket_pragma(const reas_lexer *lexer) {
    const char *at = lexer->start + strcspn(lexer->start, " \t\r\n");
    at += strspn(at, " \t");
    if (strncmp(at, "braket", strlen("braket")) != 0)
        return NULL;
    at += strlen("braket");
    return at + strspn(at, " \t");
}
