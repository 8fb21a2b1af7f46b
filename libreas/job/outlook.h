/* What error to expect of a job, by each method, before its measurements. */
#ifndef REAS_JOB_OUTLOOK_H
#define REAS_JOB_OUTLOOK_H

#include "job/job.h"

/* Fills in the job's outlook from its circuit as it is, its observables and its target. */
reas_status reas_outlook_of_circuit(reas_job *job);
/* Fills in its rates for the circuit in cycles, by `noise`, which is a guess or has been learned.
 */
reas_status reas_outlook_of_cycles(reas_job *job, const reas_layer_noise *noise);

/* The rate at which the observables should decay with the gain: as rehearsed, or else as guessed.
 */
double reas_expect_decay(const reas_job *job, reas_job_method method);

/* Of the largest error among the observables. */
typedef struct reas_expected_error {
    double sampled; /* what more shots would lower */
    double floor;   /* and what they would not */
} reas_expected_error;

/* For `total` shots, the calibration's and the learning's among them. */
reas_expected_error reas_expect_error(const reas_job *job, reas_job_method method, double total);

static inline double reas_whole_error(const reas_job *job, reas_expected_error error) {
    return fmin(hypot(error.sampled, error.floor), job->outlook.range);
}

/* The error that cancelling leaves of a value of 1, with `shots` for all measurements. */
double reas_cancelling_error(const reas_job *job, double gamma, double shots);

#endif
