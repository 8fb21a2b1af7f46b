#include "base/diagnostics.h"

#include <stdarg.h>

#include "base/number.h"

enum { PLACES_NAMED = 4 };

const char *reas_diagnostic_name(uint32_t code) {
    static const char *const names[] = {
        [REAS_DIAGNOSTIC_UNCORRECTED_ROTATION] = "uncorrected_rotation",
        [REAS_DIAGNOSTIC_UNUSABLE_SHIFT] = "unusable_shift",
        [REAS_DIAGNOSTIC_DOUBTFUL_SHIFT] = "doubtful_shift",
        [REAS_DIAGNOSTIC_LARGE_SHIFT] = "large_shift",
        [REAS_DIAGNOSTIC_CALIBRATION_DOMINATES] = "calibration_dominates",
        [REAS_DIAGNOSTIC_FEW_INSTANCES] = "few_instances",
        [REAS_DIAGNOSTIC_LOST_TERM] = "lost_term",
        [REAS_DIAGNOSTIC_FOREIGN_COUNTS] = "foreign_counts",
        [REAS_DIAGNOSTIC_SHARED_SHOT_NOISE] = "shared_shot_noise",
        [REAS_DIAGNOSTIC_UNFLIPPED_READOUT] = "unflipped_readout",
        [REAS_DIAGNOSTIC_UNTOUCHED_QUBIT] = "untouched_qubit",
        [REAS_DIAGNOSTIC_EARLY_MEASUREMENT] = "early_measurement",
        [REAS_DIAGNOSTIC_DROPPED_PHASES] = "dropped_phases",
        [REAS_DIAGNOSTIC_TRUNCATED] = "truncated",
        [REAS_DIAGNOSTIC_NO_NOISE_APPLIES] = "no_noise_applies",
        [REAS_DIAGNOSTIC_UNDONE_ECHO] = "undone_echo",
        [REAS_DIAGNOSTIC_COSTLY_TWIRL] = "costly_twirl",
        [REAS_DIAGNOSTIC_BROKEN_QUBIT] = "broken_qubit",
        [REAS_DIAGNOSTIC_MISSING_FIGURE] = "missing_figure",
        [REAS_DIAGNOSTIC_TOO_DEEP] = "too_deep",
        [REAS_DIAGNOSTIC_PRECISION_MISSED] = "precision_missed",
        [REAS_DIAGNOSTIC_MODEL_MISFIT] = "model_misfit",
        [REAS_DIAGNOSTIC_LOST_DECAY] = "lost_decay",
        [REAS_DIAGNOSTIC_COSTLY_CANCELLING] = "costly_cancelling",
        [REAS_DIAGNOSTIC_UNMITIGATED_NOISE] = "unmitigated_noise",
        [REAS_DIAGNOSTIC_UNASKED_SHOTS] = "unasked_shots",
    };
    return code < REAS_COUNT(names) ? names[code] : NULL;
}

static void release_one(reas_diagnostic *diagnostic) {
    free(diagnostic->place);
    free(diagnostic->cause);
    free(diagnostic->remedy);
}

reas_status reas_diagnose(reas_diagnostics *diagnostics, uint32_t code, const char *place,
                          const char *cause, const char *remedy) {
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        const reas_diagnostic *known = &diagnostics->list.items[i];
        if (known->code == code && strcmp(known->place, place) == 0 &&
            strcmp(known->cause, cause) == 0)
            return REAS_OK;
    }
    reas_diagnostic added = {code, strdup(place), strdup(cause), strdup(remedy)};
    const reas_status status = added.place && added.cause && added.remedy
                                   ? REAS_PUSH(diagnostics->list, added)
                                   : REAS_OUT_OF_MEMORY();
    if (status != REAS_OK)
        release_one(&added);
    return status;
}

reas_status reas_diagnostics_append(reas_diagnostics *diagnostics, const reas_diagnostics *more) {
    for (size_t i = 0; i < more->list.count; i++) {
        const reas_diagnostic *next = &more->list.items[i];
        REAS_TRY(reas_diagnose(diagnostics, next->code, next->place, next->cause, next->remedy));
    }
    return REAS_OK;
}

void reas_diagnostics_release(reas_diagnostics *diagnostics) {
    for (size_t i = 0; i < diagnostics->list.count; i++)
        release_one(&diagnostics->list.items[i]);
    free(diagnostics->list.items);
    *diagnostics = (reas_diagnostics){0};
}

reas_status reas_diagnostics_hand_out(reas_status status, reas_diagnostics *diagnostics,
                                      reas_diagnostics **out) {
    reas_diagnostics *handle = NULL;
    if (status == REAS_OK)
        status = REAS_NEW(handle, 1);
    if (status != REAS_OK) {
        reas_diagnostics_release(diagnostics);
        return status;
    }
    *handle = *diagnostics;
    *diagnostics = (reas_diagnostics){0};
    *out = handle;
    return REAS_OK;
}

void reas_diagnostics_free(reas_diagnostics *diagnostics) {
    if (diagnostics)
        reas_diagnostics_release(diagnostics);
    free(diagnostics);
}

uint64_t reas_diagnostics_count(const reas_diagnostics *diagnostics) {
    return diagnostics ? diagnostics->list.count : 0;
}

static reas_diagnostic item_or_nothing(const reas_diagnostics *diagnostics, uint64_t index) {
    return diagnostics && index < diagnostics->list.count ? diagnostics->list.items[index]
                                                          : (reas_diagnostic){0};
}

uint32_t reas_diagnostics_code(const reas_diagnostics *diagnostics, uint64_t index) {
    return item_or_nothing(diagnostics, index).code;
}

const char *reas_diagnostics_place(const reas_diagnostics *diagnostics, uint64_t index) {
    return item_or_nothing(diagnostics, index).place;
}

const char *reas_diagnostics_cause(const reas_diagnostics *diagnostics, uint64_t index) {
    return item_or_nothing(diagnostics, index).cause;
}

const char *reas_diagnostics_remedy(const reas_diagnostics *diagnostics, uint64_t index) {
    return item_or_nothing(diagnostics, index).remedy;
}

static size_t most_named(const reas_doubt_places *places) {
    return places->most ? places->most : PLACES_NAMED;
}

reas_text *reas_doubt_next_place(reas_doubt_places *places) {
    if (++places->count > most_named(places))
        return NULL;
    reas_text_add(&places->text, places->count > 1 ? "; " : "");
    return &places->text;
}

void reas_doubt_add_place(reas_doubt_places *places, const char *format, ...) {
    reas_text *text = reas_doubt_next_place(places);
    if (!text)
        return;
    char name[REAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    reas_vformat(name, sizeof name, format, arguments);
    va_end(arguments);
    reas_text_add(text, name);
}

reas_status reas_doubt_voice(reas_status status, reas_diagnostics *diagnostics, uint32_t code,
                             reas_doubt_places *places, const char *remedy, const char *cause,
                             ...) {
    if (places->count > most_named(places))
        reas_text_format(&places->text, "; and %zu more", places->count - most_named(places));
    if (status == REAS_OK)
        status = places->text.status;
    if (status == REAS_OK && places->count > 0) {
        char text[REAS_MESSAGE_SIZE];
        va_list arguments;
        va_start(arguments, cause);
        reas_vformat(text, sizeof text, cause, arguments);
        va_end(arguments);
        status = reas_diagnose(diagnostics, code, places->text.items, text, remedy);
    }
    reas_text_release(&places->text);
    *places = (reas_doubt_places){0};
    return status;
}
