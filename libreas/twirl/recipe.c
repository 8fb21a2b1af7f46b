#include "twirl/recipe.h"

#include "base/document.h"
#include "circuit/json.h"
#include "schedule/target_json.h"
#include "shifts/table_json.h"
#include "twirl/options_json.h"

unsigned reas_recipe_version(const reas_twirl_options *options) {
    const bool is_plain =
        !options->is_virtual && !options->target && !options->probing && !options->balance;
    return is_plain ? 1 : REAS_RECIPE_VERSION;
}

json_t *reas_recipe_write(json_t *root, const reas_circuit *circuit,
                          const reas_twirl_options *options, uint64_t seed,
                          const reas_twirl *bound) {
    root = reas_json_set(root, "seed", reas_json_new_word(seed));
    root = reas_json_set(root, "options", reas_twirl_options_write(options));
    if (options->target)
        root = reas_json_set(root, "target", reas_target_write(options->target));
    if (options->calibration)
        root = reas_json_set(root, "calibration", reas_calibration_write(options->calibration));
    if (bound && bound->bound) {
        json_t *values = json_array();
        for (size_t i = 0; i < bound->values.count; i++)
            values = reas_json_append(values, json_real(bound->values.items[i]));
        root = reas_json_set(root, "values", values);
    }
    return reas_json_set(root, "circuit", reas_circuit_pack(circuit));
}

reas_status reas_recipe_read_any(const json_t *root, reas_recipe *recipe) {
    REAS_TRY(reas_json_word(REAS_FIELD(root, "seed"), &recipe->seed));
    REAS_TRY(reas_within(
        reas_twirl_options_read(json_object_get(root, "options"), &recipe->options), "options"));
    const json_t *target = json_object_get(root, "target");
    if (target)
        REAS_TRY(reas_within(reas_target_read(target, &recipe->options.target), "target"));
    const json_t *table = json_object_get(root, "calibration");
    if (table)
        REAS_TRY(
            reas_within(reas_calibration_read(table, &recipe->options.calibration), "calibration"));
    const json_t *values = json_object_get(root, "values");
    recipe->bound = values != NULL;
    if (values)
        REAS_TRY(reas_json_list(values, "values"));
    for (size_t i = 0; i < json_array_size(values); i++) {
        double value = 0;
        REAS_TRY(reas_json_double(json_array_get(values, i), "values", &value));
        REAS_TRY(REAS_PUSH(recipe->values, value));
    }
    return reas_within(reas_circuit_unpack(json_object_get(root, "circuit"), &recipe->circuit),
                       "circuit");
}

reas_status reas_recipe_read(const json_t *root, reas_recipe *recipe) {
    REAS_TRY(reas_recipe_read_any(root, recipe));
    if (reas_document_version(root) < reas_recipe_version(&recipe->options))
        return REAS_FAIL(REAS_ERROR_PARSE, "`virtual`, `target` and `balance` need version %d",
                         REAS_RECIPE_VERSION);
    return REAS_OK;
}

void reas_recipe_release(reas_recipe *recipe) {
    reas_circuit_free(recipe->circuit);
    reas_twirl_options_release(&recipe->options);
    free(recipe->values.items);
}
