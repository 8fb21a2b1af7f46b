#include "job/forecast.h"

#include "job/outlook.h"
#include "job/parts.h"
#include "learn/guess.h"
#include "learn/plan.h"
#include "schedule/target.h"

#define MOST_SHOTS 0x1p40
#define PILOT_SHARE 0.15
#define LEAN_PILOT_SHARE 0.25
/* A learning plan has so many times the root of its shots in circuits. */
#define LEARNING_INSTANCES 3.0
enum {
    USUAL_ROUNDS = 48,
    FEW_BASES = 4,
    LEAN_GROUPS = 24,
    LEAN_SHOTS = 256,
    USUAL_SET = 32,
    SMALLEST_SET = 4,
    FEWEST_SHOTS = 8,
    MOST_SHOTS_EACH = 1 << 30,
    CALIBRATION_INSTANCES = 32,
    MOST_CALIBRATION_INSTANCES = 128,
    AMPLE_SHOTS = 150,
    FEWEST_INSTANCES = 8,
    SHALLOWEST = 32,
    DEEPEST = 128,
    GROUPS_PER_LAYER = 18 /* of a learning plan, unless the coupling map has dense parts */
};

static double fewest_learning_shots(const reas_job *job) {
    const double circuits =
        (1.0 + GROUPS_PER_LAYER * reas_num_layers(&job->cycles)) * REAS_FEWEST_LEARNING_INSTANCES;
    return reas_job_has_to_learn(job) ? circuits * FEWEST_SHOTS / REAS_LEARNING_SHARE : 0;
}

bool reas_job_can_learn(const reas_job *job, double total) {
    /* At the very fewest shots the rates would be mostly noise. */
    return total >= 4 * fewest_learning_shots(job);
}

bool reas_is_too_costly(const reas_job *job, size_t observable) {
    const reas_observable_outlook *own = &job->outlook.each[observable];
    const double shots = (double)(job->forecast.limit - reas_preparation_shots(&job->forecast));
    return own->gamma > 2 && own->spread * reas_cancelling_error(job, own->gamma, shots) >
                                 REAS_HOPELESS_ERROR * own->range;
}

/* Where the floor alone is too much, shots still bring their own part down to half of it. */
static bool is_enough(const reas_job *job, reas_job_method method, double total) {
    const reas_expected_error error = reas_expect_error(job, method, total);
    return hypot(error.sampled, error.floor) <= job->precision || error.sampled <= error.floor / 2;
}

static bool may_calibrate(const reas_job *job) {
    const reas_twirl *twirl = job->plain->twirls.items[0];
    for (size_t i = 0; !job->options.calibration && i < twirl->rotations.count; i++)
        if (twirl->rotations.items[i].correction != REAS_CORRECTION_NOT_NEEDED)
            return true;
    return false;
}

double reas_wanted_shots(const reas_job *job, reas_job_method method) {
    const double budget = job->budget ? (double)job->budget : INFINITY;
    if (job->precision == 0)
        return budget;
    /* Enough for the fewest groups of each basis, and for a calibration if it may need one. */
    double total = 512.0 * (reas_job_num_bases(job) + 8) + (may_calibrate(job) ? 0x1p16 : 0);
    if (reas_is_layered(method))
        total = fmax(total, 4 * fewest_learning_shots(job));
    while (total <= MOST_SHOTS && !is_enough(job, method, total))
        total *= 1.02;
    return fmin(floor(total), budget);
}

/* The most that the target allows a circuit. */
static uint32_t cap_shots(const reas_job *job, double shots) {
    const double most =
        job->options.target ? job->options.target->figures[REAS_FIGURE_MAX_SHOTS] : NAN;
    return (uint32_t)fmin(fmin(shots, MOST_SHOTS_EACH), most);
}

/* Deep enough that a shift's error stays small over the gate's uses, but within its decay. */
static uint32_t choose_depth(const reas_job *job) {
    const reas_twirl *twirl = job->plain->twirls.items[0];
    double uses = 0, error = 0;
    for (size_t i = 0; i < twirl->rotations.count; i++) {
        const reas_rotation *rotation = &twirl->rotations.items[i];
        const reas_op op = reas_site_op(rotation->site, 0);
        if (rotation->correction == REAS_CORRECTION_NOT_NEEDED)
            continue;
        uses += (double)rotation->uses;
        error += (double)rotation->uses * reas_guess_error_chance(job->options.target, &op);
    }
    const double per_qubit = uses / (double)REAS_MAX(twirl->program.frame_qubits.count, 1);
    uint32_t depth = SHALLOWEST;
    while (depth < DEEPEST && depth < per_qubit && 2 * depth * error < uses)
        depth *= 2;
    return uses > 0 ? depth : 0;
}

static reas_status plan_calibration(reas_job *job, double allowance) {
    reas_forecast *forecast = &job->forecast;
    reas_stage stage = {.kind = REAS_STAGE_CALIBRATION,
                        .depth = choose_depth(job),
                        .instances = CALIBRATION_INSTANCES,
                        .shots = 1};
    if (job->options.calibration || stage.depth == 0)
        return REAS_OK;
    reas_plan *plan = NULL;
    REAS_TRY(reas_job_plan(job, &stage, &plan));
    uint64_t circuits = reas_plan_num_circuits(plan);
    reas_plan_free(plan);
    if (circuits == 0)
        return REAS_OK;
    while (stage.instances > FEWEST_INSTANCES &&
           allowance < 2.0 * FEWEST_SHOTS * (double)circuits) {
        stage.instances /= 2;
        circuits /= 2;
    }
    /* Past some hundred shots, instances differ by more than their shots do. */
    while (stage.instances < MOST_CALIBRATION_INSTANCES &&
           allowance > 2.0 * AMPLE_SHOTS * (double)circuits) {
        stage.instances *= 2;
        circuits *= 2;
    }
    if (2 * allowance < FEWEST_SHOTS * (double)circuits)
        return reas_diagnose(&forecast->doubts, REAS_DIAGNOSTIC_UNCORRECTED_ROTATION,
                             "every rotation",
                             "the budget cannot pay for a calibration, so over-rotations stay, and "
                             "are not in the error bar",
                             "raise the budget, or give the job an earlier one's table");
    stage.shots = cap_shots(job, allowance / (double)circuits);
    forecast->calibration = stage;
    forecast->calibration_circuits = circuits;
    return REAS_OK;
}

static reas_status plan_learning(reas_job *job, double total) {
    const double allowance = REAS_LEARNING_SHARE * total;
    reas_learning_plan *plan = NULL;
    REAS_TRY(reas_learning_plan_new(job->in_cycles, &job->options, 0,
                                    REAS_FEWEST_LEARNING_INSTANCES, 0, &plan));
    const double groups = (double)reas_learning_num_groups(plan);
    reas_stage stage = {.kind = REAS_STAGE_LEARNING, .depth = plan->depth};
    reas_learning_plan_free(plan);
    const double circuits =
        fmin(LEARNING_INSTANCES * sqrt(allowance), allowance / REAS_WORTHWHILE_SHOTS);
    stage.instances = (uint32_t)fmax(circuits / groups, REAS_FEWEST_LEARNING_INSTANCES);
    stage.shots = cap_shots(job, allowance / groups / stage.instances);
    if (allowance < groups * stage.instances * FEWEST_SHOTS)
        return REAS_INVALID("a budget of %" PRIu64 " shots is too small to learn the noise of %u "
                            "layers: the job needs about %.0f",
                            job->forecast.limit, reas_num_layers(&job->cycles),
                            groups * stage.instances * FEWEST_SHOTS / REAS_LEARNING_SHARE);
    job->forecast.learning = stage;
    job->forecast.learning_circuits = (uint64_t)groups * stage.instances;
    return REAS_OK;
}

/* Many groups give a steady spread, and large sets balance best. A small budget cuts the shots of a
 * circuit first, then the rounds, then the sets, and then the shots again. A precision is often
 * asked again and again, so it gets few circuits of many shots. */
static void size_groups(reas_job *job, double allowance, double fewest) {
    reas_forecast *forecast = &job->forecast;
    const bool is_layered = reas_is_layered(job->chosen), is_lean = job->precision > 0;
    const double bases = reas_job_num_bases(job);
    const double needed = fmax((bases > FEW_BASES ? 1 : 3) * fewest, is_lean ? LEAN_GROUPS : 0);
    const double usual = fmax(USUAL_ROUNDS * fmin(bases, FEW_BASES), needed);
    const double enough = is_layered ? REAS_WORTHWHILE_SHOTS
                          : is_lean  ? LEAN_SHOTS
                                     : 2 * REAS_WORTHWHILE_SHOTS;
    forecast->set_size = USUAL_SET;
    while (forecast->set_size > SMALLEST_SET &&
           allowance < needed * forecast->set_size * (is_lean ? LEAN_SHOTS : REAS_WORTHWHILE_SHOTS))
        forecast->set_size /= 2;
    const double sets = reas_inserting_instances(allowance) / usual / forecast->set_size;
    forecast->sets = is_layered ? (uint32_t)fmax(round(sets), 1) : 1;
    const double for_each_instance = allowance / (double)reas_forecast_group_size(forecast);
    const double least = fmax(fmin(for_each_instance / needed, enough), FEWEST_SHOTS);
    forecast->shots = cap_shots(job, fmax(for_each_instance / usual, least));
}

static reas_status plan_measurements(reas_job *job, double allowance) {
    reas_forecast *forecast = &job->forecast;
    /* After learning, `auto` may change from one gain to two. */
    const double gains = reas_is_layered(job->chosen) || reas_job_extrapolates(job) ? 2 : 1;
    const double fewest = REAS_FEWEST_SETS * (gains * reas_job_num_bases(job) + 1);
    const double smallest = 2 * fewest * SMALLEST_SET * FEWEST_SHOTS;
    if (allowance < smallest)
        return REAS_INVALID("a budget of %" PRIu64 " shots is too small: the job needs about %.0f",
                            forecast->limit,
                            1.1 * smallest / reas_measured_share(job, job->chosen));
    size_groups(job, allowance, fewest);
    /* The pilot has every basis at every gain, if need be with fewer shots. For a precision its
     * error bars decide the price, so they need more sets. */
    const double group_size = (double)reas_forecast_group_size(forecast);
    const double for_pilot = (job->precision > 0 ? LEAN_PILOT_SHARE : PILOT_SHARE) * allowance;
    const double pilot_groups =
        fmax(floor(for_pilot / group_size / forecast->shots),
             job->precision > 0 ? ceil(1.25 * fewest) + LEAN_GROUPS : fewest);
    forecast->pilot_shots =
        (uint32_t)fmin(fmax(for_pilot / group_size / pilot_groups, FEWEST_SHOTS), forecast->shots);
    const double affordable = floor(allowance / group_size / forecast->pilot_shots);
    const double groups =
        floor((allowance / group_size - fmin(pilot_groups, affordable) * forecast->pilot_shots) /
              forecast->shots);
    if ((groups + pilot_groups) * group_size > REAS_MAX_OPERATIONS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the job passes the limit of 50 million circuits");
    forecast->pilot_groups = (uint32_t)fmin(pilot_groups, affordable);
    forecast->num_groups = (uint32_t)groups;
    return REAS_OK;
}

/* Folded circuits, and those that calibrate and learn, are about twice as long on average. */
static double estimate_seconds(const reas_job *job) {
    const reas_target *target = job->options.target;
    const double between_shots = target ? target->figures[REAS_FIGURE_REPETITION_DELAY] : NAN;
    return (double)reas_forecast_shots(&job->forecast) *
           (between_shots +
            (job->chosen == REAS_JOB_SUPPRESS ? 1 : 2) * fmax(job->outlook.length, 0));
}

reas_status reas_job_forecast(reas_job *job) {
    reas_forecast *forecast = &job->forecast;
    REAS_TRY(reas_experiment_doubts(job->plain, &forecast->doubts));
    const double total = reas_wanted_shots(job, job->chosen);
    if (total > MOST_SHOTS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the job would take more than the limit of 2^40 shots");
    forecast->limit = job->budget ? job->budget : (uint64_t)(4 * total);
    REAS_TRY(plan_calibration(job, REAS_CALIBRATION_SHARE * total));
    if (reas_is_layered(job->chosen) && reas_job_has_to_learn(job))
        REAS_TRY(plan_learning(job, total));
    REAS_TRY(plan_measurements(job, total - (double)reas_preparation_shots(forecast)));
    forecast->error = reas_whole_error(job, reas_expect_error(job, job->chosen, total));
    forecast->seconds = estimate_seconds(job);
    return REAS_OK;
}
