#include "base/random.h"

#include <string.h>

/* The constants of Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3". */
enum { PHILOX_ROUNDS = 10 };
static const uint64_t multipliers[2] = {0xD2E7470EE14C6C93, 0xCA5A826395121157};
static const uint64_t key_steps[2] = {0x9E3779B97F4A7C15, 0xBB67AE8584CAA73B};

__extension__ typedef unsigned __int128 wide_product;

reas_random reas_random_stream(uint64_t seed, reas_purpose purpose, uint64_t index, uint64_t part) {
    return (reas_random){.key = {seed, purpose}, .counter = {0, index, part, 0}};
}

void reas_random_refill(reas_random *random) {
    uint64_t words[4];
    memcpy(words, random->counter, sizeof words);
#pragma GCC unroll 10
    for (uint64_t round = 0; round < PHILOX_ROUNDS; round++) {
        const wide_product first = (wide_product)multipliers[0] * words[0];
        const wide_product second = (wide_product)multipliers[1] * words[2];
        words[0] = (uint64_t)(second >> 64) ^ words[1] ^ (random->key[0] + round * key_steps[0]);
        words[1] = (uint64_t)second;
        words[2] = (uint64_t)(first >> 64) ^ words[3] ^ (random->key[1] + round * key_steps[1]);
        words[3] = (uint64_t)first;
    }
    memcpy(random->words, words, sizeof words);
    random->counter[0]++;
    random->left = 4;
}

void reas_random_seek(reas_random *random, uint64_t word) {
    const uint64_t block = word / 4;
    if (random->counter[0] != block + 1) {
        random->counter[0] = block;
        reas_random_refill(random);
    }
    random->left = 4 - (unsigned)(word % 4);
}
