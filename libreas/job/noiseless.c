#include "job/noiseless.h"

#include "job/shares.h"
#include "learn/apply.h"
#include "learn/guess.h"
#include "mitigate/extrapolate.h"

/* The true decay is taken to be at most so many times the forecast. */
#define FORECAST_MARGIN 5
/* A curve that is lost in its noise says nothing of how far its readout error is amplified. */
#define MOST_AMPLIFIED 10
/* Of a part that a small value may be the difference of. */
#define TYPICAL_VALUE 0.5
/* Of an ambiguous decay: all noise on one side of the gate would make it a half. */
#define AMBIGUOUS_PART 0.4
/* For each unit of gain. */
#define SLIGHT_DECAY 0.02
/* Of the fastest decay that is expected: below it, noise hardly touches an observable. */
#define SPARED_PART 0.1

/* The relative error of the learned rates, if the job uses any. */
static double model_error(const reas_job *job) {
    return job->layer_noise && reas_is_layered(job->chosen)
               ? reas_model_relative_error(job->layer_noise, &job->cycles)
               : 0;
}

/* Rates that are off by a part put a value off by that part of its slope with the gain. The values
 * at a gain of 2 give the slope; for a small value, that which a large one would have counts. */
static void add_model_of_cancelling(const reas_job *job, const reas_curves *curves,
                                    reas_answer_row *rows) {
    const double measured = reas_curves_decay(curves, job->observables->count);
    const double decay = isfinite(measured) ? measured : reas_job_decay(job);
    for (size_t i = 0; curves->num_gains > 1 && i < job->observables->count; i++) {
        reas_answer_row *row = &rows[i];
        const double loss = fabs(row->mean - curves->means[1][i]);
        const double slope = fmax(decay > 0 ? loss * decay / -expm1(-2 * decay) : loss / 2,
                                  TYPICAL_VALUE * decay * curves->norms[i]);
        row->unseen_error = hypot(model_error(job), REAS_UNMODELLED_ERROR) * slope;
        row->fit_error = hypot(row->fit_error, row->unseen_error);
        /* A vast γ gives vast numbers, which say no more than the range does. */
        if (row->fit_error > curves->ranges[i])
            *row = (reas_answer_row){.fit_error = curves->ranges[i]};
    }
}

double reas_truth_of_forecast(const reas_job *job, const reas_curves *curves, double decay) {
    double power = 0, forecast = 0;
    for (size_t i = 0; i < job->observables->count; i++) {
        if (!reas_curves_show_signal(curves, 0, i))
            continue;
        const double weight = pow(curves->means[0][i] / curves->ranges[i], 2);
        power += weight;
        forecast += weight * reas_observable_decay(job, i);
    }
    if (!isfinite(decay) || forecast == 0)
        return 1;
    /* Observables that noise hardly touches cannot show that the forecast is too gloomy. */
    const double ratio = fmin(decay * power / forecast, FORECAST_MARGIN);
    return forecast > SLIGHT_DECAY * power ? ratio : fmax(ratio, 1);
}

/* A gate's decay of one qubit that echoes and mirrors cannot place before it or after. */
static double ambiguous_decay(const reas_job *job, double truth) {
    if (reas_is_layered(job->chosen))
        return job->layer_noise ? reas_model_ambiguous_decay(job->layer_noise, &job->cycles) : 0;
    double sum = 0, count = 0;
    for (size_t i = 0; i < job->circuit->ops.count; i++) {
        const reas_op *op = &job->circuit->ops.items[i];
        if (!reas_is_entangler(op))
            continue;
        sum += reas_moved_part(op) * reas_guess_error_chance(job->options.target, op) / 2;
        count++;
    }
    return truth * sum / fmax(count, 1);
}

static void add_unseen(reas_answer_row *row, double error) {
    row->unseen_error = hypot(row->unseen_error, error);
    row->fit_error = hypot(row->fit_error, error);
}

/* Along a circuit those doubts mostly cancel, but for how much wider a string is at the end than at
 * the start. Where the noise of a dynamic operation is known, that stays too. */
static void add_unremoved(const reas_job *job, const reas_curves *curves, reas_answer_row *rows) {
    const double decay = reas_curves_decay(curves, job->observables->count);
    const double ambiguous = ambiguous_decay(job, reas_truth_of_forecast(job, curves, decay));
    for (size_t i = 0; i < job->observables->count; i++) {
        const reas_observable_outlook *own = &job->outlook.each[i];
        reas_answer_row *row = &rows[i];
        add_unseen(row, AMBIGUOUS_PART * ambiguous * own->num_factors * fabs(row->mean));
        add_unseen(row, own->unfolded_error);
    }
}

/* If few instances have an inserted Pauli, their spread may miss the whole effect of those. */
static reas_status add_rare_insertions(const reas_job *job, reas_answer_row *rows) {
    double *instances;
    REAS_TRY(REAS_NEW(instances, (size_t)reas_job_num_bases(job) + 1));
    for (size_t i = 0; i < job->samples.count; i++)
        if (job->samples.items[i].group.gain > 1)
            instances[job->samples.items[i].group.basis] += job->forecast.set_size;
    for (uint32_t basis = 0; basis < reas_job_num_bases(job); basis++)
        for (size_t term = reas_job_first_term(job, basis); term < reas_job_end_term(job, basis);
             term++) {
            reas_answer_row *row = &rows[reas_job_observable_of(job, term)];
            const double missed = fmin(job->outlook.term_rates[term], 2 / instances[basis]);
            row->fit_error =
                hypot(row->fit_error, reas_sum_weight(&job->plain->bases.sum, term) * missed);
        }
    free(instances);
    return REAS_OK;
}

/* The observables that are extrapolated together. */
typedef struct {
    size_t count, *members;
    double *bounds, *expected, *values, *bars;
    double *means, *errors; /* members x gains */
} population;

static reas_status extrapolate_together(const reas_job *job, const reas_curves *curves,
                                        const population *own, reas_answer_row *rows) {
    const size_t num_gains = curves->num_gains;
    const double decay = reas_curves_decay(curves, job->observables->count);
    bool has_signal = false;
    double expected = 0;
    for (size_t k = 0; k < own->count; k++) {
        const size_t i = own->members[k];
        for (size_t g = 0; g < num_gains; g++) {
            /* A poor readout calibration can take a mean far past its range. */
            own->means[k * num_gains + g] =
                fmin(fmax(curves->means[g][i], -1.1 * curves->ranges[i]), 1.1 * curves->ranges[i]);
            own->errors[k * num_gains + g] = curves->errors[g][i];
        }
        own->bounds[k] = curves->ranges[i];
        own->expected[k] = reas_observable_decay(job, i);
        expected += own->expected[k] / (double)own->count;
        has_signal |= reas_curves_show_signal(curves, 0, i);
    }
    /* With no signal, only the forecast tells values of 0 from values that have decayed. */
    const double fastest = has_signal && isfinite(decay)
                               ? INFINITY
                               : fmax(FORECAST_MARGIN * expected, REAS_SHALLOW_DECAY);
    REAS_TRY(reas_extrapolate_within(fastest, own->expected, curves->gains, (uint32_t)num_gains,
                                     own->means, own->errors, own->bounds, own->count, own->values,
                                     own->bars));
    const double usual_loss = isfinite(decay) ? 1 - exp(-decay) : 0;
    for (size_t k = 0; k < own->count; k++) {
        reas_answer_row *row = &rows[own->members[k]];
        const double value = own->values[k];
        row->readout_error *= fmin(fmax(fabs(value / row->mean), 1), MOST_AMPLIFIED);
        const double correction =
            fmax(fabs(value - row->mean), usual_loss * curves->norms[own->members[k]]);
        row->unseen_error = hypot(REAS_UNSEEN_ERROR, model_error(job)) * correction;
        row->fit_error = hypot(own->bars[k], row->unseen_error);
        row->mean = value;
    }
    return REAS_OK;
}

/* Observables that noise hardly touches would teach the fit that the others are flat too, so they
 * go apart. Those with no term that could be read take no part. */
static reas_status extrapolate_both(const reas_job *job, const reas_curves *curves, population *own,
                                    reas_answer_row *rows) {
    double largest = 0;
    for (size_t i = 0; i < job->observables->count; i++)
        largest = fmax(largest, reas_observable_decay(job, i));
    for (int spared = 0; spared < 2; spared++) {
        own->count = 0;
        for (size_t i = 0; i < job->observables->count; i++)
            if (curves->ranges[i] > 0 &&
                (reas_observable_decay(job, i) < SPARED_PART * largest) == spared)
                own->members[own->count++] = i;
        if (own->count > 0)
            REAS_TRY(extrapolate_together(job, curves, own, rows));
    }
    return REAS_OK;
}

static reas_status extrapolate(const reas_job *job, const reas_curves *curves,
                               reas_answer_row *rows) {
    const size_t width = job->observables->count, table = width * curves->num_gains;
    population own = {.members = reas_allocate(width, sizeof(size_t)),
                      .bounds = reas_allocate(width, sizeof(double)),
                      .expected = reas_allocate(width, sizeof(double)),
                      .values = reas_allocate(width, sizeof(double)),
                      .bars = reas_allocate(width, sizeof(double)),
                      .means = reas_allocate(table, sizeof(double)),
                      .errors = reas_allocate(table, sizeof(double))};
    const bool allocated = own.members && own.bounds && own.expected && own.values && own.bars &&
                           own.means && own.errors;
    const reas_status status =
        allocated ? extrapolate_both(job, curves, &own, rows) : REAS_OUT_OF_MEMORY();
    free(own.members);
    free(own.bounds);
    free(own.expected);
    free(own.values);
    free(own.bars);
    free(own.means);
    free(own.errors);
    return status;
}

reas_status reas_remove_noise(const reas_job *job, const reas_curves *curves,
                              reas_answer_row *rows) {
    if (job->chosen == REAS_JOB_SUPPRESS)
        return REAS_OK;
    if (job->chosen == REAS_JOB_CANCEL)
        add_model_of_cancelling(job, curves, rows);
    else if (curves->num_gains > 1)
        REAS_TRY(extrapolate(job, curves, rows));
    add_unremoved(job, curves, rows);
    return reas_is_layered(job->chosen) ? add_rare_insertions(job, rows) : REAS_OK;
}
