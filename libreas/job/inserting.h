/* The twirls of a job whose circuit is in cycles. */
#ifndef REAS_JOB_INSERTING_H
#define REAS_JOB_INSERTING_H

#include "job/job.h"

/* At a gain G above 1 its instances insert the learned noise G - 1 times over. At a gain of 0 they
 * insert it once, and signs then turn that into its inverse. */
reas_status reas_job_inserting_twirl(const reas_job *job, reas_job_group group, uint32_t set_size,
                                     reas_twirl **out);

#endif
