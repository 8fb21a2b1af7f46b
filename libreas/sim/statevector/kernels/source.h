/* The one source of the kernels. Define NUMBER, LANE_BITS and KERNELS, then include it. A build in
 * double precision also names its twin, as SINGLE_KERNELS. */
#include "sim/statevector/kernels/gates.h"
#include "sim/statevector/kernels/shared_gate.h"

INLINE pack times(pack a, pack b) {
    return (pack){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* Real and imaginary parts go alike, so this takes the state as an array of vectors. It counts in
 * bytes, which spares a shift for each. */
INLINE void rotate_packs(char *state, size_t bytes, uint64_t mask, size_t size,
                         const number *restrict tangents) {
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

static void rotate_lanes(vector *state, size_t vectors, unsigned mask, const number *tangents) {
    vector signed_tangents[REAS_MAX_LANE_BITS] = {0};
    for (int bit = 0; bit < LANE_BITS; bit++) {
        const number tangent = mask >> bit & 1 ? *tangents++ : 0;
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

static void rotate(void *state, size_t packs, reas_pack_targets targets, const void *tangents) {
    const int count = __builtin_popcountll(targets.packs);
    if (count == 0)
        rotate_lanes(state, 2 * packs, targets.lanes, tangents);
    else if (count == 1)
        rotate_packs(state, packs * sizeof(pack), targets.packs * sizeof(pack), 2, tangents);
    else if (count == 2)
        rotate_packs(state, packs * sizeof(pack), targets.packs * sizeof(pack), 4, tangents);
    else
        rotate_packs(state, packs * sizeof(pack), targets.packs * sizeof(pack), 8, tangents);
}

static void scale(void *state, size_t packs, uint64_t mask, const void *table) {
    /* How far the entry moves when counting on carries into each bit. */
    ptrdiff_t moves[64], below = 0;
    for (unsigned bit = 0; (size_t)1 << bit <= packs; bit++) {
        const ptrdiff_t own = mask >> bit & 1 ? below + 1 : 0;
        moves[bit] = own - below;
        below += own;
    }
    pack *packed = state;
    const pack *entry = table;
    for (size_t i = 0; i < packs; entry += moves[__builtin_ctzll(++i)])
        store_pack(packed + i, times(packed[i], *entry));
}

/* Transposes a square of numbers, by swapping each bit of a lane with that of a row. */
INLINE void transpose(vector *rows) {
    UNROLLED
    for (unsigned bit = 1; bit < LANES; bit *= 2) {
        UNROLLED
        for (unsigned row = 0; row < LANES; row++) {
            if (row & bit)
                continue;
            const vector low = rows[row], high = rows[row + bit];
#define LOWER(lane) ((lane)&bit ? LANES + ((lane) ^ bit) : (lane))
#define UPPER(lane) ((lane)&bit ? LANES + (lane) : (lane) ^ bit)
            rows[row] = picked(low, high, (lane_numbers){EACH_LANE(LOWER)});
            rows[row + bit] = picked(low, high, (lane_numbers){EACH_LANE(UPPER)});
        }
    }
}

static void interleave(const void *const *matrices, unsigned width, void *out) {
    const size_t numbers = 2 * reas_matrix_entries(width);
    for (size_t first = 0; first < numbers; first += LANES) {
        vector square[LANES];
        UNROLLED
        for (unsigned lane = 0; lane < LANES; lane++)
            square[lane] = *(const vector *)((const number *)matrices[lane] + first);
        transpose(square);
        UNROLLED
        for (unsigned i = 0; i < LANES; i++)
            if (i < 8 || width > 1) /* a matrix on one qubit has eight numbers */
                ((vector *)out)[first + i] = square[i];
    }
}

INLINE void multiply_conjugate(const pack *bra, const pack *ket, size_t packs, uint64_t flips,
                               unsigned lanes, double *restrict out) {
    for (size_t i = 0; i < packs; i++, out += 2 * LANES) {
        pack partner = bra[i ^ flips];
        UNROLLED
        for (unsigned bit = 1; bit < LANES; bit *= 2)
            if (lanes & bit)
                partner = exchanged_pack(partner, bit);
        const pack product = times((pack){partner.re, -partner.im}, ket[i]);
        UNROLLED
        for (unsigned lane = 0; lane < LANES; lane++) {
            out[lane] = LANE(product.re, lane);
            out[LANES + lane] = LANE(product.im, lane);
        }
    }
}

static void correlate(const void *bra, const void *ket, size_t packs, reas_pack_targets flips,
                      double *out) {
    multiply_conjugate(bra, ket, packs, flips.packs, flips.lanes, out);

    /* With no flips the products are real, and the imaginary parts need no transform. */
    const bool real = bra == ket && flips.packs == 0 && flips.lanes == 0;
    const size_t per_part = LANES * sizeof(double) / sizeof(double_vector),
                 end = 2 * per_part * packs;
    double_vector *parts = (double_vector *)out;
    const size_t skipped = real ? per_part : 0;
    size_t step = 2 * per_part;
    for (; 4 * step <= end; step *= 4) /* two bits of the index at a time */
        for (size_t i = 0; i < end; i = next_base(i, skipped | 3 * step)) {
            const double_vector a = parts[i], b = parts[i + step], c = parts[i + 2 * step],
                                d = parts[i + 3 * step];
            parts[i] = (a + b) + (c + d);
            parts[i + step] = (a - b) + (c - d);
            parts[i + 2 * step] = (a + b) - (c + d);
            parts[i + 3 * step] = (a - b) - (c - d);
        }
    for (size_t i = 0; step < end && i < step; i = next_base(i, skipped)) {
        const double_vector low = parts[i], high = parts[i + step];
        parts[i] = low + high;
        parts[i + step] = low - high;
    }
}

#ifdef SINGLE_KERNELS
#include "sim/statevector/kernels/plain.h"

extern const reas_kernels SINGLE_KERNELS;

static void accumulate(double *sum, const double *part, size_t doubles, double weight, bool keep) {
    vector *sums = (vector *)sum;
    const vector *parts = (const vector *)part;
    for (size_t i = 0; i < doubles / LANES; i++)
        sums[i] = keep ? sums[i] + weight * parts[i] : weight * parts[i];
}
#endif

const reas_kernels KERNELS = {
    .lane_bits = LANE_BITS,
    .number_size = sizeof(number),
    .apply = apply,
    .apply_shared = apply_shared,
    .rotate = rotate,
    .scale = scale,
    .interleave = interleave,
    .correlate = correlate,
#ifdef SINGLE_KERNELS
    .accumulate = accumulate,
    .dense = {.multiply = multiply, .reflect = reflect, .project = project},
    .single = &SINGLE_KERNELS,
#endif
};
