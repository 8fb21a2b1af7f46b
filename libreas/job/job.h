/* The layout of a job.
 *
 * Its measurements go in *rounds*. A round is one experiment with a seed of its own, of the circuit
 * folded to one gain. Each of its groups is one balanced set, in one basis or of the empty circuit,
 * so the groups are independent samples, and their spread is the error. */
#ifndef REAS_JOB_JOB_H
#define REAS_JOB_JOB_H

#include "base/diagnostics.h"
#include "estimate/counts.h"
#include "estimate/experiment_analysis.h"
#include "reas/job.h"
#include "reas/plan.h"

typedef struct reas_job_group {
    double gain; /* that the circuit is folded to */
    uint32_t round;
    uint32_t basis; /* or the number of bases, for the readout's reference */
} reas_job_group;

/* What decides a stage's circuits. A calibration has a depth and no groups. */
typedef struct reas_stage {
    uint32_t depth, instances, shots;
    REAS_VECTOR(reas_job_group) groups;
    reas_counts *counts; /* NULL until they are added */
} reas_stage;

/* What one group's counts say. */
typedef struct reas_job_sample {
    reas_job_group group;
    double true_gain, shots;
    size_t first_value; /* where the means of its terms start: those of its basis, or all */
} reas_job_sample;

typedef struct reas_forecast {
    reas_stage calibration; /* all zeros if there is none */
    uint64_t calibration_shots, calibration_circuits;
    uint32_t set_size, shots, num_groups; /* of the measurements */
    uint64_t limit;                       /* on all shots */
    double decay; /* a guess at the observables' rate of decay with the gain */
    double seconds, error;
    reas_diagnostics doubts;
} reas_forecast;

/* The stage that waits for its counts. */
typedef struct reas_open_stage {
    reas_stage stage;
    reas_batch *batch;
    reas_plan *plan;
    REAS_VECTOR(reas_twirl *) twirls; /* by group, as the next */
    REAS_VECTOR(double) true_gains;
} reas_open_stage;

struct reas_job {
    /* What it was made from. */
    reas_circuit *circuit;
    reas_observables *observables;
    reas_twirl_options options;
    uint64_t budget, seed;
    double precision;
    reas_job_method method;

    reas_experiment *plain; /* at a gain of 1, for its bases and its noise */
    reas_forecast forecast;
    reas_calibration *table; /* once it is measured */
    REAS_VECTOR(reas_stage) stages;
    reas_open_stage open;
    REAS_VECTOR(reas_job_sample) samples;
    REAS_VECTOR(double) values;
};

static inline uint32_t reas_job_num_bases(const reas_job *job) {
    return (uint32_t)job->plain->bases.ends.count;
}

/* The terms that a group measures, as a range of those of the bases. */
static inline size_t reas_job_first_term(const reas_job *job, uint32_t basis) {
    return basis < reas_job_num_bases(job) ? reas_basis_start(&job->plain->bases, basis) : 0;
}

static inline size_t reas_job_end_term(const reas_job *job, uint32_t basis) {
    const reas_bases *bases = &job->plain->bases;
    return basis < bases->ends.count ? bases->ends.items[basis] : bases->sum.terms.count;
}

static inline size_t reas_job_observable_of(const reas_job *job, size_t term) {
    return job->observables->observable_of.items[job->plain->bases.source_terms.items[term]];
}

/* The table that it measured or was given, or NULL. */
static inline const reas_calibration *reas_job_table(const reas_job *job) {
    return job->table ? job->table : job->options.calibration;
}

static inline uint64_t reas_job_count_shots(const reas_job *job) {
    uint64_t shots = 0;
    for (size_t i = 0; i < job->stages.count; i++)
        for (uint64_t k = 0; k < job->stages.items[i].counts->num_circuits; k++)
            shots += job->stages.items[i].counts->circuits[k].total;
    return shots;
}

#endif
