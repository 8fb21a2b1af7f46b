/* From the observables' curves to their values without stochastic noise, and what that leaves open.
 */
#ifndef REAS_JOB_NOISELESS_H
#define REAS_JOB_NOISELESS_H

#include "job/curves.h"

typedef struct reas_answer_row {
    double mean, error;
    double fit_error, readout_error, calibration_error;
    double unseen_error; /* the part of the fit's that no shots lower */
    double offset;       /* its identity terms, which the curves leave out */
} reas_answer_row;

/* `rows` start as the values at the first gain, with their errors. */
reas_status reas_remove_noise(const reas_job *job, const reas_curves *curves,
                              reas_answer_row *rows);

/* How the `decay` that was measured compares with the forecast for the observables that showed it.
 */
double reas_truth_of_forecast(const reas_job *job, const reas_curves *curves, double decay);

#endif
