/* The layout of a plan. */
#ifndef REAS_CALIBRATE_PLAN_H
#define REAS_CALIBRATE_PLAN_H

#include "reas/plan.h"
#include "twirl/twirl.h"

/* Each depth and setting is run with and without a readout flip, in both senses of rotation. That
 * cancels readout bias, and a preparation that is a little ahead or behind. */
enum { REAS_BALANCES = 4, REAS_MAX_INSTANCES = 1 << 20 };

struct reas_plan_options {
    uint32_t first_depth, max_depth, instances, shots, max_angles;
    uint64_t budget;
    double precision, decay_length, symbolic_range;
    bool twirled, textbook;
};

extern const reas_plan_options reas_default_plan_options;

typedef struct reas_probed_rotation {
    reas_op op;          /* its angle's sign matters only without a twirl */
    uint32_t layer, bit; /* where it is read */
} reas_probed_rotation;

struct reas_plan {
    /* The qubits, the register to read into, and an `id` on each qubit that the real run twirls. */
    reas_circuit *skeleton;
    reas_twirl_options options;
    uint64_t seed, shots;
    uint32_t first_depth, num_depths, instances;
    double decay_length;
    bool textbook;
    REAS_VECTOR(reas_probed_rotation) rotations;
    /* Layer after layer, the numbers of its rotations. One may run in several, for its crosstalk,
     * and is read in the first. */
    REAS_VECTOR(uint32_t) members;
    REAS_VECTOR(uint32_t) layer_ends;
};

/* What one group of circuits measures. */
typedef struct reas_plan_point {
    uint32_t layer, depth, setting;
    bool reversed;
} reas_plan_point;

static inline uint64_t reas_plan_groups_per_layer(const reas_plan *plan) {
    return (uint64_t)plan->num_depths * 2 * REAS_BALANCES;
}

reas_plan_point reas_plan_group(const reas_plan *plan, uint64_t number);
/* Whether the circuits of group `number` read `bit` inverted. */
bool reas_plan_flips(const reas_plan *plan, uint64_t number, uint32_t bit);

/* Sets where each rotation is read, and gives the size of the largest layer. */
uint32_t reas_plan_locate_rotations(reas_plan *plan);
reas_status reas_plan_copy(const reas_plan *plan, reas_plan **out);
reas_status reas_plan_check_size(const reas_plan *plan);

#endif
