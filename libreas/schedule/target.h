/* The layout of a target. */
#ifndef REAS_SCHEDULE_TARGET_H
#define REAS_SCHEDULE_TARGET_H

#include "circuit/circuit.h"
#include "reas/target.h"

enum { REAS_NUM_FIGURES = REAS_FIGURE_DETUNING + 1 };

/* A gate on its qubits, or on any if `num_qubits` is 0. */
typedef struct reas_offer {
    uint32_t gate, num_qubits, qubits[2];
    double duration, error;
} reas_offer;

typedef struct reas_lifetimes {
    double t1, t2;
} reas_lifetimes;

typedef struct reas_angle_range {
    double low, high;
} reas_angle_range;

struct reas_target {
    uint32_t num_qubits;
    REAS_VECTOR(reas_offer) offers;
    reas_keys offer_keys; /* numbered like the offers */
    reas_lifetimes *lifetimes;
    reas_angle_range ranges[REAS_NUM_GATES];
    double figures[REAS_NUM_FIGURES];
};

/* What runs `op`, or NULL if the target lacks it. */
const reas_offer *reas_target_offer(const reas_target *target, const reas_op *op);
/* The rotations that cannot turn by a whole π both ways. */
uint64_t reas_target_positive_gates(const reas_target *target);
/* The seconds that `op` takes: 0 if the target lacks it or its duration. A delay in dt needs that
 * figure too. */
double reas_target_duration(const reas_target *target, const reas_op *op);
/* The chance of an error in `op`, from its infidelity; 0 if that is missing. */
double reas_target_error_chance(const reas_target *target, const reas_op *op);
/* The same for each second that a qubit waits. */
double reas_target_decay_rate(const reas_target *target, uint32_t qubit);

#endif
