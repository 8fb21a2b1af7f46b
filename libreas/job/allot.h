/* Which bases and gains get how many of a stage's groups, and in what order. */
#ifndef REAS_JOB_ALLOT_H
#define REAS_JOB_ALLOT_H

#include "job/job.h"

/* What is known of one basis. */
typedef struct reas_basis_need {
    double spread; /* of one shot of its terms together */
    double shots;  /* that it has had, at all gains */
} reas_basis_need;

/* Fills one for each basis: from the weights alone, or with the pilot's values too. */
reas_status reas_find_needs(const reas_job *job, reas_basis_need *needs);
/* The sum of the bases' variances, if `shots` more go where they lower it most. */
double reas_variance_after(const reas_job *job, const reas_basis_need *needs, double shots);

typedef struct reas_allotment {
    uint32_t total;          /* groups */
    double gain, gain_share; /* of the second gain; a share of 0 for none */
    uint32_t fewest[2];      /* groups of each basis, at the first gain and at the second */
    uint32_t fewest_references;
    uint32_t first_round;
} reas_allotment;

static inline uint64_t reas_allotment_fewest(const reas_job *job, const reas_allotment *plan) {
    return (uint64_t)reas_job_num_bases(job) * (plan->fewest[0] + plan->fewest[1]) +
           plan->fewest_references;
}

/* Lists the groups of `stage`, whose sizes are set. The total is at least the fewest. */
reas_status reas_lay_out(const reas_job *job, const reas_basis_need *needs,
                         const reas_allotment *plan, reas_stage *stage);

#endif
