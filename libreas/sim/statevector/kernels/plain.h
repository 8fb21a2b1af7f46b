/* The kernels on plain complex entries, whose two parts lie side by side and need not be aligned.
 */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_PLAIN_H
#define REAS_SIM_STATEVECTOR_KERNELS_PLAIN_H

#include "sim/statevector/kernels/vector.h"

enum { ENTRIES = LANES / 2 }; /* in a vector; with one lane, none */

INLINE vector load(const reas_complex *entries) {
    vector v;
    memcpy(&v, entries, sizeof v);
    return v;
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

/* `count` vectors of one row of a product. */
INLINE void multiply_vectors(const reas_complex *row, const reas_complex *b, size_t inner,
                             size_t columns, size_t count, reas_complex *out) {
    vector by_real[4] = {0}, by_imaginary[4] = {0};
    for (size_t k = 0; k < inner; k++, b += columns) {
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            by_real[i] += creal(row[k]) * load(b + i * ENTRIES);
            by_imaginary[i] += cimag(row[k]) * load(b + i * ENTRIES);
        }
    }
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        const vector sum = by_real[i] + times_i(by_imaginary[i]);
        memcpy(out + i * ENTRIES, &sum, sizeof sum);
    }
}

static void multiply(const reas_complex *a, const reas_complex *b, size_t rows, size_t inner,
                     size_t columns, reas_complex *out) {
    const size_t whole = in_vectors(columns);
    for (size_t row = 0; row < rows; row++, a += inner, out += columns) {
        size_t at = 0;
        for (; at < whole && at + 4 * ENTRIES <= whole; at += 4 * ENTRIES)
            multiply_vectors(a, b + at, inner, columns, 4, out + at);
        for (; at < whole; at += ENTRIES)
            multiply_vectors(a, b + at, inner, columns, 1, out + at);
        for (; at < columns; at++) {
            reas_complex sum = 0;
            for (size_t k = 0; k < inner; k++)
                sum += reas_times(a[k], b[k * columns + at]);
            out[at] = sum;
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
            memcpy(rows + k * length + i, &rest, sizeof rest);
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
