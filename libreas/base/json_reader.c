#include "base/json_reader.h"

#include <math.h>

#include "base/number.h"
#include "base/utf8.h"

typedef struct {
    char *at;
    const char *line_start;
    size_t line;
} reader;

static reas_status fail_with(const reader *in, reas_status status, const char *cause) {
    return REAS_FAIL(status, "line %zu, column %td: %s%s", in->line, in->at - in->line_start + 1,
                     cause, *in->at ? "" : ", but the text ends");
}

static reas_status fail(const reader *in, const char *cause) {
    return fail_with(in, REAS_ERROR_PARSE, cause);
}

/* Skips white space, and returns the character after it. */
static char peek(reader *in) {
    for (; *in->at == ' ' || *in->at == '\t' || *in->at == '\r' || *in->at == '\n'; in->at++)
        if (*in->at == '\n') {
            in->line++;
            in->line_start = in->at + 1;
        }
    return *in->at;
}

static bool take(reader *in, char wanted) {
    const bool found = peek(in) == wanted;
    in->at += found;
    return found;
}

enum { ESCAPE_LENGTH = sizeof "\\uXXXX" - 1 };

/* The code of a "\uXXXX" at `at`, or 0 if there is none. */
static uint32_t escaped_unit(const char *at) {
    if (at[0] != '\\' || at[1] != 'u')
        return 0;
    char digits[5] = {0};
    strncpy(digits, at + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? (uint32_t)strtoul(digits, NULL, 16) : 0;
}

/* A character past U+FFFF is escaped as two surrogates, which hold ten bits each. */
static bool is_high_surrogate(uint32_t unit) {
    return unit >= 0xD800 && unit < 0xDC00;
}

static bool is_low_surrogate(uint32_t unit) {
    return unit >= 0xDC00 && unit < 0xE000;
}

static reas_status read_escape(reader *in, char **end) {
    static const char names[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *simple = memchr(names, in->at[1], sizeof names - 1);
    if (simple) {
        *(*end)++ = meanings[simple - names];
        in->at += 2;
        return REAS_OK;
    }
    uint32_t code = escaped_unit(in->at);
    const uint32_t trail = is_high_surrogate(code) ? escaped_unit(in->at + ESCAPE_LENGTH) : 0;
    const bool paired = is_low_surrogate(trail);
    if (code == 0 || is_low_surrogate(code) || (is_high_surrogate(code) && !paired))
        return fail(in, "an invalid escape, or one for a NUL");
    if (paired)
        code = 0x10000 + ((code & 0x3FF) << 10 | (trail & 0x3FF));
    in->at += paired ? 2 * ESCAPE_LENGTH : ESCAPE_LENGTH;
    *end += reas_utf8_encode(code, *end);
    return REAS_OK;
}

/* Resolves the string in place: no escape is shorter than what it stands for. */
static reas_status read_string(reader *in, const char **string) {
    if (!take(in, '"'))
        return fail(in, "expected a key in double quotes");
    char *end = in->at;
    *string = end;
    while (*in->at != '"') {
        if ((unsigned char)*in->at < ' ')
            return fail(in, "expected the string's closing quote");
        if (*in->at == '\\')
            REAS_TRY(read_escape(in, &end));
        else
            *end++ = *in->at++;
    }
    in->at++;
    *end = '\0';
    return REAS_OK;
}

static size_t count_digits(const char *at) {
    return strspn(at, "0123456789");
}

static reas_status read_number(reader *in, json_t **value) {
    char *digits = in->at + (*in->at == '-'), *end = digits + count_digits(digits);
    const char *whole_end = end;
    if (end == digits || (*digits == '0' && end - digits > 1))
        return fail(in, "expected a value");
    if (*end == '.' && count_digits(end + 1))
        end += 1 + count_digits(end + 1);
    if (*end == 'e' || *end == 'E') {
        char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        end = count_digits(exponent) ? exponent + count_digits(exponent) : end;
    }
    /* Up to 18 digits always fit an integer. */
    if (end == whole_end && end - digits <= 18) {
        *value = json_integer(strtoll(in->at, NULL, 10));
    } else {
        const double number = reas_parse_double(in->at, NULL);
        if (!isfinite(number))
            return fail(in, "the number is too large");
        *value = json_real(number);
    }
    in->at = end;
    return REAS_OK;
}

static reas_status read_value(reader *in, unsigned depth, json_t **value);

static reas_status read_member(reader *in, unsigned depth, json_t *container) {
    const char *key = NULL;
    if (json_is_object(container)) {
        REAS_TRY(read_string(in, &key));
        if (json_object_get(container, key))
            return REAS_FAIL(REAS_ERROR_PARSE, "line %zu, column %td: duplicate key \"%.100s\"",
                             in->line, key - in->line_start, key);
        if (!take(in, ':'))
            return fail(in, "expected `:`");
    }
    json_t *member = NULL;
    REAS_TRY(read_value(in, depth, &member));
    const int failed = key ? json_object_set_new_nocheck(container, key, member)
                           : json_array_append_new(container, member);
    return failed ? REAS_OUT_OF_MEMORY() : REAS_OK;
}

static reas_status read_members(reader *in, unsigned depth, json_t *container) {
    const bool object = json_is_object(container);
    if (depth > REAS_MAX_NESTING)
        return fail_with(in, REAS_ERROR_LIMIT, "nesting passes the limit of 200");
    if (take(in, object ? '}' : ']'))
        return REAS_OK;
    do
        REAS_TRY(read_member(in, depth, container));
    while (take(in, ','));
    return take(in, object ? '}' : ']')
               ? REAS_OK
               : fail(in, object ? "expected `,` or `}`" : "expected `,` or `]`");
}

static bool take_word(reader *in, const char *word) {
    const bool found = strncmp(in->at, word, strlen(word)) == 0;
    in->at += found ? strlen(word) : 0;
    return found;
}

static reas_status read_value(reader *in, unsigned depth, json_t **value) {
    const char first = peek(in), *string = NULL;
    json_t *made = NULL;
    reas_status status = REAS_OK;
    if (first == '{' || first == '[') {
        in->at++;
        made = first == '{' ? json_object() : json_array();
        if (made)
            status = read_members(in, depth + 1, made);
    } else if (first == '"') {
        REAS_TRY(read_string(in, &string));
        made = json_string_nocheck(string);
    } else if (take_word(in, "true") || take_word(in, "false") || take_word(in, "null")) {
        made = first == 'n' ? json_null() : json_boolean(first == 't');
    } else {
        REAS_TRY(read_number(in, &made));
    }
    if (!made)
        return REAS_OUT_OF_MEMORY();
    return REAS_HAND_OUT(status, made, value, json_decref);
}

reas_status reas_json_read(reas_text *text, json_t **root) {
    reader in = {.at = text->items, .line_start = text->items, .line = 1};
    json_t *value = NULL;
    REAS_TRY(read_value(&in, 0, &value));
    const reas_status status = peek(&in) ? fail(&in, "expected the end of the text") : REAS_OK;
    return REAS_HAND_OUT(status, value, root, json_decref);
}
