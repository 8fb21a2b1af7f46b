/* The experiments and the calibration plan that a job is built from. */
#ifndef REAS_JOB_PARTS_H
#define REAS_JOB_PARTS_H

#include "job/job.h"

/* The experiment of one round. It has the job's table. */
reas_status reas_job_experiment(const reas_job *job, reas_job_group group, uint32_t set_size,
                                reas_experiment **out);
/* The plan of a calibration stage. */
reas_status reas_job_plan(const reas_job *job, const reas_stage *stage, reas_plan **out);

#endif
