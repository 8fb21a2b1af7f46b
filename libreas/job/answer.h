/* The layout of an answer. */
#ifndef REAS_JOB_ANSWER_H
#define REAS_JOB_ANSWER_H

#include "job/noiseless.h"

struct reas_answer {
    size_t num_observables;
    reas_answer_row *rows;
    reas_curves curves;
    reas_job_method method;
    uint64_t shots, num_shifts;
    reas_diagnostics doubts;
};

#endif
