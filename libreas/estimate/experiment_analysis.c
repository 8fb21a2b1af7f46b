#include "estimate/experiment_analysis.h"

#include "estimate/analysis.h"
#include "estimate/observable_doubts.h"
#include "twirl/doubts.h"

reas_status reas_experiment_doubts(const reas_experiment *experiment,
                                   reas_diagnostics *diagnostics) {
    /* The bases differ only in Cliffords, so one twirl speaks for all. */
    if (experiment->twirls.count > 0)
        REAS_TRY(reas_twirl_doubts(experiment->twirls.items[0], diagnostics));
    const reas_sequence sequence = reas_circuit_sequence(experiment->circuit);
    return reas_observable_doubts(&sequence, experiment->observables, false, diagnostics);
}

reas_status reas_experiment_diagnostics(const reas_experiment *experiment, reas_diagnostics **out) {
    REAS_REQUIRE(experiment);
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    return reas_diagnostics_hand_out(reas_experiment_doubts(experiment, &found), &found, out);
}

static reas_status fill(const reas_experiment *experiment, const reas_counts *counts,
                        reas_shift_error *shift_errors, reas_estimates *estimates) {
    const reas_measurement measurement = {
        .observables = experiment->observables,
        .bases = &experiment->bases,
        .twirls = (const reas_twirl *const *)experiment->twirls.items,
        .has_reference = experiment->twirls.count > experiment->bases.ends.count,
        .instances = experiment->instances,
        .counts = counts};
    REAS_TRY(reas_experiment_doubts(experiment, &estimates->diagnostics));
    if (experiment->twirls.count > 0)
        REAS_TRY(reas_shift_errors(experiment->circuit, experiment->twirls.items[0],
                                   experiment->observables, false, shift_errors));
    return reas_analyze(&measurement, shift_errors, estimates);
}

reas_status reas_experiment_analyze(const reas_experiment *experiment, const reas_counts *counts,
                                    reas_estimates **out) {
    REAS_REQUIRE(experiment);
    REAS_REQUIRE(counts);
    REAS_REQUIRE(out);
    REAS_TRY(reas_counts_check_shape(counts, "experiment", experiment->num_clbits,
                                     reas_experiment_num_circuits(experiment)));
    const size_t width = experiment->observables->count;
    reas_shift_error *shift_errors;
    REAS_TRY(REAS_NEW(shift_errors, width));
    reas_estimates *estimates = NULL;
    reas_status status = reas_estimates_new(experiment->instances, width, &estimates);
    if (status == REAS_OK)
        status = fill(experiment, counts, shift_errors, estimates);
    free(shift_errors);
    return REAS_HAND_OUT(status, estimates, out, reas_estimates_free);
}

reas_status reas_experiment_estimate(const reas_experiment *experiment, const reas_counts *counts,
                                     double *mean, double *error, uint64_t capacity) {
    reas_estimates *estimates = NULL;
    REAS_TRY(reas_experiment_analyze(experiment, counts, &estimates));
    const reas_status status = reas_estimates_mean(estimates, mean, error, capacity);
    reas_estimates_free(estimates);
    return status;
}

reas_status reas_experiment_values(const reas_experiment *experiment, const reas_counts *counts,
                                   double *values, uint64_t capacity) {
    reas_estimates *estimates = NULL;
    REAS_TRY(reas_experiment_analyze(experiment, counts, &estimates));
    const reas_status status = reas_estimates_values(estimates, values, capacity);
    reas_estimates_free(estimates);
    return status;
}
