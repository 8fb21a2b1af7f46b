/* A 64-bit digest of a list of numbers, the same on every machine. Stored results keep one, so
 * nothing here may ever change its output. Not for secrets. */
#ifndef REAS_BASE_DIGEST_H
#define REAS_BASE_DIGEST_H

#include <stdint.h>

/* Start from zeros, or from a seed in `value`. It is complete after reas_digest_end_list(). */
typedef struct reas_digest {
    uint64_t value;
    uint64_t pending; /* the bytes that do not fill a word yet, the first one lowest */
    unsigned num_pending;
} reas_digest;

/* Adds the `size` lowest bytes of `number`, which has no others. */
void reas_digest_add(reas_digest *digest, uint64_t number, unsigned size);
void reas_digest_add_double(reas_digest *digest, double number);
/* Marks the end of a list, so that where one ends and the next starts counts too. */
void reas_digest_end_list(reas_digest *digest);

#endif
