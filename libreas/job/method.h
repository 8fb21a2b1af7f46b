/* Choosing what a job does about stochastic noise. */
#ifndef REAS_JOB_METHOD_H
#define REAS_JOB_METHOD_H

#include "job/rehearsal.h"

/* Fills in the outlook, and settles `chosen` unless it is set already. For a method that learns, it
 * puts the circuit into cycles. `rehearser` may be NULL. */
reas_status reas_job_choose_method(reas_job *job, reas_rehearser rehearser);

/* Once the job has its model of the noise: voices the doubts about that, and for `auto`, if
 * `may_choose`, chooses again between the methods that use it. */
reas_status reas_job_review_model(reas_job *job, bool may_choose);

/* Refuses a model that has learned nothing, and to cancel where no observable would be worth its
 * shots. */
reas_status reas_job_check_model(const reas_job *job);

#endif
