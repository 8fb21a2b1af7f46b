#include "sim/compile/expectations.h"

reas_status reas_questions_list(reas_questions *questions, const reas_observables *observables,
                                const reas_sim_options *options) {
    REAS_TRY(reas_sum_copy(&observables->sum, &questions->strings));
    const unsigned width = options->num_state_qubits;
    for (size_t number = 0; width && number < reas_matrix_entries(width); number++)
        REAS_TRY(reas_sum_add_masks(&questions->strings, 1, reas_masks_numbered(number, width),
                                    options->state_qubits, width));
    return REAS_OK;
}

void reas_questions_answer(const reas_observables *observables, size_t index, double value,
                           reas_result *result, size_t row) {
    const size_t num_terms = observables->sum.terms.count;
    if (index < num_terms)
        result->values[row * result->num_observables + observables->observable_of.items[index]] +=
            reas_sum_weight(&observables->sum, index) * value;
    else
        result->states[row * reas_result_state_size(result) + index - num_terms] += value;
}

/* A factor of a string, as its part sees it. */
typedef struct located {
    uint32_t part;
    reas_factor factor;
} located;

/* A distinct piece. */
typedef struct piece {
    uint32_t part, number;
    uint64_t flips; /* equal for pieces that flip the same qubits, and 0 for none */
    size_t first, count;
} piece;

typedef struct splitter {
    reas_questions *questions;
    const reas_parts *parts;
    REAS_VECTOR(located) located;
    reas_keys known;
    REAS_VECTOR(piece) pieces;
} splitter;

static int compare_located(const void *a, const void *b) {
    const located *first = a, *second = b;
    if (first->part != second->part)
        return first->part < second->part ? -1 : 1;
    return first->factor.qubit < second->factor.qubit ? -1 : 1;
}

static int compare_pieces(const void *a, const void *b) {
    const piece *first = a, *second = b;
    if (first->part != second->part)
        return first->part < second->part ? -1 : 1;
    if (first->flips != second->flips)
        return first->flips < second->flips ? -1 : 1;
    return first->number < second->number ? -1 : 1;
}

/* The identity of a part has one factor, whose letter is I. */
static reas_status find_piece(splitter *s, const located *factors, size_t count, uint32_t *number) {
    reas_factors *kept = &s->questions->factors;
    REAS_TRY(reas_keys_add(&s->known, factors, count * sizeof *factors, number));
    if (*number < s->pieces.count)
        return REAS_OK;
    piece added = {factors->part, *number, 0, kept->count, factors->factor.letter ? count : 0};
    for (size_t i = 0; i < count; i++) {
        if (factors[i].factor.letter & REAS_X)
            added.flips = reas_hash(added.flips, &factors[i].factor.qubit, sizeof(uint32_t)) | 1;
        REAS_TRY(REAS_PUSH(*kept, factors[i].factor));
    }
    return REAS_PUSH(s->pieces, added);
}

static reas_status split_string(splitter *s, size_t index) {
    reas_questions *q = s->questions;
    s->located.count = 0;
    for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(&q->strings, index));
         reas_next_factor(&walk);) {
        const reas_factor factor = walk.factor;
        const uint32_t qubit = reas_script_qubit(s->parts->script, factor.qubit);
        if (qubit != REAS_NOTHING)
            REAS_TRY(
                REAS_PUSH(s->located, (located){s->parts->part_of[qubit],
                                                {s->parts->index_in_part[qubit], factor.letter}}));
        else if (factor.letter != REAS_Z)
            return REAS_PUSH(q->pieces, REAS_NOTHING);
    }
    const located *items = s->located.items;
    if (s->located.count > 1)
        qsort(s->located.items, s->located.count, sizeof *items, compare_located);
    for (size_t first = 0, end = 0; first < s->located.count; first = end) {
        while (end < s->located.count && items[end].part == items[first].part)
            end++;
        uint32_t number = 0;
        REAS_TRY(find_piece(s, items + first, end - first, &number));
        REAS_TRY(REAS_PUSH(q->pieces, number));
    }
    return REAS_OK;
}

static reas_status make_probes(splitter *s, uint32_t *probe_of) {
    reas_questions *q = s->questions;
    if (s->pieces.count > 1)
        qsort(s->pieces.items, s->pieces.count, sizeof *s->pieces.items, compare_pieces);
    for (uint32_t i = 0; i < s->pieces.count; i++) {
        const piece *p = &s->pieces.items[i];
        REAS_TRY(REAS_PUSH(q->probes, (reas_probe){q->factors.items + p->first, p->count}));
        probe_of[p->number] = i;
        q->first_probe[p->part + 1] = i + 1;
    }
    for (size_t i = 0; i < q->pieces.count; i++)
        if (q->pieces.items[i] != REAS_NOTHING)
            q->pieces.items[i] = probe_of[q->pieces.items[i]];
    return REAS_OK;
}

static reas_status split(splitter *s) {
    reas_questions *q = s->questions;
    REAS_TRY(REAS_NEW(q->first_probe, s->parts->count + 1));
    for (uint32_t part = 0, number; part < s->parts->count; part++)
        REAS_TRY(find_piece(s, &(located){.part = part}, 1, &number));
    for (size_t i = 0; i < q->strings.terms.count; i++) {
        REAS_TRY(REAS_PUSH(q->starts, q->pieces.count));
        REAS_TRY(split_string(s, i));
    }
    REAS_TRY(REAS_PUSH(q->starts, q->pieces.count));
    uint32_t *probe_of;
    REAS_TRY(REAS_NEW(probe_of, s->pieces.count));
    const reas_status status = make_probes(s, probe_of);
    free(probe_of);
    return status;
}

reas_status reas_questions_split(reas_questions *questions, const reas_parts *parts) {
    splitter s = {.questions = questions, .parts = parts};
    const reas_status status = split(&s);
    free(s.located.items);
    reas_keys_release(&s.known);
    free(s.pieces.items);
    return status;
}

void reas_questions_release(reas_questions *questions) {
    reas_sum_release(&questions->strings);
    free(questions->starts.items);
    free(questions->pieces.items);
    free(questions->probes.items);
    free(questions->first_probe);
    free(questions->factors.items);
}
