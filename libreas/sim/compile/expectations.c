#include "sim/compile/expectations.h"

reas_status reas_expectations_list(reas_expectations *expectations,
                                   const reas_observables *observables,
                                   const reas_sim_options *options) {
    REAS_TRY(reas_sum_copy(&observables->sum, &expectations->strings));
    const unsigned width = options->num_state_qubits;
    for (size_t number = 0; width && number < reas_matrix_entries(width); number++)
        REAS_TRY(reas_sum_add_masks(&expectations->strings, 1, reas_masks_numbered(number, width),
                                    options->state_qubits, width));
    return REAS_OK;
}

void reas_expectations_record(const reas_observables *observables, size_t index, double value,
                              reas_result *result, size_t row) {
    const size_t num_terms = observables->sum.terms.count;
    if (index < num_terms)
        result->values[row * result->num_observables + observables->observable_of.items[index]] +=
            reas_sum_weight(&observables->sum, index) * value;
    else
        result->states[row * reas_result_state_size(result) + index - num_terms] += value;
}

/* A factor of a string, as its subsystem sees it. */
typedef struct located {
    uint32_t subsystem;
    reas_factor factor;
} located;

/* A distinct piece. */
typedef struct piece {
    uint32_t subsystem, number;
    uint64_t flips; /* equal for pieces that flip the same qubits, and 0 for none */
    size_t first, count;
} piece;

typedef struct splitter {
    reas_expectations *expectations;
    const reas_partition *partition;
    REAS_VECTOR(located) located;
    reas_keys known;
    REAS_VECTOR(piece) pieces;
} splitter;

static int compare_located(const void *a, const void *b) {
    const located *first = a, *second = b;
    if (first->subsystem != second->subsystem)
        return first->subsystem < second->subsystem ? -1 : 1;
    return first->factor.qubit < second->factor.qubit ? -1 : 1;
}

static int compare_pieces(const void *a, const void *b) {
    const piece *first = a, *second = b;
    if (first->subsystem != second->subsystem)
        return first->subsystem < second->subsystem ? -1 : 1;
    if (first->flips != second->flips)
        return first->flips < second->flips ? -1 : 1;
    return first->number < second->number ? -1 : 1;
}

/* The identity of a subsystem has one factor, whose letter is I. */
static reas_status find_piece(splitter *s, const located *factors, size_t count, uint32_t *number) {
    reas_factors *kept = &s->expectations->factors;
    REAS_TRY(reas_keys_add(&s->known, factors, count * sizeof *factors, number));
    if (*number < s->pieces.count)
        return REAS_OK;
    piece added = {factors->subsystem, *number, 0, kept->count, factors->factor.letter ? count : 0};
    for (size_t i = 0; i < count; i++) {
        if (factors[i].factor.letter & REAS_X)
            added.flips = reas_hash(added.flips, &factors[i].factor.qubit, sizeof(uint32_t)) | 1;
        REAS_TRY(REAS_PUSH(*kept, factors[i].factor));
    }
    return REAS_PUSH(s->pieces, added);
}

static reas_status split_string(splitter *s, size_t index) {
    reas_expectations *e = s->expectations;
    s->located.count = 0;
    for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(&e->strings, index));
         reas_next_factor(&walk);) {
        const reas_factor factor = walk.factor;
        const uint32_t qubit = reas_noisy_qubit(s->partition->noisy, factor.qubit);
        if (qubit != REAS_NOTHING)
            REAS_TRY(REAS_PUSH(s->located,
                               (located){s->partition->subsystem_of[qubit],
                                         {s->partition->local_index[qubit], factor.letter}}));
        else if (factor.letter != REAS_Z)
            return REAS_PUSH(e->pieces, REAS_NOTHING);
    }
    const located *items = s->located.items;
    if (s->located.count > 1)
        qsort(s->located.items, s->located.count, sizeof *items, compare_located);
    for (size_t first = 0, end = 0; first < s->located.count; first = end) {
        while (end < s->located.count && items[end].subsystem == items[first].subsystem)
            end++;
        uint32_t number = 0;
        REAS_TRY(find_piece(s, items + first, end - first, &number));
        REAS_TRY(REAS_PUSH(e->pieces, number));
    }
    return REAS_OK;
}

static reas_status list_paulis(splitter *s, uint32_t *pauli_of) {
    reas_expectations *e = s->expectations;
    if (s->pieces.count > 1)
        qsort(s->pieces.items, s->pieces.count, sizeof *s->pieces.items, compare_pieces);
    for (uint32_t i = 0; i < s->pieces.count; i++) {
        const piece *p = &s->pieces.items[i];
        REAS_TRY(
            REAS_PUSH(e->paulis, (reas_subsystem_pauli){e->factors.items + p->first, p->count}));
        pauli_of[p->number] = i;
        e->first_pauli[p->subsystem + 1] = i + 1;
    }
    for (size_t i = 0; i < e->pieces.count; i++)
        if (e->pieces.items[i] != REAS_NOTHING)
            e->pieces.items[i] = pauli_of[e->pieces.items[i]];
    return REAS_OK;
}

static reas_status split(splitter *s) {
    reas_expectations *e = s->expectations;
    REAS_TRY(REAS_NEW(e->first_pauli, s->partition->count + 1));
    for (uint32_t subsystem = 0, number; subsystem < s->partition->count; subsystem++)
        REAS_TRY(find_piece(s, &(located){.subsystem = subsystem}, 1, &number));
    for (size_t i = 0; i < e->strings.terms.count; i++) {
        REAS_TRY(REAS_PUSH(e->starts, e->pieces.count));
        REAS_TRY(split_string(s, i));
    }
    REAS_TRY(REAS_PUSH(e->starts, e->pieces.count));
    uint32_t *pauli_of;
    REAS_TRY(REAS_NEW(pauli_of, s->pieces.count));
    const reas_status status = list_paulis(s, pauli_of);
    free(pauli_of);
    return status;
}

reas_status reas_expectations_split(reas_expectations *expectations,
                                    const reas_partition *partition) {
    splitter s = {.expectations = expectations, .partition = partition};
    const reas_status status = split(&s);
    free(s.located.items);
    reas_keys_release(&s.known);
    free(s.pieces.items);
    return status;
}

void reas_expectations_release(reas_expectations *expectations) {
    reas_sum_release(&expectations->strings);
    free(expectations->starts.items);
    free(expectations->pieces.items);
    free(expectations->paulis.items);
    free(expectations->first_pauli);
    free(expectations->factors.items);
}
