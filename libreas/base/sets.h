/* Disjoint sets of the numbers from 0, in an array of parents. A set's root is its least number. */
#ifndef REAS_BASE_SETS_H
#define REAS_BASE_SETS_H

#include <stdint.h>

static inline void reas_sets_separate(uint32_t *parents, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        parents[i] = i;
}

static inline uint32_t reas_sets_root(uint32_t *parents, uint32_t member) {
    while (parents[member] != member) {
        parents[member] = parents[parents[member]]; /* halves the path for the next search */
        member = parents[member];
    }
    return member;
}

static inline void reas_sets_join(uint32_t *parents, uint32_t a, uint32_t b) {
    a = reas_sets_root(parents, a);
    b = reas_sets_root(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
}

#endif
