/* What a twirl is made from, as the stored twirls, experiments and plans hold it. */
#ifndef REAS_TWIRL_RECIPE_H
#define REAS_TWIRL_RECIPE_H

#include "base/json.h"
#include "twirl/twirl.h"

/* Version 2 of those formats has the options `virtual`, `target` and `balance`. A document that
 * needs none of them is written as version 1, which every release reads. */
enum { REAS_RECIPE_VERSION = 2 };
unsigned reas_recipe_version(const reas_twirl_options *options);

/* Adds the keys "circuit", "options", "target", "calibration", "seed" and "values" to a document.
 * The last comes from `bound`, if there is such a twirl and it has been bound. */
json_t *reas_recipe_write(json_t *root, const reas_circuit *circuit,
                          const reas_twirl_options *options, uint64_t seed,
                          const reas_twirl *bound);

typedef struct reas_recipe {
    reas_circuit *circuit;
    reas_twirl_options options;
    uint64_t seed;
    bool bound;
    REAS_VECTOR(double) values;
} reas_recipe;

/* Fills the empty `recipe`, which the caller releases either way. */
reas_status reas_recipe_read(const json_t *root, reas_recipe *recipe);
/* The same, for a format that has had all options from its first version on. */
reas_status reas_recipe_read_any(const json_t *root, reas_recipe *recipe);
void reas_recipe_release(reas_recipe *recipe);
#define REAS_RECIPE_KEYS                                                                           \
    "format", "version", "circuit", "options", "target", "calibration", "seed", "values"

#endif
