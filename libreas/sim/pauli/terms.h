/* The terms of an observable on its way back through a circuit, and the gates that act on them. */
#ifndef REAS_SIM_PAULI_TERMS_H
#define REAS_SIM_PAULI_TERMS_H

#include <stdatomic.h>

#include "sim/pauli/table.h"

enum { REAS_WORD_SITES = 32 };

typedef struct reas_term {
    double coefficient;
    uint64_t class_hash; /* equal for terms that the next layer can mix */
    uint64_t string[];   /* two bits for the letter of each site */
} reas_term;

/* The memory that all threads share. */
typedef struct reas_memory_pool {
    uint64_t limit;
    _Atomic uint64_t taken;
} reas_memory_pool;

/* A growing array of items of one size, which is charged to a pool. Start from zeros, `pool` and
 * `item_size`. */
typedef struct reas_pooled_array {
    reas_memory_pool *pool;
    size_t item_size, count, capacity;
    void *items;
} reas_pooled_array;

reas_status reas_pooled_grow(reas_pooled_array *array, size_t capacity);
void reas_pooled_release(reas_pooled_array *array);

/* Makes room for `capacity` items in all. */
static inline reas_status reas_pooled_reserve(reas_pooled_array *array, size_t capacity) {
    return capacity <= array->capacity ? REAS_OK : reas_pooled_grow(array, capacity);
}

/* Some terms in a row. */
typedef struct reas_terms {
    char *first;
    size_t count, num_words;
} reas_terms;

static inline size_t reas_term_size(size_t num_words) {
    return sizeof(reas_term) + num_words * sizeof(uint64_t);
}

static inline reas_term *reas_term_at(reas_terms terms, size_t index) {
    return (reas_term *)(void *)(terms.first + index * reas_term_size(terms.num_words));
}

static inline reas_terms reas_terms_in(const reas_pooled_array *array, size_t first, size_t count) {
    return (reas_terms){count ? (char *)array->items + first * array->item_size : NULL, count,
                        (array->item_size - sizeof(reas_term)) / sizeof(uint64_t)};
}

static inline void reas_string_copy(uint64_t *to, const uint64_t *from, size_t num_words) {
    for (size_t word = 0; word < num_words; word++)
        to[word] = from[word];
}

static inline void reas_term_copy(reas_term *to, const reas_term *from, size_t num_words) {
    to->coefficient = from->coefficient;
    to->class_hash = from->class_hash;
    reas_string_copy(to->string, from->string, num_words);
}

static inline unsigned reas_string_letter(const uint64_t *string, uint32_t site) {
    return string[site / REAS_WORD_SITES] >> 2 * (site % REAS_WORD_SITES) & 3;
}

static inline void reas_string_multiply(uint64_t *string, uint32_t site, unsigned letter) {
    string[site / REAS_WORD_SITES] ^= (uint64_t)letter << 2 * (site % REAS_WORD_SITES);
}

/* The low bit of each site that has a letter. */
static inline uint64_t reas_lettered_sites(uint64_t word) {
    return (word | word >> 1) & UINT64_MAX / 3;
}

/* The first of some such sites, in word number `word` of a string. */
static inline uint32_t reas_first_site(size_t word, uint64_t sites) {
    return (uint32_t)(word * REAS_WORD_SITES) + (uint32_t)__builtin_ctzll(sites) / 2;
}

typedef struct reas_table_gate {
    const reas_pauli_table *table;
    unsigned width;
    uint32_t sites[REAS_MAX_TRANSFER_WIDTH];
} reas_table_gate;

typedef struct reas_table_gates {
    reas_table_gate *items;
    size_t count;
} reas_table_gates;

static inline uint32_t reas_gate_pattern(const reas_table_gate *gate, const uint64_t *string) {
    uint32_t pattern = reas_string_letter(string, gate->sites[0]);
    for (unsigned k = 1; k < gate->width; k++)
        pattern |= reas_string_letter(string, gate->sites[k]) << 2 * k;
    return pattern;
}

/* Adds `pattern` to the string's own, bit by bit. */
static inline void reas_gate_toggle(const reas_table_gate *gate, uint32_t pattern,
                                    uint64_t *string) {
    reas_string_multiply(string, gate->sites[0], reas_pattern_letter(pattern, 0));
    for (unsigned k = 1; k < gate->width; k++)
        reas_string_multiply(string, gate->sites[k], reas_pattern_letter(pattern, k));
}

#endif
