#include "program/insertions.h"

#include <math.h>

#define MOST_INSERTIONS 1e6

reas_status reas_insertions_copy(const reas_insertions *insertions, reas_insertions *copy) {
    REAS_TRY(REAS_APPEND(copy->choices, insertions->choices.items, insertions->choices.count));
    REAS_TRY(
        REAS_APPEND(copy->layer_ends, insertions->layer_ends.items, insertions->layer_ends.count));
    return REAS_APPEND(copy->cycle_layers, insertions->cycle_layers.items,
                       insertions->cycle_layers.count);
}

void reas_insertions_release(reas_insertions *insertions) {
    free(insertions->choices.items);
    free(insertions->layer_ends.items);
    free(insertions->cycle_layers.items);
    free(insertions->first_steps.items);
    *insertions = (reas_insertions){0};
}

static double total_rate(const reas_insertions *insertions, uint32_t layer) {
    const uint32_t end = insertions->layer_ends.items[layer];
    return end > reas_insertions_start(insertions, layer)
               ? insertions->choices.items[end - 1].running_rate
               : 0;
}

reas_status reas_insertions_check(const reas_insertions *insertions) {
    double expected = 0;
    for (size_t cycle = 0; cycle < insertions->cycle_layers.count; cycle++) {
        const uint32_t layer = insertions->cycle_layers.items[cycle];
        REAS_TRY(reas_check_index("layer", layer, insertions->layer_ends.count));
        expected += total_rate(insertions, layer);
    }
    if (expected <= MOST_INSERTIONS)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_LIMIT,
                     "an instance would insert %.2g Paulis, past the limit of a million", expected);
}

reas_insertion_walk reas_walk_insertions(const reas_insertions *insertions, uint64_t seed,
                                         uint64_t instance) {
    return (reas_insertion_walk){.insertions = insertions,
                                 .random =
                                     reas_random_stream(seed, REAS_FOR_INSERTIONS, instance, 0)};
}

/* The first choice of the layer whose running rate is past `place`. */
static reas_local_pauli choice_at(const reas_insertions *insertions, uint32_t layer, double place) {
    uint32_t low = reas_insertions_start(insertions, layer),
             high = insertions->layer_ends.items[layer] - 1;
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        if (insertions->choices.items[middle].running_rate <= place)
            low = middle + 1;
        else
            high = middle;
    }
    return insertions->choices.items[low].pauli;
}

/* With all rates laid end to end, the gaps between insertions are exponential. */
bool reas_next_insertion(reas_insertion_walk *walk) {
    const reas_insertions *insertions = walk->insertions;
    walk->place -= log1p(-reas_random_uniform(&walk->random));
    for (; walk->cycle < insertions->cycle_layers.count; walk->cycle++) {
        const uint32_t layer = insertions->cycle_layers.items[walk->cycle];
        if (walk->place < total_rate(insertions, layer)) {
            walk->pauli = choice_at(insertions, layer, walk->place);
            return true;
        }
        walk->place -= total_rate(insertions, layer);
    }
    return false;
}
