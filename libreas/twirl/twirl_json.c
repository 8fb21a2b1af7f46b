/* The reas-twirl format, which holds what a twirl is made from. Loading compiles it again. */
#include "base/document.h"
#include "twirl/recipe.h"

#define FORMAT "reas-twirl"

static json_t *write_twirl(const reas_twirl *twirl) {
    return reas_recipe_write(reas_document_new(FORMAT, reas_recipe_version(&twirl->options)),
                             twirl->circuit, &twirl->options, twirl->program.seed, twirl);
}

static reas_status read_twirl(const json_t *root, reas_twirl **out) {
    REAS_TRY(reas_json_check_keys(root, REAS_KEYS(REAS_RECIPE_KEYS)));
    reas_recipe recipe = {0};
    reas_twirl *unbound = NULL;
    reas_status status = reas_recipe_read(root, &recipe);
    if (status == REAS_OK)
        status = reas_twirl_new(recipe.circuit, &recipe.options, recipe.seed,
                                recipe.bound ? &unbound : out);
    if (unbound)
        status = reas_twirl_bind(unbound, recipe.values.items, (uint32_t)recipe.values.count, out);
    reas_twirl_free(unbound);
    reas_recipe_release(&recipe);
    return status;
}

REAS_DEFINE_DOCUMENT(reas_twirl, twirl, FORMAT, REAS_RECIPE_VERSION, read_twirl, write_twirl)
