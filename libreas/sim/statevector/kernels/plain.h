/* The kernels on plain complex entries, whose two parts lie side by side and need not be aligned.
 */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_PLAIN_H
#define REAS_SIM_STATEVECTOR_KERNELS_PLAIN_H

#include "sim/statevector/kernels/vector.h"

#define ENTRIES ((size_t)LANES / 2) /* in a vector; with one lane, none */

INLINE vector load(const reas_complex *entries) {
    vector v;
    memcpy(&v, entries, sizeof v);
    return v;
}

INLINE void store(reas_complex *entries, vector v) {
    memcpy(entries, &v, sizeof v);
}

INLINE vector times_i(vector v) {
#define SIGN(lane) ((lane) % 2 ? 1 : -1)
    return (vector){EACH_LANE(SIGN)} * exchanged(v, LANES > 1);
}

/* `count` vectors of two rows of a product. The rows may be the same one. */
INLINE void multiply_vectors(const reas_complex *const rows[2], const reas_complex *b, size_t inner,
                             size_t columns, size_t count, size_t at, reas_complex *const out[2]) {
    vector by_real[2][3] = {0}, by_imaginary[2][3] = {0};
    b += at;
    for (size_t k = 0; k < inner; k++, b += columns) {
        UNROLLED
        for (size_t row = 0; row < 2; row++) {
            UNROLLED
            for (size_t i = 0; i < count; i++) {
                by_real[row][i] += creal(rows[row][k]) * load(b + i * ENTRIES);
                by_imaginary[row][i] += cimag(rows[row][k]) * load(b + i * ENTRIES);
            }
        }
    }
    UNROLLED
    for (size_t row = 0; row < 2; row++) {
        UNROLLED
        for (size_t i = 0; i < count; i++)
            store(out[row] + at + i * ENTRIES, by_real[row][i] + times_i(by_imaginary[row][i]));
    }
}

/* A function, since gcc warns of the bare comparison where ENTRIES is 0. */
INLINE bool has_at_least(size_t columns, size_t entries) {
    return columns >= entries;
}

static void multiply(const reas_complex *a, bool lower, const reas_complex *b, size_t rows,
                     size_t inner, size_t columns, reas_complex *out) {
    for (size_t row = 0; row < rows; row += 2) {
        const size_t next = REAS_MIN(row + 1, rows - 1), used = lower ? next + 1 : inner;
        const reas_complex *const from[2] = {a + row * inner, a + next * inner};
        reas_complex *const to[2] = {out + row * columns, out + next * columns};
        if (ENTRIES == 0 || !has_at_least(columns, ENTRIES)) {
            for (size_t at = 0; at < columns; at++) {
                reas_complex first = 0, second = 0;
                for (size_t k = 0; k < used; k++) {
                    first += reas_times(from[0][k], b[k * columns + at]);
                    second += reas_times(from[1][k], b[k * columns + at]);
                }
                to[0][at] = first;
                to[1][at] = second;
            }
            continue;
        }
        /* The last vectors end with the row, and so may make some entries a second time. */
        size_t at = 0;
        for (; at + 2 * ENTRIES < columns && has_at_least(columns, 3 * ENTRIES); at += 3 * ENTRIES)
            multiply_vectors(from, b, used, columns, 3, REAS_MIN(at, columns - 3 * ENTRIES), to);
        for (; at + ENTRIES < columns && has_at_least(columns, 2 * ENTRIES); at += 2 * ENTRIES)
            multiply_vectors(from, b, used, columns, 2, REAS_MIN(at, columns - 2 * ENTRIES), to);
        for (; at < columns; at += ENTRIES)
            multiply_vectors(from, b, used, columns, 1, REAS_MIN(at, columns - ENTRIES), to);
    }
}

/* Takes scale v v† B from `count` vectors of the columns of a block B. Each lane has its own sums,
 * so none is taken across a vector. Gives either `norms` or `coefficients`. */
INLINE void subtract_in_vectors(reas_column_block block, size_t at, size_t count,
                                const reas_complex *v, double scale, double *norms,
                                reas_complex *coefficients, bool with_norms) {
    vector along[4] = {0}, turned[4] = {0}, squares[4] = {0};
    reas_complex *first = block.entries + at;
    for (size_t row = 0; row < block.rows; row++) {
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            along[i] += creal(v[row]) * load(first + row * block.stride + i * ENTRIES);
            turned[i] += cimag(v[row]) * load(first + row * block.stride + i * ENTRIES);
        }
    }
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        along[i] = scale * (along[i] - times_i(turned[i]));
        turned[i] = times_i(along[i]);
        if (!with_norms)
            store(coefficients + at + i * ENTRIES, along[i]);
        store(first + i * ENTRIES,
              load(first + i * ENTRIES) - creal(v[0]) * along[i] - cimag(v[0]) * turned[i]);
    }
    for (size_t row = 1; row < block.rows; row++) {
        const double real = creal(v[row]), imaginary = cimag(v[row]);
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            reas_complex *entries = first + row * block.stride + i * ENTRIES;
            const vector rest = load(entries) - real * along[i] - imaginary * turned[i];
            store(entries, rest);
            squares[i] += rest * rest;
        }
    }
    if (!with_norms)
        return;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        const vector both_parts = squares[i] + exchanged(squares[i], LANES > 1);
        UNROLLED
        for (size_t entry = 0; entry != ENTRIES; entry++)
            norms[at + i * ENTRIES + entry] = LANE(both_parts, 2 * entry);
    }
}

INLINE void subtract_along(reas_column_block block, const reas_complex *v, double scale,
                           double *norms, reas_complex *coefficients, bool with_norms) {
    size_t at = 0;
    if (ENTRIES > 0) {
        for (; at + 3 * ENTRIES < block.columns; at += 4 * ENTRIES)
            subtract_in_vectors(block, at, 4, v, scale, norms, coefficients, with_norms);
        if (at + 2 * ENTRIES < block.columns)
            subtract_in_vectors(block, at, 3, v, scale, norms, coefficients, with_norms);
        else if (at + ENTRIES < block.columns)
            subtract_in_vectors(block, at, 2, v, scale, norms, coefficients, with_norms);
        else if (at < block.columns)
            subtract_in_vectors(block, at, 1, v, scale, norms, coefficients, with_norms);
        return;
    }
    for (; at < block.columns; at++) {
        reas_complex *column = block.entries + at, along = 0;
        double squares = 0;
        for (size_t row = 0; row < block.rows; row++)
            along += reas_times(conj(v[row]), column[row * block.stride]);
        for (size_t row = 0; row < block.rows; row++) {
            column[row * block.stride] -= reas_times(v[row], scale * along);
            squares += row ? reas_squared(column[row * block.stride]) : 0;
        }
        if (with_norms)
            norms[at] = squares;
        else
            coefficients[at] = scale * along;
    }
}

static void reflect(const reas_column_block *block, const reas_complex *normal, double scale,
                    double *norms) {
    subtract_along(*block, normal, scale, norms, NULL, true);
}

static void project(const reas_column_block *block, const reas_complex *direction, double scale,
                    reas_complex *coefficients) {
    subtract_along(*block, direction, scale, NULL, coefficients, false);
}

#endif
