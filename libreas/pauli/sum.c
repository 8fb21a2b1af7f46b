#include "pauli/sum.h"

#include <math.h>

reas_status reas_sum_start_term(reas_pauli_sum *sum, double weight) {
    REAS_TRY(REAS_RESERVE(sum->words, 1)); /* so that even the identity has an address */
    return REAS_PUSH(sum->terms, (reas_sum_term){weight, sum->words.count, 0});
}

reas_status reas_sum_multiply_last(reas_pauli_sum *sum, reas_factor factor) {
    if (factor.letter == REAS_I)
        return REAS_OK;
    REAS_TRY(REAS_RESERVE(sum->words, 1));
    reas_sum_term *term = &sum->terms.items[sum->terms.count - 1];
    reas_pauli_word *words = sum->words.items + term->first_word;
    const uint64_t index = factor.qubit / 64;
    /* From the end, since factors most often come in order. */
    size_t after = term->num_words;
    while (after > 0 && words[after - 1].index > index)
        after--;
    if (after == 0 || words[after - 1].index != index) {
        memmove(words + after + 1, words + after, (term->num_words - after) * sizeof *words);
        words[after++] = (reas_pauli_word){.index = index};
        term->num_words++;
        sum->words.count++;
    }
    reas_masks_add(&words[after - 1].masks, factor.qubit % 64, factor.letter);
    return REAS_OK;
}

reas_status reas_sum_add(reas_pauli_sum *sum, double weight, reas_pauli_view string) {
    REAS_TRY(reas_sum_start_term(sum, weight));
    REAS_TRY(REAS_APPEND(sum->words, string.words, string.count));
    sum->terms.items[sum->terms.count - 1].num_words = string.count;
    return REAS_OK;
}

reas_status reas_sum_add_factors(reas_pauli_sum *sum, double weight, const reas_factor *factors,
                                 size_t count) {
    REAS_TRY(reas_sum_start_term(sum, weight));
    for (size_t i = 0; i < count; i++)
        REAS_TRY(reas_sum_multiply_last(sum, factors[i]));
    return REAS_OK;
}

reas_status reas_sum_add_masks(reas_pauli_sum *sum, double weight, reas_masks masks,
                               const uint32_t *qubits, unsigned width) {
    REAS_TRY(reas_sum_start_term(sum, weight));
    for (unsigned bit = 0; bit < width; bit++)
        REAS_TRY(
            reas_sum_multiply_last(sum, (reas_factor){qubits[bit], reas_masks_letter(masks, bit)}));
    return REAS_OK;
}

reas_status reas_sum_add_matrix(reas_pauli_sum *sum, const reas_complex *matrix,
                                const uint32_t *qubits, unsigned width, double negligible) {
    for (size_t number = 1; number < reas_matrix_entries(width); number++) {
        const reas_masks masks = reas_masks_numbered(number, width);
        const double weight = reas_matrix_pauli_trace(matrix, width, masks) / (1 << width);
        if (fabs(weight) > negligible)
            REAS_TRY(reas_sum_add_masks(sum, weight, masks, qubits, width));
    }
    return REAS_OK;
}

void reas_sum_to_matrix(const reas_pauli_sum *sum, size_t index, const uint32_t *qubits,
                        unsigned width, reas_complex *matrix) {
    reas_masks masks = {0};
    for (unsigned bit = 0; bit < width; bit++)
        reas_masks_add(&masks, bit, reas_view_letter(reas_sum_string(sum, index), qubits[bit]));
    reas_matrix_add_pauli(matrix, width, masks, reas_sum_weight(sum, index));
}

void reas_sum_truncate(reas_pauli_sum *sum, size_t count) {
    if (count >= sum->terms.count)
        return;
    sum->words.count = sum->terms.items[count].first_word;
    sum->terms.count = count;
}

reas_status reas_sum_copy(const reas_pauli_sum *sum, reas_pauli_sum *copy) {
    REAS_TRY(REAS_RESERVE(copy->words, sum->words.count + 1));
    REAS_TRY(REAS_APPEND(copy->words, sum->words.items, sum->words.count));
    return REAS_APPEND(copy->terms, sum->terms.items, sum->terms.count);
}

void reas_sum_release(reas_pauli_sum *sum) {
    free(sum->terms.items);
    free(sum->words.items);
    *sum = (reas_pauli_sum){0};
}

size_t reas_view_num_factors(reas_pauli_view string) {
    size_t count = 0;
    for (size_t i = 0; i < string.count; i++)
        count += (size_t)__builtin_popcountll(reas_word_support(&string.words[i]));
    return count;
}

unsigned reas_view_letter(reas_pauli_view string, uint32_t qubit) {
    for (size_t i = 0; i < string.count; i++)
        if (string.words[i].index == qubit / 64)
            return reas_masks_letter(string.words[i].masks, qubit % 64);
    return REAS_I;
}

void reas_view_write(reas_pauli_view string, reas_text *text) {
    if (string.count == 0)
        reas_text_add(text, "I");
    const char *separator = "";
    for (reas_factor_walk walk = reas_walk_factors(string); reas_next_factor(&walk);) {
        reas_text_add(text, separator);
        reas_factors_write(&walk.factor, 1, text);
        separator = " ";
    }
}
