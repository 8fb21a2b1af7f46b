#include "estimate/analysis.h"

#include <math.h>

#include <gsl/gsl_statistics_double.h>

#include "estimate/counts_doubts.h"
#include "estimate/statistics.h"
#include "estimate/trex.h"

enum { NEARBY_QUBITS = 3 };
/* Even one gate's error seldom lies wholly in the direction that scatters a value. */
#define MIN_DIRECTIONS 1.5

typedef struct {
    reas_error_budget sampling;
    double decay;       /* what the twirl's random walk took from it, with its sign */
    double lost_weight; /* of its terms that could not be read */
    bool has_lost, has_kept;
} observable_sums;

typedef struct {
    reas_readings readings;
    reas_estimates *estimates;
    bool foreign;
    /* By term. */
    double *factors;          /* of the readout; NaN if the term is lost */
    double *hidden_variances; /* of its value, that the spread between instances does not show */
    double *scales;           /* what a table's column is multiplied by */
    observable_sums *sums;
} analysis;

static double weight_of(const analysis *work, size_t term) {
    return reas_sum_weight(&work->readings.of.bases->sum, term);
}

static reas_status check_readout(analysis *work) {
    reas_readings *readings = &work->readings;
    reas_diagnostics *diagnostics = &work->estimates->diagnostics;
    for (size_t term = 0; term < readings->num_terms; term++)
        work->factors[term] = 1;
    if (readings->of.has_reference) {
        REAS_TRY(reas_doubt_reference(readings, &work->foreign, diagnostics));
        reas_trex_factors(readings, work->factors);
        for (size_t term = 0; work->foreign && term < readings->num_terms; term++)
            work->factors[term] = NAN;
        REAS_TRY(reas_trex_unflipped(readings, work->factors, work->hidden_variances, diagnostics));
    }
    REAS_TRY(reas_doubt_signs(readings, work->factors, diagnostics));
    return reas_doubt_shot_noise(readings, work->factors, work->hidden_variances, diagnostics);
}

static reas_status note_lost_terms(analysis *work) {
    reas_doubt_places places = {0};
    for (size_t term = 0; term < work->readings.num_terms; term++) {
        observable_sums *sums = &work->sums[reas_term_observable(&work->readings, term)];
        const bool lost = isnan(work->factors[term]);
        sums->has_lost |= lost;
        sums->has_kept |= !lost;
        sums->lost_weight += lost ? fabs(weight_of(work, term)) : 0;
        work->scales[term] = lost ? 0 : weight_of(work, term) / work->factors[term];
        if (lost && !work->foreign)
            reas_doubt_add_term(&places, &work->readings, term);
    }
    return reas_doubt_voice(
        REAS_OK, &work->estimates->diagnostics, REAS_DIAGNOSTIC_LOST_TERM, &places,
        "move it to qubits with a better readout, or take more shots and instances; check too "
        "that the counts are in order, and of this seed",
        "its readout calibration cannot be told from 0. It is left out of its sum and counts in "
        "full in the error bar; a sum with no term left is NaN");
}

/* Adds the scaled terms from `first` to `end` of each instance to the table of values. */
static void add_terms(analysis *work, const reas_term_table *table, size_t first, size_t end) {
    const reas_readings *readings = &work->readings;
    const size_t width = work->estimates->num_observables;
    for (size_t k = 0; k < readings->of.instances; k++)
        for (size_t term = first; term < end; term++)
            work->estimates->values[k * width + reas_term_observable(readings, term)] +=
                work->scales[term] * table->values[k * readings->num_terms + term];
}

static reas_sample sample_of(const analysis *work) {
    const reas_measurement *of = &work->readings.of;
    const uint32_t set_size = work->readings.num_groups ? of->twirls[0]->program.set_size : 0;
    return (reas_sample){.count = of->instances, .first = of->first_instance, .set_size = set_size};
}

/* Groups are independent of each other, so their variances add; terms within one are not. The table
 * of values serves as scratch, and is left as zeros. */
static void add_group_variance(analysis *work, const reas_term_table *table, size_t first,
                               size_t end) {
    const size_t instances = work->readings.of.instances, width = work->estimates->num_observables;
    const reas_sample sample = sample_of(work);
    const double freedom = (double)reas_sample_parts(sample) - 1;
    add_terms(work, table, first, end);
    for (size_t term = first; term < end; term++) {
        const size_t observable = reas_term_observable(&work->readings, term);
        /* An observable's terms lie side by side within a basis. */
        if (term > first && observable == reas_term_observable(&work->readings, term - 1))
            continue;
        double *column = work->estimates->values + observable;
        reas_budget_add_sampled(&work->sums[observable].sampling,
                                reas_variance_of_mean(sample, column, width), freedom);
        for (size_t k = 0; k < instances; k++)
            column[k * width] = 0;
    }
}

/* To first order, a factor that is off by a part puts its term off by the same part. */
static void add_readout_variance(analysis *work) {
    reas_readings *readings = &work->readings;
    for (size_t term = 0; term < readings->num_terms; term++) {
        const double value = reas_term_mean(readings, &readings->measured, term);
        const double mitigated = isnan(work->factors[term]) ? 0 : value / work->factors[term];
        for (size_t k = 0; k < readings->of.instances; k++)
            readings->reference.values[k * readings->num_terms + term] *= mitigated;
    }
    add_group_variance(work, &readings->reference, 0, readings->num_terms);
}

/* The directions in which errors can move the state: one for each gate that is slow or turns, and
 * no more than the qubits near one term have room for. */
static double count_walk_directions(const reas_twirl *twirl) {
    const size_t room = (size_t)1 << REAS_MIN(twirl->program.frame_qubits.count, NEARBY_QUBITS);
    size_t gates = 0;
    for (size_t i = 0; i < twirl->circuit->ops.count && gates < room; i++) {
        const reas_gate gate = twirl->circuit->ops.items[i].gate;
        gates += reas_gate_is(gate, REAS_IS_ROTATION) || reas_gates[gate].num_qubits == 2;
    }
    return fmax((double)gates, MIN_DIRECTIONS);
}

/* The twirl turns coherent errors into a random walk of the state. A walk of angle φ in one
 * direction scatters a value v by φ² (1 - v²), and shrinks it by φ² v / 2. Further directions
 * shrink it as much again, and hardly scatter it. So the scatter beyond the shots' tells the size
 * of that decay. */
static double decay_of_term(const analysis *work, size_t term, double directions) {
    const reas_readings *readings = &work->readings;
    const double factor = work->factors[term];
    const double mean = reas_term_mean(readings, &readings->measured, term), value = mean / factor;
    const double variance = reas_term_variance(readings, &readings->measured, term);
    const double shots = readings->mean_shots[readings->basis_of[term]];
    const double shot_variance = (1 - mean * mean - variance) / fmax(shots - 1, 1);
    const double scatter = (variance - shot_variance) / (factor * factor);
    if (shots < 2 || scatter <= 0 || fabs(value) >= 1)
        return 0;
    const double decay = directions / 2 * scatter * fabs(value) / (1 - value * value);
    return copysign(fmin(decay, 1 - fabs(value)), value);
}

static void add_term_errors(analysis *work) {
    const reas_readings *readings = &work->readings;
    const double directions =
        readings->num_terms > 0 ? count_walk_directions(readings->of.twirls[0]) : 1;
    for (size_t term = 0; term < readings->num_terms; term++) {
        if (isnan(work->factors[term]))
            continue;
        observable_sums *sums = &work->sums[reas_term_observable(readings, term)];
        /* Shots that all agree have no spread, and still allow 3 in their number that do not. */
        const double shots =
            readings->mean_shots[readings->basis_of[term]] * (double)readings->of.instances;
        sums->sampling.variance += pow(weight_of(work, term), 2) * work->hidden_variances[term] +
                                   pow(3 * work->scales[term] / shots, 2);
        sums->decay += weight_of(work, term) * decay_of_term(work, term, directions);
    }
}

static void add_sampling_errors(analysis *work) {
    const reas_readings *readings = &work->readings;
    const reas_bases *bases = readings->of.bases;
    add_term_errors(work);
    for (size_t basis = 0; basis < readings->num_bases; basis++)
        add_group_variance(work, &readings->measured, reas_basis_start(bases, basis),
                           bases->ends.items[basis]);
    if (readings->of.has_reference)
        add_readout_variance(work);
}

static void add_identity_terms(analysis *work) {
    const reas_observables *observables = work->readings.of.observables;
    for (size_t term = 0; term < observables->sum.terms.count; term++) {
        if (reas_sum_string(&observables->sum, term).count > 0)
            continue;
        double *column = work->estimates->values + observables->observable_of.items[term];
        for (size_t k = 0; k < work->estimates->num_instances; k++)
            column[k * observables->count] += reas_sum_weight(&observables->sum, term);
    }
}

static void finish_observable(analysis *work, size_t observable, reas_error_budget calibration) {
    reas_estimates *estimates = work->estimates;
    const size_t instances = estimates->num_instances, width = estimates->num_observables;
    observable_sums *sums = &work->sums[observable];
    double *column = estimates->values + observable;
    const bool is_lost = sums->has_lost && !sums->has_kept;
    for (size_t k = 0; is_lost && k < instances; k++)
        column[k * width] = NAN;
    estimates->mean[observable] = gsl_stats_mean(column, width, instances);
    sums->sampling.bias = fabs(sums->decay) + sums->lost_weight;
    const bool has_bar = !is_lost && instances > 1;
    estimates->sampling_error[observable] = has_bar ? reas_budget_bar(sums->sampling) : NAN;
    estimates->calibration_error[observable] = reas_budget_bar(calibration);
    estimates->error[observable] =
        has_bar ? reas_budget_bar(reas_budget_sum(sums->sampling, calibration)) : NAN;
}

static reas_status doubt_calibration(reas_estimates *estimates, const reas_shift_error *errors) {
    reas_doubt_places imprecise = {0}, one_angle = {0};
    double ratio = 0;
    bool bounded = false;
    for (size_t i = 0; i < estimates->num_observables; i++) {
        if (!(estimates->calibration_error[i] > estimates->sampling_error[i]))
            continue;
        const bool from_remainder = errors[i].budget.bias > 2 * sqrt(errors[i].budget.variance);
        reas_doubt_add_place(from_remainder ? &one_angle : &imprecise, "observable %zu", i);
        if (!from_remainder)
            ratio = fmax(ratio, estimates->calibration_error[i] / estimates->sampling_error[i]);
        bounded |= errors[i].bounded;
    }
    const char *caveat =
        bounded ? ", by a bound, since the light cone could not be simulated cheaply" : "";
    const reas_status status = reas_doubt_voice(
        REAS_OK, &estimates->diagnostics, REAS_DIAGNOSTIC_CALIBRATION_DOMINATES, &imprecise,
        "raise the plan's `max_depth` by that factor, up to the decay length; past that, raise its "
        "`instances` by the square, or give it a `precision`",
        "the calibration's error is up to %.2g times that of the shots and instances%s", ratio,
        caveat);
    return reas_doubt_voice(
        status, &estimates->diagnostics, REAS_DIAGNOSTIC_CALIBRATION_DOMINATES, &one_angle,
        "calibrate each gate at a second angle too, and `update` the table with it",
        "most of the error bar is from a calibration at one angle, which leaves the square of an "
        "over-rotation%s",
        caveat);
}

static reas_status analyze(analysis *work, const reas_shift_error *shift_errors) {
    const size_t num_terms = work->readings.num_terms;
    reas_estimates *estimates = work->estimates;
    REAS_TRY(REAS_NEW(work->factors, num_terms));
    REAS_TRY(REAS_NEW(work->hidden_variances, num_terms));
    REAS_TRY(REAS_NEW(work->scales, num_terms));
    REAS_TRY(REAS_NEW(work->sums, estimates->num_observables));
    REAS_TRY(check_readout(work));
    REAS_TRY(note_lost_terms(work));
    if (estimates->num_instances > 1) {
        add_sampling_errors(work);
        REAS_TRY(reas_few_sets_doubt(sample_of(work), &estimates->diagnostics));
    } else {
        REAS_TRY(reas_few_instances_doubt(sample_of(work), &estimates->diagnostics));
    }
    add_terms(work, &work->readings.measured, 0, num_terms);
    add_identity_terms(work);
    for (size_t observable = 0; observable < estimates->num_observables; observable++)
        finish_observable(work, observable, shift_errors[observable].budget);
    return doubt_calibration(estimates, shift_errors);
}

reas_status reas_analyze(const reas_measurement *measurement, const reas_shift_error *shift_errors,
                         reas_estimates *estimates) {
    analysis work = {.estimates = estimates};
    reas_status status = reas_readings_take(measurement, &work.readings);
    if (status == REAS_OK)
        status = analyze(&work, shift_errors);
    reas_readings_release(&work.readings);
    free(work.factors);
    free(work.hidden_variances);
    free(work.scales);
    free(work.sums);
    return status;
}
