#include "job/doubts.h"

#include "job/forecast.h"
#include "job/outlook.h"
#include "learn/model.h"

static reas_status doubt_forecast(const reas_job *job, reas_diagnostics *doubts) {
    const reas_forecast *forecast = &job->forecast;
    reas_doubt_places deep = {0}, imprecise = {0};
    /* Where the signal is weak, the fit's model adds as much again. */
    if (job->chosen != REAS_JOB_CANCEL && reas_expect_decay(job, job->chosen) >= 1 &&
        2 * forecast->error > REAS_HOPELESS_ERROR * job->outlook.range)
        reas_doubt_add_place(&deep, "the circuit");
    if (job->precision > 0 && forecast->error > 1.5 * job->precision)
        reas_doubt_add_place(&imprecise, "the forecast");
    const reas_status status =
        reas_doubt_voice(REAS_OK, doubts, REAS_DIAGNOSTIC_TOO_DEEP, &deep,
                         "shorten it, move it to better qubits, or raise the budget",
                         "by its gates' errors, noise may leave too little signal to extrapolate");
    return reas_doubt_voice(status, doubts, REAS_DIAGNOSTIC_PRECISION_MISSED, &imprecise,
                            "shorten the circuit, or raise the budget if that is what limits it",
                            "it expects an error of %.2g, above the precision of %g",
                            forecast->error, job->precision);
}

static reas_status doubt_observables(const reas_job *job, reas_diagnostics *doubts) {
    reas_doubt_places costly = {0}, fenced = {0};
    for (size_t i = 0; i < job->observables->count; i++) {
        const reas_observable_outlook *own = &job->outlook.each[i];
        if (job->chosen == REAS_JOB_CANCEL && reas_is_too_costly(job, i))
            reas_doubt_add_place(&costly, "observable %zu (γ = %.3g)", i, own->gamma);
        if (own->has_fence && job->chosen != REAS_JOB_SUPPRESS)
            reas_doubt_add_place(&fenced, "observable %zu", i);
    }
    const reas_status status = reas_doubt_voice(
        REAS_OK, doubts, REAS_DIAGNOSTIC_COSTLY_CANCELLING, &costly,
        "use the method `inject` or `fold`, shorten the circuit, or raise the budget",
        "by %s, cancelling costs γ² in shots, and the budget cannot pay for that",
        job->layer_noise ? "the model of the noise" : "the gates' errors");
    return reas_doubt_voice(
        status, doubts, REAS_DIAGNOSTIC_UNMITIGATED_NOISE, &fenced,
        "where you can, replace feed-forward by controlled gates, and measure at the end",
        "it depends on a measurement, reset or conditioned gate in mid-circuit, whose noise stays. "
        "That is in the error bar only as far as a target has its figures");
}

static reas_status doubt_counts(const reas_job *job, reas_diagnostics *doubts) {
    reas_doubt_places missing = {0}, excess = {0};
    for (size_t i = 0; i < job->stages.count; i++) {
        const reas_stage *stage = &job->stages.items[i];
        uint64_t empty = 0;
        for (uint64_t k = 0; k < stage->counts->num_circuits; k++)
            empty += stage->counts->circuits[k].total == 0;
        if (empty > 0)
            reas_doubt_add_place(&missing, "stage %zu (%" PRIu64 " of %" PRIu64 ")", i, empty,
                                 stage->counts->num_circuits);
        const uint64_t asked = stage->counts->num_circuits * stage->shots;
        if (reas_stage_count_shots(stage) > asked + asked / 10)
            reas_doubt_add_place(&excess, "stage %zu (%" PRIu64 " for %" PRIu64 ")", i,
                                 reas_stage_count_shots(stage), asked);
    }
    const reas_status status = reas_doubt_voice(
        REAS_OK, doubts, REAS_DIAGNOSTIC_UNASKED_SHOTS, &missing,
        "none is needed if the wider error bar will do", "circuits have no counts");
    return reas_doubt_voice(
        status, doubts, REAS_DIAGNOSTIC_UNASKED_SHOTS, &excess,
        "run each circuit for the shots that the request names",
        "the device took more shots than it was asked for, so the job may pass its budget");
}

reas_status reas_job_doubts(const reas_job *job, reas_diagnostics *doubts) {
    REAS_TRY(reas_diagnostics_append(doubts, &job->forecast.doubts));
    REAS_TRY(doubt_forecast(job, doubts));
    REAS_TRY(doubt_observables(job, doubts));
    if (job->layer_noise && reas_is_layered(job->chosen))
        REAS_TRY(reas_layer_noise_doubts(job->layer_noise, doubts));
    return doubt_counts(job, doubts);
}
