/* The doubts that a result's own rows raise. */
#include "sim/result/result.h"

static reas_status list_doubts(const reas_result *result, reas_diagnostics *diagnostics) {
    reas_doubt_places truncated = {0};
    if (reas_result_discarded_weight(result) > REAS_NOTABLE_WEIGHT)
        reas_doubt_add_place(&truncated, "the matrix product state");
    REAS_TRY(reas_doubt_voice(
        REAS_OK, diagnostics, REAS_DIAGNOSTIC_TRUNCATED, &truncated,
        "raise `bond_limit`, or lower `cutoff`",
        "`mps` discarded a weight of %.2g, and values may be off by that much or more",
        reas_result_discarded_weight(result)));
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
