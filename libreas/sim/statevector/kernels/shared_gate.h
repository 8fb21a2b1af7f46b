/* The kernel that applies one matrix to several small states, as three real matrix products. */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_SHARED_GATE_H
#define REAS_SIM_STATEVECTOR_KERNELS_SHARED_GATE_H

#include "sim/statevector/kernels/vector.h"

/* A tile is some rows of vectors, for several states. A multiply-add takes four cycles and two can
 * start in each, so a tile needs at least eight sums; twelve still fit the registers. The wider the
 * vectors, the fewer rows a state has, and the more states a tile must hold. */
enum { TILE_SUMS = 12, MOST_ROWS = 4, MOST_HEIGHT = (1 << REAS_MAX_SHARED_WIDTH) / LANES };
enum { CACHE_LINE = 64 };

/* Adds `rows` vectors of a real matrix, `height` vectors high, times the numbers of each state.
 * Meanwhile it fetches the same part of the matrix that comes next. */
INLINE void add_real_product(const vector *matrix, const vector *next, size_t height, size_t rows,
                             const vector *parts, size_t count, vector *sums) {
    /* Volatile makes each operand one load. Otherwise gcc loads an entry anew for each state, and
     * spreads a factor over the lanes by a shuffle, which takes the place of a multiply-add. */
    const number *volatile in_memory = (const number *)parts;
    const number *factors = in_memory;
    for (size_t i = 0; i < height; i++, factors += count * LANES) {
        UNROLLED_BY_FOUR
        for (size_t lane = 0; lane < LANES; lane++, matrix += height, next += height) {
            UNROLLED
            for (size_t row = 0; row < rows; row++) {
                const vector entries = ((const volatile vector *)matrix)[row];
                if (row * sizeof(vector) % CACHE_LINE == 0)
                    __builtin_prefetch(next + row);
                UNROLLED
                for (size_t k = 0; k < count; k++)
                    sums[row * count + k] += entries * factors[k * LANES + lane];
            }
        }
    }
}

/* States that take the same matrix. */
typedef struct sharers {
    void *const *states;
    size_t count, listed; /* the list goes on with the states of later matrices */
    size_t first_pack;
    const vector *matrix, *next_matrix;
} sharers;

/* Takes `count` states, from number `start`, through the matrix. The last stands in for any that
 * are missing. */
INLINE void apply_to_tile(const sharers *s, size_t start, size_t count, size_t height,
                          size_t rows) {
    enum { ROOM = MOST_HEIGHT * TILE_SUMS / MOST_ROWS + TILE_SUMS };
    const size_t plane = height * height * LANES;
    pack *own[TILE_SUMS];
    const pack *coming[TILE_SUMS];
    vector re[ROOM], im[ROOM], both[ROOM];
    UNROLLED
    for (size_t k = 0; k < count; k++) {
        own[k] = (pack *)s->states[REAS_MIN(start + k, s->count - 1)] + s->first_pack;
        coming[k] = (pack *)s->states[REAS_MIN(start + count + k, s->listed - 1)] + s->first_pack;
    }
    for (size_t i = 0; i < height; i++) {
        UNROLLED
        for (size_t k = 0; k < count; k++) {
            re[i * count + k] = own[k][i].re;
            im[i * count + k] = own[k][i].im;
            both[i * count + k] = own[k][i].re + own[k][i].im;
            __builtin_prefetch(coming[k] + i);
        }
    }
    for (size_t first = 0; first < height; first += rows) {
        const vector *matrix = s->matrix + first, *next = s->next_matrix + first;
        vector sums[TILE_SUMS];
        UNROLLED
        for (size_t i = 0; i < rows * count; i++)
            sums[i] = (vector){0};
        add_real_product(matrix, next, height, rows, both, count, sums);
        UNROLLED
        for (size_t i = 0; i < rows * count; i++)
            own[i % count][first + i / count].im = sums[i];
        add_real_product(matrix + plane, next + plane, height, rows, im, count, sums);
        UNROLLED
        for (size_t i = 0; i < rows * count; i++) {
            own[i % count][first + i / count].re = sums[i];
            sums[i] = own[i % count][first + i / count].im;
        }
        add_real_product(matrix + 2 * plane, next + 2 * plane, height, rows, re, count, sums);
        UNROLLED
        for (size_t i = 0; i < rows * count; i++)
            own[i % count][first + i / count].im = sums[i];
    }
}

/* Tiles are whole, or two thirds or one third of that. The last is slow, so two of the middle size
 * go in place of a whole one and it. */
INLINE void apply_in_tiles(const sharers *s, size_t height, size_t rows) {
    const size_t third = TILE_SUMS / 3 / rows;
    size_t start = 0, thirds = (s->count + third - 1) / third;
    for (; thirds >= 3 && thirds != 4; thirds -= 3, start += 3 * third)
        apply_to_tile(s, start, 3 * third, height, rows);
    for (; thirds >= 2; thirds -= 2, start += 2 * third)
        apply_to_tile(s, start, 2 * third, height, rows);
    if (thirds)
        apply_to_tile(s, start, third, height, rows);
}

static void apply_shared(void *const *states, const void *const *matrices, size_t count,
                         size_t packs, unsigned width) {
    const size_t height = ((size_t)1 << width) / LANES;
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && matrices[end] == matrices[start])
            end++;
        sharers s = {.states = states + start,
                     .count = end - start,
                     .listed = count - start,
                     .matrix = matrices[start],
                     .next_matrix = matrices[REAS_MIN(end, count - 1)]};
        for (; s.first_pack < packs; s.first_pack += height) {
            if (LANES >= 8 && height == 1)
                apply_in_tiles(&s, 1, 1);
            else if (LANES >= 4 && height == 2)
                apply_in_tiles(&s, 2, 2);
            else
                apply_in_tiles(&s, height, MOST_ROWS);
        }
    }
}

#endif
