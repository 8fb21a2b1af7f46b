/* Paulis that instances insert at random, and do not undo, to amplify or cancel learned noise.
 *
 * A circuit in cycles has two barriers for each, and the Paulis go in at the second. They only
 * change the frame, and the pulses that follow take them up. Each Pauli comes a Poisson number of
 * times, which is odd with the chance (1 - e^(-2 rate)) / 2. */
#ifndef REAS_PROGRAM_INSERTIONS_H
#define REAS_PROGRAM_INSERTIONS_H

#include "base/memory.h"
#include "base/random.h"
#include "pauli/local.h"

typedef struct reas_insertion {
    reas_local_pauli pauli;
    double running_rate; /* its own, and those before it in its layer */
} reas_insertion;

/* All zeros inserts nothing. */
typedef struct reas_insertions {
    REAS_VECTOR(reas_insertion) choices; /* layer by layer */
    REAS_VECTOR(uint32_t) layer_ends;
    REAS_VECTOR(uint32_t) cycle_layers;
    /* By cycle, once they are compiled: the step for frame 0. The other frames' follow it. */
    REAS_VECTOR(uint32_t) first_steps;
} reas_insertions;

static inline uint32_t reas_insertions_start(const reas_insertions *insertions, uint32_t layer) {
    return layer ? insertions->layer_ends.items[layer - 1] : 0;
}

/* Fills the empty `copy`, but for the steps. The caller releases it either way. */
reas_status reas_insertions_copy(const reas_insertions *insertions, reas_insertions *copy);
void reas_insertions_release(reas_insertions *insertions);
/* Refuses layers that are not there, and rates that would take too long to draw. */
reas_status reas_insertions_check(const reas_insertions *insertions);

/* Visits the Paulis of one instance, cycle by cycle:
 *
 *     for (reas_insertion_walk walk = reas_walk_insertions(…); reas_next_insertion(&walk);)
 *         use(walk.cycle, walk.pauli);
 */
typedef struct reas_insertion_walk {
    uint32_t cycle;
    reas_local_pauli pauli;
    const reas_insertions *insertions;
    reas_random random;
    double place; /* among the running rates of the cycle */
} reas_insertion_walk;

reas_insertion_walk reas_walk_insertions(const reas_insertions *insertions, uint64_t seed,
                                         uint64_t instance);
bool reas_next_insertion(reas_insertion_walk *walk);

#endif
