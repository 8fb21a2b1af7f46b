#include "pauli/masks.h"

void reas_matrix_add_pauli(reas_complex *matrix, unsigned width, reas_masks masks, double weight) {
    for (size_t column = 0; column < (size_t)1 << width; column++)
        matrix[(column ^ masks.x) << width | column] += weight * reas_masks_entry(masks, column);
}

double reas_matrix_pauli_trace(const reas_complex *matrix, unsigned width, reas_masks masks) {
    double sum = 0;
    for (size_t row = 0; row < (size_t)1 << width; row++)
        sum +=
            creal(reas_times(reas_masks_entry(masks, row), matrix[row << width | (row ^ masks.x)]));
    return sum;
}
