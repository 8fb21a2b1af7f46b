/* An experiment's estimates. Under a readout twirl, readout error multiplies each term by a factor,
 * which the same term measures on the empty circuit; the estimate divides by it. */
#include <math.h>

#include <gsl/gsl_statistics_double.h>

#include "estimate/experiment.h"
#include "estimate/parity.h"

/* In standard errors: a factor nearer to 0 than this makes the ratio meaningless. */
#define SMALLEST_FACTOR 3
/* Of the instances with a term flipped, and of those without, to tell its offset from noise. */
enum { FEWEST_EACH_WAY = 4 };

/* What some circuits say of the terms. Both arrays are instances x terms. */
typedef struct {
    double *values; /* with the readout flips undone */
    double *signs;  /* -1 where the term was read flipped, else 1 */
} readings;

typedef struct {
    const reas_experiment *experiment;
    const reas_counts *counts;
    size_t num_terms;
    readings measured;       /* from the bases */
    readings reference;      /* from the empty circuit */
    double *scales;          /* for each term: its weight over its factor */
    double *table;           /* instances x observables */
    double *mean, *variance; /* for each observable */
    uint64_t *flips;         /* of one instance */
} analysis;

static size_t observable_of(const analysis *work, size_t term) {
    const reas_experiment *experiment = work->experiment;
    return experiment->observables->observable_of.items[experiment->source_terms.items[term]];
}

static double sign_of_flips(reas_pauli_view string, const uint64_t *flips) {
    uint64_t flipped = 0;
    for (size_t i = 0; i < string.count; i++)
        flipped ^= flips[string.words[i].index] & reas_word_support(&string.words[i]);
    return __builtin_parityll(flipped) ? -1 : 1;
}

static reas_status read_terms(const analysis *work, size_t group, size_t first, size_t end,
                              readings *out) {
    const reas_experiment *experiment = work->experiment;
    for (uint32_t k = 0; k < experiment->instances; k++) {
        double *values = out->values + k * work->num_terms;
        double *signs = out->signs + k * work->num_terms;
        REAS_TRY(reas_parity_means(work->counts, group * experiment->instances + k,
                                   &experiment->sum, first, end - first, values + first));
        REAS_TRY(
            reas_twirl_flips(experiment->twirls.items[group], k, work->flips, work->counts->words));
        for (size_t term = first; term < end; term++) {
            signs[term] = sign_of_flips(reas_sum_string(&experiment->sum, term), work->flips);
            values[term] *= signs[term];
        }
    }
    return REAS_OK;
}

static double term_mean(const analysis *work, const readings *source, size_t term) {
    return gsl_stats_mean(source->values + term, work->num_terms, work->experiment->instances);
}

/* A readout that favours 0 adds an offset, whose sign follows the flip. It averages out, but only
 * as the root of the instances, and would be most of the error bar. The empty circuit shows its
 * size, and taking it off costs no bias, since either sign is as likely. */
static void remove_offset(analysis *work, size_t term) {
    const size_t stride = work->num_terms, end = work->experiment->instances * stride;
    double sums[2] = {0}, instances[2] = {0};
    for (size_t at = term; at < end; at += stride) {
        const bool flipped = work->reference.signs[at] < 0;
        sums[flipped] += work->reference.values[at];
        instances[flipped]++;
    }
    if (fmin(instances[0], instances[1]) < FEWEST_EACH_WAY)
        return;
    const double offset = (sums[0] / instances[0] - sums[1] / instances[1]) / 2;
    for (size_t at = term; at < end; at += stride) {
        work->reference.values[at] -= offset * work->reference.signs[at];
        work->measured.values[at] -= offset * work->measured.signs[at];
    }
}

static reas_status measure(analysis *work) {
    const reas_experiment *experiment = work->experiment;
    const size_t bases = experiment->basis_ends.count;
    for (size_t basis = 0; basis < bases; basis++)
        REAS_TRY(read_terms(work, basis, reas_basis_start(experiment, basis),
                            experiment->basis_ends.items[basis], &work->measured));
    if (experiment->twirls.count > bases)
        REAS_TRY(read_terms(work, bases, 0, work->num_terms, &work->reference));
    for (size_t term = 0; term < work->num_terms; term++) {
        work->scales[term] = reas_sum_weight(&experiment->sum, term);
        if (!experiment->mitigate)
            continue;
        remove_offset(work, term);
        const double factor = term_mean(work, &work->reference, term);
        const double error =
            gsl_stats_sd(work->reference.values + term, work->num_terms, experiment->instances) /
            sqrt(experiment->instances);
        work->scales[term] /= fabs(factor) > SMALLEST_FACTOR * error ? factor : NAN;
    }
    return REAS_OK;
}

/* Adds the scaled terms from `first` to `end` of each instance to the table. */
static void add_terms(analysis *work, const readings *source, size_t first, size_t end) {
    const size_t width = work->experiment->observables->count;
    for (size_t k = 0; k < work->experiment->instances; k++)
        for (size_t term = first; term < end; term++)
            work->table[k * width + observable_of(work, term)] +=
                work->scales[term] * source->values[k * work->num_terms + term];
}

/* Groups are independent of each other, so their variances add; terms within one are not. */
static void add_variance(analysis *work, const readings *source, size_t first, size_t end) {
    const size_t instances = work->experiment->instances;
    const size_t width = work->experiment->observables->count;
    add_terms(work, source, first, end);
    /* Going by terms skips the other groups' observables; a column met again is 0 by then. */
    for (size_t term = first; term < end; term++) {
        double *column = work->table + observable_of(work, term);
        work->variance[observable_of(work, term)] +=
            gsl_stats_variance(column, width, instances) / (double)instances;
        for (size_t k = 0; k < instances; k++)
            column[k * width] = 0;
    }
}

/* To first order, a factor that is off by a part puts its term off by the same part. */
static void add_readout_variance(analysis *work) {
    for (size_t term = 0; term < work->num_terms; term++) {
        const double mitigated =
            term_mean(work, &work->measured, term) / term_mean(work, &work->reference, term);
        for (size_t k = 0; k < work->experiment->instances; k++)
            work->reference.values[k * work->num_terms + term] *= mitigated;
    }
    add_variance(work, &work->reference, 0, work->num_terms);
}

static void add_identity_terms(analysis *work) {
    const reas_observables *observables = work->experiment->observables;
    for (size_t term = 0; term < observables->sum.terms.count; term++) {
        if (reas_sum_string(&observables->sum, term).count > 0)
            continue;
        for (size_t k = 0; k < work->experiment->instances; k++)
            work->table[k * observables->count + observables->observable_of.items[term]] +=
                reas_sum_weight(&observables->sum, term);
    }
}

static void summarise(analysis *work) {
    const reas_experiment *experiment = work->experiment;
    const size_t width = experiment->observables->count;
    for (size_t basis = 0; basis < experiment->basis_ends.count; basis++)
        add_variance(work, &work->measured, reas_basis_start(experiment, basis),
                     experiment->basis_ends.items[basis]);
    if (experiment->mitigate)
        add_readout_variance(work);
    add_terms(work, &work->measured, 0, work->num_terms);
    add_identity_terms(work);
    for (size_t i = 0; i < width; i++)
        work->mean[i] = gsl_stats_mean(work->table + i, width, experiment->instances);
}

/* Fills the empty `work`, which the caller releases either way. */
static reas_status analyse(const reas_experiment *experiment, const reas_counts *counts,
                           analysis *work) {
    REAS_REQUIRE(counts);
    REAS_TRY(reas_counts_check_shape(counts, "experiment", experiment->num_clbits,
                                     reas_experiment_num_circuits(experiment)));
    const size_t rows = experiment->instances, terms = experiment->sum.terms.count;
    const size_t width = experiment->observables->count;
    *work = (analysis){.experiment = experiment, .counts = counts, .num_terms = terms};
    REAS_TRY(REAS_NEW(work->measured.values, rows * terms));
    REAS_TRY(REAS_NEW(work->measured.signs, rows * terms));
    REAS_TRY(REAS_NEW(work->reference.values, rows * terms));
    REAS_TRY(REAS_NEW(work->reference.signs, rows * terms));
    REAS_TRY(REAS_NEW(work->scales, terms));
    REAS_TRY(REAS_NEW(work->table, rows * width));
    REAS_TRY(REAS_NEW(work->mean, width));
    REAS_TRY(REAS_NEW(work->variance, width));
    REAS_TRY(REAS_NEW(work->flips, counts->words));
    REAS_TRY(measure(work));
    summarise(work);
    return REAS_OK;
}

static void release(analysis *work) {
    free(work->measured.values);
    free(work->measured.signs);
    free(work->reference.values);
    free(work->reference.signs);
    free(work->scales);
    free(work->table);
    free(work->mean);
    free(work->variance);
    free(work->flips);
}

reas_status reas_experiment_estimate(const reas_experiment *experiment, const reas_counts *counts,
                                     double *mean, double *error, uint64_t capacity) {
    REAS_REQUIRE(experiment);
    const size_t width = experiment->observables->count;
    REAS_TRY(reas_check_capacity(mean, capacity, width, 1));
    REAS_TRY(reas_check_capacity(error, capacity, width, 1));
    analysis work = {0};
    const reas_status status = analyse(experiment, counts, &work);
    for (size_t i = 0; status == REAS_OK && i < width; i++) {
        mean[i] = work.mean[i];
        error[i] = sqrt(work.variance[i]);
    }
    release(&work);
    return status;
}

reas_status reas_experiment_values(const reas_experiment *experiment, const reas_counts *counts,
                                   double *values, uint64_t capacity) {
    REAS_REQUIRE(experiment);
    const size_t width = experiment->observables->count;
    REAS_TRY(reas_check_capacity(values, capacity, experiment->instances, width));
    analysis work = {0};
    const reas_status status = analyse(experiment, counts, &work);
    if (status == REAS_OK && width)
        memcpy(values, work.table, experiment->instances * width * sizeof *values);
    release(&work);
    return status;
}
