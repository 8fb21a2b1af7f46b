/* Rehearsing a job: simulating what its target's errors would do to some of its terms. The
 * simulator comes as a callback, since it is built on top of this module. */
#ifndef REAS_JOB_REHEARSAL_H
#define REAS_JOB_REHEARSAL_H

#include "job/job.h"
#include "reas/noise.h"

/* Values below this are taken for 0 by a rehearser. */
#define REAS_REHEARSAL_CUTOFF 2e-3

/* Gives the value of each observable after `circuit`, under `noise` or none, to a few per cent. It
 * fails with REAS_ERROR_LIMIT where that is not cheap, and with REAS_ERROR_UNSUPPORTED where it
 * cannot be done. */
typedef reas_status (*reas_rehearser)(const reas_circuit *circuit, const reas_noise *noise,
                                      const reas_observables *observables, double *values);

/* Gives the mean rate at which the job's terms decay in `circuit`, which is the job's own or the
 * one in cycles. That is NaN where a rehearsal is too costly, or its terms have no signal. */
reas_status reas_rehearse(const reas_job *job, const reas_circuit *circuit,
                          reas_rehearser rehearser, double *decay);

#endif
