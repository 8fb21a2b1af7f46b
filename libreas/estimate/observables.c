#include "estimate/observables.h"

#include <math.h>

reas_status reas_observables_new(reas_observables **out) {
    REAS_REQUIRE(out);
    reas_observables *observables;
    const reas_status status = REAS_NEW(observables, 1);
    return REAS_HAND_OUT(status, observables, out, free);
}

void reas_observables_free(reas_observables *observables) {
    if (!observables)
        return;
    reas_sum_release(&observables->sum);
    free(observables->observable_of.items);
    free(observables);
}

reas_status reas_observables_copy(const reas_observables *observables, reas_observables **out) {
    reas_observables *copy = NULL;
    REAS_TRY(reas_observables_new(&copy));
    copy->count = observables->count;
    copy->num_qubits = observables->num_qubits;
    reas_status status = reas_sum_copy(&observables->sum, &copy->sum);
    if (status == REAS_OK)
        status = REAS_APPEND(copy->observable_of, observables->observable_of.items,
                             observables->observable_of.count);
    return REAS_HAND_OUT(status, copy, out, reas_observables_free);
}

/* `factors` is scratch. */
static reas_status add_term(reas_observables *observables, const char *pauli, double weight,
                            reas_factors *factors) {
    REAS_REQUIRE(pauli);
    if (!isfinite(weight))
        return REAS_INVALID("the weight of \"%.60s\" is %g", pauli, weight);
    unsigned phase = 0;
    factors->count = 0;
    REAS_TRY(reas_factors_parse(pauli, REAS_MAX_QUBITS, factors, &phase));
    if (phase % 2)
        return REAS_INVALID("\"%.60s\" is not Hermitian, so it is no observable", pauli);
    if (factors->count > 0)
        observables->num_qubits =
            REAS_MAX(observables->num_qubits, factors->items[factors->count - 1].qubit + 1);
    REAS_TRY(REAS_PUSH(observables->observable_of, observables->count));
    return reas_sum_add_factors(&observables->sum, phase ? -weight : weight, factors->items,
                                factors->count);
}

reas_status reas_observables_add_sum(reas_observables *observables, const char *const *paulis,
                                     const double *weights, uint64_t count) {
    REAS_REQUIRE(observables);
    REAS_REQUIRE_ARRAY(paulis, count);
    REAS_REQUIRE_ARRAY(weights, count);
    const size_t terms_before = observables->sum.terms.count;
    const uint32_t qubits_before = observables->num_qubits;
    reas_factors factors = {0};
    reas_status status = REAS_OK;
    for (uint64_t i = 0; status == REAS_OK && i < count; i++)
        status = add_term(observables, paulis[i], weights[i], &factors);
    free(factors.items);
    if (status == REAS_OK) {
        observables->count++;
        return REAS_OK;
    }
    reas_sum_truncate(&observables->sum, terms_before);
    observables->observable_of.count = terms_before;
    observables->num_qubits = qubits_before;
    return status;
}

reas_status reas_observables_add(reas_observables *observables, const char *pauli) {
    return reas_observables_add_sum(observables, &pauli, &(double){1}, 1);
}

uint64_t reas_observables_count(const reas_observables *observables) {
    return observables ? observables->count : 0;
}

reas_status reas_observables_check_width(const reas_observables *observables, uint32_t num_qubits) {
    if (observables->num_qubits <= num_qubits)
        return REAS_OK;
    return REAS_INVALID("an observable names qubit %u, but there are %u",
                        observables->num_qubits - 1, num_qubits);
}

reas_status reas_observables_check_diagonal(const reas_observables *observables,
                                            uint32_t num_clbits) {
    for (size_t term = 0; term < observables->sum.terms.count; term++)
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(&observables->sum, term));
             reas_next_factor(&walk);) {
            if (walk.factor.letter != REAS_Z)
                return REAS_INVALID("%c%u is not diagonal, so counts cannot give it; an experiment "
                                    "measures it in its own basis",
                                    REAS_LETTER_NAMES[walk.factor.letter], walk.factor.qubit);
            REAS_TRY(reas_check_index("classical bit", walk.factor.qubit, num_clbits));
        }
    return REAS_OK;
}

reas_status reas_observables_letters(const reas_observables *observables, uint32_t num_qubits,
                                     uint8_t **letters) {
    REAS_TRY(REAS_NEW(*letters, num_qubits));
    for (size_t term = 0; term < observables->sum.terms.count; term++)
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(&observables->sum, term));
             reas_next_factor(&walk);)
            (*letters)[walk.factor.qubit] |= (uint8_t)walk.factor.letter;
    return REAS_OK;
}

typedef struct {
    size_t observable;
    reas_sum_term term;
    size_t place;
} placed_term;

static int compare_terms(const void *first, const void *second) {
    const placed_term *one = first, *other = second;
    if (one->observable != other->observable)
        return one->observable < other->observable ? -1 : 1;
    if (fabs(one->term.weight) != fabs(other->term.weight))
        return fabs(one->term.weight) > fabs(other->term.weight) ? -1 : 1;
    return one->place < other->place ? -1 : 1;
}

reas_status reas_observables_sorted(const reas_observables *observables, reas_observables **out) {
    const reas_pauli_sum *sum = &observables->sum;
    placed_term *terms;
    REAS_TRY(REAS_NEW(terms, sum->terms.count));
    for (size_t i = 0; i < sum->terms.count; i++)
        terms[i] = (placed_term){observables->observable_of.items[i], sum->terms.items[i], i};
    qsort(terms, sum->terms.count, sizeof *terms, compare_terms);
    reas_observables *sorted = NULL;
    reas_status status = reas_observables_copy(observables, &sorted);
    if (status == REAS_OK)
        reas_sum_truncate(&sorted->sum, 0);
    for (size_t i = 0; status == REAS_OK && i < sum->terms.count; i++)
        status =
            reas_sum_add(&sorted->sum, terms[i].term.weight, reas_sum_string(sum, terms[i].place));
    free(terms);
    return REAS_HAND_OUT(status, sorted, out, reas_observables_free);
}
