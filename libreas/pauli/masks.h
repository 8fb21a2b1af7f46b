/* A Pauli string on up to 64 qubits, as a mask of X bits and one of Z bits, and its matrix. */
#ifndef REAS_PAULI_MASKS_H
#define REAS_PAULI_MASKS_H

#include "linalg/matrix.h"

/* Y has both bits. */
typedef struct reas_masks {
    uint64_t x, z;
} reas_masks;

static inline void reas_masks_add(reas_masks *masks, unsigned bit, unsigned letter) {
    masks->x |= (uint64_t)(letter & 1) << bit;
    masks->z |= (uint64_t)(letter >> 1) << bit;
}

static inline unsigned reas_masks_letter(reas_masks masks, unsigned bit) {
    return (unsigned)(masks.x >> bit & 1) | (unsigned)(masks.z >> bit & 1) << 1;
}

/* The strings on `width` qubits are numbered with their X bits above their Z bits. */
static inline reas_masks reas_masks_numbered(size_t number, unsigned width) {
    return (reas_masks){number >> width, number & (((size_t)1 << width) - 1)};
}

/* The one entry in this column of a Pauli string's matrix; its row is `column ^ masks.x`. */
static inline reas_complex reas_masks_entry(reas_masks masks, uint64_t column) {
    static const reas_complex powers[] = {1, I, -1, -I};
    return powers[(__builtin_popcountll(masks.x & masks.z) +
                   2 * __builtin_parityll(column & masks.z)) &
                  3];
}

void reas_matrix_add_pauli(reas_complex *matrix, unsigned width, reas_masks masks, double weight);
/* The real part of tr(P matrix). */
double reas_matrix_pauli_trace(const reas_complex *matrix, unsigned width, reas_masks masks);

#endif
