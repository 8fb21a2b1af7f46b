/* The one source of the kernels. Define LANE_BITS and KERNELS, then include it. */
#include "sim/statevector/kernels/plain.h"

INLINE pack times(pack a, pack b) {
    return (pack){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* One tile of rows times the packs at `offsets`. */
INLINE void multiply_tile(const pack *in, const size_t *offsets, size_t count, unsigned lanes,
                          size_t rows, const pack *restrict matrix, pack *sums) {
    UNROLLED
    for (size_t row = 0; row < rows; row++)
        sums[row] = (pack){0};

    for (size_t i = 0; i < count; i++) {
        const pack source = in[offsets[i]];
        UNROLLED
        for (unsigned flips = 0; flips < LANES; flips++) {
            if (flips & ~lanes)
                continue;
            const vector re = exchanged(source.re, flips), im = exchanged(source.im, flips);
            UNROLLED
            for (size_t row = 0; row < rows; row++, matrix++) {
                sums[row].re = sums[row].re + matrix->re * re - matrix->im * im;
                sums[row].im = sums[row].im + matrix->re * im + matrix->im * re;
            }
        }
    }
}

/* A gate of one tile, whose sums stay in registers. */
INLINE void apply_narrow(pack *state, size_t packs, uint64_t mask, unsigned lanes, size_t rows,
                         const pack *matrix) {
    const size_t lowest = mask & -mask, offsets[REAS_TILE_ROWS] = {0, lowest, mask - lowest, mask};
    for (size_t base = 0; base < packs; base = ((base | mask) + 1) & ~mask) {
        pack sums[REAS_TILE_ROWS];
        multiply_tile(state + base, offsets, rows, lanes, rows, matrix, sums);
        UNROLLED
        for (size_t row = 0; row < rows; row++) {
            state[base + offsets[row]].re = sums[row].re;
            state[base + offsets[row]].im = sums[row].im;
        }
    }
}

/* A two-qubit gate in three real products an entry, not four. Those of the real parts of the matrix
 * are shared: (a + ib)(x + iy) = a(x + y) - (a + b)y + i(a(x + y) + (b - a)x). */
static __attribute__((noinline)) void apply_three_products(pack *state, size_t packs, uint64_t mask,
                                                           const pack *matrix) {
    enum { SIZE = REAS_TILE_ROWS };
    const size_t lowest = mask & -mask, offsets[SIZE] = {0, lowest, mask - lowest, mask};
    vector sums[SIZE * SIZE], differences[SIZE * SIZE];
    for (size_t i = 0; i < (size_t)SIZE * SIZE; i++) {
        sums[i] = matrix[i].im + matrix[i].re;
        differences[i] = matrix[i].im - matrix[i].re;
    }
    for (size_t base = 0; base < packs; base = ((base | mask) + 1) & ~mask) {
        pack *at = state + base;
        vector re[SIZE], im[SIZE], both[SIZE];
        UNROLLED
        for (size_t column = 0; column < SIZE; column++) {
            re[column] = at[offsets[column]].re;
            im[column] = at[offsets[column]].im;
            both[column] = re[column] + im[column];
        }
        UNROLLED
        for (size_t row = 0; row < SIZE; row++) {
            vector shared = {0};
            UNROLLED
            for (size_t column = 0; column < SIZE; column++)
                shared += matrix[column * SIZE + row].re * both[column];
            pack result = {shared, shared};
            UNROLLED
            for (size_t column = 0; column < SIZE; column++) {
                result.re -= sums[column * SIZE + row] * im[column];
                result.im += differences[column * SIZE + row] * re[column];
            }
            at[offsets[row]].re = result.re;
            at[offsets[row]].im = result.im;
        }
    }
}

static __attribute__((noinline)) void apply_wide(pack *state, size_t packs, uint64_t mask,
                                                 unsigned lanes, const pack *matrix) {
    size_t offsets[1 << REAS_MAX_WIDTH], rows = 1;
    offsets[0] = 0;
    for (uint64_t subset = mask & -mask; subset; subset = reas_next_subset(subset, mask))
        offsets[rows++] = subset;
    const size_t columns = rows << __builtin_popcount(lanes);
    pack results[1 << REAS_MAX_WIDTH];
    for (size_t base = 0; base < packs; base = ((base | mask) + 1) & ~mask) {
        for (size_t first = 0; first < rows; first += REAS_TILE_ROWS) {
            pack sums[REAS_TILE_ROWS];
            multiply_tile(state + base, offsets, rows, lanes, REAS_TILE_ROWS,
                          matrix + first * columns, sums);
            UNROLLED
            for (size_t row = 0; row < REAS_TILE_ROWS; row++) {
                results[first + row].re = sums[row].re;
                results[first + row].im = sums[row].im;
            }
        }
        for (size_t row = 0; row < rows; row++) {
            state[base + offsets[row]].re = results[row].re;
            state[base + offsets[row]].im = results[row].im;
        }
    }
}

static void apply(double *state, size_t packs, reas_pack_targets targets, const double *matrix) {
    enum { THREE_PRODUCTS_MIN_PACKS = 64 };
    pack *packed = (pack *)state;
    const pack *gate = (const pack *)matrix;
    const uint64_t mask = targets.packs, rest = mask & (mask - 1);
    if (mask == 0)
        apply_narrow(packed, packs, mask, targets.lanes, 1, gate);
    else if (rest == 0 && targets.lanes == 0)
        apply_narrow(packed, packs, mask, 0, 2, gate);
    else if (rest == 0)
        apply_narrow(packed, packs, mask, targets.lanes, 2, gate);
    else if (rest & (rest - 1))
        apply_wide(packed, packs, mask, targets.lanes, gate);
    else if (targets.lanes)
        apply_narrow(packed, packs, mask, targets.lanes, 4, gate);
    else if (packs < THREE_PRODUCTS_MIN_PACKS)
        apply_narrow(packed, packs, mask, 0, 4, gate);
    else
        apply_three_products(packed, packs, mask, gate);
}

/* Real and imaginary parts go alike, so this takes the state as an array of vectors. It counts in
 * bytes, which spares a shift for each. */
INLINE void rotate_packs(char *state, size_t bytes, uint64_t mask, size_t size,
                         const double *restrict tangents) {
    size_t offsets[1 << REAS_MAX_ROTATIONS] = {0};
    UNROLLED
    for (size_t i = 1; i < size; i++)
        offsets[i] = reas_next_subset(offsets[i - 1], mask);
    for (size_t base = 0; base < bytes; base = ((base | mask) + sizeof(vector)) & ~mask) {
        vector parts[1 << REAS_MAX_ROTATIONS];
        UNROLLED
        for (size_t i = 0; i < size; i++)
            parts[i] = *(vector *)(state + base + offsets[i]);
        UNROLLED
        for (size_t bit = 0; bit < REAS_MAX_ROTATIONS; bit++) {
            const size_t half = (size_t)1 << bit;
            UNROLLED
            for (size_t i = half; i < size; i++) {
                if (!(i & half))
                    continue;
                const vector low = parts[i - half], high = parts[i];
                parts[i - half] = low - tangents[bit] * high;
                parts[i] = high + tangents[bit] * low;
            }
        }
        UNROLLED
        for (size_t i = 0; i < size; i++)
            *(vector *)(state + base + offsets[i]) = parts[i];
    }
}

static void rotate_lanes(vector *state, size_t vectors, unsigned mask, const double *tangents) {
    vector signed_tangents[REAS_MAX_LANE_BITS] = {0};
    for (int bit = 0; bit < LANE_BITS; bit++) {
        const double tangent = mask >> bit & 1 ? *tangents++ : 0;
#define SIGNED(lane) ((lane) >> bit & 1 ? tangent : -tangent)
        signed_tangents[bit] = (vector){EACH_LANE(SIGNED)};
    }
    for (size_t i = 0; i < vectors; i++) {
        vector v = state[i];
        UNROLLED
        for (int bit = 0; bit < LANE_BITS; bit++)
            v += signed_tangents[bit] * exchanged(v, 1U << bit);
        state[i] = v;
    }
}

static void rotate(double *state, size_t packs, reas_pack_targets targets, const double *tangents) {
    const int count = __builtin_popcountll(targets.packs);
    if (count == 0)
        rotate_lanes((vector *)state, 2 * packs, targets.lanes, tangents);
    else if (count == 1)
        rotate_packs((char *)state, packs * sizeof(pack), targets.packs * sizeof(pack), 2,
                     tangents);
    else if (count == 2)
        rotate_packs((char *)state, packs * sizeof(pack), targets.packs * sizeof(pack), 4,
                     tangents);
    else
        rotate_packs((char *)state, packs * sizeof(pack), targets.packs * sizeof(pack), 8,
                     tangents);
}

static void scale(double *state, size_t packs, uint64_t mask, const double *table) {
    /* How far the entry moves when counting on carries into each bit. */
    ptrdiff_t moves[64], below = 0;
    for (unsigned bit = 0; (size_t)1 << bit <= packs; bit++) {
        const ptrdiff_t own = mask >> bit & 1 ? below + 1 : 0;
        moves[bit] = own - below;
        below += own;
    }
    pack *packed = (pack *)state;
    const pack *entry = (const pack *)table;
    for (size_t i = 0; i < packs; entry += moves[__builtin_ctzll(++i)]) {
        const pack product = times(packed[i], *entry);
        packed[i].re = product.re;
        packed[i].im = product.im;
    }
}

static void interleave(const void *const *matrices, unsigned width, double *out) {
    const size_t size = (size_t)1 << width;
#define AS_MATRIX(lane) matrices[lane]
    const reas_complex *const plain[LANES] = {EACH_LANE(AS_MATRIX)};
    for (size_t row = 0, at = 0; row < size; row++)
        for (size_t column = 0; column < size; column++, at++) {
#define REAL(lane) creal(plain[lane][at])
#define IMAGINARY(lane) cimag(plain[lane][at])
            pack *entry = (pack *)out + reas_tiled(row, column, size, size);
            entry->re = (vector){EACH_LANE(REAL)};
            entry->im = (vector){EACH_LANE(IMAGINARY)};
        }
}

INLINE void multiply_conjugate(const pack *bra, const pack *ket, size_t packs, uint64_t flips,
                               unsigned lanes, pack *out) {
    for (size_t i = 0; i < packs; i++) {
        const pack partner = bra[i ^ flips];
        const pack product =
            times((pack){exchanged(partner.re, lanes), -exchanged(partner.im, lanes)}, ket[i]);
        out[i].re = product.re;
        out[i].im = product.im;
    }
}

static void correlate(const double *bra, const double *ket, size_t packs, reas_pack_targets flips,
                      double *out) {
    UNROLLED
    for (unsigned lanes = 0; lanes < LANES; lanes++) /* so that each shuffle is a constant one */
        if (lanes == flips.lanes)
            multiply_conjugate((const pack *)bra, (const pack *)ket, packs, flips.packs, lanes,
                               (pack *)out);

    /* With no flips the products are real, and only every other vector needs the transform. */
    vector *parts = (vector *)out;
    const size_t step = bra == ket && flips.packs == 0 && flips.lanes == 0 ? 2 : 1;
    for (size_t half = 2; half < 2 * packs; half *= 2)
        for (size_t i = 0; i < 2 * packs; i = ((i | half) + step) & ~half) {
            const vector low = parts[i], high = parts[i + half];
            parts[i] = low + high;
            parts[i + half] = low - high;
        }
}

static void accumulate(double *sum, const double *part, size_t doubles, double weight, bool keep) {
    vector *sums = (vector *)sum;
    const vector *parts = (const vector *)part;
    for (size_t i = 0; i < doubles / LANES; i++)
        sums[i] = keep ? sums[i] + weight * parts[i] : weight * parts[i];
}

const reas_kernels KERNELS = {.lane_bits = LANE_BITS,
                              .apply = apply,
                              .rotate = rotate,
                              .scale = scale,
                              .interleave = interleave,
                              .correlate = correlate,
                              .accumulate = accumulate,
                              .dense = {.multiply = multiply, .project = project}};
