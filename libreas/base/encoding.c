#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>

#include "base/utf8.h"

static reas_status open_converter(const char *encoding, iconv_t *converter) {
    *converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)*converter != -1)
        return REAS_OK;
    if (errno == ENOMEM)
        return REAS_OUT_OF_MEMORY();
    return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                     "this system's iconv cannot load its converter for %s; save the text as UTF-8",
                     encoding);
}

/* Adds `bytes` to the text, and returns how many of them come before an invalid character. */
static size_t convert(iconv_t converter, const char *bytes, size_t length, reas_text *text) {
    char *next = (char *)bytes; /* iconv() does not write to it */
    size_t left = length;
    for (bool more = true; more && text->status == REAS_OK;) {
        char chunk[16384], *end = chunk;
        size_t room = sizeof chunk;
        more = iconv(converter, &next, &left, &end, &room) == (size_t)-1 && errno == E2BIG;
        reas_text_add_bytes(text, chunk, sizeof chunk - room);
    }
    return length - left;
}

/* `start` is the length of the byte-order mark. */
static reas_status decode_utf16(const char *encoding, const char *bytes, size_t start,
                                size_t length, reas_text *text) {
    if (length % 2)
        return REAS_FAIL(REAS_ERROR_PARSE, "the text looks like UTF-16 but ends in half a "
                                           "character; is it cut short, or does it hold a NUL?");
    iconv_t converter;
    REAS_TRY(open_converter(encoding, &converter));
    const size_t end = start + convert(converter, bytes + start, length - start, text);
    iconv_close(converter);
    REAS_TRY(text->status);
    return end == length ? REAS_OK : REAS_FAIL(REAS_ERROR_PARSE, "byte %zu: invalid UTF-16", end);
}

static bool is_ascii(char byte) {
    return (unsigned char)byte < 0x80;
}

/* How many bytes come before the first UTF-8 character that is not ASCII. */
static size_t latin1_prefix(const char *bytes, size_t length) {
    uint32_t code;
    for (size_t at = 0; at < length; at++)
        if (!is_ascii(bytes[at]) && reas_utf8_decode(bytes + at, length - at, &code) > 0)
            return at;
    return length;
}

/* A file that two editors have saved can hold both encodings, so each run is taken by itself. */
static reas_status decode_utf8_or_latin1(const char *bytes, size_t length, reas_text *text) {
    size_t at = reas_utf8_valid_prefix(bytes, length);
    reas_text_add_bytes(text, bytes, at);
    if (at == length)
        return text->status;
    iconv_t converter;
    REAS_TRY(open_converter("ISO-8859-1", &converter));
    while (at < length && text->status == REAS_OK) {
        at += convert(converter, bytes + at, latin1_prefix(bytes + at, length - at), text);
        const size_t valid = reas_utf8_valid_prefix(bytes + at, length - at);
        reas_text_add_bytes(text, bytes + at, valid);
        at += valid;
    }
    iconv_close(converter);
    return text->status;
}

static bool starts_with(const char *bytes, size_t length, const char *mark) {
    return length >= strlen(mark) && memcmp(bytes, mark, strlen(mark)) == 0;
}

static bool is_ascii_unit(char high, char low) {
    return high == 0 && low != 0 && is_ascii(low);
}

static reas_status decode(const char *bytes, size_t length, reas_text *text) {
    if (starts_with(bytes, length, "\xEF\xBB\xBF"))
        return decode_utf8_or_latin1(bytes + 3, length - 3, text);
    if (starts_with(bytes, length, "\xFE\xFF"))
        return decode_utf16("UTF-16BE", bytes, 2, length, text);
    if (starts_with(bytes, length, "\xFF\xFE"))
        return decode_utf16("UTF-16LE", bytes, 2, length, text);
    /* Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII. */
    if (length >= 2 && is_ascii_unit(bytes[0], bytes[1]))
        return decode_utf16("UTF-16BE", bytes, 0, length, text);
    if (length >= 2 && is_ascii_unit(bytes[1], bytes[0]))
        return decode_utf16("UTF-16LE", bytes, 0, length, text);
    return decode_utf8_or_latin1(bytes, length, text);
}

static reas_status refuse_nul(const reas_text *text) {
    const size_t nul = strlen(text->items);
    if (nul == text->count)
        return REAS_OK;
    size_t line = 1, column = 1;
    for (size_t at = 0; at < nul; at++) {
        line += text->items[at] == '\n';
        column = text->items[at] == '\n' ? 1 : column + 1;
    }
    return REAS_FAIL(REAS_ERROR_PARSE, "line %zu, column %zu: a NUL byte inside the text", line,
                     column);
}

reas_status reas_decode_document(const char *bytes, uint64_t length, reas_text *text) {
    if (!bytes && length)
        return REAS_INVALID("the text is NULL");
    if (length > REAS_MAX_TEXT_BYTES)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the text has %" PRIu64 " bytes; the limit is 1 GiB",
                         length);
    REAS_TRY(decode(bytes, length, text));
    return refuse_nul(text);
}
