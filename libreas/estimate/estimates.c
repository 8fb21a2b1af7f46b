#include "estimate/estimates.h"

static reas_status allocate(reas_estimates *estimates) {
    const size_t width = estimates->num_observables;
    REAS_TRY(REAS_NEW(estimates->values, estimates->num_instances * width));
    REAS_TRY(REAS_NEW(estimates->mean, width));
    REAS_TRY(REAS_NEW(estimates->error, width));
    REAS_TRY(REAS_NEW(estimates->sampling_error, width));
    return REAS_NEW(estimates->calibration_error, width);
}

reas_status reas_estimates_new(size_t num_instances, size_t num_observables, reas_estimates **out) {
    reas_estimates *estimates;
    REAS_TRY(REAS_NEW(estimates, 1));
    estimates->num_instances = num_instances;
    estimates->num_observables = num_observables;
    const reas_status status = allocate(estimates);
    return REAS_HAND_OUT(status, estimates, out, reas_estimates_free);
}

void reas_estimates_free(reas_estimates *estimates) {
    if (!estimates)
        return;
    free(estimates->values);
    free(estimates->mean);
    free(estimates->error);
    free(estimates->sampling_error);
    free(estimates->calibration_error);
    reas_diagnostics_release(&estimates->diagnostics);
    free(estimates);
}

uint64_t reas_estimates_num_observables(const reas_estimates *estimates) {
    return estimates ? estimates->num_observables : 0;
}

uint64_t reas_estimates_num_instances(const reas_estimates *estimates) {
    return estimates ? estimates->num_instances : 0;
}

static reas_status copy_both(const double *first, const double *second, size_t count,
                             double *first_out, double *second_out, uint64_t capacity) {
    REAS_TRY(reas_check_capacity(first_out, capacity, count, 1));
    REAS_TRY(reas_check_capacity(second_out, capacity, count, 1));
    for (size_t i = 0; i < count; i++) {
        first_out[i] = first[i];
        second_out[i] = second[i];
    }
    return REAS_OK;
}

reas_status reas_estimates_mean(const reas_estimates *estimates, double *mean, double *error,
                                uint64_t capacity) {
    REAS_REQUIRE(estimates);
    return copy_both(estimates->mean, estimates->error, estimates->num_observables, mean, error,
                     capacity);
}

reas_status reas_estimates_error_sources(const reas_estimates *estimates, double *sampling,
                                         double *calibration, uint64_t capacity) {
    REAS_REQUIRE(estimates);
    return copy_both(estimates->sampling_error, estimates->calibration_error,
                     estimates->num_observables, sampling, calibration, capacity);
}

reas_status reas_estimates_values(const reas_estimates *estimates, double *values,
                                  uint64_t capacity) {
    REAS_REQUIRE(estimates);
    const size_t rows = estimates->num_instances, width = estimates->num_observables;
    REAS_TRY(reas_check_capacity(values, capacity, rows, width));
    if (width > 0)
        memcpy(values, estimates->values, rows * width * sizeof *values);
    return REAS_OK;
}

reas_status reas_estimates_diagnostics(const reas_estimates *estimates, reas_diagnostics **out) {
    REAS_REQUIRE(estimates);
    REAS_REQUIRE(out);
    reas_diagnostics copy = {0};
    return reas_diagnostics_hand_out(reas_diagnostics_append(&copy, &estimates->diagnostics), &copy,
                                     out);
}
