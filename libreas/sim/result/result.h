/* The layout of a result. */
#ifndef REAS_SIM_RESULT_RESULT_H
#define REAS_SIM_RESULT_RESULT_H

#include "base/diagnostics.h"
#include "estimate/counts.h"
#include "estimate/statistics.h"
#include "linalg/matrix.h"
#include "reas/result.h"

/* Past this, what `mps` has discarded is enough to matter. */
#define REAS_NOTABLE_WEIGHT 1e-5
/* And past this, what `pauli` has dropped. */
#define REAS_NOTABLE_NORM 0.01

struct reas_result {
    uint64_t run; /* a hash of all that decides the rows, but for which instances they are */
    uint32_t method, num_state_qubits;
    uint32_t set_size;       /* of the twirl's balanced sets, or 0 */
    bool exact;              /* no row depends on a random draw */
    size_t first_observable; /* of the run's, if `pauli` took only some */
    size_t rows, num_observables;
    uint64_t *instances;
    double *values;
    double *states; /* each as the values of its Pauli strings, in reas_masks_numbered() order */
    double *discarded;
    double *dropped_norms; /* of `pauli`: by observable, and then the largest of the state's */
    reas_counts *counts;
    reas_diagnostics input_doubts; /* those that the rows do not show */
};

/* Makes a result with the fields of `shape` up to `num_observables`, zeroed arrays and no counts.
 */
reas_status reas_result_new(const reas_result *shape, reas_result **out);

static inline reas_sample reas_result_sample(const reas_result *result) {
    return (reas_sample){
        .count = result->rows, .instances = result->instances, .set_size = result->set_size};
}

static inline size_t reas_result_state_size(const reas_result *result) {
    return result->num_state_qubits ? reas_matrix_entries(result->num_state_qubits) : 0;
}

#endif
