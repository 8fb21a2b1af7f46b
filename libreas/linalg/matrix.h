/* Small dense complex matrices, row by row. Qubit 0 is the least significant bit of an index. */
#ifndef REAS_LINALG_MATRIX_H
#define REAS_LINALG_MATRIX_H

#include <complex.h>

#include "base/memory.h"

/* The most qubits that one matrix acts on. */
enum { REAS_MAX_WIDTH = 8 };

typedef double complex reas_complex;

typedef REAS_VECTOR(reas_complex) reas_entries;

/* OpenBLAS's matrix-vector kernels read one stride past the end of a vector, and LAPACK hands them
 * rows of its matrices as vectors. So each array that it gets has this many spare entries at its
 * end, for matrices with sides up to `side`: a stride, and a vector register or two. */
static inline size_t reas_lapack_margin(size_t side) {
    return side + 16;
}

/* C's own product checks for NaN, and calls a slow routine. */
static inline reas_complex reas_times(reas_complex a, reas_complex b) {
    return __builtin_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                             creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline double reas_squared(reas_complex a) {
    return creal(a) * creal(a) + cimag(a) * cimag(a);
}

/* An entry's real and imaginary part in one register, for inner loops. */
typedef double reas_both_parts __attribute__((vector_size(sizeof(reas_complex))));

static inline reas_both_parts reas_load_parts(const reas_complex *entry) {
    reas_both_parts parts;
    memcpy(&parts, entry, sizeof parts);
    return parts;
}

/* The number of entries in a matrix on `width` qubits. */
static inline size_t reas_matrix_entries(unsigned width) {
    return (size_t)1 << 2 * width;
}

/* A zero matrix, which the caller frees; NULL on failure. */
static inline reas_complex *reas_matrix_new(unsigned width) {
    return reas_allocate(reas_matrix_entries(width), sizeof(reas_complex));
}

void reas_matrix_identity(reas_complex *matrix, unsigned width);
bool reas_matrix_is_diagonal(const reas_complex *matrix, unsigned width);

/* `out` is neither input. */
void reas_matrix_product(const reas_complex *a, const reas_complex *b, unsigned width,
                         reas_complex *out);
void reas_matrix_adjoint(const reas_complex *matrix, unsigned width, reas_complex *out);
/* Adds matrix† matrix to `sum`. */
void reas_matrix_add_gram(const reas_complex *matrix, unsigned width, reas_complex *sum);

/* Writes a matrix on the qubits `from` as one on the same qubits in the order `to`. */
void reas_matrix_reorder(const reas_complex *matrix, const uint32_t *from, const uint32_t *to,
                         unsigned width, reas_complex *out);
/* Multiplies `matrix`, on `qubits`, from the left by `gate`, which is on some of those. */
void reas_matrix_compose(reas_complex *matrix, const uint32_t *qubits, unsigned width,
                         const reas_complex *gate, const uint32_t *gate_qubits,
                         unsigned gate_width);

/* Applies a gate on one or two `qubits` to a state vector. */
void reas_vector_apply(reas_complex *state, unsigned num_qubits, const reas_complex *gate,
                       const uint32_t *qubits, unsigned width);

/* Replaces the Hermitian H by exp(-i H). */
reas_status reas_matrix_evolve(reas_complex *matrix, unsigned width);
/* Replaces the Hermitian H by the unitary W with H = W† diag(values) W; the values ascend. */
reas_status reas_matrix_diagonalize(reas_complex *matrix, unsigned width, double *values);

/* Where `qubit` is in the list, or `count`. */
static inline unsigned reas_position(const uint32_t *qubits, unsigned count, uint32_t qubit) {
    unsigned at = 0;
    while (at < count && qubits[at] != qubit)
        at++;
    return at;
}

/* Adds `more` to the ascending list `qubits`. Gives false, and leaves the list in part, if that
 * would make more than `most`. */
bool reas_qubits_join(uint32_t *qubits, unsigned *count, const uint32_t *more, unsigned num_more,
                      unsigned most);

#endif
