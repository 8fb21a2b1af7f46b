/* To cancel, an instance's value v gets a sign s, by the number of inserted Paulis in the term's
 * light cone, and the factor γ. The mean of γ s is exactly 1, so γ s (v - c) + c has the right mean
 * for any c. With c near the usual value, only instances that differ from it add to the variance.
 *
 * Without their signs the same instances have twice the noise, which gives a second sample. */
#include "job/samples.h"

#include "estimate/parity.h"
#include "estimate/readings.h"

typedef struct {
    reas_job *job;
    const reas_counts *counts;
    double *means;     /* of one circuit, by the terms of its basis */
    uint64_t *flips;   /* its readout's */
    uint64_t *negated; /* the set of terms whose sign is minus in it */
    /* The mean signs of the stage's cancelling samples, one after another. */
    REAS_VECTOR(double) signs;
} sampler;

static bool cancels(const reas_job *job, reas_job_group group) {
    return group.gain == 0 && group.basis < reas_job_num_bases(job);
}

static void find_signs(sampler *work, const reas_twirl *twirl, uint64_t instance) {
    const reas_cones *cones = &work->job->cones;
    memset(work->negated, 0, cones->words * sizeof *work->negated);
    reas_insertion_walk walk =
        reas_walk_insertions(&twirl->program.insertions, twirl->program.seed, instance);
    while (reas_next_insertion(&walk))
        for (size_t word = 0; word < cones->words; word++)
            work->negated[word] ^= reas_cones_reached(cones, walk.cycle, walk.pauli, word);
}

/* By the terms of one basis. The last two are NULL unless it cancels. */
typedef struct {
    size_t first, count;
    double *values, *signed_values, *signs;
} set_sums;

static reas_status add_instance(sampler *work, size_t group, uint64_t instance, set_sums sums) {
    const reas_open_stage *open = &work->job->open;
    const reas_twirl *twirl = open->twirls.items[group];
    const reas_pauli_sum *terms = &work->job->plain->bases.sum;
    REAS_TRY(reas_parity_means(work->counts, group * reas_stage_group_size(&open->stage) + instance,
                               terms, sums.first, sums.count, work->means));
    REAS_TRY(reas_twirl_flips(twirl, instance, work->flips, work->counts->words));
    if (sums.signs)
        find_signs(work, twirl, instance);
    for (size_t i = 0, term = sums.first; i < sums.count; i++, term++) {
        const double value =
            work->means[i] * reas_sign_of_flips(reas_sum_string(terms, term), work->flips);
        sums.values[i] += value;
        if (!sums.signs)
            continue;
        const double sign = work->negated[term / 64] >> term % 64 & 1 ? -1 : 1;
        sums.signed_values[i] += sign * value;
        sums.signs[i] += sign;
    }
    return REAS_OK;
}

/* Gives zeroed room past the ends of the job's values and of the signs. */
static reas_status make_room(sampler *work, reas_job_group group, set_sums *sums) {
    reas_job *job = work->job;
    const size_t first = reas_job_first_term(job, group.basis);
    const size_t count = reas_job_end_term(job, group.basis) - first;
    REAS_TRY(REAS_RESERVE(job->values, 2 * count));
    REAS_TRY(REAS_RESERVE(work->signs, count));
    *sums = (set_sums){first, count, job->values.items + job->values.count, NULL, NULL};
    memset(sums->values, 0, 2 * count * sizeof(double));
    if (cancels(job, group)) {
        sums->signed_values = sums->values + count;
        sums->signs = memset(work->signs.items + work->signs.count, 0, count * sizeof(double));
    }
    return REAS_OK;
}

/* Instances count alike, whatever their shots, so that a whole set keeps its balance. */
static reas_status take_set(sampler *work, size_t group, uint32_t set) {
    reas_job *job = work->job;
    const reas_stage *stage = &job->open.stage;
    reas_job_sample sample = {stage->groups.items[group], job->open.true_gains.items[group], 0,
                              job->values.count};
    set_sums sums;
    REAS_TRY(make_room(work, sample.group, &sums));
    double present = 0, inverse_shots = 0;
    for (uint64_t k = 0; k < stage->instances; k++) {
        const uint64_t instance = (uint64_t)set * stage->instances + k;
        const uint64_t shots =
            work->counts->circuits[group * reas_stage_group_size(stage) + instance].total;
        if (shots == 0)
            continue;
        REAS_TRY(add_instance(work, group, instance, sums));
        present++;
        inverse_shots += 1 / (double)shots;
    }
    if (present == 0)
        return REAS_OK;
    for (size_t i = 0; i < 2 * sums.count; i++)
        sums.values[i] /= present;
    sample.shots = present * present / inverse_shots;
    job->values.count += sums.count;
    if (!sums.signs)
        return REAS_PUSH(job->samples, sample);
    for (size_t i = 0; i < sums.count; i++)
        sums.signs[i] /= present;
    work->signs.count += sums.count;
    reas_job_sample doubled = sample;
    doubled.group.gain = doubled.true_gain = 2;
    sample.first_value = job->values.count;
    job->values.count += sums.count;
    REAS_TRY(REAS_PUSH(job->samples, doubled));
    return REAS_PUSH(job->samples, sample);
}

/* Of one term, over the whole stage. */
typedef struct {
    double count, value, signed_value, sign;
} term_sums;

/* The c that leaves the least variance is the slope of s v against s. It is taken from the other
 * sets, or it would bias this one, and as if there had been one more minus sign with a slope of 0.
 */
static double usual_value(term_sums others, uint32_t set_size) {
    if (others.count == 0)
        return 0;
    const double sign = others.sign / others.count;
    const double covariance = (others.value - others.signed_value * sign) / others.count;
    const double slope = covariance / (1 - sign * sign + 4 / (others.count * set_size));
    return fmin(fmax(slope, -1), 1);
}

/* A cancelling sample's values come right after those without signs. */
static void finish_cancelling(const sampler *work, size_t first_sample, term_sums *sums) {
    const reas_job *job = work->job;
    for (unsigned pass = 0; pass < 2; pass++) {
        const double *sign = work->signs.items;
        for (size_t i = first_sample; i < job->samples.count; i++) {
            const reas_job_sample *sample = &job->samples.items[i];
            if (!cancels(job, sample->group))
                continue;
            const size_t first = reas_job_first_term(job, sample->group.basis);
            const size_t count = reas_job_end_term(job, sample->group.basis) - first;
            double *value = job->values.items + sample->first_value;
            for (size_t term = first; term < first + count; term++, value++, sign++) {
                term_sums *own = &sums[term];
                if (pass == 0) {
                    *own = (term_sums){own->count + 1, own->value + *(value - count),
                                       own->signed_value + *value, own->sign + *sign};
                    continue;
                }
                const term_sums others = {own->count - 1, own->value - *(value - count),
                                          own->signed_value - *value, own->sign - *sign};
                const double usual = usual_value(others, job->open.stage.instances);
                *value = reas_job_gamma(job, term) * (*value - usual * *sign) + usual;
            }
        }
    }
}

static reas_status take_all(sampler *work) {
    reas_job *job = work->job;
    const size_t num_terms = job->plain->bases.sum.terms.count, first_sample = job->samples.count;
    REAS_TRY(REAS_NEW(work->means, num_terms));
    REAS_TRY(REAS_NEW(work->flips, work->counts->words));
    REAS_TRY(REAS_NEW(work->negated, job->cones.words));
    for (size_t group = 0; group < job->open.twirls.count; group++)
        for (uint32_t set = 0; set < job->open.stage.sets; set++)
            REAS_TRY(take_set(work, group, set));
    term_sums *sums;
    REAS_TRY(REAS_NEW(sums, num_terms));
    finish_cancelling(work, first_sample, sums);
    free(sums);
    return REAS_OK;
}

reas_status reas_job_take_samples(reas_job *job, const reas_counts *counts) {
    const size_t samples_before = job->samples.count, values_before = job->values.count;
    sampler work = {.job = job, .counts = counts};
    const reas_status status = take_all(&work);
    free(work.means);
    free(work.flips);
    free(work.negated);
    free(work.signs.items);
    if (status != REAS_OK) {
        job->samples.count = samples_before;
        job->values.count = values_before;
    }
    return status;
}
