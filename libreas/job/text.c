/* A job and its answer, for a person to read. */
#include <math.h>

#include "job/answer.h"
#include "job/doubts.h"
#include "job/forecast.h"
#include "job/outlook.h"

enum { ROWS_SHOWN = 24 };

static void write_doubts(const reas_diagnostics *doubts, reas_text *text) {
    for (size_t i = 0; i < doubts->list.count; i++) {
        const reas_diagnostic *doubt = &doubts->list.items[i];
        reas_text_format(text, "\nDoubt: %s: %s. Remedy: %s.", doubt->place, doubt->cause,
                         doubt->remedy);
    }
}

static void write_method(const reas_job *job, reas_text *text) {
    const reas_outlook *outlook = &job->outlook;
    reas_text_format(text, "Method: %s", reas_job_method_name(job->chosen));
    if (outlook->obstacle[0]) {
        reas_text_format(text, ", since %s", outlook->obstacle);
    } else if (outlook->errors[job->chosen] > 0) {
        reas_text_format(text, ", which should %s. Expected errors",
                         job->precision > 0 ? "come to the precision soonest, or nearest"
                                            : "leave the least error");
        const char *separator = ": ";
        for (reas_job_method method = REAS_JOB_FOLD; method <= REAS_JOB_CANCEL; method++)
            if (outlook->errors[method] > 0) {
                reas_text_format(text, "%s%s %.2g", separator, reas_job_method_name(method),
                                 outlook->errors[method]);
                separator = ", ";
            }
    }
    if (outlook->term_rates)
        reas_text_format(text, "; γ is up to %.3g, by %s", outlook->gamma,
                         job->layer_noise ? "the model of the noise" : "the gates' errors");
    reas_text_add(text, ".\n");
}

static void write_stages(const reas_job *job, reas_text *text) {
    const reas_forecast *forecast = &job->forecast;
    if (forecast->calibration.depth > 0)
        reas_text_format(text, "  calibration, up to depth %u: %" PRIu64 " circuits of %u shots\n",
                         forecast->calibration.depth, forecast->calibration_circuits,
                         forecast->calibration.shots);
    if (forecast->learning.depth > 0)
        reas_text_format(text,
                         "  learning %u layers, up to depth %u: %" PRIu64 " circuits of %u shots\n",
                         reas_num_layers(&job->cycles), forecast->learning.depth,
                         forecast->learning_circuits, forecast->learning.shots);
    const char *way = reas_job_extrapolates(job)       ? "at two gains of the noise"
                      : job->chosen == REAS_JOB_CANCEL ? "with the noise cancelled"
                                                       : "with no extrapolation";
    const uint64_t size = reas_forecast_group_size(forecast);
    reas_text_format(text, "  a pilot, %s: %" PRIu64 " circuits of %u shots\n", way,
                     forecast->pilot_groups * size, forecast->pilot_shots);
    reas_text_format(text, "  the main stage: about %" PRIu64 " circuits of %u shots\n",
                     forecast->num_groups * size, forecast->shots);
}

reas_status reas_job_text(const reas_job *job, char *buffer, uint64_t capacity, uint64_t *length) {
    REAS_REQUIRE(job);
    const reas_forecast *forecast = &job->forecast;
    reas_text text = {0};
    reas_text_format(&text, "A job. Observables: %zu; bases: %u; stages done: %zu.\n",
                     job->observables->count, reas_job_num_bases(job), job->stages.count);
    write_method(job, &text);
    write_stages(job, &text);
    reas_text_format(&text, "Price: about %" PRIu64 " shots, and never more than %" PRIu64,
                     reas_forecast_shots(forecast), forecast->limit);
    if (isfinite(forecast->seconds))
        reas_text_format(&text, "; about %.3g device seconds", forecast->seconds);
    reas_text_format(&text,
                     ".\nExpected error: about %.2g, if noise shrinks a value by %.0f %%%s.\n",
                     forecast->error, -100 * expm1(-reas_expect_decay(job, job->chosen)),
                     job->outlook.rehearsed.is_known ? ", as in a rehearsal" : "");
    reas_diagnostics doubts = {0};
    const reas_status status = reas_job_doubts(job, &doubts);
    reas_text_add(&text, doubts.list.count ? "Verdict: read the doubts before you pay."
                                           : "Verdict: within reach.");
    write_doubts(&doubts, &text);
    reas_diagnostics_release(&doubts);
    return reas_text_hand_out(status, &text, buffer, capacity, length);
}

static void write_treatment(const reas_answer *answer, reas_text *text) {
    const reas_curves *curves = &answer->curves;
    if (answer->method == REAS_JOB_CANCEL) {
        reas_text_add(text, "learned noise is cancelled");
    } else if (curves->num_gains == 1) {
        reas_text_add(text, "stochastic noise stays, and is not in the error");
    } else {
        reas_text_format(text, "%s, and extrapolated from gains of 1",
                         answer->method == REAS_JOB_INJECT ? "learned noise is injected"
                                                           : "folded");
        for (size_t g = 1; g < curves->num_gains; g++)
            reas_text_format(text, ", %.2f", curves->gains[g]);
    }
}

reas_status reas_answer_text(const reas_answer *answer, char *buffer, uint64_t capacity,
                             uint64_t *length) {
    REAS_REQUIRE(answer);
    const reas_curves *curves = &answer->curves;
    reas_text text = {0};
    reas_text_format(&text,
                     "%" PRIu64 " shots: twirled, with %" PRIu64
                     " calibrated shifts and the readout divided out;\n",
                     answer->shots, answer->num_shifts);
    write_treatment(answer, &text);
    const size_t noisy = answer->method == REAS_JOB_CANCEL && curves->num_gains > 1;
    reas_text_format(
        &text,
        ".\nobservable       value       error   at gain %.0f   error of: fit   readout"
        "  calibration",
        curves->gains[noisy]);
    for (size_t i = 0; i < answer->num_observables && i < ROWS_SHOWN; i++) {
        const reas_answer_row *row = &answer->rows[i];
        reas_text_format(&text, "\n%10zu %11.5g ± %9.2g %11.5g %15.2g %9.2g %12.2g", i, row->mean,
                         row->error, curves->means[noisy][i] + row->offset, row->fit_error,
                         row->readout_error, row->calibration_error);
    }
    if (answer->num_observables > ROWS_SHOWN)
        reas_text_format(&text, "\nand %zu more", answer->num_observables - ROWS_SHOWN);
    write_doubts(&answer->doubts, &text);
    return reas_text_hand_out(REAS_OK, &text, buffer, capacity, length);
}
