#include "estimate/observables_json.h"

#include "base/document.h"

static json_t *write_term(const reas_pauli_sum *sum, size_t term) {
    reas_text text = {0};
    reas_view_write(reas_sum_string(sum, term), &text);
    json_t *pair =
        reas_json_append(json_array(), text.status == REAS_OK ? json_string(text.items) : NULL);
    reas_text_release(&text);
    return reas_json_append(pair, json_real(reas_sum_weight(sum, term)));
}

json_t *reas_observables_write(const reas_observables *observables) {
    const size_t *observable_of = observables->observable_of.items;
    json_t *list = json_array();
    for (size_t i = 0, term = 0; i < observables->count; i++) {
        json_t *sum = json_array();
        for (; term < observables->sum.terms.count && observable_of[term] == i; term++)
            sum = reas_json_append(sum, write_term(&observables->sum, term));
        list = reas_json_append(list, sum);
    }
    return list;
}

static reas_status read_terms(const json_t *sum, const char **paulis, double *weights) {
    REAS_TRY(reas_json_list(sum, "an observable"));
    for (size_t i = 0; i < json_array_size(sum); i++) {
        const json_t *pair = json_array_get(sum, i);
        if (json_array_size(pair) != 2)
            return REAS_FAIL(REAS_ERROR_PARSE, "term %zu must be [Pauli text, weight]", i);
        REAS_TRY(reas_json_string(json_array_get(pair, 0), "Pauli text", &paulis[i]));
        REAS_TRY(reas_json_double(json_array_get(pair, 1), "weight", &weights[i]));
    }
    return REAS_OK;
}

static reas_status read_observable(const json_t *sum, reas_observables *observables) {
    const size_t count = json_array_size(sum);
    const char **paulis = reas_allocate(count, sizeof *paulis);
    double *weights = reas_allocate(count, sizeof *weights);
    reas_status status =
        paulis && weights ? read_terms(sum, paulis, weights) : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK)
        status = reas_observables_add_sum(observables, paulis, weights, count);
    free(paulis);
    free(weights);
    return status;
}

reas_status reas_observables_read(const json_t *list, reas_observables *observables) {
    REAS_TRY(reas_json_list(list, "observables"));
    for (size_t i = 0; i < json_array_size(list); i++)
        REAS_TRY(reas_within_item(read_observable(json_array_get(list, i), observables),
                                  "observables", i));
    return REAS_OK;
}
