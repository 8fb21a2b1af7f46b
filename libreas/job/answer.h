/* The layout of an answer. */
#ifndef REAS_JOB_ANSWER_H
#define REAS_JOB_ANSWER_H

#include "job/curves.h"

typedef struct reas_answer_row {
    double mean, error;
    double fit_error, readout_error, calibration_error;
    double unseen_error; /* the part of the fit's that no shots lower */
    double offset;       /* its identity terms, which the curves leave out */
} reas_answer_row;

struct reas_answer {
    size_t num_observables;
    reas_answer_row *rows;
    reas_curves curves;
    reas_job_method method;
    uint64_t shots, num_shifts;
    reas_diagnostics doubts;
};

#endif
