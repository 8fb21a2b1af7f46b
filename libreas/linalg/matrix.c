#include "linalg/matrix.h"

#include <math.h>

#include "linalg/lapack.h"

enum { MAX_SIZE = 1 << REAS_MAX_WIDTH };

void reas_matrix_identity(reas_complex *matrix, unsigned width) {
    const size_t size = (size_t)1 << width;
    memset(matrix, 0, size * size * sizeof *matrix);
    for (size_t i = 0; i < size; i++)
        matrix[i * size + i] = 1;
}

bool reas_matrix_is_diagonal(const reas_complex *matrix, unsigned width) {
    for (size_t i = 0; i < reas_matrix_entries(width); i++)
        if (matrix[i] != 0 && i % (((size_t)1 << width) + 1) != 0)
            return false;
    return true;
}

void reas_matrix_product(const reas_complex *a, const reas_complex *b, unsigned width,
                         reas_complex *out) {
    const size_t size = (size_t)1 << width;
    memset(out, 0, size * size * sizeof *out);
    for (size_t row = 0; row < size; row++)
        for (size_t inner = 0; inner < size; inner++) {
            const reas_complex factor = a[row * size + inner];
            for (size_t column = 0; factor != 0 && column < size; column++)
                out[row * size + column] += reas_times(factor, b[inner * size + column]);
        }
}

void reas_matrix_adjoint(const reas_complex *matrix, unsigned width, reas_complex *out) {
    const size_t size = (size_t)1 << width;
    for (size_t row = 0; row < size; row++)
        for (size_t column = 0; column < size; column++)
            out[row * size + column] = conj(matrix[column * size + row]);
}

void reas_matrix_add_gram(const reas_complex *matrix, unsigned width, reas_complex *sum) {
    const size_t size = (size_t)1 << width;
    for (size_t inner = 0; inner < size; inner++)
        for (size_t row = 0; row < size; row++)
            for (size_t column = 0; column < size; column++)
                sum[row * size + column] +=
                    reas_times(conj(matrix[inner * size + row]), matrix[inner * size + column]);
}

/* Sets `offsets[i]` to i with each bit moved to where its qubit is among `all`, and `shift` on. */
static void spread_bits(const uint32_t *qubits, unsigned width, const uint32_t *all,
                        unsigned num_all, unsigned shift, size_t *offsets) {
    offsets[0] = 0;
    for (unsigned bit = 0; bit < width; bit++) {
        const size_t stride = (size_t)1 << (shift + reas_position(all, num_all, qubits[bit]));
        for (size_t i = 0; i < (size_t)1 << bit; i++)
            offsets[i + ((size_t)1 << bit)] = offsets[i] + stride;
    }
}

void reas_matrix_reorder(const reas_complex *matrix, const uint32_t *from, const uint32_t *to,
                         unsigned width, reas_complex *out) {
    if (memcmp(from, to, width * sizeof *from) == 0) {
        memcpy(out, matrix, reas_matrix_entries(width) * sizeof *out);
        return;
    }
    size_t moved[MAX_SIZE];
    spread_bits(from, width, to, width, 0, moved);
    const size_t size = (size_t)1 << width;
    for (size_t row = 0; row < size; row++) {
        reas_complex *new_row = out + moved[row] * size;
        for (size_t column = 0; column < size; column++)
            memcpy(new_row + moved[column], matrix++, sizeof *out);
    }
}

/* Multiplies by `gate` each group of entries whose indices differ by its `offsets`. */
static inline __attribute__((always_inline)) void
mix_entries(reas_complex *restrict entries, size_t count, const reas_complex *restrict gate,
            const size_t *restrict offsets, size_t size) {
    const size_t mask = offsets[size - 1];
    reas_both_parts before[MAX_SIZE], times_i[MAX_SIZE];
    for (size_t base = 0; base < count; base = ((base | mask) + 1) & ~mask) {
#pragma GCC unroll 4
        for (size_t i = 0; i < size; i++) {
            before[i] = reas_load_parts(entries + base + offsets[i]);
            times_i[i] = (reas_both_parts){before[i][1], before[i][0]} * (reas_both_parts){-1, 1};
        }
#pragma GCC unroll 4
        for (size_t row = 0; row < size; row++) {
            const reas_complex *factors = gate + row * size;
            reas_both_parts sum = {0};
#pragma GCC unroll 4
            for (size_t i = 0; i < size; i++)
                sum += creal(factors[i]) * before[i] + cimag(factors[i]) * times_i[i];
            memcpy(&entries[base + offsets[row]], &sum, sizeof sum);
        }
    }
}

void reas_matrix_compose(reas_complex *matrix, const uint32_t *qubits, unsigned width,
                         const reas_complex *gate, const uint32_t *gate_qubits,
                         unsigned gate_width) {
    size_t offsets[MAX_SIZE];
    spread_bits(gate_qubits, gate_width, qubits, width, width, offsets);
    const size_t count = reas_matrix_entries(width);
    /* Nearly all gates have one or two qubits, and a size that is known lets the loops unroll. */
    if (gate_width == 1)
        mix_entries(matrix, count, gate, offsets, 2);
    else if (gate_width == 2)
        mix_entries(matrix, count, gate, offsets, 4);
    else
        mix_entries(matrix, count, gate, offsets, (size_t)1 << gate_width);
}

void reas_vector_apply(reas_complex *state, unsigned num_qubits, const reas_complex *gate,
                       const uint32_t *qubits, unsigned width) {
    const size_t count = (size_t)1 << num_qubits, first = (size_t)1 << qubits[0];
    if (width == 1) {
        mix_entries(state, count, gate, (const size_t[]){0, first}, 2);
        return;
    }
    const size_t second = (size_t)1 << qubits[1];
    mix_entries(state, count, gate, (const size_t[]){0, first, second, first | second}, 4);
}

static double largest_row_sum(const reas_complex *matrix, size_t size) {
    double largest = 0;
    for (size_t row = 0; row < size; row++) {
        double sum = 0;
        for (size_t i = row * size; i < (row + 1) * size; i++)
            sum += fabs(creal(matrix[i])) + fabs(cimag(matrix[i]));
        largest = isnan(sum) ? INFINITY : fmax(largest, sum);
    }
    return largest;
}

/* Replaces H by exp(-i H time), by Taylor's series. `size` bounds the norm of H time. */
static void sum_series(reas_complex *matrix, unsigned width, double time, double size,
                       reas_complex *generator, reas_complex *power, reas_complex *next) {
    const size_t entries = reas_matrix_entries(width);
    for (size_t i = 0; i < entries; i++)
        generator[i] = reas_times(-I, time * matrix[i]);
    reas_matrix_identity(matrix, width);
    reas_matrix_identity(power, width);
    double remainder_bound = size;
    for (unsigned order = 1; remainder_bound > 1e-18; order++) {
        remainder_bound *= size / (order + 1);
        reas_matrix_product(generator, power, width, next);
        for (size_t i = 0; i < entries; i++) {
            power[i] = next[i] / order;
            matrix[i] += power[i];
        }
    }
}

/* By Taylor's series and squaring. Errors are small, so a few products do; unlike an eigensolver,
 * this keeps zeros exact and starts no threads. */
reas_status reas_matrix_evolve(reas_complex *matrix, unsigned width) {
    const double norm = largest_row_sum(matrix, (size_t)1 << width);
    if (norm > 1e6)
        return REAS_INVALID("the Hamiltonian's size, %g, passes the limit of 1e6 radians", norm);
    if (reas_matrix_is_diagonal(matrix, width)) {
        for (size_t i = 0; i < reas_matrix_entries(width); i += ((size_t)1 << width) + 1)
            matrix[i] = __builtin_complex(cos(creal(matrix[i])), -sin(creal(matrix[i])));
        return REAS_OK;
    }
    double time = 1;
    unsigned squarings = 0;
    for (; norm * time > 0.5; squarings++)
        time /= 2;

    reas_complex *generator = reas_matrix_new(width), *power = reas_matrix_new(width);
    reas_complex *next = reas_matrix_new(width);
    const reas_status status = generator && power && next ? REAS_OK : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK) {
        sum_series(matrix, width, time, norm * time, generator, power, next);
        while (squarings--) {
            reas_matrix_product(matrix, matrix, width, next);
            memcpy(matrix, next, reas_matrix_entries(width) * sizeof *matrix);
        }
    }
    free(generator);
    free(power);
    free(next);
    return status;
}

/* LAPACK reads the transpose, so its columns of eigenvectors are the rows of W. */
reas_status reas_matrix_diagonalize(reas_complex *matrix, unsigned width, double *values) {
    const lapack_int size = 1 << width, work_size = 2 * size;
    const size_t entries = reas_matrix_entries(width), margin = reas_lapack_margin((size_t)size);
    reas_complex *vectors = reas_allocate(entries + margin, sizeof *vectors);
    reas_complex *work = reas_allocate((size_t)work_size + margin, sizeof *work);
    double *energies = reas_allocate((size_t)size + margin, sizeof *energies);
    double *real_work = reas_allocate(3 * (size_t)size + margin, sizeof *real_work);
    reas_status status = vectors && work && energies && real_work ? REAS_OK : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK) {
        memcpy(vectors, matrix, entries * sizeof *matrix);
        lapack_int failed = 0;
        zheev_("V", "L", &size, vectors, &size, energies, work, &work_size, real_work, &failed, 1,
               1);
        if (failed)
            status = REAS_FAIL(REAS_ERROR_NUMERIC, "an eigenvalue problem did not converge");
        memcpy(matrix, vectors, entries * sizeof *matrix);
        memcpy(values, energies, (size_t)size * sizeof *values);
    }
    free(vectors);
    free(work);
    free(energies);
    free(real_work);
    return status;
}

bool reas_qubits_join(uint32_t *qubits, unsigned *count, const uint32_t *more, unsigned num_more,
                      unsigned most) {
    for (unsigned i = 0; i < num_more; i++) {
        if (reas_position(qubits, *count, more[i]) < *count)
            continue;
        if (*count >= most)
            return false;
        unsigned at = (*count)++;
        for (; at > 0 && qubits[at - 1] > more[i]; at--)
            qubits[at] = qubits[at - 1];
        qubits[at] = more[i];
    }
    return true;
}
