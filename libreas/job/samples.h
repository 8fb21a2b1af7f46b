/* From the counts of a stage of measurements to the means of its terms, set by set. */
#ifndef REAS_JOB_SAMPLES_H
#define REAS_JOB_SAMPLES_H

#include "job/job.h"

/* Adds the samples of the open stage. After a failure the job is as it was. */
reas_status reas_job_take_samples(reas_job *job, const reas_counts *counts);

#endif
