/* The kernels that apply a dense matrix to one array of packs.
 *
 * Where they can, they take three real products an entry in place of four, by sharing one:
 * (a + ib)(x + iy) = a(x + y) - (a + b)y + i(a(x + y) + (b - a)x). */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_GATES_H
#define REAS_SIM_STATEVECTOR_KERNELS_GATES_H

#include "sim/statevector/kernels/vector.h"

enum { MIN_PACKS_FOR_THREE_PRODUCTS = 32 }; /* fewer do not repay the sums of the entries */

/* The next pack, after `base`, whose index has no bit of `mask`. */
INLINE size_t next_base(size_t base, uint64_t mask) {
    return ((base | mask) + 1) & ~mask;
}

/* Sets the packs at `offsets` to one tile of a matrix, `rows` high, times `count` columns. */
INLINE void multiply_tile(const pack *restrict tile, size_t rows, const pack *restrict columns,
                          size_t count, pack *out, const size_t *offsets) {
    /* Wide vectors leave few rows. Those sum the matrix's two parts apart, since too few sums would
     * each wait for their last multiply-add. */
    const size_t apart = rows < REAS_TILE_ROWS ? rows : 0;
    pack sums[REAS_TILE_ROWS] = {0};
    UNROLLED_BY_FOUR
    for (size_t i = 0; i < count; i++) {
        UNROLLED
        for (size_t row = 0; row < rows; row++, tile++) {
            sums[row].re += tile->re * columns[i].re;
            sums[row].im += tile->re * columns[i].im;
            sums[apart + row].re -= tile->im * columns[i].im;
            sums[apart + row].im += tile->im * columns[i].re;
        }
    }
    UNROLLED
    for (size_t row = 0; row < rows; row++) {
        if (apart) {
            sums[row].re += sums[apart + row].re;
            sums[row].im += sums[apart + row].im;
        }
        store_pack(out + offsets[row], sums[row]);
    }
}

/* A gate on `size` amplitudes, two or four, which stay in registers. `lanes` is a constant, and so
 * each shuffle is a single instruction. */
INLINE void apply_narrow(pack *state, size_t packs, uint64_t mask, unsigned lanes, size_t size,
                         const pack *restrict matrix) {
    enum { MOST = REAS_TILE_ROWS };
    const size_t lowest = mask & -mask, offsets[MOST] = {0, lowest, mask - lowest, mask};
    const unsigned lowest_lane = lanes & -lanes;
    const unsigned flips[MOST] = {0, lowest_lane, lanes - lowest_lane, lanes};
    const size_t exchanges = (size_t)1 << __builtin_popcount(lanes), rows = size / exchanges;
    if (packs < MIN_PACKS_FOR_THREE_PRODUCTS) {
        for (size_t base = 0; base < packs; base = next_base(base, mask)) {
            pack columns[MOST];
            UNROLLED
            for (size_t i = 0; i < size; i++)
                store_pack(columns + i, exchanged_pack(state[base + offsets[i / exchanges]],
                                                       flips[i % exchanges]));
            multiply_tile(matrix, rows, columns, size, state + base, offsets);
        }
        return;
    }
    vector sums[MOST * MOST], differences[MOST * MOST];
    UNROLLED
    for (size_t i = 0; i < rows * size; i++) {
        sums[i] = matrix[i].im + matrix[i].re;
        differences[i] = matrix[i].im - matrix[i].re;
    }
    for (size_t base = 0; base < packs; base = next_base(base, mask)) {
        pack *at = state + base, columns[MOST], results[MOST];
        /* Column by column, so that neighbouring multiply-adds do not wait for each other. */
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            columns[i] = exchanged_pack(at[offsets[i / exchanges]], flips[i % exchanges]);
            const vector both = columns[i].re + columns[i].im;
            UNROLLED
            for (size_t row = 0; row < rows; row++) {
                if (i == 0)
                    results[row].re = matrix[row].re * both;
                else
                    results[row].re += matrix[i * rows + row].re * both;
                results[row].im = results[row].re;
            }
        }
        UNROLLED
        for (size_t i = 0; i < rows * size; i++) {
            results[i % rows].re -= sums[i] * columns[i / rows].im;
            results[i % rows].im += differences[i] * columns[i / rows].re;
        }
        UNROLLED
        for (size_t row = 0; row < rows; row++)
            store_pack(at + offsets[row], results[row]);
    }
}

/* Lists the packs at `offsets`, each under every exchange of `lanes`. */
INLINE void gather_columns(const pack *in, const size_t *offsets, size_t rows, unsigned lanes,
                           pack *columns) {
    for (size_t row = 0; row < rows; row++) {
        store_pack(columns, in[offsets[row]]);
        size_t count = 1;
        UNROLLED
        for (unsigned flips = 1; flips < LANES; flips *= 2) {
            if (!(lanes & flips))
                continue;
            for (size_t i = 0; i < count; i++)
                store_pack(columns + count + i, exchanged_pack(columns[i], flips));
            count *= 2;
        }
        columns += count;
    }
}

static __attribute__((noinline)) void apply_wide(pack *state, size_t packs, uint64_t mask,
                                                 unsigned lanes, const pack *matrix) {
    size_t offsets[1 << REAS_MAX_WIDTH], rows = 1;
    offsets[0] = 0;
    for (uint64_t subset = mask & -mask; subset; subset = reas_next_subset(subset, mask))
        offsets[rows++] = subset;
    const size_t size = rows << __builtin_popcount(lanes);
    pack columns[1 << REAS_MAX_WIDTH];
    for (size_t base = 0; base < packs; base = next_base(base, mask)) {
        gather_columns(state + base, offsets, rows, lanes, columns);
        if (rows == 1)
            multiply_tile(matrix, 1, columns, size, state + base, offsets);
        else if (rows == 2)
            multiply_tile(matrix, 2, columns, size, state + base, offsets);
        else
            for (size_t first = 0; first < rows; first += REAS_TILE_ROWS)
                multiply_tile(matrix + first * size, REAS_TILE_ROWS, columns, size, state + base,
                              offsets + first);
    }
}

static void apply(void *state, size_t packs, reas_pack_targets targets, const void *matrix) {
    const int width = __builtin_popcountll(targets.packs << LANE_BITS | targets.lanes);
    if (width > 2 || width == 0) {
        apply_wide(state, packs, targets.packs, targets.lanes, matrix);
        return;
    }
    UNROLLED
    for (unsigned lanes = 0; lanes < LANES; lanes++) { /* one copy for each constant */
        if (lanes == targets.lanes && width == 1 && __builtin_popcount(lanes) <= 1)
            apply_narrow(state, packs, targets.packs, lanes, 2, matrix);
        if (lanes == targets.lanes && width == 2 && __builtin_popcount(lanes) <= 2)
            apply_narrow(state, packs, targets.packs, lanes, 4, matrix);
    }
}

#endif
