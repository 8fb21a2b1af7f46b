/* After the calibration and the learning comes a small pilot at the usual gains. It shows how fast
 * the signal decays and how much each basis scatters, and so what the main stage buys. */
#include "job/next.h"

#include "job/allot.h"
#include "job/answer.h"
#include "job/forecast.h"
#include "job/method.h"

#define PILOT_GAIN_SHARE 0.4
#define MOST_SCATTER 10

/* How many times too large the part of the pilot's variance is that more shots would lower. */
static reas_status find_excess(const reas_job *job, double *excess) {
    reas_answer *answer = NULL;
    REAS_TRY(reas_job_answer(job, &answer));
    *excess = 0;
    for (size_t i = 0; i < answer->num_observables; i++) {
        const reas_answer_row *row = &answer->rows[i];
        const double readout = pow(row->readout_error, 2), unseen = pow(row->unseen_error, 2);
        const double lasting_readout = job->reused_readouts ? readout : 0;
        const double rest = unseen + pow(row->calibration_error, 2) + lasting_readout;
        /* Where the rest alone is too much, shots still bring their own part down to half of it. */
        const double allowed = fmax(pow(job->precision, 2) - rest, rest / 4);
        *excess =
            fmax(*excess, (pow(row->fit_error, 2) - unseen + readout - lasting_readout) / allowed);
    }
    reas_answer_free(answer);
    return REAS_OK;
}

/* The shots that the precision still needs, up to `most`. */
static reas_status count_needed(const reas_job *job, const reas_basis_need *needs, double most,
                                double *shots) {
    double excess = 0;
    REAS_TRY(find_excess(job, &excess));
    const double wanted = reas_variance_after(job, needs, 0) / excess;
    *shots = excess > 1 ? REAS_WORTHWHILE_SHOTS : 0;
    while (*shots > 0 && *shots < most &&
           reas_variance_after(job, needs, *shots * (1 - REAS_REFERENCE_SHARE)) > wanted)
        *shots *= 1.05;
    *shots = fmin(*shots, most);
    return REAS_OK;
}

/* Inserted Paulis make the second gain's instances scatter more than the first's. This is by how
 * much, in the pilot. */
static double scatter_of_injecting(const reas_job *job, const reas_curves *curves) {
    double first = 0, second = 0;
    for (size_t i = 0; i < job->observables->count; i++) {
        first = hypot(first, curves->errors[0][i]);
        second = hypot(second, curves->errors[1][i]);
    }
    const double ratio = second / first * sqrt(PILOT_GAIN_SHARE / (1 - PILOT_GAIN_SHARE));
    return fmin(fmax(ratio, 1), MOST_SCATTER);
}

static reas_status choose_gain(const reas_job *job, reas_allotment *plan, bool *has_answer) {
    reas_curves curves = {0};
    const reas_status status = reas_curves_make(job, &curves);
    *has_answer = curves.num_gains >= (reas_job_extrapolates(job) ? 2U : 1U);
    double decay = status == REAS_OK ? reas_curves_decay(&curves, job->observables->count) : NAN;
    const bool injects =
        status == REAS_OK && job->chosen == REAS_JOB_INJECT && curves.num_gains > 1;
    const double scatter = injects ? scatter_of_injecting(job, &curves) : 1;
    reas_curves_release(&curves);
    /* The signal is lost in the pilot's noise. Unless the circuit is shallow, the gain was too
     * large. */
    const double guess = reas_job_decay(job);
    if (!isfinite(decay))
        decay = guess < REAS_SHALLOW_DECAY ? guess : fmax(guess, 1);
    if (reas_job_extrapolates(job)) {
        /* Few digits, so that no library's last bit decides the circuits. */
        plan->gain = round(10 * reas_best_gain(decay)) / 10;
        plan->gain_share = round(100 * reas_share_of_gain(decay, plan->gain, scatter)) / 100;
    }
    return status;
}

static void demand_fewest(const reas_job *job, reas_allotment *plan) {
    plan->fewest[0] = REAS_FEWEST_SETS;
    plan->fewest[1] = reas_job_extrapolates(job) ? REAS_FEWEST_SETS : 0;
    plan->fewest_references = job->reused_readouts ? 0 : REAS_FEWEST_SETS;
}

static reas_status allot_main(const reas_job *job, const reas_basis_need *needs,
                              const reas_stage *pilot, reas_allotment *plan) {
    const reas_forecast *forecast = &job->forecast;
    bool has_answer = false;
    REAS_TRY(choose_gain(job, plan, &has_answer));
    /* What the pilot has measured needs no more groups than it deserves. */
    if (!has_answer)
        demand_fewest(job, plan);
    else if (plan->gain_share > 0 && plan->gain != REAS_USUAL_GAIN)
        plan->fewest[1] = REAS_FEWEST_SETS;
    plan->first_round = pilot->groups.items[pilot->groups.count - 1].round + 1;

    /* A device may give more shots than were asked for, and those count too. */
    const uint64_t asked = pilot->counts->num_circuits * pilot->shots;
    const double generosity = fmax((double)reas_stage_count_shots(pilot) / (double)asked, 1);
    const uint64_t spent =
        REAS_MAX(reas_preparation_shots(forecast) + asked, reas_job_count_shots(job));
    const double group_size = (double)reas_forecast_group_size(forecast);
    const double each = group_size * forecast->shots;
    const double left = forecast->limit > spent ? (double)(forecast->limit - spent) : 0;
    double groups = floor(fmin(left / generosity / each, REAS_MAX_OPERATIONS / group_size));
    if (job->precision > 0 && has_answer) {
        double shots = 0;
        REAS_TRY(count_needed(job, needs, groups * each, &shots));
        const double fewest = shots > 0 ? (double)reas_allotment_fewest(job, plan) : 0;
        groups = fmin(groups, ceil(shots / each) + fewest);
    }
    plan->total = (uint32_t)groups;
    return REAS_OK;
}

static reas_status choose_measurement(const reas_job *job, const reas_stage *pilot,
                                      reas_basis_need *needs, reas_stage *stage) {
    const reas_forecast *forecast = &job->forecast;
    reas_allotment plan = {0};
    REAS_TRY(reas_find_needs(job, needs));
    if (pilot) {
        REAS_TRY(allot_main(job, needs, pilot, &plan));
    } else {
        plan.total = forecast->pilot_groups;
        plan.gain = REAS_USUAL_GAIN;
        plan.gain_share = reas_job_extrapolates(job) ? PILOT_GAIN_SHARE : 0;
        demand_fewest(job, &plan);
    }
    if (plan.total == 0 || plan.total < reas_allotment_fewest(job, &plan))
        return REAS_OK;
    stage->instances = forecast->set_size;
    stage->sets = forecast->sets;
    stage->shots = pilot ? forecast->shots : forecast->pilot_shots;
    REAS_TRY(reas_lay_out(job, needs, &plan, stage));
    if (stage->groups.count == 0)
        stage->shots = 0;
    return REAS_OK;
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
    REAS_TRY(reas_job_check_model(job));
    const reas_stage *pilot = NULL;
    for (size_t i = 0; i < job->stages.count; i++) {
        if (job->stages.items[i].kind != REAS_STAGE_MEASUREMENT)
            continue;
        if (pilot)
            return REAS_OK;
        pilot = &job->stages.items[i];
    }
    reas_basis_need *needs;
    REAS_TRY(REAS_NEW(needs, reas_job_num_bases(job)));
    const reas_status status = choose_measurement(job, pilot, needs, stage);
    free(needs);
    return status;
}
