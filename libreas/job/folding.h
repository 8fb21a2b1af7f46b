/* The twirls of a job that folds its circuit, or runs it as it is. */
#ifndef REAS_JOB_FOLDING_H
#define REAS_JOB_FOLDING_H

#include "job/job.h"
#include "mitigate/gain.h"

/* What the groups of one round share. All zeros is none yet. */
typedef struct reas_folded_round {
    reas_job_group group; /* the first that it was made for */
    reas_circuit *body;   /* folded, with no change of basis or measurement at its end */
    double true_gain;
    reas_noise_amount plain; /* of the circuit that is not folded; found once, for all rounds */
} reas_folded_round;

/* Makes the twirl of `group`, and first brings `round` up to that. The caller frees its body. */
reas_status reas_job_folded_twirl(const reas_job *job, reas_job_group group, uint32_t set_size,
                                  reas_folded_round *round, reas_twirl **out);

#endif
