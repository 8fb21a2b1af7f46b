/* The doubts of a job that come before its answer. */
#ifndef REAS_JOB_DOUBTS_H
#define REAS_JOB_DOUBTS_H

#include "job/job.h"

/* Adds those about its inputs, its forecast, its model of the noise and its counts so far. */
reas_status reas_job_doubts(const reas_job *job, reas_diagnostics *doubts);

#endif
