/* The reas-experiment format. */
#include "base/document.h"
#include "estimate/experiment.h"
#include "estimate/observables_json.h"
#include "twirl/recipe.h"

#define FORMAT "reas-experiment"

static json_t *write_experiment(const reas_experiment *experiment) {
    json_t *root = reas_document_new(FORMAT, reas_recipe_version(&experiment->options));
    root = reas_json_set(root, "instances", json_integer(experiment->instances));
    root = reas_json_set(root, "mitigate", json_boolean(experiment->mitigate));
    root = reas_json_set(root, "observables", reas_observables_write(experiment->observables));
    return reas_recipe_write(root, experiment->circuit, &experiment->options, experiment->seed,
                             reas_experiment_twirl(experiment, 0));
}

static reas_status build(const json_t *root, reas_recipe *recipe, reas_observables *observables,
                         reas_experiment **out) {
    uint32_t instances = 0;
    bool mitigate = false;
    REAS_TRY(reas_json_uint32(REAS_FIELD(root, "instances"), UINT32_MAX, &instances));
    REAS_TRY(reas_json_bool(REAS_FIELD(root, "mitigate"), &mitigate));
    REAS_TRY(reas_observables_read(json_object_get(root, "observables"), observables));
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
