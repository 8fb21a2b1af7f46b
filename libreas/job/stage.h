/* A stage's circuits, and taking in their counts. */
#ifndef REAS_JOB_STAGE_H
#define REAS_JOB_STAGE_H

#include "job/job.h"

/* Makes the circuits of the job's open stage, whose sizes and groups are set. */
reas_status reas_stage_open(reas_job *job);
/* Makes another handle for those circuits. */
reas_status reas_stage_batch(const reas_job *job, reas_batch **out);
/* Gives the open stage `counts`, and makes it the last of those done. It takes them over, but for a
 * failure, which changes nothing. */
reas_status reas_stage_close(reas_job *job, reas_counts *counts);
void reas_open_stage_release(reas_open_stage *open);

#endif
