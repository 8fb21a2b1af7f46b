/* A weighted sum of Pauli strings: an observable, a Hamiltonian, the errors of a gate.
 *
 * A string is a list of words, each the bit masks of 64 qubits. Words that would hold only the
 * identity are left out, so a string costs no more on a wide device than on a narrow one. */
#ifndef REAS_PAULI_SUM_H
#define REAS_PAULI_SUM_H

#include "pauli/masks.h"
#include "pauli/sparse.h"

/* It has no padding, so equal strings have equal bytes. */
typedef struct reas_pauli_word {
    uint64_t index; /* bit 0 is qubit 64 * index */
    reas_masks masks;
} reas_pauli_word;

/* One string, by ascending index. It owns nothing, and holds until its sum changes. */
typedef struct reas_pauli_view {
    const reas_pauli_word *words;
    size_t count;
} reas_pauli_view;

typedef struct reas_sum_term {
    double weight;
    size_t first_word, num_words;
} reas_sum_term;

/* All zeros is empty. Terms keep their order, and equal strings are not joined. */
typedef struct reas_pauli_sum {
    REAS_VECTOR(reas_sum_term) terms;
    REAS_VECTOR(reas_pauli_word) words;
} reas_pauli_sum;

/* Adds a multiple of the identity, which reas_sum_multiply_last() can then give its letters. */
reas_status reas_sum_start_term(reas_pauli_sum *sum, double weight);
/* Gives the last term a letter on a qubit where it has none yet. */
reas_status reas_sum_multiply_last(reas_pauli_sum *sum, reas_factor factor);
/* `string` belongs to another sum. */
reas_status reas_sum_add(reas_pauli_sum *sum, double weight, reas_pauli_view string);
/* The factors are on different qubits, in any order. */
reas_status reas_sum_add_factors(reas_pauli_sum *sum, double weight, const reas_factor *factors,
                                 size_t count);
/* Bit i of `masks` stands for `qubits[i]`. */
reas_status reas_sum_add_masks(reas_pauli_sum *sum, double weight, reas_masks masks,
                               const uint32_t *qubits, unsigned width);
/* Adds the Pauli components of a Hermitian matrix on `qubits`, but for its trace and those of size
 * `negligible` or less. */
reas_status reas_sum_add_matrix(reas_pauli_sum *sum, const reas_complex *matrix,
                                const uint32_t *qubits, unsigned width, double negligible);
/* Adds term `index` to a matrix on `qubits`, which include the term's. */
void reas_sum_to_matrix(const reas_pauli_sum *sum, size_t index, const uint32_t *qubits,
                        unsigned width, reas_complex *matrix);

/* Keeps the first `count` terms. */
void reas_sum_truncate(reas_pauli_sum *sum, size_t count);
/* Fills the empty `copy`, which the caller releases either way. */
reas_status reas_sum_copy(const reas_pauli_sum *sum, reas_pauli_sum *copy);
void reas_sum_release(reas_pauli_sum *sum);

static inline reas_pauli_view reas_sum_string(const reas_pauli_sum *sum, size_t index) {
    const reas_sum_term *term = &sum->terms.items[index];
    return (reas_pauli_view){sum->words.items + term->first_word, term->num_words};
}

static inline double reas_sum_weight(const reas_pauli_sum *sum, size_t index) {
    return sum->terms.items[index].weight;
}

/* The qubits of a word that have a letter. */
static inline uint64_t reas_word_support(const reas_pauli_word *word) {
    return word->masks.x | word->masks.z;
}

static inline size_t reas_view_bytes(reas_pauli_view string) {
    return string.count * sizeof *string.words;
}

size_t reas_view_num_factors(reas_pauli_view string);
unsigned reas_view_letter(reas_pauli_view string, uint32_t qubit);
/* Adds "Z0 Y1", or "I" for the identity. */
void reas_view_write(reas_pauli_view string, reas_text *text);

/* Visits the factors of a string by ascending qubit:
 *
 *     for (reas_factor_walk walk = reas_walk_factors(string); reas_next_factor(&walk);)
 *         use(walk.factor);
 */
typedef struct reas_factor_walk {
    reas_factor factor;
    const reas_pauli_word *word, *end;
    uint64_t unvisited; /* in `word` */
} reas_factor_walk;

static inline reas_factor_walk reas_walk_factors(reas_pauli_view string) {
    return (reas_factor_walk){.word = string.words,
                              .end = string.words + string.count,
                              .unvisited = string.count ? reas_word_support(string.words) : 0};
}

static inline bool reas_next_factor(reas_factor_walk *walk) {
    if (walk->unvisited == 0) {
        if (walk->end - walk->word <= 1)
            return false;
        walk->unvisited = reas_word_support(++walk->word);
    }
    const unsigned bit = (unsigned)__builtin_ctzll(walk->unvisited);
    walk->unvisited &= walk->unvisited - 1;
    walk->factor = (reas_factor){(uint32_t)(64 * walk->word->index + bit),
                                 reas_masks_letter(walk->word->masks, bit)};
    return true;
}

#endif
