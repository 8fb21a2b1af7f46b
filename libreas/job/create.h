/* Making a job from all that its file can hold. */
#ifndef REAS_JOB_CREATE_H
#define REAS_JOB_CREATE_H

#include "job/rehearsal.h"

/* It owns nothing. */
typedef struct reas_job_inputs {
    const reas_circuit *circuit;
    const reas_observables *observables;
    const reas_twirl_options *options;
    const reas_layer_noise *layer_noise; /* or NULL */
    uint64_t budget, seed;
    double precision;
    reas_job_method method;
    /* What `auto` has chosen before, so that a stored job does not depend on how a release chooses.
     * Else the same as `method`. */
    reas_job_method chosen;
    /* A new job rehearses. A stored one has NULL here, and what it found then. */
    reas_rehearser rehearser;
    reas_rehearsed rehearsed;
} reas_job_inputs;

reas_status reas_job_make(const reas_job_inputs *inputs, reas_job **out);

#endif
