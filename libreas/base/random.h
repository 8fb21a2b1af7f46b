/* Counter-based random streams (Philox 4x64-10). Users rebuild instances from stored seeds, so
 * nothing here may ever change its output. */
#ifndef REAS_BASE_RANDOM_H
#define REAS_BASE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* Keeps apart the streams that one seed feeds. */
typedef enum reas_purpose {
    REAS_FOR_FRAMES = 1,
    REAS_FOR_PLAN = 2,
    REAS_FOR_EXPERIMENT = 3,
    REAS_FOR_SHOTS = 4,
    REAS_FOR_TRAJECTORIES = 5,
    REAS_FOR_READOUT = 6,
    REAS_FOR_NOISE_MODELS = 7,
    REAS_FOR_TESTS = 8,
    REAS_FOR_BALANCE = 9,
    REAS_FOR_FOLDS = 10,
    REAS_FOR_JOB = 11,
    REAS_FOR_INSERTIONS = 12,
    REAS_FOR_LEARNING = 13,
    REAS_FOR_POOLING = 14
} reas_purpose;

typedef struct reas_random {
    uint64_t key[2], counter[4], words[4];
    unsigned left;
} reas_random;

/* The stream named by its arguments; `index` is most often an instance. */
reas_random reas_random_stream(uint64_t seed, reas_purpose purpose, uint64_t index, uint64_t part);
void reas_random_refill(reas_random *random);
/* Goes to the word of this number, counted from the stream's start. */
void reas_random_seek(reas_random *random, uint64_t word);

static inline uint64_t reas_random_word(reas_random *random) {
    if (random->left == 0)
        reas_random_refill(random);
    return random->words[4 - random->left--];
}

/* In [0, 1). */
static inline double reas_random_uniform(reas_random *random) {
    return (double)(reas_random_word(random) >> 11) * 0x1p-53;
}

/* A seed of its own for part `index` of a job. */
static inline uint64_t reas_derive_seed(uint64_t seed, reas_purpose purpose, uint64_t index) {
    reas_random random = reas_random_stream(seed, purpose, index, 0);
    return reas_random_word(&random);
}

#endif
