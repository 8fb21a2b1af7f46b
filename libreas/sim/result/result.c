#include "sim/result/result.h"

#include <math.h>

#include "reas/estimate.h"
#include "reas/simulate.h"

static reas_status allocate_rows(reas_result *result) {
    REAS_TRY(REAS_NEW(result->instances, result->rows));
    REAS_TRY(REAS_NEW(result->values, result->rows * result->num_observables));
    REAS_TRY(REAS_NEW(result->states, result->rows * reas_result_state_size(result)));
    REAS_TRY(REAS_NEW(result->dropped_norms, result->num_observables + 1));
    return REAS_NEW(result->discarded, result->rows);
}

reas_status reas_result_new(const reas_result *shape, reas_result **out) {
    reas_result *result;
    REAS_TRY(REAS_NEW(result, 1));
    *result = (reas_result){.run = shape->run,
                            .method = shape->method,
                            .num_state_qubits = shape->num_state_qubits,
                            .set_size = shape->set_size,
                            .exact = shape->exact,
                            .first_observable = shape->first_observable,
                            .rows = shape->rows,
                            .num_observables = shape->num_observables};
    const reas_status status = allocate_rows(result);
    return REAS_HAND_OUT(status, result, out, reas_result_free);
}

void reas_result_free(reas_result *result) {
    if (!result)
        return;
    free(result->instances);
    free(result->values);
    free(result->states);
    free(result->discarded);
    free(result->dropped_norms);
    reas_counts_free(result->counts);
    reas_diagnostics_release(&result->input_doubts);
    free(result);
}

uint64_t reas_result_run(const reas_result *result) {
    return result ? result->run : 0;
}

uint64_t reas_result_num_instances(const reas_result *result) {
    return result ? result->rows : 0;
}

uint64_t reas_result_num_observables(const reas_result *result) {
    return result ? result->num_observables : 0;
}

uint32_t reas_result_num_state_qubits(const reas_result *result) {
    return result ? result->num_state_qubits : 0;
}

uint32_t reas_result_method(const reas_result *result) {
    return result ? result->method : 0;
}

double reas_result_discarded_weight(const reas_result *result) {
    double most = 0;
    for (size_t row = 0; result && row < result->rows; row++)
        most = fmax(most, result->discarded[row]);
    return most;
}

reas_status reas_result_dropped_norms(const reas_result *result, double *norms, uint64_t capacity) {
    REAS_REQUIRE(result);
    REAS_TRY(reas_check_capacity(norms, capacity, result->num_observables, 1));
    for (size_t i = 0; i < result->num_observables; i++)
        norms[i] = result->dropped_norms[i];
    return REAS_OK;
}

const reas_counts *reas_result_counts(const reas_result *result) {
    return result ? result->counts : NULL;
}

reas_status reas_result_instances(const reas_result *result, uint64_t *indices, uint64_t capacity) {
    REAS_REQUIRE(result);
    REAS_TRY(reas_check_capacity(indices, capacity, result->rows, 1));
    memcpy(indices, result->instances, result->rows * sizeof *indices);
    return REAS_OK;
}

reas_status reas_result_values(const reas_result *result, double *values, uint64_t capacity) {
    REAS_REQUIRE(result);
    REAS_TRY(reas_check_capacity(values, capacity, result->rows, result->num_observables));
    if (result->num_observables)
        memcpy(values, result->values, result->rows * result->num_observables * sizeof *values);
    return REAS_OK;
}

reas_status reas_result_mean(const reas_result *result, double *mean, double *error,
                             uint64_t capacity) {
    REAS_REQUIRE(result);
    REAS_TRY(reas_check_capacity(mean, capacity, result->num_observables, 1));
    if (result->num_observables == 0)
        return REAS_OK;
    REAS_TRY(
        reas_estimate_mean(result->values, result->rows, result->num_observables, mean, error));
    for (size_t i = 0; result->set_size && result->rows > 1 && i < result->num_observables; i++)
        error[i] = sqrt(reas_variance_of_mean(reas_result_sample(result), result->values + i,
                                              result->num_observables));
    for (size_t i = 0; result->exact && i < result->num_observables; i++)
        error[i] = 0;
    return REAS_OK;
}

reas_status reas_result_rms_error(const reas_result *result, const double *ideal, double *rms,
                                  uint64_t capacity) {
    REAS_REQUIRE(result);
    REAS_TRY(reas_check_capacity(rms, capacity, result->num_observables, 1));
    return reas_estimate_rms_error(result->values, result->rows, result->num_observables, ideal,
                                   rms);
}
