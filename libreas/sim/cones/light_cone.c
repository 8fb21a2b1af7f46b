#include "sim/cones/light_cone.h"

/* Of a wider operator only its being diagonal is used: its transfer matrix would cost too much. */
enum { MAX_TRACED_WIDTH = 3 };
enum { DIAGONAL_LETTERS = 1 << REAS_I | 1 << REAS_Z };

reas_status reas_cone_start(reas_cone *cone, const reas_noisy_program *noisy) {
    *cone = (reas_cone){0};
    REAS_TRY(REAS_NEW(cone->actions, reas_set_words(noisy->actions.count)));
    return REAS_NEW(cone->qubits, reas_set_words(noisy->places.count));
}

void reas_cone_release(reas_cone *cone) {
    free(cone->actions);
    free(cone->qubits);
}

reas_status reas_cone_finder_start(reas_cone_finder *finder, const reas_noisy_program *noisy) {
    finder->noisy = noisy;
    REAS_TRY(REAS_NEW(finder->transfers, noisy->operators.list.count));
    REAS_TRY(REAS_NEW(finder->letters, noisy->places.count));
    memset(finder->letters, REAS_ONLY_IDENTITY, noisy->places.count);
    return REAS_OK;
}

void reas_cone_finder_release(reas_cone_finder *finder) {
    for (size_t i = 0; finder->transfers && i < finder->noisy->operators.list.count; i++)
        reas_transfer_release(&finder->transfers[i]);
    free(finder->transfers);
    free(finder->letters);
}

void reas_cone_finder_observe(reas_cone_finder *finder, uint32_t place, unsigned letter) {
    const uint32_t qubit = reas_noisy_qubit(finder->noisy, place);
    if (qubit != REAS_NOTHING)
        finder->letters[qubit] |= 1U << letter;
}

/* The letters on an action's qubits, after it and before it. */
typedef struct passage {
    reas_letter_set after[REAS_MAX_WIDTH], before[REAS_MAX_WIDTH];
    bool changes;
} passage;

static void pass_wide(const reas_action *action, unsigned width, passage *p) {
    for (unsigned k = 0; k < width; k++) {
        const bool commutes = action->diagonal && !(p->after[k] & ~DIAGONAL_LETTERS);
        p->before[k] = commutes ? DIAGONAL_LETTERS : REAS_ANY_LETTER;
        p->changes |= !commutes;
    }
}

static reas_status pass_narrow(reas_cone_finder *finder, const reas_action *action, unsigned width,
                               passage *p) {
    bool may_be_skipped = action->conditioned;
    for (unsigned choice = 0; choice < 1U << action->choice_bits; choice++) {
        const uint32_t number = action->operators[choice];
        may_be_skipped |= number == REAS_NOTHING;
        if (number == REAS_NOTHING)
            continue;
        const reas_operator *op = &finder->noisy->operators.list.items[number];
        reas_transfer *transfer = &finder->transfers[number];
        if (transfer->width == 0)
            REAS_TRY(reas_transfer_from_kraus(reas_noisy_matrix(finder->noisy, op, 0), op->count,
                                              width, transfer));
        p->changes |= reas_transfer_spread(transfer, p->after, p->before);
    }
    for (unsigned k = 0; may_be_skipped && k < width; k++)
        p->before[k] |= p->after[k];
    return REAS_OK;
}

/* Carries the letters back through an action, and tells whether it is in the cone. */
static reas_status pass(reas_cone_finder *finder, const reas_action *action, bool *inside) {
    const reas_operator *shape = reas_action_any_operator(finder->noisy, action);
    passage p = {0};
    reas_letter_set on_any = 0, on_all = REAS_ANY_LETTER;
    for (unsigned k = 0; k < shape->width; k++) {
        p.after[k] = finder->letters[shape->qubits[k]];
        on_any |= p.after[k];
        on_all &= p.after[k];
    }
    *inside = on_all == REAS_ANY_LETTER;
    if (*inside || on_any == REAS_ONLY_IDENTITY)
        return REAS_OK;
    if (shape->width > MAX_TRACED_WIDTH)
        pass_wide(action, shape->width, &p);
    else
        REAS_TRY(pass_narrow(finder, action, shape->width, &p));
    *inside = p.changes;
    for (unsigned k = 0; p.changes && k < shape->width; k++)
        finder->letters[shape->qubits[k]] = p.before[k];
    return REAS_OK;
}

reas_status reas_cone_find(reas_cone_finder *finder, bool clbits, reas_cone *cone) {
    const reas_noisy_program *noisy = finder->noisy;
    memset(cone->actions, 0, reas_set_words(noisy->actions.count) * sizeof *cone->actions);
    memset(cone->qubits, 0, reas_set_words(noisy->places.count) * sizeof *cone->qubits);
    for (size_t i = noisy->actions.count; i-- > 0;) {
        const reas_action *action = &noisy->actions.items[i];
        const reas_operator *shape = reas_action_any_operator(noisy, action);
        /* What follows may depend on the outcome in any way, so the whole qubit counts. */
        if (action->measures && clbits)
            finder->letters[shape->qubits[0]] = REAS_ANY_LETTER;
        bool inside = false;
        REAS_TRY(pass(finder, action, &inside));
        if (!inside)
            continue;
        clbits |= action->conditioned;
        reas_set_add(cone->actions, i);
        for (unsigned k = 0; k < shape->width; k++)
            reas_set_add(cone->qubits, shape->qubits[k]);
    }
    memset(finder->letters, REAS_ONLY_IDENTITY, noisy->places.count);
    return REAS_OK;
}
