#include "job/curves.h"

#include <math.h>

#include "estimate/error_bar.h"
#include "job/shares.h"

/* A readout factor below so many of its errors cannot be told from 0. */
enum { LOST_BELOW = 4 };

/* The samples of one basis at one gain, or those of the reference. */
typedef struct {
    const reas_job *job;
    REAS_VECTOR(const reas_job_sample *) samples;
    size_t first_term;
    double shots;
} selection;

typedef struct {
    double mean, variance;
} average;

static reas_status select_samples(selection *chosen, uint32_t basis, double gain) {
    const reas_job *job = chosen->job;
    chosen->samples.count = 0;
    chosen->shots = 0;
    chosen->first_term = reas_job_first_term(job, basis);
    for (size_t i = 0; i < job->samples.count; i++) {
        const reas_job_sample *sample = &job->samples.items[i];
        if (sample->group.basis != basis ||
            (basis < reas_job_num_bases(job) && sample->group.gain != gain))
            continue;
        REAS_TRY(REAS_PUSH(chosen->samples, sample));
        chosen->shots += sample->shots;
    }
    return REAS_OK;
}

static double weighted_sum(const selection *chosen, size_t sample, size_t first, size_t end,
                           const double *weights) {
    const double *values = chosen->job->values.items + chosen->samples.items[sample]->first_value;
    double sum = 0;
    for (size_t term = first; term < end; term++)
        sum += (weights ? weights[term] : 1) * values[term - chosen->first_term];
    return sum;
}

/* Of a sum of terms, with samples weighted by their shots. `weights` is by term, or NULL. */
static average average_of(const selection *chosen, size_t first, size_t end,
                          const double *weights) {
    average found = {0};
    for (size_t i = 0; i < chosen->samples.count; i++)
        found.mean += chosen->samples.items[i]->shots / chosen->shots *
                      weighted_sum(chosen, i, first, end, weights);
    for (size_t i = 0; i < chosen->samples.count; i++) {
        const double share = chosen->samples.items[i]->shots / chosen->shots;
        const double excess = weighted_sum(chosen, i, first, end, weights) - found.mean;
        found.variance += pow(share * excess, 2) / (1 - share);
    }
    /* Shots that all agree have no spread, and still allow 3 in their number that do not. */
    for (size_t term = first; term < end; term++)
        found.variance += pow(3 * (weights ? weights[term] : 1) / chosen->shots, 2);
    return found;
}

/* An observable's terms lie side by side within a basis. */
static size_t end_of_run(const reas_job *job, size_t first, size_t end) {
    size_t next = first + 1;
    while (next < end && reas_job_observable_of(job, next) == reas_job_observable_of(job, first))
        next++;
    return next;
}

typedef struct {
    selection chosen, reference;
    reas_curves *curves;
    double *scales, *mitigated; /* by term */
    reas_error_budget *budgets; /* by observable */
} tracer;

static void find_factors(tracer *work) {
    const reas_job *job = work->chosen.job;
    const reas_pauli_sum *terms = &job->plain->bases.sum;
    for (size_t term = 0; term < terms->terms.count; term++) {
        const average factor = average_of(&work->reference, term, term + 1, NULL);
        const bool lost =
            factor.mean < LOST_BELOW * sqrt(fmax(factor.variance, 1 / work->reference.shots));
        const double weight = reas_sum_weight(terms, term);
        work->curves->factors[term] = lost ? NAN : factor.mean;
        work->scales[term] = lost ? 0 : weight / factor.mean;
        double *sizes = lost ? work->curves->lost_weights : work->curves->ranges;
        const size_t observable = reas_job_observable_of(job, term);
        sizes[observable] += fabs(weight);
        work->curves->norms[observable] = hypot(work->curves->norms[observable], weight);
    }
}

/* A factor that is off by a part puts its term off by the same part. Bases share the reference, so
 * their errors may add up. */
static double readout_error(tracer *work, size_t first, size_t end) {
    for (size_t term = first; term < end; term++) {
        const double value = average_of(&work->chosen, term, term + 1, work->scales).mean;
        work->mitigated[term] = work->scales[term] == 0 ? 0 : value / work->curves->factors[term];
    }
    return sqrt(average_of(&work->reference, first, end, work->mitigated).variance);
}

/* Adds the gain to the curves, unless some basis has too few samples there. */
static reas_status add_gain(tracer *work, double gain) {
    const reas_job *job = work->chosen.job;
    reas_curves *curves = work->curves;
    const size_t width = job->observables->count, point = curves->num_gains;
    for (uint32_t basis = 0; basis < reas_job_num_bases(job); basis++) {
        REAS_TRY(select_samples(&work->chosen, basis, gain));
        if (work->chosen.samples.count < REAS_FEWEST_SETS)
            return REAS_OK;
    }
    REAS_TRY(REAS_NEW(curves->means[point], width));
    REAS_TRY(REAS_NEW(curves->errors[point], width));
    memset(work->budgets, 0, width * sizeof *work->budgets);
    double gain_sum = 0, shots = 0;
    for (uint32_t basis = 0; basis < reas_job_num_bases(job); basis++) {
        REAS_TRY(select_samples(&work->chosen, basis, gain));
        for (size_t i = 0; i < work->chosen.samples.count; i++)
            gain_sum +=
                work->chosen.samples.items[i]->shots * work->chosen.samples.items[i]->true_gain;
        shots += work->chosen.shots;
        const size_t last = reas_job_end_term(job, basis);
        for (size_t first = work->chosen.first_term, end; first < last; first = end) {
            end = end_of_run(job, first, last);
            const size_t observable = reas_job_observable_of(job, first);
            const average found = average_of(&work->chosen, first, end, work->scales);
            curves->means[point][observable] += found.mean;
            reas_budget_add_sampled(&work->budgets[observable], found.variance,
                                    (double)work->chosen.samples.count - 1);
            if (point == 0)
                curves->readout_errors[observable] += readout_error(work, first, end);
        }
    }
    for (size_t i = 0; i < width; i++)
        curves->errors[point][i] = reas_budget_bar(work->budgets[i]);
    curves->gains[curves->num_gains++] = gain_sum / shots;
    return REAS_OK;
}

/* The smallest gain above `gain` that has a sample, or infinity. */
static double next_gain(const reas_job *job, double gain) {
    double next = INFINITY;
    for (size_t i = 0; i < job->samples.count; i++)
        if (job->samples.items[i].group.gain > gain)
            next = fmin(next, job->samples.items[i].group.gain);
    return next;
}

static reas_status trace(tracer *work) {
    const reas_job *job = work->chosen.job;
    reas_curves *curves = work->curves;
    const size_t width = job->observables->count, num_terms = job->plain->bases.sum.terms.count;
    REAS_TRY(REAS_NEW(work->scales, num_terms));
    REAS_TRY(REAS_NEW(work->mitigated, num_terms));
    REAS_TRY(REAS_NEW(work->budgets, width));
    REAS_TRY(REAS_NEW(curves->factors, num_terms));
    REAS_TRY(REAS_NEW(curves->readout_errors, width));
    REAS_TRY(REAS_NEW(curves->ranges, width));
    REAS_TRY(REAS_NEW(curves->norms, width));
    REAS_TRY(REAS_NEW(curves->lost_weights, width));
    REAS_TRY(select_samples(&work->reference, reas_job_num_bases(job), 1));
    if (work->reference.samples.count < REAS_FEWEST_SETS)
        return REAS_OK;
    find_factors(work);
    const double lowest = job->chosen == REAS_JOB_CANCEL ? 0 : 1;
    REAS_TRY(add_gain(work, lowest));
    double gain = next_gain(job, lowest);
    while (curves->num_gains > 0 && curves->num_gains < REAS_MOST_JOB_GAINS && isfinite(gain)) {
        REAS_TRY(add_gain(work, gain));
        gain = next_gain(job, gain);
    }
    return REAS_OK;
}

reas_status reas_curves_make(const reas_job *job, reas_curves *curves) {
    tracer work = {.chosen = {.job = job}, .reference = {.job = job}, .curves = curves};
    const reas_status status = trace(&work);
    free((void *)work.chosen.samples.items);
    free((void *)work.reference.samples.items);
    free(work.scales);
    free(work.mitigated);
    free(work.budgets);
    return status;
}

void reas_curves_release(reas_curves *curves) {
    for (size_t i = 0; i < REAS_MOST_JOB_GAINS; i++) {
        free(curves->means[i]);
        free(curves->errors[i]);
    }
    free(curves->readout_errors);
    free(curves->ranges);
    free(curves->norms);
    free(curves->lost_weights);
    free(curves->factors);
}

double reas_curves_decay(const reas_curves *curves, size_t num_observables) {
    double power = 0, overlap = 0, noise = 0;
    for (size_t i = 0; curves->num_gains > 1 && i < num_observables; i++) {
        const double plain = curves->means[0][i], range = curves->ranges[i];
        if (!reas_curves_show_signal(curves, 0, i))
            continue;
        power += pow(plain / range, 2);
        overlap += plain * curves->means[1][i] / (range * range);
        noise += pow(plain * curves->errors[1][i] / (range * range), 2);
    }
    if (power == 0)
        return NAN;
    if (overlap < 2 * sqrt(noise))
        return INFINITY;
    return -log(fmin(overlap / power, 1)) / fmax(curves->gains[1] - curves->gains[0], 0.1);
}
