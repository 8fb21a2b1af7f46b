#include "job/forecast.h"

#include <math.h>

#include "circuit/light_cone.h"
#include "job/stage.h"
#include "reas/report.h"
#include "schedule/target.h"

/* What is assumed of a gate where no target tells: its chance of an error. */
#define TWO_QUBIT_ERROR 4e-3
#define PULSE_ERROR 4e-4
#define CALIBRATION_SHARE 0.12
#define MOST_SHOTS 0x1p40
enum {
    USUAL_ROUNDS = 48,
    USUAL_SET = 32,
    SMALLEST_SET = 4,
    FEWEST_SHOTS = 8,
    WORTHWHILE_SHOTS = 32, /* with fewer, a circuit costs more to send than to run */
    MOST_SHOTS_EACH = 1 << 30,
    CALIBRATION_INSTANCES = 32,
    FEWEST_INSTANCES = 8,
    SHALLOWEST = 32,
    DEEPEST = 128,
    TERMS_SAMPLED = 16
};

static bool is_pulse(const reas_op *op) {
    return reas_gate_is(op->gate, REAS_IS_UNITARY) && !reas_gate_is(op->gate, REAS_IS_VIRTUAL);
}

bool reas_job_folds(const reas_job *job) {
    const reas_circuit *circuit = job->circuit;
    for (size_t i = 0; job->method != REAS_JOB_SUPPRESS && i < circuit->ops.count; i++)
        if (is_pulse(&circuit->ops.items[i]) && !circuit->ops.items[i].condition)
            return true;
    return false;
}

double reas_best_gain(double decay) {
    return decay < 0.9 ? REAS_USUAL_GAIN : fmax(1 + 1.2 / decay, 1.2);
}

double reas_share_of_gain(double decay, double gain) {
    const double loss = exp(fmin(decay * (gain - 1), 2));
    return loss / (gain + loss);
}

static double error_chance(const reas_job *job, const reas_op *op) {
    const double known =
        job->options.target ? reas_target_error_chance(job->options.target, op) : 0;
    if (!is_pulse(op) || known > 0)
        return is_pulse(op) ? known : 0;
    return reas_gates[op->gate].num_qubits == 2 ? TWO_QUBIT_ERROR : PULSE_ERROR;
}

/* About half the errors in a term's light cone reach it. In a deep and wide circuit fewer do. */
static reas_status guess_decay(const reas_job *job, bool *in_cone, reas_op_numbers *cone,
                               double *decay) {
    const reas_circuit *circuit = job->circuit;
    const reas_pauli_sum *sum = &job->observables->sum;
    const size_t sampled = REAS_MIN(sum->terms.count, TERMS_SAMPLED);
    for (size_t k = 0; k < sampled; k++) {
        memset(in_cone, false, circuit->num_qubits);
        const reas_pauli_view string = reas_sum_string(sum, k * sum->terms.count / sampled);
        for (reas_factor_walk walk = reas_walk_factors(string); reas_next_factor(&walk);)
            in_cone[walk.factor.qubit] = true;
        REAS_TRY(reas_light_cone(circuit->ops.items, circuit->ops.count, in_cone, cone));
        for (size_t i = 0; i < cone->count; i++)
            *decay += error_chance(job, &circuit->ops.items[cone->items[i]]) / 2 / (double)sampled;
    }
    return REAS_OK;
}

/* Of the observables: the most that one can be, and the most spread that one shot in each basis
 * leaves. */
typedef struct {
    double range, spread;
} observable_sizes;

static reas_status measure_observables(const reas_job *job, observable_sizes *largest) {
    observable_sizes *sizes;
    REAS_TRY(REAS_NEW(sizes, job->observables->count));
    const reas_pauli_sum *terms = &job->plain->bases.sum;
    for (size_t term = 0; term < terms->terms.count; term++) {
        observable_sizes *own = &sizes[reas_job_observable_of(job, term)];
        own->range += fabs(reas_sum_weight(terms, term));
        own->spread = hypot(own->spread, reas_sum_weight(terms, term));
        largest->range = fmax(largest->range, own->range);
        largest->spread = fmax(largest->spread, own->spread);
    }
    free(sizes);
    return REAS_OK;
}

/* The error bar times the root of the shots that go into measurements. */
static double error_scale(const reas_job *job, observable_sizes sizes) {
    const double decay = fmin(job->forecast.decay, 30), gain = reas_best_gain(decay);
    const double amplified =
        reas_job_folds(job) ? (gain * exp(decay) + exp(decay * gain)) / (gain - 1) : 1;
    return amplified * sizes.spread * sqrt(reas_job_num_bases(job) / (1 - REAS_REFERENCE_SHARE));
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
        error += (double)rotation->uses * error_chance(job, &op);
    }
    const double per_qubit = uses / (double)REAS_MAX(twirl->program.frame_qubits.count, 1);
    uint32_t depth = SHALLOWEST;
    while (depth < DEEPEST && depth < per_qubit && 2 * depth * error < uses)
        depth *= 2;
    return uses > 0 ? depth : 0;
}

static reas_status plan_calibration(reas_job *job, double allowance) {
    reas_forecast *forecast = &job->forecast;
    reas_stage stage = {.depth = choose_depth(job), .instances = CALIBRATION_INSTANCES, .shots = 1};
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
    if (2 * allowance < FEWEST_SHOTS * (double)circuits)
        return reas_diagnose(&forecast->doubts, REAS_DIAGNOSTIC_UNCORRECTED_ROTATION, "the budget",
                             "it cannot pay for a calibration, so over-rotations stay, and are not "
                             "in the error bar",
                             "raise it, or give the job an earlier one's table");
    const double most =
        job->options.target ? job->options.target->figures[REAS_FIGURE_MAX_SHOTS] : NAN;
    stage.shots = (uint32_t)fmin(fmin(allowance / (double)circuits, MOST_SHOTS_EACH), most);
    forecast->calibration = stage;
    forecast->calibration_circuits = circuits;
    forecast->calibration_shots = circuits * stage.shots;
    return REAS_OK;
}

/* Many groups give a steady spread, and large sets balance best. A small budget cuts the shots of a
 * circuit first, then the rounds, then the sets, and then the shots again. */
static reas_status plan_measurements(reas_job *job, double allowance) {
    reas_forecast *forecast = &job->forecast;
    const double bases = reas_job_num_bases(job), gains = reas_job_folds(job) ? 2 : 1;
    /* For a precision, the pilot's error bars decide the price, so they need more sets. */
    const double fewest = (job->precision > 0 ? 8 : 3) * REAS_FEWEST_SETS * (gains * bases + 1);
    const double usual = fmax(USUAL_ROUNDS * fmin(bases, 4), fewest);
    forecast->set_size = USUAL_SET;
    while (forecast->set_size > SMALLEST_SET &&
           allowance < fewest * forecast->set_size * WORTHWHILE_SHOTS)
        forecast->set_size /= 2;
    const double most =
        job->options.target ? job->options.target->figures[REAS_FIGURE_MAX_SHOTS] : NAN;
    const double for_each_instance = allowance / forecast->set_size;
    const double least = fmax(fmin(for_each_instance / fewest, 2 * WORTHWHILE_SHOTS), FEWEST_SHOTS);
    const double shots = floor(fmax(for_each_instance / usual, least));
    forecast->shots = (uint32_t)fmin(fmin(shots, MOST_SHOTS_EACH), most);
    const double groups = floor(allowance / ((double)forecast->set_size * forecast->shots));
    if (groups < fewest)
        return REAS_INVALID("a budget of %" PRIu64 " shots is too small: the job needs about %.0f",
                            forecast->limit, 1.25 * fewest * SMALLEST_SET * FEWEST_SHOTS);
    if (groups * forecast->set_size > REAS_MAX_OPERATIONS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the job passes the limit of 50 million circuits");
    forecast->num_groups = (uint32_t)groups;
    return REAS_OK;
}

/* A target tells how long the circuit takes, and what its waits and added pulses cost too. */
static reas_status consult_target(reas_job *job, double *length) {
    reas_report *report = NULL;
    double own = 0, inserted = 0, of_gates = 0;
    REAS_TRY(reas_report_new(job->plain->twirls.items[0], NULL, &report));
    reas_status status = reas_report_figure(report, REAS_REPORT_INSTANCE_SECONDS, length);
    if (status == REAS_OK)
        status = reas_report_figure(report, REAS_REPORT_OWN_ERRORS, &own);
    if (status == REAS_OK)
        status = reas_report_figure(report, REAS_REPORT_INSERTED_ERRORS, &inserted);
    reas_report_free(report);
    for (size_t i = 0; i < job->circuit->ops.count; i++)
        of_gates += error_chance(job, &job->circuit->ops.items[i]);
    if (of_gates > 0)
        job->forecast.decay *= fmax((own + inserted) / of_gates, 1);
    return status;
}

/* Folded circuits and the calibration's are about twice as long, on average. */
static double estimate_seconds(const reas_job *job, double length) {
    const reas_target *target = job->options.target;
    const double between_shots = target ? target->figures[REAS_FIGURE_REPETITION_DELAY] : NAN;
    return (double)reas_forecast_shots(&job->forecast) *
           (between_shots + (reas_job_folds(job) ? 2 : 1) * fmax(length, 0));
}

reas_status reas_job_forecast(reas_job *job) {
    reas_forecast *forecast = &job->forecast;
    observable_sizes sizes = {0};
    bool *in_cone;
    reas_op_numbers cone = {0};
    REAS_TRY(reas_experiment_doubts(job->plain, &forecast->doubts));
    REAS_TRY(measure_observables(job, &sizes));
    REAS_TRY(REAS_NEW(in_cone, job->circuit->num_qubits));
    const reas_status status = guess_decay(job, in_cone, &cone, &forecast->decay);
    free(in_cone);
    free(cone.items);
    REAS_TRY(status);

    double length = 0;
    if (job->options.target)
        REAS_TRY(consult_target(job, &length));
    const double scale = error_scale(job, sizes);
    double total = job->budget ? (double)job->budget : INFINITY;
    if (job->precision > 0) {
        const double least = 4096.0 * (reas_job_num_bases(job) + 16);
        total = fmin(total, fmax(pow(scale / job->precision, 2) / (1 - CALIBRATION_SHARE), least));
    }
    if (total > MOST_SHOTS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the job would take %.2g shots, past the limit of 2^40",
                         total);
    forecast->limit = job->budget ? job->budget : (uint64_t)(4 * total);
    REAS_TRY(plan_calibration(job, CALIBRATION_SHARE * total));
    const double left = total - (double)forecast->calibration_shots;
    REAS_TRY(plan_measurements(job, left));
    const double correction = reas_job_folds(job) ? sizes.spread * (1 - exp(-forecast->decay)) : 0;
    forecast->error = fmin(hypot(scale / sqrt(left), REAS_UNSEEN_ERROR * correction), sizes.range);
    forecast->seconds = estimate_seconds(job, length);
    /* Where the signal is weak, the fit's model adds as much again. */
    if (2 * forecast->error <= REAS_HOPELESS_ERROR * sizes.range || forecast->decay < 1)
        return REAS_OK;
    return reas_diagnose(&forecast->doubts, REAS_DIAGNOSTIC_TOO_DEEP, "the circuit",
                         "by its gates' errors, noise may leave too little signal to extrapolate",
                         "shorten it, move it to better qubits, or raise the budget");
}
