#include "base/digest.h"

#include <string.h>

enum { WORD_SIZE = 8 };

static void absorb(reas_digest *digest, uint64_t word) {
    uint64_t mixed = (digest->value ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    digest->value = mixed ^ mixed >> 32;
}

void reas_digest_add(reas_digest *digest, uint64_t number, unsigned size) {
    const unsigned room = WORD_SIZE - digest->num_pending;
    digest->pending |= number << 8 * digest->num_pending;
    if (size < room) {
        digest->num_pending += size;
        return;
    }
    absorb(digest, digest->pending);
    digest->pending = size > room ? number >> 8 * room : 0;
    digest->num_pending = size - room;
}

void reas_digest_add_double(reas_digest *digest, double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    reas_digest_add(digest, bits, sizeof bits);
}

void reas_digest_end_list(reas_digest *digest) {
    uint64_t last = digest->num_pending + 1;
    for (unsigned i = 0; i < digest->num_pending; i++)
        last = last << 8 | (digest->pending >> 8 * i & 0xFF);
    absorb(digest, last);
    digest->pending = digest->num_pending = 0;
}
