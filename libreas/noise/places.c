#include "noise/places.h"

#include <math.h>

#include "base/keys.h"

static const char *skip_spaces(const char *text) {
    return text + strspn(text, " \t");
}

/* Reads the place at `*text`, and moves past it and the spaces that follow. */
static reas_status parse_place(const char **text, reas_place_scope scope, uint32_t *place) {
    const char *next = *text;
    if (*next == 'a' || *next == 'b') {
        const uint32_t own = *next++ == 'b';
        if (own >= scope.own)
            return REAS_INVALID("there is no qubit `%c` here", "ab"[own]);
        *place = REAS_OWN_FIRST + own;
    } else {
        const bool environment = *next == 'e';
        next += environment;
        const size_t digits = strspn(next, "0123456789");
        if (digits == 0 || digits > 9)
            return REAS_FAIL(REAS_ERROR_PARSE, "expected a qubit such as `3`, `e0`, `a` or `b`");
        uint32_t number = 0;
        for (size_t i = 0; i < digits; i++)
            number = number * 10 + (uint32_t)(*next++ - '0');
        REAS_TRY(reas_check_index(environment ? "environment qubit" : "qubit", number,
                                  environment ? scope.environment : scope.qubits));
        *place = number + (environment ? REAS_ENVIRONMENT : 0);
    }
    if (*next && skip_spaces(next) == next)
        return REAS_FAIL(REAS_ERROR_PARSE, "expected a space after a qubit");
    *text = skip_spaces(next);
    return REAS_OK;
}

static int compare_factors(const void *a, const void *b) {
    const uint32_t first = ((const reas_factor *)a)->qubit;
    const uint32_t second = ((const reas_factor *)b)->qubit;
    return (first > second) - (first < second);
}

static reas_status parse_term(const char *text, reas_place_scope scope, reas_factors *factors) {
    factors->count = 0;
    text = skip_spaces(text);
    do {
        const char *names = REAS_LETTER_NAMES;
        const char *letter = *text ? strchr(names + 1, *text++) : NULL;
        if (!letter)
            return REAS_FAIL(REAS_ERROR_PARSE, "expected X, Y or Z and a qubit, as in \"Z0 Xe1\"");
        uint32_t place = 0;
        REAS_TRY(parse_place(&text, scope, &place));
        REAS_TRY(REAS_PUSH(*factors, (reas_factor){place, (uint32_t)(letter - names)}));
    } while (*text);
    qsort(factors->items, factors->count, sizeof *factors->items, compare_factors);
    for (size_t i = 1; i < factors->count; i++)
        if (factors->items[i].qubit == factors->items[i - 1].qubit)
            return REAS_INVALID("a qubit comes twice");
    return REAS_OK;
}

/* `seen` numbers the terms of `sum` from `start` on. */
static reas_status accumulate(reas_pauli_sum *sum, size_t start, reas_keys *seen,
                              const reas_factors *factors, double weight) {
    uint32_t number = 0;
    REAS_TRY(reas_keys_add(seen, factors->items, factors->count * sizeof(reas_factor), &number));
    if (start + number == sum->terms.count)
        REAS_TRY(reas_sum_add_factors(sum, 0, factors->items, factors->count));
    sum->terms.items[start + number].weight += weight;
    if (!isfinite(sum->terms.items[start + number].weight))
        return REAS_INVALID("its weight is not a finite number");
    return REAS_OK;
}

reas_status reas_places_parse_sum(reas_pauli_sum *sum, reas_place_scope scope,
                                  const char *const *terms, const double *weights, uint64_t count) {
    REAS_REQUIRE_ARRAY(terms, count);
    REAS_REQUIRE_ARRAY(weights, count);
    const size_t start = sum->terms.count;
    reas_keys seen = {0};
    reas_factors factors = {0};
    reas_status status = REAS_OK;
    for (uint64_t i = 0; status == REAS_OK && i < count; i++) {
        status = terms[i] ? parse_term(terms[i], scope, &factors) : REAS_INVALID("it is NULL");
        if (status == REAS_OK)
            status = accumulate(sum, start, &seen, &factors, weights[i]);
        if (status != REAS_OK) {
            reas_error_prefix("term \"%.80s\"", terms[i] ? terms[i] : "");
            reas_sum_truncate(sum, start);
        }
    }
    reas_keys_release(&seen);
    free(factors.items);
    return status;
}

reas_status reas_places_parse(const char *text, reas_place_scope scope, uint32_t places[2],
                              uint32_t *count) {
    text = skip_spaces(text);
    *count = 0;
    do {
        if (*count == 2)
            return REAS_INVALID("a channel is on one or two qubits");
        REAS_TRY(parse_place(&text, scope, &places[(*count)++]));
    } while (*text);
    return *count == 2 && places[0] == places[1] ? REAS_INVALID("a qubit comes twice") : REAS_OK;
}

void reas_place_write(uint32_t place, reas_text *text) {
    if (place >= REAS_OWN_FIRST) {
        reas_text_add(text, place == REAS_OWN_FIRST ? "a" : "b");
        return;
    }
    reas_text_add(text, place >= REAS_ENVIRONMENT ? "e" : "");
    reas_text_add_integer(text, place >= REAS_ENVIRONMENT ? place - REAS_ENVIRONMENT : place);
}

void reas_places_write_term(reas_pauli_view string, reas_text *text) {
    const char *separator = "";
    for (reas_factor_walk walk = reas_walk_factors(string); reas_next_factor(&walk);) {
        reas_text_add(text, separator);
        reas_text_add_bytes(text, &REAS_LETTER_NAMES[walk.factor.letter], 1);
        reas_place_write(walk.factor.qubit, text);
        separator = " ";
    }
}
