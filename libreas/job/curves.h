/* Each observable's mean and error at each gain, from a job's samples. */
#ifndef REAS_JOB_CURVES_H
#define REAS_JOB_CURVES_H

#include "job/job.h"

/* 1, the usual second gain, and perhaps a smaller one; or for cancelling, 0 and 2. */
enum { REAS_MOST_JOB_GAINS = 3 };

/* Of the terms that are not the identity, with readout error divided out. */
typedef struct reas_curves {
    size_t num_gains; /* those with enough samples in every basis, ascending */
    double gains[REAS_MOST_JOB_GAINS];
    double *means[REAS_MOST_JOB_GAINS],
        *errors[REAS_MOST_JOB_GAINS]; /* by observable, as the next */
    double *readout_errors;           /* at the first gain */
    double *ranges, *lost_weights;    /* of the terms that could be read, and of the others */
    double *norms;                    /* the root of the sum of the squares of the weights */
    double *factors;                  /* by term: of the readout, or NaN if it is lost */
} reas_curves;

/* Fills the empty `curves`, which the caller releases either way. */
reas_status reas_curves_make(const reas_job *job, reas_curves *curves);
void reas_curves_release(reas_curves *curves);

static inline bool reas_curves_show_signal(const reas_curves *curves, size_t point,
                                           size_t observable) {
    return curves->ranges[observable] > 0 &&
           fabs(curves->means[point][observable]) >= 3 * curves->errors[point][observable];
}

/* The observables' shared rate of decay between the first two gains; NaN if they show no signal,
 * and infinite if it is gone at the second. */
double reas_curves_decay(const reas_curves *curves, size_t num_observables);

#endif
