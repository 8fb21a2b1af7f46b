#include "job/allot.h"

#include "job/shares.h"

/* A term that has only ever given one value is still taken to have this variance. */
#define LEAST_VARIANCE 0.02
enum { BISECTIONS = 60 };

/* Adds up the samples at each basis's highest gain, where its terms scatter most. */
static void sum_values(const reas_job *job, reas_basis_need *needs, double *sums, double *counts) {
    const double gain = reas_job_extrapolates(job) ? REAS_USUAL_GAIN : 1;
    for (size_t i = 0; i < job->samples.count; i++) {
        const reas_job_sample *sample = &job->samples.items[i];
        const uint32_t basis = sample->group.basis;
        /* A set that cancels has a second sample, at a gain of 2. */
        if (basis == reas_job_num_bases(job) ||
            (job->chosen == REAS_JOB_CANCEL && sample->group.gain > 0))
            continue;
        needs[basis].shots += sample->shots;
        if (sample->group.gain != gain)
            continue;
        const size_t first = reas_job_first_term(job, basis);
        for (size_t term = first; term < reas_job_end_term(job, basis); term++)
            sums[term] += job->values.items[sample->first_value + term - first];
        counts[basis]++;
    }
}

reas_status reas_find_needs(const reas_job *job, reas_basis_need *needs) {
    const reas_pauli_sum *terms = &job->plain->bases.sum;
    double *sums = reas_allocate(terms->terms.count, sizeof *sums);
    double *counts = reas_allocate(reas_job_num_bases(job), sizeof *counts);
    const reas_status status = sums && counts ? REAS_OK : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK)
        sum_values(job, needs, sums, counts);
    for (uint32_t basis = 0; status == REAS_OK && basis < reas_job_num_bases(job); basis++)
        for (size_t term = reas_job_first_term(job, basis); term < reas_job_end_term(job, basis);
             term++) {
            /* A term near ±1 hardly scatters, unless Paulis are inserted. */
            const bool is_known = counts[basis] > 0 && !reas_is_layered(job->chosen);
            const double mean = is_known ? sums[term] / counts[basis] : 0;
            const double variance = fmax(1 - mean * mean, LEAST_VARIANCE);
            needs[basis].spread =
                hypot(needs[basis].spread, reas_sum_weight(terms, term) * sqrt(variance));
        }
    free(sums);
    free(counts);
    return status;
}

static double topping_up(const reas_basis_need *need, double level) {
    return fmax(level * need->spread - need->shots, 0);
}

/* The variance is least where shots go as the spreads. This is their ratio, once `shots` more have
 * topped up the bases that are short of it. */
static double find_level(const reas_job *job, const reas_basis_need *needs, double shots) {
    double low = 0, high = INFINITY;
    for (uint32_t basis = 0; basis < reas_job_num_bases(job); basis++)
        if (needs[basis].spread > 0)
            high = fmin(high, (needs[basis].shots + shots) / needs[basis].spread);
    for (unsigned step = 0; isfinite(high) && step < BISECTIONS; step++) {
        const double middle = (low + high) / 2;
        double taken = 0;
        for (uint32_t basis = 0; basis < reas_job_num_bases(job); basis++)
            taken += topping_up(&needs[basis], middle);
        *(taken > shots ? &high : &low) = middle;
    }
    return low;
}

double reas_variance_after(const reas_job *job, const reas_basis_need *needs, double shots) {
    const double level = find_level(job, needs, shots);
    double variance = 0;
    for (uint32_t basis = 0; basis < reas_job_num_bases(job); basis++)
        variance += pow(needs[basis].spread, 2) /
                    fmax(needs[basis].shots + topping_up(&needs[basis], level), 1);
    return variance;
}

/* Fills `counts`, by gain and then basis. What rounding takes from one goes to the next. */
static void count_groups(const reas_job *job, const reas_basis_need *needs,
                         const reas_allotment *plan, double spare, double group_shots,
                         uint64_t *counts) {
    const uint32_t num_bases = reas_job_num_bases(job);
    const double level = find_level(job, needs, spare * group_shots);
    const double shares[] = {1 - plan->gain_share, plan->gain_share};
    /* Enough to make up for the bisection, and too little to add a group. */
    double left_over = 1e-6;
    for (uint32_t g = 0; g < 2; g++)
        for (uint32_t basis = 0; basis < num_bases; basis++) {
            left_over += shares[g] * topping_up(&needs[basis], level) / group_shots;
            counts[g * num_bases + basis] = plan->fewest[g] + (uint64_t)left_over;
            left_over -= floor(left_over);
        }
}

/* Whether a part that has `count` of `rounds` has round `round`. Its rounds are evenly spread. */
static bool has_round(uint64_t count, uint64_t round, uint64_t rounds) {
    return (round + 1) * count % rounds < count || count >= rounds;
}

/* Rounds take turns between the gains, and every part is spread over the whole stage, so that drift
 * hits all alike. */
static reas_status list_groups(const reas_job *job, const reas_allotment *plan,
                               const uint64_t *counts, uint64_t references, reas_stage *stage) {
    const uint32_t num_bases = reas_job_num_bases(job), num_gains = plan->gain_share > 0 ? 2 : 1;
    const double gains[] = {job->chosen == REAS_JOB_CANCEL ? 0 : 1, plan->gain};
    uint64_t rounds = references;
    for (size_t i = 0; i < 2 * (size_t)num_bases; i++)
        rounds = REAS_MAX(rounds, counts[i]);
    for (uint64_t round = 0; round < rounds; round++)
        for (uint32_t g = 0; g < num_gains; g++) {
            reas_job_group group = {gains[g], (uint32_t)(plan->first_round + num_gains * round + g),
                                    0};
            for (; group.basis < num_bases; group.basis++)
                if (has_round(counts[g * num_bases + group.basis], round, rounds))
                    REAS_TRY(REAS_PUSH(stage->groups, group));
            if (g == 0 && has_round(references, round, rounds))
                REAS_TRY(REAS_PUSH(stage->groups, group));
        }
    return REAS_OK;
}

reas_status reas_lay_out(const reas_job *job, const reas_basis_need *needs,
                         const reas_allotment *plan, reas_stage *stage) {
    const double spare = (double)(plan->total - reas_allotment_fewest(job, plan));
    const double references = job->reused_readouts ? 0 : round(spare * REAS_REFERENCE_SHARE);
    uint64_t *counts;
    REAS_TRY(REAS_NEW(counts, 2 * (size_t)reas_job_num_bases(job)));
    count_groups(job, needs, plan, spare - references,
                 (double)(reas_stage_group_size(stage) * stage->shots), counts);
    const reas_status status =
        list_groups(job, plan, counts, plan->fewest_references + (uint64_t)references, stage);
    free(counts);
    return status;
}
