/* The readout's reference of an earlier job, in a later one's file. */
#ifndef REAS_JOB_READOUT_H
#define REAS_JOB_READOUT_H

#include "base/json.h"
#include "job/job.h"

json_t *reas_reused_readout_write(const reas_job *job);
/* The job has no samples yet. */
reas_status reas_reused_readout_read(const json_t *list, reas_job *job);

#endif
