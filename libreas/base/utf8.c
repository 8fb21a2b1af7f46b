#include "base/utf8.h"

#include <string.h>

enum { FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF, LAST_CODE = 0x10FFFF };

/* By a character's length in bytes: its smallest code, and the top bits of its first byte. */
static const uint32_t smallest_codes[] = {0, 0, 0x80, 0x800, 0x10000};
static const unsigned char lead_bits[] = {0, 0, 0xC0, 0xE0, 0xF0};

size_t reas_utf8_decode(const char *bytes, size_t available, uint32_t *code) {
    const unsigned char lead = (unsigned char)bytes[0];
    size_t length = 4;
    while (lead < lead_bits[length])
        length--;
    if (reas_utf8_is_continuation(bytes[0]) || length > available)
        return 0;
    *code = lead - lead_bits[length];
    for (size_t i = 1; i < length; i++) {
        if (!reas_utf8_is_continuation(bytes[i]))
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3F);
    }
    const bool surrogate = *code >= FIRST_SURROGATE && *code <= LAST_SURROGATE;
    return *code < smallest_codes[length] || *code > LAST_CODE || surrogate ? 0 : length;
}

size_t reas_utf8_encode(uint32_t code, char *bytes) {
    size_t length = 4;
    while (code < smallest_codes[length])
        length--;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(lead_bits[length] | code);
    return length;
}

/* Most text is ASCII, which is passed over a word at a time. */
static bool is_ascii_word(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return (word & UINT64_C(0x8080808080808080)) == 0;
}

size_t reas_utf8_valid_prefix(const char *bytes, size_t length) {
    size_t at = 0;
    while (at < length) {
        if (length - at >= sizeof(uint64_t) && is_ascii_word(bytes + at)) {
            at += sizeof(uint64_t);
            continue;
        }
        uint32_t code;
        const size_t step = reas_utf8_decode(bytes + at, length - at, &code);
        if (step == 0)
            break;
        at += step;
    }
    return at;
}
