/* Sharing out a job's budget before any shot. */
#ifndef REAS_JOB_FORECAST_H
#define REAS_JOB_FORECAST_H

#include "job/shares.h"

/* Fills in the job's forecast, for the method that it has chosen. */
reas_status reas_job_forecast(reas_job *job);

/* The shots that a method takes in all: the budget, or fewer if the precision needs no more. */
double reas_wanted_shots(const reas_job *job, reas_job_method method);
/* Whether `total` shots can pay for learning the layers of the job's cycles. */
bool reas_job_can_learn(const reas_job *job, double total);
/* Whether cancelling would leave an observable with an error that says little. */
bool reas_is_too_costly(const reas_job *job, size_t observable);

static inline uint64_t reas_forecast_group_size(const reas_forecast *forecast) {
    return (uint64_t)forecast->set_size * forecast->sets;
}

static inline uint64_t reas_preparation_shots(const reas_forecast *forecast) {
    return forecast->calibration_circuits * forecast->calibration.shots +
           forecast->learning_circuits * forecast->learning.shots;
}

static inline uint64_t reas_pilot_shots(const reas_forecast *forecast) {
    return forecast->pilot_groups * reas_forecast_group_size(forecast) * forecast->pilot_shots;
}

static inline uint64_t reas_forecast_shots(const reas_forecast *forecast) {
    return reas_preparation_shots(forecast) + reas_pilot_shots(forecast) +
           forecast->num_groups * reas_forecast_group_size(forecast) * forecast->shots;
}

static inline uint64_t reas_forecast_circuits(const reas_forecast *forecast) {
    return forecast->calibration_circuits + forecast->learning_circuits +
           (forecast->pilot_groups + forecast->num_groups) * reas_forecast_group_size(forecast);
}

#endif
