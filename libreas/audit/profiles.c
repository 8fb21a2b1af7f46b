#include "audit/profiles.h"

#include <math.h>

/* The chance that the channels of the current errors do anything: 1 - their process fidelity. */
static reas_status find_error_chance(reas_profiles *profiles, double *chance) {
    profiles->channels.list.count = profiles->channels.entries.count = 0;
    REAS_TRY(reas_errors_add_channels(&profiles->errors, &profiles->channels));
    for (size_t i = 0; i < profiles->channels.list.count; i++) {
        const reas_operator *op = &profiles->channels.list.items[i];
        const size_t size = (size_t)1 << op->width;
        const reas_complex *kraus = profiles->channels.entries.items + op->first;
        double fidelity = 0;
        for (unsigned k = 0; k < op->count; k++, kraus += size * size) {
            reas_complex trace = 0;
            for (size_t row = 0; row < size; row++)
                trace += kraus[row * size + row];
            fidelity += reas_squared(trace) / (double)(size * size);
        }
        *chance += op->qubits[0] < REAS_ENVIRONMENT ? fmax(0, 1 - fidelity) : 0;
    }
    return REAS_OK;
}

static reas_status add_variant(reas_profiles *profiles, const reas_op *op, unsigned choice,
                               reas_keys *seen, reas_profile *profile) {
    REAS_TRY(reas_errors_find(&profiles->errors, op));
    REAS_TRY(reas_errors_to_first_order(&profiles->errors));
    const reas_pauli_sum *after = &profiles->errors.after;
    for (size_t i = 0; i < after->terms.count; i++) {
        const reas_pauli_view string = reas_sum_string(after, i);
        uint32_t number = 0;
        REAS_TRY(reas_keys_add(seen, string.words, reas_view_bytes(string), &number));
        if (number == profile->terms.count) {
            REAS_TRY(reas_sum_add(&profile->strings, 0, string));
            REAS_TRY(REAS_PUSH(profile->terms, (reas_step_term){0}));
        }
        profile->terms.items[number].weights[choice] += after->terms.items[i].weight;
    }
    return find_error_chance(profiles, &profile->stochastic[choice]);
}

reas_status reas_profiles_find(reas_profiles *profiles, const reas_op *variants, unsigned count,
                               const reas_profile **found) {
    uint32_t number = 0;
    REAS_TRY(reas_keys_add(&profiles->known, variants, count * sizeof *variants, &number));
    const bool fresh = number == profiles->list.count;
    if (fresh)
        REAS_TRY(REAS_PUSH(profiles->list, (reas_profile){0}));
    reas_profile *profile = &profiles->list.items[number];
    reas_keys seen = {0};
    reas_status status = REAS_OK;
    for (unsigned choice = 0; fresh && status == REAS_OK && choice < count; choice++)
        if (variants[choice].gate != REAS_GATE_NONE)
            status = add_variant(profiles, &variants[choice], choice, &seen, profile);
    reas_keys_release(&seen);
    for (size_t i = 0; fresh && i < profile->terms.count; i++)
        profile->terms.items[i].string = reas_sum_string(&profile->strings, i);
    *found = profile;
    return status;
}

void reas_profiles_release(reas_profiles *profiles) {
    for (size_t i = 0; i < profiles->list.count; i++) {
        reas_sum_release(&profiles->list.items[i].strings);
        free(profiles->list.items[i].terms.items);
    }
    free(profiles->list.items);
    reas_errors_release(&profiles->errors);
    reas_operators_release(&profiles->channels);
    reas_keys_release(&profiles->known);
}
