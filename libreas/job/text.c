/* A job and its answer, for a person to read. */
#include <math.h>

#include "job/answer.h"
#include "job/forecast.h"

enum { ROWS_SHOWN = 24 };

static void write_doubts(const reas_diagnostics *doubts, reas_text *text) {
    for (size_t i = 0; i < doubts->list.count; i++) {
        const reas_diagnostic *doubt = &doubts->list.items[i];
        reas_text_format(text, "\nDoubt: %s: %s. Remedy: %s.", doubt->place, doubt->cause,
                         doubt->remedy);
    }
}

reas_status reas_job_text(const reas_job *job, char *buffer, uint64_t capacity, uint64_t *length) {
    REAS_REQUIRE(job);
    const reas_forecast *forecast = &job->forecast;
    reas_text text = {0};
    reas_text_format(&text, "A job. Observables: %zu; bases: %u; stages done: %zu.\n",
                     job->observables->count, reas_job_num_bases(job), job->stages.count);
    if (forecast->calibration.depth > 0)
        reas_text_format(&text, "  calibration, up to depth %u: %" PRIu64 " circuits of %u shots\n",
                         forecast->calibration.depth, forecast->calibration_circuits,
                         forecast->calibration.shots);
    reas_text_format(&text,
                     "  a pilot, then the main stage, %s: %" PRIu64 " circuits of %u shots\n",
                     reas_job_folds(job) ? "at two gains of the noise" : "with no extrapolation",
                     (uint64_t)forecast->num_groups * forecast->set_size, forecast->shots);
    reas_text_format(&text, "Price: about %" PRIu64 " shots, and never more than %" PRIu64,
                     reas_forecast_shots(forecast), forecast->limit);
    if (isfinite(forecast->seconds))
        reas_text_format(&text, "; about %.3g device seconds", forecast->seconds);
    reas_text_format(&text, ".\nExpected error: about %.2g, if noise shrinks a value by %.0f %%.\n",
                     forecast->error, 100 * (1 - exp(-forecast->decay)));
    reas_text_add(&text, forecast->doubts.list.count ? "Verdict: read the doubts before you pay."
                                                     : "Verdict: within reach.");
    write_doubts(&forecast->doubts, &text);
    return reas_text_hand_out(REAS_OK, &text, buffer, capacity, length);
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
    reas_text_add(&text, curves->num_gains > 1 ? "extrapolated from gains of 1"
                                               : "stochastic noise stays, and is not in the error");
    for (size_t g = 1; g < curves->num_gains; g++)
        reas_text_format(&text, ", %.2f", curves->gains[g]);
    reas_text_add(
        &text,
        ".\nobservable       value       error   at gain 1   error of: fit   readout  calibration");
    for (size_t i = 0; i < answer->num_observables && i < ROWS_SHOWN; i++) {
        const reas_answer_row *row = &answer->rows[i];
        reas_text_format(&text, "\n%10zu %11.5f ± %9.5f %11.5f %15.5f %9.5f %12.5f", i, row->mean,
                         row->error, curves->means[0][i] + row->offset, row->fit_error,
                         row->readout_error, row->calibration_error);
    }
    if (answer->num_observables > ROWS_SHOWN)
        reas_text_format(&text, "\nand %zu more", answer->num_observables - ROWS_SHOWN);
    write_doubts(&answer->doubts, &text);
    return reas_text_hand_out(REAS_OK, &text, buffer, capacity, length);
}
