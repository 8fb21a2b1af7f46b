/* The layout of a learning plan.
 *
 * An *echo* is a layer and then its inverse. Every site is prepared in the +1 state of a letter,
 * goes through some echoes, and is measured in that letter. Group 0 has no echo, and serves all
 * layers and bases. The other groups go basis by basis, so that drift hits all layers alike. */
#ifndef REAS_LEARN_PLAN_H
#define REAS_LEARN_PLAN_H

#include "learn/cycles.h"
#include "reas/learn.h"

enum {
    REAS_ECHO_DEPTHS = 2, /* beside 0 */
    REAS_MOST_ANGLE_SETS = 4,
    REAS_FEWEST_LEARNING_INSTANCES = 8
};

/* The uses of a layer whose angles its echoes take in turn. */
typedef struct reas_angle_sets {
    uint32_t count;
    uint32_t cycles[REAS_MOST_ANGLE_SETS];
    uint32_t uses; /* of the layer, in all */
} reas_angle_sets;

struct reas_learning_plan {
    /* What it was made from. */
    reas_circuit *circuit;
    reas_twirl_options options;
    uint32_t depth, instances;
    uint64_t seed;

    reas_cycles cycles;
    uint8_t *colours; /* by site; neighbours differ */
    uint32_t num_bases;
    reas_angle_sets *angles; /* by layer */
};

typedef struct reas_echo_group {
    uint32_t layer, basis, depth_index;
} reas_echo_group;

static inline uint32_t reas_echo_depth(const reas_learning_plan *plan, uint32_t depth_index) {
    return depth_index == 0 ? plan->depth / 4 : plan->depth;
}

static inline uint64_t reas_learning_num_groups(const reas_learning_plan *plan) {
    const uint64_t layers = reas_num_layers(&plan->cycles);
    return layers ? 1 + layers * plan->num_bases * REAS_ECHO_DEPTHS : 0;
}

static inline uint64_t reas_echo_group_number(const reas_learning_plan *plan,
                                              reas_echo_group group) {
    const uint64_t row = (uint64_t)group.basis * reas_num_layers(&plan->cycles) + group.layer;
    return 1 + row * REAS_ECHO_DEPTHS + group.depth_index;
}

/* Of any group but 0. */
static inline reas_echo_group reas_echo_group_at(const reas_learning_plan *plan, uint64_t number) {
    const uint32_t row = (uint32_t)((number - 1) / REAS_ECHO_DEPTHS);
    const uint32_t layers = reas_num_layers(&plan->cycles);
    return (reas_echo_group){row % layers, row / layers, (uint32_t)(number - 1) % REAS_ECHO_DEPTHS};
}

/* The letter of a site in a basis. Two neighbours have each pair of letters equally often. */
unsigned reas_basis_letter(const reas_learning_plan *plan, uint32_t basis, uint32_t site);

#endif
