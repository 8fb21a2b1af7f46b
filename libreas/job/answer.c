#include "job/answer.h"

#include <math.h>

#include "estimate/shift_error.h"
#include "job/doubts.h"
#include "job/parts.h"
#include "job/shares.h"

/* For each unit of gain. */
#define FAST_DECAY 1.0

/* A mirror undoes a shift, so folding does not amplify it: it moves the ideal value. */
static reas_status add_calibration(const reas_job *job, reas_answer *answer) {
    reas_experiment *plain = NULL;
    reas_shift_error *errors;
    REAS_TRY(REAS_NEW(errors, answer->num_observables));
    reas_status status = reas_job_experiment(job, &plain);
    if (status == REAS_OK)
        status = reas_experiment_doubts(plain, &answer->doubts);
    if (status == REAS_OK)
        status = reas_shift_errors(plain->circuit, plain->twirls.items[0], job->observables, false,
                                   errors);
    for (size_t i = 0; status == REAS_OK && i < answer->num_observables; i++)
        answer->rows[i].calibration_error = reas_budget_bar(errors[i].budget);
    reas_experiment_free(plain);
    free(errors);
    return status;
}

/* With no signal at the second gain, it may be 0, or may decay far faster than the others. */
static bool may_be_wiped_out(const reas_job *job, const reas_curves *curves, size_t observable,
                             double truth) {
    return curves->ranges[observable] > 0 && !reas_curves_show_signal(curves, 1, observable) &&
           truth * reas_observable_decay(job, observable) > FAST_DECAY;
}

static reas_status voice_doubts(const reas_job *job, reas_answer *answer) {
    const reas_curves *curves = &answer->curves;
    reas_doubt_places lost = {0}, signal = {0}, vague = {0}, imprecise = {0};
    const double decay = reas_curves_decay(curves, answer->num_observables);
    const double truth = reas_truth_of_forecast(job, curves, decay);
    for (size_t i = 0; i < answer->num_observables; i++) {
        if (curves->lost_weights[i] > 0)
            reas_doubt_add_place(&lost, "observable %zu", i);
        if ((curves->num_gains > 1 &&
             answer->rows[i].fit_error > REAS_HOPELESS_ERROR * curves->ranges[i]) ||
            (reas_job_extrapolates(job) && may_be_wiped_out(job, curves, i, truth)))
            reas_doubt_add_place(&vague, "observable %zu", i);
        if (job->precision > 0 && answer->rows[i].error > 1.5 * job->precision)
            reas_doubt_add_place(&imprecise, "observable %zu (%.2g)", i, answer->rows[i].error);
    }
    if (reas_job_extrapolates(job) && isnan(decay) && reas_job_decay(job) >= REAS_SHALLOW_DECAY)
        reas_doubt_add_place(&signal, "all observables");
    reas_status status = reas_doubt_voice(
        REAS_OK, &answer->doubts, REAS_DIAGNOSTIC_LOST_TERM, &lost,
        "move it to qubits with a better readout; check too that the counts are in order",
        "the readout calibration of a term cannot be told from 0. The term is left out, and counts "
        "in full in the error bar");
    status = reas_doubt_voice(status, &answer->doubts, REAS_DIAGNOSTIC_TOO_DEEP, &signal,
                              "add an observable that is known to be large, or shorten the circuit",
                              "none shows a signal, so a value of 0 cannot be told from one that "
                              "noise has wiped out");
    status = reas_doubt_voice(status, &answer->doubts, REAS_DIAGNOSTIC_TOO_DEEP, &vague,
                              "shorten the circuit, move it to better qubits, or raise the budget",
                              "so little signal is left that its value says little");
    return reas_doubt_voice(status, &answer->doubts, REAS_DIAGNOSTIC_PRECISION_MISSED, &imprecise,
                            "look at the error's parts; more shots lower only some of them",
                            "the error bar is above the precision of %g", job->precision);
}

static reas_status fill(const reas_job *job, reas_answer *answer) {
    const reas_curves *curves = &answer->curves;
    REAS_TRY(reas_curves_make(job, &answer->curves));
    if (curves->num_gains < (reas_job_extrapolates(job) ? 2U : 1U))
        return REAS_INVALID("the job has too few counts for an answer: it needs two groups of the "
                            "readout's reference, and of each basis at each gain");
    REAS_TRY(REAS_NEW(answer->rows, answer->num_observables));
    for (size_t i = 0; i < answer->num_observables; i++)
        answer->rows[i] = (reas_answer_row){.mean = curves->means[0][i],
                                            .fit_error = curves->errors[0][i],
                                            .readout_error = curves->readout_errors[i]};
    REAS_TRY(reas_remove_noise(job, curves, answer->rows));
    REAS_TRY(reas_job_doubts(job, &answer->doubts));
    REAS_TRY(add_calibration(job, answer));
    const reas_pauli_sum *sum = &job->observables->sum;
    for (size_t term = 0; term < sum->terms.count; term++)
        if (reas_sum_string(sum, term).count == 0)
            answer->rows[job->observables->observable_of.items[term]].offset +=
                reas_sum_weight(sum, term);
    for (size_t i = 0; i < answer->num_observables; i++) {
        reas_answer_row *row = &answer->rows[i];
        row->mean += row->offset;
        row->readout_error += curves->lost_weights[i];
        row->error = hypot(hypot(row->fit_error, row->readout_error), row->calibration_error);
    }
    return voice_doubts(job, answer);
}

reas_status reas_job_answer(const reas_job *job, reas_answer **out) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(out);
    reas_answer *answer;
    REAS_TRY(REAS_NEW(answer, 1));
    answer->num_observables = job->observables->count;
    answer->method = job->chosen;
    answer->shots = reas_job_count_shots(job);
    answer->num_shifts = reas_calibration_num_entries(reas_job_table(job));
    const reas_status status = fill(job, answer);
    return REAS_HAND_OUT(status, answer, out, reas_answer_free);
}

void reas_answer_free(reas_answer *answer) {
    if (!answer)
        return;
    free(answer->rows);
    reas_curves_release(&answer->curves);
    reas_diagnostics_release(&answer->doubts);
    free(answer);
}

uint64_t reas_answer_num_observables(const reas_answer *answer) {
    return answer ? answer->num_observables : 0;
}

uint32_t reas_answer_num_gains(const reas_answer *answer) {
    return answer ? (uint32_t)answer->curves.num_gains : 0;
}

reas_status reas_answer_mean(const reas_answer *answer, double *mean, double *error,
                             uint64_t capacity) {
    REAS_REQUIRE(answer);
    REAS_TRY(reas_check_capacity(mean, capacity, answer->num_observables, 1));
    REAS_TRY(reas_check_capacity(error, capacity, answer->num_observables, 1));
    for (size_t i = 0; i < answer->num_observables; i++) {
        mean[i] = answer->rows[i].mean;
        error[i] = answer->rows[i].error;
    }
    return REAS_OK;
}

reas_status reas_answer_error_sources(const reas_answer *answer, double *fit, double *readout,
                                      double *calibration, uint64_t capacity) {
    REAS_REQUIRE(answer);
    REAS_TRY(reas_check_capacity(fit, capacity, answer->num_observables, 1));
    REAS_TRY(reas_check_capacity(readout, capacity, answer->num_observables, 1));
    REAS_TRY(reas_check_capacity(calibration, capacity, answer->num_observables, 1));
    for (size_t i = 0; i < answer->num_observables; i++) {
        fit[i] = answer->rows[i].fit_error;
        readout[i] = answer->rows[i].readout_error;
        calibration[i] = answer->rows[i].calibration_error;
    }
    return REAS_OK;
}

reas_status reas_answer_point(const reas_answer *answer, uint32_t index, double *gain, double *mean,
                              double *error, uint64_t capacity) {
    REAS_REQUIRE(answer);
    REAS_REQUIRE(gain);
    REAS_TRY(reas_check_index("gain", index, answer->curves.num_gains));
    REAS_TRY(reas_check_capacity(mean, capacity, answer->num_observables, 1));
    REAS_TRY(reas_check_capacity(error, capacity, answer->num_observables, 1));
    *gain = answer->curves.gains[index];
    for (size_t i = 0; i < answer->num_observables; i++) {
        mean[i] = answer->curves.means[index][i] + answer->rows[i].offset;
        error[i] = answer->curves.errors[index][i];
    }
    return REAS_OK;
}

reas_status reas_answer_diagnostics(const reas_answer *answer, reas_diagnostics **out) {
    REAS_REQUIRE(answer);
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    return reas_diagnostics_hand_out(reas_diagnostics_append(&found, &answer->doubts), &found, out);
}
