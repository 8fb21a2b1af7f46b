/* Characters in UTF-8. Nothing here can fail, so error messages may use it. */
#ifndef REAS_BASE_UTF8_H
#define REAS_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether a byte goes on with a character, and starts none. */
static inline bool reas_utf8_is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* Reads the character that starts `bytes`, of which there is at least one. Returns its length, or 0
 * if it is invalid. */
size_t reas_utf8_decode(const char *bytes, size_t available, uint32_t *code);

/* Writes one character, in up to four bytes, and returns their number. */
size_t reas_utf8_encode(uint32_t code, char *bytes);

/* How many leading bytes are valid. */
size_t reas_utf8_valid_prefix(const char *bytes, size_t length);

#endif
