/* What is in doubt about a learned model. */
#include "learn/model.h"

/* The model is first order in the rates, so enough shots always show some misfit. It is voiced only
 * if it is both sure and large. */
#define SURE_MISFIT 2.0
#define LARGE_UNEXPLAINED 0.1
#define SURE_OUTLIER 7.0
enum { GATES_NAMED = 2 };

void reas_layer_describe(reas_gate_layer gates, reas_text *text) {
    for (size_t i = 0; i < gates.count && i < GATES_NAMED; i++)
        reas_text_format(text, "%s%s on %u, %u", i ? "; " : "",
                         reas_gates[gates.gates[i].gate].name, gates.gates[i].qubits[0],
                         gates.gates[i].qubits[1]);
    if (gates.count > GATES_NAMED)
        reas_text_format(text, "; and %zu more", gates.count - GATES_NAMED);
}

static reas_text *name_layer(reas_doubt_places *places, const reas_layer_noise *noise,
                             size_t number) {
    reas_text *text = reas_doubt_next_place(places);
    if (!text)
        return NULL;
    reas_text_format(text, "layer %zu (", number);
    reas_layer_describe(reas_noisy_gates(&noise->layers.items[number]), text);
    reas_text_add(text, ")");
    return text;
}

reas_status reas_layer_noise_doubts(const reas_layer_noise *noise, reas_diagnostics *doubts) {
    reas_doubt_places lost = {0}, misfits = {0};
    for (size_t i = 0; i < noise->layers.count; i++) {
        const reas_fit_quality *quality = &noise->layers.items[i].quality;
        const reas_local_name worst = reas_local_pauli_name(quality->worst);
        const bool has_outlier = quality->outlier > SURE_OUTLIER && quality->num_lost == 0;
        reas_text *text = quality->num_lost > 0 ? name_layer(&lost, noise, i) : NULL;
        if (text)
            reas_text_format(text, " at %s, of %u in all", worst.text, quality->num_lost);
        if (!has_outlier &&
            !(quality->misfit > SURE_MISFIT && quality->unexplained > LARGE_UNEXPLAINED))
            continue;
        text = name_layer(&misfits, noise, i);
        if (text)
            reas_text_format(text, " with a misfit of %.1f and %.0f %% of its decay unexplained",
                             quality->misfit, 100 * quality->unexplained);
        if (text && has_outlier)
            reas_text_format(text, ", and %s off by %.0f errors", worst.text, quality->outlier);
    }
    const reas_status status =
        reas_doubt_voice(REAS_OK, doubts, REAS_DIAGNOSTIC_LOST_DECAY, &lost,
                         "avoid those qubits, or learn with more shots or less depth; check too "
                         "that the counts are in order",
                         "no signal is left to fit, so the rates there may be far too low");
    return reas_doubt_voice(
        status, doubts, REAS_DIAGNOSTIC_MODEL_MISFIT, &misfits,
        "name any missing link in `coupling`, or use the method `fold`, which needs no model",
        "sparse Pauli noise does not fit the data; crosstalk, leakage or drift can do that");
}

reas_status reas_layer_noise_diagnostics(const reas_layer_noise *noise, reas_diagnostics **out) {
    REAS_REQUIRE(noise);
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    return reas_diagnostics_hand_out(reas_layer_noise_doubts(noise, &found), &found, out);
}
