/* After the calibration and the learning comes a small pilot at the usual gains. It shows how fast
 * the signal decays, and so which gain the main stage buys, and how much of it. */
#include "job/next.h"

#include <math.h>

#include "job/answer.h"
#include "job/forecast.h"
#include "job/method.h"

#define PILOT_SHARE 0.15
#define PILOT_SHARE_FOR_PRECISION 0.5

/* How many groups go where. */
typedef struct {
    uint32_t total;
    double gain, gain_share; /* of the second gain; a share of 0 for none */
    double *basis_shares;
} allotment;

/* A basis needs shots in proportion to the spread of one. Before the pilot that spread is
 * taken from the weights alone. */
static void share_among_bases(const reas_job *job, double *shares) {
    const reas_pauli_sum *terms = &job->plain->bases.sum;
    const uint32_t num_bases = reas_job_num_bases(job);
    for (uint32_t basis = 0; basis < num_bases; basis++)
        for (size_t term = reas_job_first_term(job, basis); term < reas_job_end_term(job, basis);
             term++)
            shares[basis] += pow(reas_sum_weight(terms, term), 2);
    /* A term near ±1 hardly scatters, though never by nothing; inserted Paulis undo that. */
    for (size_t i = 0; !reas_is_layered(job->chosen) && i < job->samples.count; i++) {
        const reas_job_sample *sample = &job->samples.items[i];
        const uint32_t basis = sample->group.basis;
        if (sample->group.round != 0 || basis == num_bases)
            continue;
        const size_t first = reas_job_first_term(job, basis);
        for (size_t term = first; term < reas_job_end_term(job, basis); term++)
            shares[basis] -= 0.8 * pow(reas_sum_weight(terms, term) *
                                           job->values.items[sample->first_value + term - first],
                                       2);
    }
    double total = 0;
    for (uint32_t basis = 0; basis < num_bases; basis++) {
        shares[basis] = sqrt(fmax(shares[basis], 0));
        total += shares[basis];
    }
    for (uint32_t basis = 0; basis < num_bases; basis++)
        shares[basis] = total > 0 ? shares[basis] / total : 1.0 / num_bases;
}

/* Whether a part that has `count` of `rounds` has round `round`. Its rounds are evenly spread. */
static bool has_round(uint64_t count, uint64_t round, uint64_t rounds) {
    return (round + 1) * count % rounds < count || count >= rounds;
}

/* Each part gets the fewest sets, and its share of the rest. Rounds take turns between the gains,
 * and every part is spread over the whole stage, so that drift hits all alike. */
static reas_status lay_out(const reas_job *job, allotment plan, uint32_t first_round,
                           reas_stage *stage) {
    const uint32_t num_bases = reas_job_num_bases(job), num_gains = plan.gain_share > 0 ? 2 : 1;
    const double spare = (double)plan.total - REAS_FEWEST_SETS * (num_gains * num_bases + 1.0);
    const uint64_t references = REAS_FEWEST_SETS + (uint64_t)(spare * REAS_REFERENCE_SHARE);
    const double measured = spare - (double)(references - REAS_FEWEST_SETS);
    const double gains[] = {job->chosen == REAS_JOB_CANCEL ? 0 : 1, plan.gain};
    const double gain_shares[] = {1 - plan.gain_share, plan.gain_share};
    uint64_t rounds = references;
    for (uint32_t basis = 0; basis < num_bases; basis++)
        rounds =
            REAS_MAX(rounds, REAS_FEWEST_SETS + (uint64_t)(measured * plan.basis_shares[basis] *
                                                           fmax(gain_shares[0], gain_shares[1])));
    for (uint64_t round = 0; round < rounds; round++)
        for (uint32_t g = 0; g < num_gains; g++) {
            reas_job_group group = {gains[g], (uint32_t)(first_round + num_gains * round + g), 0};
            for (; group.basis < num_bases; group.basis++) {
                const uint64_t count =
                    REAS_FEWEST_SETS +
                    (uint64_t)(measured * plan.basis_shares[group.basis] * gain_shares[g]);
                if (has_round(count, round, rounds))
                    REAS_TRY(REAS_PUSH(stage->groups, group));
            }
            if (g == 0 && has_round(references, round, rounds))
                REAS_TRY(REAS_PUSH(stage->groups, group));
        }
    return REAS_OK;
}

static uint32_t fewest_groups(const reas_job *job) {
    return REAS_FEWEST_SETS * ((reas_job_extrapolates(job) ? 2 : 1) * reas_job_num_bases(job) + 1);
}

/* The groups that the wanted precision still needs, by the pilot's errors. */
static reas_status count_needed(const reas_job *job, size_t pilot_groups, double *needed) {
    reas_answer *answer = NULL;
    REAS_TRY(reas_job_answer(job, &answer));
    double ratio = 0;
    for (size_t i = 0; i < answer->num_observables; i++) {
        const reas_answer_row *row = &answer->rows[i];
        /* Shots lower only some of the error. Where the rest alone is too much, they still bring
         * their own part down to half of that. */
        const double unseen = pow(row->unseen_error, 2);
        const double rest = unseen + pow(row->calibration_error, 2);
        const double allowed = fmax(pow(job->precision, 2) - rest, rest / 4);
        ratio =
            fmax(ratio, (pow(row->fit_error, 2) - unseen + pow(row->readout_error, 2)) / allowed);
    }
    reas_answer_free(answer);
    *needed = (ratio - 1) * (double)pilot_groups;
    return REAS_OK;
}

static reas_status allot_main(const reas_job *job, const reas_stage *pilot, allotment *plan) {
    const reas_forecast *forecast = &job->forecast;
    reas_curves curves = {0};
    const reas_status status = reas_curves_make(job, &curves);
    const bool has_answer = curves.num_gains >= (reas_job_extrapolates(job) ? 2U : 1U);
    double decay = status == REAS_OK ? reas_curves_decay(&curves, job->observables->count) : NAN;
    reas_curves_release(&curves);
    REAS_TRY(status);
    /* The signal is lost in the pilot's noise. Unless the circuit is shallow, the gain was too
     * large. */
    const double guess = reas_job_decay(job);
    if (!isfinite(decay))
        decay = guess < REAS_SHALLOW_DECAY ? guess : fmax(guess, 1);
    if (reas_job_extrapolates(job)) {
        /* Few digits, so that no library's last bit decides the circuits. */
        plan->gain = round(10 * reas_best_gain(decay)) / 10;
        plan->gain_share = round(100 * reas_share_of_gain(decay, plan->gain)) / 100;
    }
    /* A device may give more shots than were asked for, and those count too. */
    const uint64_t group_size = reas_forecast_group_size(forecast);
    const uint64_t each =
        REAS_MAX(group_size * forecast->shots, reas_stage_count_shots(pilot) / pilot->groups.count);
    const uint64_t asked = reas_preparation_shots(forecast) + pilot->groups.count * each;
    const uint64_t spent = REAS_MAX(asked, reas_job_count_shots(job));
    const uint64_t affordable = forecast->limit > spent ? (forecast->limit - spent) / each : 0;
    double groups = (double)REAS_MIN(affordable, REAS_MAX_OPERATIONS / group_size);
    if (job->precision > 0 && has_answer) {
        double needed = 0;
        REAS_TRY(count_needed(job, pilot->groups.count, &needed));
        groups = needed > 0 ? fmin(groups, fmax(needed, fewest_groups(job))) : 0;
    }
    plan->total = (uint32_t)groups;
    return REAS_OK;
}

static reas_status choose_measurement(const reas_job *job, const reas_stage *pilot, allotment *plan,
                                      reas_stage *stage) {
    const reas_forecast *forecast = &job->forecast;
    share_among_bases(job, plan->basis_shares);
    if (pilot) {
        REAS_TRY(allot_main(job, pilot, plan));
    } else {
        const double share = job->precision > 0 ? PILOT_SHARE_FOR_PRECISION : PILOT_SHARE;
        plan->total = (uint32_t)fmax(share * forecast->num_groups, fewest_groups(job));
        plan->gain = REAS_USUAL_GAIN;
        plan->gain_share = reas_job_extrapolates(job) ? 0.4 : 0;
    }
    if (plan->total < fewest_groups(job))
        return REAS_OK;
    stage->instances = forecast->set_size;
    stage->sets = forecast->sets;
    stage->shots = forecast->shots;
    const uint32_t first_round = pilot ? pilot->groups.items[pilot->groups.count - 1].round + 1 : 0;
    return lay_out(job, *plan, first_round, stage);
}

reas_status reas_job_choose_stage(const reas_job *job, reas_stage *stage) {
    if (job->stages.count == 0 && job->forecast.calibration.depth > 0) {
        *stage = job->forecast.calibration;
        return REAS_OK;
    }
    if (!job->layer_noise && job->forecast.learning.depth > 0) {
        *stage = job->forecast.learning;
        return REAS_OK;
    }
    REAS_TRY(reas_job_check_gamma(job));
    const reas_stage *pilot = NULL;
    for (size_t i = 0; i < job->stages.count; i++) {
        if (job->stages.items[i].kind != REAS_STAGE_MEASUREMENT)
            continue;
        if (pilot)
            return REAS_OK;
        pilot = &job->stages.items[i];
    }
    allotment plan = {0};
    REAS_TRY(REAS_NEW(plan.basis_shares, reas_job_num_bases(job)));
    const reas_status status = choose_measurement(job, pilot, &plan, stage);
    free(plan.basis_shares);
    return status;
}
