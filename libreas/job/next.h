/* Choosing a job's next stage from the counts before it. */
#ifndef REAS_JOB_NEXT_H
#define REAS_JOB_NEXT_H

#include "job/job.h"

/* Sets the sizes and groups of the empty `stage`. It leaves `shots` 0 if the job is done. */
reas_status reas_job_choose_stage(const reas_job *job, reas_stage *stage);

#endif
