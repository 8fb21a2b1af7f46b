/* The one place where the bytes of a document become text. */
#ifndef REAS_BASE_ENCODING_H
#define REAS_BASE_ENCODING_H

#include "base/text.h"

/* Fills the empty `text` with the document as UTF-8, without a byte-order mark. Takes UTF-8, UTF-16
 * in either order, and Latin-1 where the bytes are not UTF-8. Refuses a NUL and oversized input.
 * The caller releases `text` either way. */
reas_status reas_decode_document(const char *bytes, uint64_t length, reas_text *text);

#endif
