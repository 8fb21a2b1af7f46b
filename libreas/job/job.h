/* The layout of a job.
 *
 * Its measurements go in *rounds*. A round has a seed of its own and one gain of the noise. Each of
 * its groups is one twirl, in one basis or of the empty circuit, and has whole balanced sets. Those
 * are independent samples, and their spread is the error. */
#ifndef REAS_JOB_JOB_H
#define REAS_JOB_JOB_H

#include <math.h>

#include "base/diagnostics.h"
#include "estimate/counts.h"
#include "estimate/experiment_analysis.h"
#include "learn/cones.h"
#include "reas/job.h"
#include "reas/plan.h"

typedef struct reas_job_group {
    double gain; /* of the noise; 0 if that is cancelled */
    uint32_t round;
    uint32_t basis; /* or the number of bases, for the readout's reference */
} reas_job_group;

typedef enum reas_stage_kind {
    REAS_STAGE_MEASUREMENT,
    REAS_STAGE_CALIBRATION,
    REAS_STAGE_LEARNING
} reas_stage_kind;

/* What decides a stage's circuits. Measurements have groups and sets; the others have a depth. */
typedef struct reas_stage {
    reas_stage_kind kind;
    uint32_t depth, instances, shots;
    uint32_t sets; /* in each group, each of `instances` */
    REAS_VECTOR(reas_job_group) groups;
    uint64_t check;      /* a digest of its groups' twirls, once they are made */
    reas_counts *counts; /* NULL until they are added */
} reas_stage;

/* What one set's counts say. */
typedef struct reas_job_sample {
    reas_job_group group;
    double true_gain, shots;
    size_t first_value; /* where the means of its terms start: those of its basis, or all */
} reas_job_sample;

typedef struct reas_observable_outlook {
    double range, spread;  /* the most that it can be, and what one shot in each basis leaves */
    double decay;          /* a guess at its rate of decay with the gain, without cycles */
    double gamma;          /* of cancelling: the mean square over its terms, by their weights */
    double rate;           /* of the generators that reach it: the mean over its terms */
    double num_factors;    /* the mean over its terms, by their weights */
    bool has_fence;        /* in its light cone */
    double unfolded_error; /* what the errors of those can do to it */
} reas_observable_outlook;

/* What a rehearsal has found. All zeros if there was none. */
typedef struct reas_rehearsed {
    bool is_known;
    double decay; /* of the circuit as it is */
    double reach; /* the decay in cycles, for each unit of the rates in a term's light cone */
} reas_rehearsed;

/* What is known of the noise before the measurements. */
typedef struct reas_outlook {
    reas_observable_outlook *each;
    double range, spread; /* the largest */
    double decay;         /* the mean over the terms */
    double basis_cost;    /* how many times the shots all bases take that one would */
    double length;        /* of the circuit, in seconds */
    /* In cycles: the sum of the rates that reach each term, their mean, and the γ that counts for
     * the largest error. They are a guess until the job has its model. */
    double *term_rates;
    double rate, gamma;
    reas_rehearsed rehearsed;
    /* Why `auto` chose as it did: the errors of the methods that it weighed, or else 0. */
    double errors[REAS_JOB_CANCEL + 1];
    char obstacle[200]; /* to learning; or empty */
} reas_outlook;

typedef struct reas_forecast {
    reas_stage calibration, learning; /* all zeros if there is none */
    uint64_t calibration_circuits, learning_circuits;
    uint32_t set_size, sets, shots, num_groups; /* of the main stage */
    uint32_t pilot_shots, pilot_groups;         /* its groups are of the same size */
    uint64_t limit;                             /* on all shots */
    double seconds, error;
    reas_diagnostics doubts; /* about the inputs */
} reas_forecast;

/* The stage that waits for its counts. */
typedef struct reas_open_stage {
    reas_stage stage;
    reas_batch *batch;
    reas_plan *plan;
    reas_learning_plan *learning;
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

    reas_job_method chosen; /* never `auto` */
    /* For the methods that learn: the cycles, the circuit that they make, and the terms' cones. */
    reas_cycles cycles;
    reas_circuit *in_cycles;
    reas_cones cones;
    reas_experiment *plain; /* at a gain of 1, for its bases and its noise */
    reas_outlook outlook;
    reas_forecast forecast;
    reas_calibration *table;       /* once it is measured */
    reas_layer_noise *layer_noise; /* once it is learned, or if it was given */
    bool noise_is_given;
    REAS_VECTOR(reas_stage) stages;
    reas_open_stage open;
    REAS_VECTOR(reas_job_sample) samples;
    size_t reused_readouts; /* the first samples, which are an earlier job's */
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

/* A shallow copy of its options, with that table. */
static inline reas_twirl_options reas_job_options(const reas_job *job, uint32_t set_size) {
    reas_twirl_options options = job->options;
    options.balance = set_size;
    options.calibration = (reas_calibration *)reas_job_table(job);
    return options;
}

static inline uint64_t reas_job_group_seed(const reas_job *job, reas_job_group group) {
    return reas_derive_seed(reas_derive_seed(job->seed, REAS_FOR_JOB, group.round),
                            REAS_FOR_EXPERIMENT, group.basis);
}

/* Whether a method runs the circuit in cycles. */
static inline bool reas_is_layered(reas_job_method method) {
    return method == REAS_JOB_INJECT || method == REAS_JOB_CANCEL;
}

/* The circuit that it runs, before any folding. */
static inline const reas_circuit *reas_job_circuit(const reas_job *job) {
    return job->in_cycles ? job->in_cycles : job->circuit;
}

/* A guess at the observables' rate of decay with the gain. It counts all errors in their light
 * cones, and so is the one to trust where the device shows no signal. */
static inline double reas_job_decay(const reas_job *job) {
    return reas_is_layered(job->chosen) ? job->outlook.rate / 2 : job->outlook.decay;
}

static inline double reas_observable_decay(const reas_job *job, size_t observable) {
    const reas_observable_outlook *own = &job->outlook.each[observable];
    return reas_is_layered(job->chosen) ? own->rate / 2 : own->decay;
}

/* Of a term of the bases. It is cut where no budget could pay for it, so that it stays finite. */
static inline double reas_job_gamma(const reas_job *job, size_t term) {
    return exp(2 * fmin(job->outlook.term_rates[term], 50));
}

static inline uint64_t reas_stage_group_size(const reas_stage *stage) {
    return (uint64_t)stage->instances * stage->sets;
}

static inline uint64_t reas_stage_count_shots(const reas_stage *stage) {
    uint64_t shots = 0;
    for (uint64_t k = 0; k < stage->counts->num_circuits; k++)
        shots += stage->counts->circuits[k].total;
    return shots;
}

static inline uint64_t reas_job_count_shots(const reas_job *job) {
    uint64_t shots = 0;
    for (size_t i = 0; i < job->stages.count; i++)
        shots += reas_stage_count_shots(&job->stages.items[i]);
    return shots;
}

#endif
