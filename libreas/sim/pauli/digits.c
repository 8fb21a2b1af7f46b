#include "sim/pauli/digits.h"

#include <math.h>

enum { RADIX_BITS = 6, FEW_TERMS = 32 };

reas_status reas_keyed_start(reas_keyed_sum *sum, reas_memory_pool *pool, double cutoff) {
    const reas_pooled_array empty = {.pool = pool, .item_size = sizeof(reas_keyed_term)};
    *sum = (reas_keyed_sum){.terms = empty,
                            .spare = empty,
                            .cutoff = fmax(cutoff, 1e-300), /* a zero is never worth keeping */
                            .sums = {.pool = pool, .item_size = sizeof(double)},
                            .tallies = {.pool = pool, .item_size = sizeof(size_t)}};
    return reas_pooled_reserve(&sum->terms, FEW_TERMS);
}

void reas_keyed_release(reas_keyed_sum *sum) {
    reas_pooled_release(&sum->terms);
    reas_pooled_release(&sum->spare);
    reas_pooled_release(&sum->sums);
    reas_pooled_release(&sum->tallies);
}

static inline void take_spare(reas_keyed_sum *sum, size_t count) {
    void *items = sum->terms.items;
    const size_t capacity = sum->terms.capacity;
    sum->terms.items = sum->spare.items;
    sum->terms.capacity = sum->spare.capacity;
    sum->terms.count = count;
    sum->spare.items = items;
    sum->spare.capacity = capacity;
}

/* Sorts by the bits of `mask`, at `shift`, and keeps the order otherwise. `tallies` are zero. */
static void sort_by_digit(const reas_keyed_term *from, size_t count, unsigned shift, size_t mask,
                          size_t *tallies, reas_keyed_term *to) {
    for (size_t i = 0; i < count; i++)
        tallies[from[i].key >> shift & mask]++;
    for (size_t digit = 0, start = 0; digit <= mask; digit++) {
        const size_t tally = tallies[digit];
        tallies[digit] = start;
        start += tally;
    }
    for (size_t i = 0; i < count; i++)
        to[tallies[from[i].key >> shift & mask]++] = from[i];
}

static void sort_by_insertion(reas_keyed_term *terms, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const reas_keyed_term term = terms[i];
        size_t at = i;
        for (; at > 0 && terms[at - 1].key > term.key; at--)
            terms[at] = terms[at - 1];
        terms[at] = term;
    }
}

reas_status reas_keyed_sort(reas_keyed_sum *sum) {
    const size_t count = sum->terms.count;
    if (count <= FEW_TERMS) {
        sort_by_insertion(sum->terms.items, count);
    } else {
        REAS_TRY(reas_pooled_reserve(&sum->spare, count));
        for (unsigned shift = 0; shift < sum->key_bits; shift += RADIX_BITS) {
            size_t tallies[1 << RADIX_BITS] = {0};
            sort_by_digit(sum->terms.items, count, shift, REAS_COUNT(tallies) - 1, tallies,
                          sum->spare.items);
            take_spare(sum, count);
        }
    }
    reas_keyed_term *terms = sum->terms.items;
    size_t last = 0;
    for (size_t i = 1; i < count; i++)
        if (terms[i].key == terms[last].key)
            terms[last].coefficient += terms[i].coefficient;
        else
            terms[++last] = terms[i];
    sum->terms.count = last + 1;
    return REAS_OK;
}

/* A rotation. Which way each term goes cannot be foreseen, so nothing here is a branch. */
static reas_status mix_pairs(reas_keyed_sum *sum, const double matrix[2][2]) {
    const size_t count = sum->terms.count;
    REAS_TRY(reas_pooled_reserve(&sum->terms, 2 * count + 1));
    REAS_TRY(reas_pooled_reserve(&sum->spare, count));
    /* Terms with the digit 0 overwrite those that have been read. */
    reas_keyed_term *terms = sum->terms.items, *ones = sum->spare.items;
    terms[count] = (reas_keyed_term){UINT64_MAX, 0};
    const uint64_t top = UINT64_C(1) << (sum->key_bits - 1);
    const double cutoff = sum->cutoff;
    const double with_next[2][2] = {{0, 0}, {matrix[0][1], matrix[1][1]}};
    size_t num_zeros = 0, num_ones = 0;
    double dropped = 0;
    for (size_t i = 0; i < count;) {
        const reas_keyed_term term = terms[i], next = terms[i + 1];
        const size_t digit = term.key & 1, paired = (term.key ^ next.key) == 1;
        const double zero =
            matrix[0][digit] * term.coefficient + with_next[paired][0] * next.coefficient;
        const double one =
            matrix[1][digit] * term.coefficient + with_next[paired][1] * next.coefficient;
        const size_t keeps_zero = fabs(zero) >= cutoff, keeps_one = fabs(one) >= cutoff;
        static const double lost[2] = {1, 0};
        dropped += lost[keeps_zero] * zero * zero + lost[keeps_one] * one * one;
        terms[num_zeros] = (reas_keyed_term){term.key >> 1, zero};
        ones[num_ones] = (reas_keyed_term){term.key >> 1 | top, one};
        num_zeros += keeps_zero;
        num_ones += keeps_one;
        i += 1 + paired;
    }
    memcpy(terms + num_zeros, ones, num_ones * sizeof *ones);
    sum->terms.count = num_zeros + num_ones;
    sum->dropped += dropped;
    return REAS_OK;
}

static reas_status reserve_zeros(reas_pooled_array *array, size_t count) {
    if (count <= array->capacity)
        return REAS_OK;
    REAS_TRY(reas_pooled_grow(array, count));
    memset(array->items, 0, array->capacity * array->item_size);
    return REAS_OK;
}

/* Adds to the spare array what becomes of terms that differ in the lowest digit alone. */
static void mix_group(reas_keyed_sum *sum, const reas_pauli_block *block,
                      const reas_keyed_term *group, size_t count) {
    const uint64_t mask = (UINT64_C(1) << block->digit_bits) - 1;
    const uint64_t rest = group->key >> block->digit_bits;
    const unsigned shift = sum->key_bits - block->digit_bits;
    double *sums = sum->sums.items, dropped = 0;
    reas_keyed_term *out = (reas_keyed_term *)sum->spare.items + sum->spare.count;
    for (size_t i = 0; i < count; i++) {
        const reas_transfer_column column = block->columns[group[i].key & mask];
        for (size_t k = 0; k < column.count; k++)
            sums[column.entries[k].pattern] += column.entries[k].weight * group[i].coefficient;
    }
    /* A lone term reaches only the digits of its own column. */
    const reas_transfer_column own = block->columns[group->key & mask];
    const size_t num_digits = count == 1 ? own.count : block->num_outputs;
    for (size_t k = 0; k < num_digits; k++) {
        const uint64_t digit = count == 1 ? own.entries[k].pattern : k;
        const double coefficient = sums[digit];
        const bool keeps = fabs(coefficient) >= sum->cutoff;
        sums[digit] = 0;
        *out = (reas_keyed_term){rest | digit << shift, coefficient};
        out += keeps;
        dropped += keeps ? 0 : coefficient * coefficient;
    }
    sum->spare.count = (size_t)(out - (reas_keyed_term *)sum->spare.items);
    sum->dropped += dropped;
}

static reas_status mix_groups(reas_keyed_sum *sum, const reas_pauli_block *block) {
    const size_t num_digits = (size_t)1 << block->digit_bits;
    REAS_TRY(reserve_zeros(&sum->sums, num_digits));
    REAS_TRY(reserve_zeros(&sum->tallies, num_digits));
    const reas_keyed_term *terms = sum->terms.items;
    sum->spare.count = 0;
    for (size_t first = 0, end = 0; first < sum->terms.count; first = end) {
        while (end < sum->terms.count && (terms[end].key ^ terms[first].key) < num_digits)
            end++;
        REAS_TRY(reas_pooled_reserve(&sum->spare, sum->spare.count + num_digits + 1));
        mix_group(sum, block, terms + first, end - first);
    }
    const size_t count = sum->spare.count;
    if (count <= FEW_TERMS / 2) {
        take_spare(sum, count);
        sort_by_insertion(sum->terms.items, count);
        return REAS_OK;
    }
    REAS_TRY(reas_pooled_reserve(&sum->terms, count));
    sort_by_digit(sum->spare.items, count, sum->key_bits - block->digit_bits, num_digits - 1,
                  sum->tallies.items, sum->terms.items);
    memset(sum->tallies.items, 0, num_digits * sum->tallies.item_size);
    sum->terms.count = count;
    return REAS_OK;
}

reas_status reas_keyed_mix(reas_keyed_sum *sum, const reas_pauli_block *block) {
    return block->digit_bits == 1 ? mix_pairs(sum, block->small) : mix_groups(sum, block);
}
