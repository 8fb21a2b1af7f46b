/* A tile of terms is transposed into planes, each with one bit of every string. A Clifford gate is
 * then a few logical operations on whole planes, and a plane also tells which terms a channel
 * damps. */
#include "sim/pauli/relabel.h"

#define INLINE static inline __attribute__((always_inline))

INLINE void swap_blocks(reas_wide *rows, unsigned half, uint64_t low) {
    for (unsigned start = 0; start < 64; start += 2 * half)
        for (unsigned row = start; row < start + half; row++) {
            const reas_wide swapped = (rows[row] >> half ^ rows[row + half]) & low;
            rows[row] ^= swapped << half;
            rows[row + half] ^= swapped;
        }
}

/* Transposes a matrix of 64 × 64 bits in each lane. */
INLINE void transpose(reas_wide *rows) {
    swap_blocks(rows, 32, 0x00000000ffffffff);
    swap_blocks(rows, 16, 0x0000ffff0000ffff);
    swap_blocks(rows, 8, 0x00ff00ff00ff00ff);
    swap_blocks(rows, 4, 0x0f0f0f0f0f0f0f0f);
    swap_blocks(rows, 2, 0x3333333333333333);
    swap_blocks(rows, 1, 0x5555555555555555);
}

INLINE bool is_zero(const reas_wide *plane) {
    return !((*plane)[0] | (*plane)[1] | (*plane)[2] | (*plane)[3]);
}

/* Term i of a tile is bit i / 4 of lane i % 4. */
INLINE reas_term *term_of(reas_terms tile, unsigned lane, unsigned bit) {
    return reas_term_at(tile, (size_t)bit * REAS_WIDE_WORDS + lane);
}

INLINE void damp(const reas_table_gate *gate, const reas_wide *inputs, const reas_wide *touched,
                 reas_terms tile) {
    const double *sizes = gate->table->relabelling.sizes;
    for (unsigned lane = 0; lane < REAS_WIDE_WORDS; lane++)
        for (uint64_t left = (*touched)[lane]; left; left &= left - 1) {
            const unsigned bit = (unsigned)__builtin_ctzll(left);
            uint32_t pattern = 0;
            for (unsigned k = 0; k < 2 * gate->width; k++)
                pattern |= (uint32_t)(inputs[k][lane] >> bit & 1) << k;
            term_of(tile, lane, bit)->coefficient *= sizes[pattern];
        }
}

INLINE void apply_gate(const reas_table_gate *gate, reas_wide *planes, reas_wide *signs,
                       reas_terms tile) {
    reas_wide inputs[2 * REAS_MAX_TRANSFER_WIDTH], touched = {0};
    reas_wide *outputs[2 * REAS_MAX_TRANSFER_WIDTH + 1];
    for (unsigned k = 0; k < 2 * gate->width; k++) {
        outputs[k] = &planes[2 * gate->sites[k / 2] + k % 2];
        inputs[k] = *outputs[k];
        touched |= inputs[k];
    }
    if (is_zero(&touched))
        return;
    outputs[2 * gate->width] = signs;
    const reas_pauli_relabelling *relabelling = &gate->table->relabelling;
    for (size_t i = 0; i < relabelling->products.count; i++) {
        const reas_bit_product factors = relabelling->products.items[i];
        reas_wide product = touched;
        for (unsigned left = factors.inputs; left; left &= left - 1)
            product &= inputs[__builtin_ctz(left)];
        for (unsigned left = factors.outputs; left; left &= left - 1)
            *outputs[__builtin_ctz(left)] ^= product;
    }
    if (relabelling->sizes)
        damp(gate, inputs, &touched, tile);
}

REAS_CLONED static void relabel_tile(reas_table_gates gates, reas_terms tile, reas_wide *planes) {
    for (size_t word = 0; word < tile.num_words; word++) {
        uint64_t *rows = (uint64_t *)(planes + 64 * word), any = 0;
        for (size_t i = 0; i < tile.count; i++)
            any |= rows[i] = reas_term_at(tile, i)->string[word];
        memset(rows + tile.count, 0, (REAS_TILE_TERMS - tile.count) * sizeof *rows);
        if (any)
            transpose(planes + 64 * word);
    }
    reas_wide signs = {0};
    for (size_t i = 0; i < gates.count; i++)
        apply_gate(&gates.items[i], planes, &signs, tile);
    for (size_t word = 0; word < tile.num_words; word++) {
        const uint64_t *rows = (const uint64_t *)(planes + 64 * word);
        transpose(planes + 64 * word);
        for (size_t i = 0; i < tile.count; i++)
            reas_term_at(tile, i)->string[word] = rows[i];
    }
    for (unsigned lane = 0; lane < REAS_WIDE_WORDS; lane++)
        for (uint64_t left = signs[lane]; left; left &= left - 1)
            term_of(tile, lane, (unsigned)__builtin_ctzll(left))->coefficient *= -1;
}

void reas_relabel(reas_table_gates gates, reas_terms terms, reas_wide *planes) {
    for (size_t first = 0; gates.count && first < terms.count; first += REAS_TILE_TERMS) {
        const reas_terms tile = {(char *)reas_term_at(terms, first),
                                 REAS_MIN(terms.count - first, REAS_TILE_TERMS), terms.num_words};
        relabel_tile(gates, tile, planes);
    }
}
