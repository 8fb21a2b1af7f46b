/* The reas-twirl format, which holds what a twirl is made from. Loading compiles it again. */
#include "base/document.h"
#include "twirl/compile.h"
#include "twirl/insertions_json.h"
#include "twirl/recipe.h"

#define FORMAT "reas-twirl"
/* Only a twirl that inserts Paulis needs it. */
enum { INSERTING_VERSION = 3 };

static json_t *write_twirl(const reas_twirl *twirl) {
    const reas_insertions *insertions = &twirl->program.insertions;
    const bool inserts = insertions->cycle_layers.count > 0;
    json_t *root = reas_document_new(FORMAT, inserts ? INSERTING_VERSION
                                                     : reas_recipe_version(&twirl->options));
    if (inserts)
        root = reas_json_set(root, "insertions", reas_insertions_write(insertions));
    return reas_recipe_write(root, twirl->circuit, &twirl->options, twirl->program.seed, twirl);
}

static reas_status read_insertions(const json_t *root, reas_insertions *insertions) {
    const json_t *object = json_object_get(root, "insertions");
    if (object && reas_document_version(root) < INSERTING_VERSION)
        return REAS_FAIL(REAS_ERROR_PARSE, "`insertions` need version %d", INSERTING_VERSION);
    return object ? reas_within(reas_insertions_read(object, insertions), "insertions") : REAS_OK;
}

static reas_status read_twirl(const json_t *root, reas_twirl **out) {
    REAS_TRY(reas_json_check_keys(root, REAS_KEYS(REAS_RECIPE_KEYS, "insertions")));
    reas_recipe recipe = {0};
    reas_insertions insertions = {0};
    reas_twirl *unbound = NULL;
    reas_status status = reas_recipe_read(root, &recipe);
    if (status == REAS_OK)
        status = read_insertions(root, &insertions);
    if (status == REAS_OK)
        status = reas_twirl_new_inserting(recipe.circuit, &recipe.options, &insertions, recipe.seed,
                                          recipe.bound ? &unbound : out);
    if (unbound)
        status = reas_twirl_bind(unbound, recipe.values.items, (uint32_t)recipe.values.count, out);
    reas_twirl_free(unbound);
    reas_insertions_release(&insertions);
    reas_recipe_release(&recipe);
    return status;
}

REAS_DEFINE_DOCUMENT(reas_twirl, twirl, FORMAT, INSERTING_VERSION, read_twirl, write_twirl)
