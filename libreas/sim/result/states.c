/* A result's reduced states, and distances between them. */
#include <math.h>

#include "pauli/masks.h"
#include "sim/result/result.h"

static reas_status check_states(const reas_result *result) {
    REAS_REQUIRE(result);
    if (result->num_state_qubits == 0)
        return REAS_INVALID("the result has no reduced states: name their qubits in the options");
    return REAS_OK;
}

/* Adds `weight` times the mean of `count` rows from `first` on. */
static void add_state(const reas_result *result, size_t first, size_t count, double weight,
                      reas_complex *matrix) {
    const unsigned width = result->num_state_qubits;
    const size_t size = reas_result_state_size(result);
    for (size_t number = 0; number < size; number++) {
        double sum = 0;
        for (size_t row = first; row < first + count; row++)
            sum += result->states[row * size + number];
        reas_matrix_add_pauli(matrix, width, reas_masks_numbered(number, width),
                              weight * sum / (double)count / (1 << width));
    }
}

static reas_status copy_state(const reas_result *result, size_t first, size_t count, double *matrix,
                              uint64_t capacity) {
    const size_t size = reas_result_state_size(result);
    REAS_TRY(reas_check_capacity(matrix, capacity, size, 2));
    memset(matrix, 0, 2 * size * sizeof *matrix);
    add_state(result, first, count, 1, (reas_complex *)matrix);
    return REAS_OK;
}

reas_status reas_result_state(const reas_result *result, uint64_t row, double *matrix,
                              uint64_t capacity) {
    REAS_TRY(check_states(result));
    REAS_TRY(reas_check_index("row", row, result->rows));
    return copy_state(result, row, 1, matrix, capacity);
}

reas_status reas_result_mean_state(const reas_result *result, double *matrix, uint64_t capacity) {
    REAS_TRY(check_states(result));
    return copy_state(result, 0, result->rows, matrix, capacity);
}

/* Gives the distance from `reference` of the mean of each `count` rows. */
static reas_status find_distances(const reas_result *result, const reas_result *reference,
                                  size_t count, double *distances) {
    const unsigned width = result->num_state_qubits;
    if (reference->num_state_qubits != width)
        return REAS_INVALID("the states are on %u qubits, and those of the reference on %u", width,
                            reference->num_state_qubits);
    const size_t size = reas_result_state_size(result);
    reas_complex *target, *difference;
    REAS_TRY(REAS_NEW(target, size));
    add_state(reference, 0, reference->rows, -1, target);
    reas_status status = REAS_NEW(difference, size);
    for (size_t first = 0; status == REAS_OK && first < result->rows; first += count) {
        double values[1 << REAS_MAX_WIDTH], sum = 0;
        memcpy(difference, target, size * sizeof *target);
        add_state(result, first, count, 1, difference);
        status = reas_matrix_diagonalize(difference, width, values);
        for (size_t i = 0; status == REAS_OK && i < (size_t)1 << width; i++)
            sum += fabs(values[i]);
        if (status == REAS_OK)
            *distances++ = sum / 2;
    }
    free(difference);
    free(target);
    return status;
}

reas_status reas_result_trace_distances(const reas_result *result, const reas_result *reference,
                                        double *distances, uint64_t capacity) {
    REAS_TRY(check_states(result));
    REAS_TRY(check_states(reference));
    REAS_TRY(reas_check_capacity(distances, capacity, result->rows, 1));
    return find_distances(result, reference, 1, distances);
}

reas_status reas_result_mean_trace_distance(const reas_result *result, const reas_result *reference,
                                            double *distance) {
    REAS_TRY(check_states(result));
    REAS_TRY(check_states(reference));
    REAS_REQUIRE(distance);
    return find_distances(result, reference, result->rows, distance);
}
