/* The doubts that a result's own rows raise. */
#include <stdio.h>

#include "reas/simulate.h"
#include "sim/result/result.h"

static reas_status doubt_cuts(const reas_result *result, reas_diagnostics *diagnostics) {
    reas_doubt_places truncated = {0};
    if (reas_result_discarded_weight(result) > REAS_NOTABLE_WEIGHT)
        reas_doubt_add_place(&truncated, "the matrix product state");
    return reas_doubt_voice(
        REAS_OK, diagnostics, REAS_DIAGNOSTIC_TRUNCATED, &truncated,
        "raise `bond_limit`, or lower `cutoff`",
        "`mps` discarded a weight of %.2g, and values may be off by that much or more",
        reas_result_discarded_weight(result));
}

static reas_status doubt_dropped_terms(const reas_result *result, reas_diagnostics *diagnostics) {
    reas_doubt_places truncated = {0};
    char name[48], worst[sizeof name] = "";
    double largest = 0;
    for (size_t i = 0; i <= result->num_observables; i++) {
        if (result->dropped_norms[i] <= REAS_NOTABLE_NORM)
            continue;
        if (i < result->num_observables)
            snprintf(name, sizeof name, "observable %zu", result->first_observable + i);
        else
            snprintf(name, sizeof name, "the reduced state");
        reas_doubt_add_place(&truncated, "%s", name);
        if (result->dropped_norms[i] > largest) {
            largest = result->dropped_norms[i];
            memcpy(worst, name, sizeof name);
        }
    }
    return reas_doubt_voice(
        REAS_OK, diagnostics, REAS_DIAGNOSTIC_TRUNCATED, &truncated,
        "lower `cutoff`, or raise `max_weight`; on a hard circuit, values that agree for a few "
        "cutoffs can all be wrong",
        "`pauli` dropped terms of %.2g times the size of %s, and a value may be off by a good part "
        "of that",
        largest, worst);
}

static reas_status list_doubts(const reas_result *result, reas_diagnostics *diagnostics) {
    REAS_TRY(result->method == REAS_METHOD_PAULI ? doubt_dropped_terms(result, diagnostics)
                                                 : doubt_cuts(result, diagnostics));
    REAS_TRY(reas_diagnostics_append(diagnostics, &result->input_doubts));
    if (result->exact || result->num_observables == 0)
        return REAS_OK;
    return reas_few_instances_doubt(reas_result_sample(result), diagnostics);
}

reas_status reas_result_diagnostics(const reas_result *result, reas_diagnostics **out) {
    REAS_REQUIRE(result);
    REAS_REQUIRE(out);
    reas_diagnostics diagnostics = {0};
    return reas_diagnostics_hand_out(list_doubts(result, &diagnostics), &diagnostics, out);
}
