#include "base/random.h"

#include <string.h>

#include <Random123/philox.h>

reas_random reas_random_stream(uint64_t seed, reas_purpose purpose, uint64_t index, uint64_t part) {
    return (reas_random){.key = {seed, purpose}, .counter = {0, index, part, 0}};
}

void reas_random_refill(reas_random *random) {
    philox4x64_ctr_t counter;
    philox4x64_key_t key;
    memcpy(counter.v, random->counter, sizeof counter.v);
    memcpy(key.v, random->key, sizeof key.v);
    const philox4x64_ctr_t block = philox4x64(counter, key);
    memcpy(random->words, block.v, sizeof random->words);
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
