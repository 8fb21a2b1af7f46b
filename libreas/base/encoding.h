/* The one place where the bytes of a document become text. */
#ifndef REAS_BASE_ENCODING_H
#define REAS_BASE_ENCODING_H

#include "base/text.h"

/* Whether a byte goes on with a character, and starts none. */
static inline bool reas_utf8_is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* How many leading bytes are valid UTF-8. */
size_t reas_utf8_valid_prefix(const char *bytes, size_t length);

/* Writes one character, in up to four bytes, and returns their number. */
size_t reas_utf8_encode(uint32_t code, char *bytes);

/* Fills the empty `text` with the document as UTF-8, without a byte-order mark. Takes UTF-8, UTF-16
 * in either order, and Latin-1 where the bytes are not UTF-8. Refuses a NUL and oversized input.
 * The caller releases `text` either way. */
reas_status reas_decode_document(const char *bytes, uint64_t length, reas_text *text);

#endif
