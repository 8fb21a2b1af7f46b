/* The reas-experiment format. An observable is a list of [Pauli text, weight]. */
#include "base/document.h"
#include "estimate/experiment.h"
#include "twirl/recipe.h"

#define FORMAT "reas-experiment"

static json_t *write_term(const reas_pauli_sum *sum, size_t term) {
    reas_text text = {0};
    reas_view_write(reas_sum_string(sum, term), &text);
    json_t *pair =
        reas_json_append(json_array(), text.status == REAS_OK ? json_string(text.items) : NULL);
    reas_text_release(&text);
    return reas_json_append(pair, json_real(reas_sum_weight(sum, term)));
}

static json_t *write_experiment(const reas_experiment *experiment) {
    const reas_observables *observables = experiment->observables;
    const size_t *observable_of = observables->observable_of.items;
    json_t *list = json_array();
    for (size_t i = 0, term = 0; i < observables->count; i++) {
        json_t *sum = json_array();
        for (; term < observables->sum.terms.count && observable_of[term] == i; term++)
            sum = reas_json_append(sum, write_term(&observables->sum, term));
        list = reas_json_append(list, sum);
    }
    json_t *root = reas_document_new(FORMAT, reas_recipe_version(&experiment->options));
    root = reas_json_set(root, "instances", json_integer(experiment->instances));
    root = reas_json_set(root, "mitigate", json_boolean(experiment->mitigate));
    root = reas_json_set(root, "observables", list);
    return reas_recipe_write(root, experiment->circuit, &experiment->options, experiment->seed,
                             reas_experiment_twirl(experiment, 0));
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

static reas_status build(const json_t *root, reas_recipe *recipe, reas_observables *observables,
                         reas_experiment **out) {
    uint32_t instances = 0;
    bool mitigate = false;
    REAS_TRY(reas_json_uint32(REAS_FIELD(root, "instances"), UINT32_MAX, &instances));
    REAS_TRY(reas_json_bool(REAS_FIELD(root, "mitigate"), &mitigate));
    const json_t *list = json_object_get(root, "observables");
    REAS_TRY(reas_json_list(list, "observables"));
    for (size_t i = 0; i < json_array_size(list); i++)
        REAS_TRY(reas_within_item(read_observable(json_array_get(list, i), observables),
                                  "observables", i));
    REAS_TRY(reas_recipe_read(root, recipe));
    reas_experiment *unbound = NULL;
    reas_status status =
        reas_experiment_rebuild(recipe->circuit, observables, &recipe->options, recipe->seed,
                                instances, mitigate, recipe->bound ? &unbound : out);
    if (unbound)
        status = reas_experiment_bind(unbound, recipe->values.items, (uint32_t)recipe->values.count,
                                      out);
    reas_experiment_free(unbound);
    return status;
}

static reas_status read_experiment(const json_t *root, reas_experiment **out) {
    REAS_TRY(reas_json_check_keys(
        root, REAS_KEYS(REAS_RECIPE_KEYS, "instances", "mitigate", "observables")));
    reas_observables *observables = NULL;
    REAS_TRY(reas_observables_new(&observables));
    reas_recipe recipe = {0};
    const reas_status status = build(root, &recipe, observables, out);
    reas_recipe_release(&recipe);
    reas_observables_free(observables);
    return status;
}

REAS_DEFINE_DOCUMENT(reas_experiment, experiment, FORMAT, REAS_RECIPE_VERSION, read_experiment,
                     write_experiment)
