/* The kernels that apply a dense matrix.
 *
 * Where they can, they take three real products an entry in place of four, by sharing one:
 * (a + ib)(x + iy) = a(x + y) - (a + b)y + i(a(x + y) + (b - a)x). */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_GATES_H
#define REAS_SIM_STATEVECTOR_KERNELS_GATES_H

#include "sim/statevector/kernels/vector.h"

/* The next pack, after `base`, whose index has no bit of `mask`. */
INLINE size_t next_base(size_t base, uint64_t mask) {
    return ((base | mask) + 1) & ~mask;
}

/* Sets the packs at `offsets` to one tile of a matrix, `rows` high, times `count` columns. */
INLINE void multiply_tile(const pack *restrict tile, size_t rows, const pack *restrict columns,
                          size_t count, pack *out, const size_t *offsets) {
    pack sums[REAS_TILE_ROWS] = {0};
    for (size_t i = 0; i < count; i++) {
        UNROLLED
        for (size_t row = 0; row < rows; row++, tile++) {
            sums[row].re = sums[row].re + tile->re * columns[i].re - tile->im * columns[i].im;
            sums[row].im = sums[row].im + tile->re * columns[i].im + tile->im * columns[i].re;
        }
    }
    UNROLLED
    for (size_t row = 0; row < rows; row++)
        store_pack(out + offsets[row], sums[row]);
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
    vector sums[MOST * MOST], differences[MOST * MOST];
    for (size_t i = 0; i < rows * size; i++) {
        sums[i] = matrix[i].im + matrix[i].re;
        differences[i] = matrix[i].im - matrix[i].re;
    }
    for (size_t base = 0; base < packs; base = next_base(base, mask)) {
        pack *at = state + base;
        vector re[MOST], im[MOST], both[MOST];
        UNROLLED
        for (size_t column = 0; column < size; column++) {
            re[column] = exchanged(at[offsets[column / exchanges]].re, flips[column % exchanges]);
            im[column] = exchanged(at[offsets[column / exchanges]].im, flips[column % exchanges]);
            both[column] = re[column] + im[column];
        }
        UNROLLED
        for (size_t row = 0; row < rows; row++) {
            vector shared = matrix[row].re * both[0];
            UNROLLED
            for (size_t column = 1; column < size; column++)
                shared += matrix[column * rows + row].re * both[column];
            pack result = {shared, shared};
            UNROLLED
            for (size_t column = 0; column < size; column++) {
                result.re -= sums[column * rows + row] * im[column];
                result.im += differences[column * rows + row] * re[column];
            }
            store_pack(at + offsets[row], result);
        }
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

#ifndef SHARERS
#define SHARERS 4
#define SHARED_ROWS 2
#endif

/* Adds `rows` vectors of a real matrix, `height` vectors high, times the numbers of each state. */
INLINE void add_real_product(const vector *matrix, size_t height, size_t rows,
                             vector (*parts)[SHARERS], size_t count, vector (*sums)[SHARED_ROWS]) {
    for (size_t i = 0; i < height; i++) {
        UNROLLED
        for (size_t lane = 0; lane < LANES; lane++, matrix += height) {
            UNROLLED
            for (size_t k = 0; k < count; k++) {
                const number factor = ((const number *)&parts[i][k])[lane];
                UNROLLED
                for (size_t row = 0; row < rows; row++)
                    sums[k][row] += matrix[row] * factor;
            }
        }
    }
}

/* `count` states at once share each load of the matrix. */
INLINE void apply_to_several(void *const *states, size_t count, size_t height, size_t rows,
                             const vector *matrix) {
    enum { MAX_HEIGHT = (1 << 7) / LANES };
    const size_t plane = height * height * LANES;
    vector re[MAX_HEIGHT][SHARERS], im[MAX_HEIGHT][SHARERS], both[MAX_HEIGHT][SHARERS];
    for (size_t i = 0; i < height; i++) {
        UNROLLED
        for (size_t k = 0; k < count; k++) {
            const pack *in = (const pack *)states[k] + i;
            re[i][k] = in->re;
            im[i][k] = in->im;
            both[i][k] = in->re + in->im;
        }
    }
    for (size_t first = 0; first < height; first += rows, matrix += rows) {
        vector sums[SHARERS][SHARED_ROWS];
#define EACH_SUM                                                                                   \
    UNROLLED                                                                                       \
    for (size_t k = 0; k < count; k++)                                                             \
        UNROLLED                                                                                   \
    for (size_t row = 0; row < rows; row++)
#define OUT ((pack *)states[k] + first + row)
        EACH_SUM sums[k][row] = (vector){0};
        add_real_product(matrix, height, rows, both, count, sums);
        EACH_SUM OUT->im = sums[k][row];
        add_real_product(matrix + plane, height, rows, im, count, sums);
        EACH_SUM {
            OUT->re = sums[k][row];
            sums[k][row] = OUT->im;
        }
        add_real_product(matrix + 2 * plane, height, rows, re, count, sums);
        EACH_SUM OUT->im = sums[k][row];
    }
}

static void apply_shared(void *const *states, size_t count, unsigned width, const void *matrix) {
    const size_t height = ((size_t)1 << width) / LANES;
    size_t k = 0;
    if (height >= SHARED_ROWS) {
        for (; k + SHARERS <= count; k += SHARERS)
            apply_to_several(states + k, SHARERS, height, SHARED_ROWS, matrix);
        for (; k + 2 <= count; k += 2)
            apply_to_several(states + k, 2, height, SHARED_ROWS, matrix);
        for (; k < count; k++)
            apply_to_several(states + k, 1, height, SHARED_ROWS, matrix);
    } else {
        for (; k + SHARERS <= count; k += SHARERS)
            apply_to_several(states + k, SHARERS, height, 1, matrix);
        for (; k < count; k++)
            apply_to_several(states + k, 1, height, 1, matrix);
    }
}

#endif
