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

INLINE double sum_of_lanes(vector v) {
    UNROLLED
    for (unsigned flips = LANES / 2; flips > 0; flips /= 2)
        v += exchanged(v, flips);
    return LANE(v, 0);
}

/* How many of `length` entries fill whole vectors. */
INLINE size_t in_vectors(size_t length) {
    return ENTRIES ? length & -(size_t)ENTRIES : 0;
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

static void multiply(const reas_complex *a, bool lower, const reas_complex *b, size_t rows,
                     size_t inner, size_t columns, reas_complex *out) {
    for (size_t row = 0; row < rows; row += 2) {
        const size_t next = REAS_MIN(row + 1, rows - 1), used = lower ? next + 1 : inner;
        const reas_complex *const from[2] = {a + row * inner, a + next * inner};
        reas_complex *const to[2] = {out + row * columns, out + next * columns};
        if (in_vectors(columns) == 0) {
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
        for (; at + 2 * ENTRIES < columns && columns + 1 > 3 * ENTRIES; at += 3 * ENTRIES)
            multiply_vectors(from, b, used, columns, 3, REAS_MIN(at, columns - 3 * ENTRIES), to);
        for (; at + ENTRIES < columns && columns + 1 > 2 * ENTRIES; at += 2 * ENTRIES)
            multiply_vectors(from, b, used, columns, 2, REAS_MIN(at, columns - 2 * ENTRIES), to);
        for (; at < columns; at += ENTRIES)
            multiply_vectors(from, b, used, columns, 1, REAS_MIN(at, columns - ENTRIES), to);
    }
}

/* `count` vectors of columns. Each lane has its own sums, so none is taken across a vector. */
INLINE void reflect_vectors(reas_complex *block, size_t rows, size_t stride, size_t count,
                            const reas_complex *normal, double scale, double *norms) {
    vector along[4] = {0}, turned[4] = {0}, squares[4] = {0};
    for (size_t row = 0; row < rows; row++) {
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            along[i] += creal(normal[row]) * load(block + row * stride + i * ENTRIES);
            turned[i] += cimag(normal[row]) * load(block + row * stride + i * ENTRIES);
        }
    }
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        along[i] = scale * (along[i] - times_i(turned[i]));
        turned[i] = times_i(along[i]);
        store(block + i * ENTRIES, load(block + i * ENTRIES) - creal(normal[0]) * along[i] -
                                       cimag(normal[0]) * turned[i]);
    }
    for (size_t row = 1; row < rows; row++) {
        const double real = creal(normal[row]), imaginary = cimag(normal[row]);
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            reas_complex *entries = block + row * stride + i * ENTRIES;
            const vector rest = load(entries) - real * along[i] - imaginary * turned[i];
            store(entries, rest);
            squares[i] += rest * rest;
        }
    }
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        const vector both_parts = squares[i] + exchanged(squares[i], LANES > 1);
        UNROLLED
        for (size_t entry = 0; entry != ENTRIES; entry++)
            norms[i * ENTRIES + entry] = LANE(both_parts, 2 * entry);
    }
}

static void reflect(reas_complex *block, size_t rows, size_t columns, size_t stride,
                    const reas_complex *normal, double scale, double *norms) {
    size_t at = 0;
    if (ENTRIES > 0) {
        for (; at + 3 * ENTRIES < columns; at += 4 * ENTRIES)
            reflect_vectors(block + at, rows, stride, 4, normal, scale, norms + at);
        if (at + 2 * ENTRIES < columns)
            reflect_vectors(block + at, rows, stride, 3, normal, scale, norms + at);
        else if (at + ENTRIES < columns)
            reflect_vectors(block + at, rows, stride, 2, normal, scale, norms + at);
        else if (at < columns)
            reflect_vectors(block + at, rows, stride, 1, normal, scale, norms + at);
        return;
    }
    for (; at < columns; at++) {
        reas_complex along = 0;
        for (size_t row = 0; row < rows; row++)
            along += reas_times(conj(normal[row]), block[row * stride + at]);
        norms[at] = 0;
        for (size_t row = 0; row < rows; row++) {
            block[row * stride + at] -= reas_times(normal[row], scale * along);
            norms[at] += row ? reas_squared(block[row * stride + at]) : 0;
        }
    }
}

/* Up to four rows at a time share the loads of `unit`, and hide each other's latency. */
INLINE void project_rows(reas_complex *rows, size_t count, size_t length, const reas_complex *unit,
                         reas_complex *coefficients, double *norms) {
    const size_t whole = in_vectors(length);
    vector real[4] = {0}, imaginary[4] = {0}, squares[4] = {0};
    for (size_t i = 0; i < whole; i += ENTRIES) {
        UNROLLED
        for (size_t k = 0; k < count; k++) {
            real[k] += load(unit + i) * load(rows + k * length + i);
            imaginary[k] += times_i(load(unit + i)) * load(rows + k * length + i);
        }
    }
    reas_complex along[4];
    UNROLLED
    for (size_t k = 0; k < count; k++) {
        along[k] = __builtin_complex(sum_of_lanes(real[k]), sum_of_lanes(imaginary[k]));
        for (size_t i = whole; i < length; i++)
            along[k] += reas_times(conj(unit[i]), rows[k * length + i]);
    }
    for (size_t i = 0; i < whole; i += ENTRIES) {
        const vector straight = load(unit + i), turned = times_i(straight);
        UNROLLED
        for (size_t k = 0; k < count; k++) {
            const vector rest =
                load(rows + k * length + i) - straight * creal(along[k]) - turned * cimag(along[k]);
            store(rows + k * length + i, rest);
            squares[k] += rest * rest;
        }
    }
    UNROLLED
    for (size_t k = 0; k < count; k++) {
        coefficients[k] = along[k];
        norms[k] = sum_of_lanes(squares[k]);
        for (size_t i = whole; i < length; i++)
            norms[k] += reas_squared(rows[k * length + i] -= reas_times(along[k], unit[i]));
    }
}

static void project(reas_complex *rows, size_t count, size_t length, const reas_complex *unit,
                    reas_complex *coefficients, double *norms) {
    size_t k = 0;
    for (; k + 4 <= count; k += 4)
        project_rows(rows + k * length, 4, length, unit, coefficients + k, norms + k);
    for (; k < count; k++)
        project_rows(rows + k * length, 1, length, unit, coefficients + k, norms + k);
}

#endif
