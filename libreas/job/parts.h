/* The experiment and the calibration plan that a job is built from. */
#ifndef REAS_JOB_PARTS_H
#define REAS_JOB_PARTS_H

#include "job/job.h"

/* Of the circuit at a gain of 1, with the job's table. It is looked at, and never run. */
reas_status reas_job_experiment(const reas_job *job, reas_experiment **out);
/* The plan of a calibration stage. */
reas_status reas_job_plan(const reas_job *job, const reas_stage *stage, reas_plan **out);

#endif
