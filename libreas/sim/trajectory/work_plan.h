/* How a simulation's instances are shared out between threads, within its memory. */
#ifndef REAS_SIM_TRAJECTORY_WORK_PLAN_H
#define REAS_SIM_TRAJECTORY_WORK_PLAN_H

#include "sim/simulation.h"

typedef struct reas_work_plan {
    reas_simulation *simulation;
    reas_partition partition;
    size_t chunk_size;      /* the instances that a worker takes at a time */
    size_t choices_size;    /* bytes, for one instance */
    size_t choices_scratch; /* bytes, for drawing one */
    size_t words;           /* of one outcome */
    uint64_t *final_bits;   /* the classical bits that a final measurement writes */
    unsigned lanes;         /* the most trajectories that run side by side */
    unsigned num_workers;
    reas_engine_setup setup; /* what all subsystems share */
} reas_work_plan;

/* Fills the zeroed `plan`, which the caller releases either way. */
reas_status reas_work_plan_make(reas_work_plan *plan, reas_simulation *simulation);
void reas_work_plan_release(reas_work_plan *plan);

/* The size of the fewest nearly equal parts, of at most `most` each, that hold `total`. */
static inline uint64_t reas_even_share(uint64_t total, uint64_t most) {
    const uint64_t parts = (total - 1) / most + 1;
    return (total - 1) / parts + 1;
}

/* Of one instance, in a subsystem that draws random numbers. */
static inline uint64_t reas_work_trajectories(const reas_work_plan *plan) {
    const reas_sim_options *options = &plan->simulation->options;
    return options->trajectories ? options->trajectories : REAS_MAX(options->shots, 1);
}

/* The subsystem's Pauli strings, of which the first is the identity. */
static inline size_t reas_work_num_paulis(const reas_work_plan *plan, uint32_t subsystem) {
    const size_t *first = plan->simulation->expectations.first_pauli;
    return first[subsystem + 1] - first[subsystem];
}

static inline bool reas_work_has_shots(const reas_work_plan *plan, uint32_t subsystem) {
    const reas_subsystem *p = &plan->partition.subsystems[subsystem];
    return plan->simulation->options.shots && (p->measured.count || p->classical);
}

static inline bool reas_work_is_needed(const reas_work_plan *plan, uint32_t subsystem) {
    return reas_work_num_paulis(plan, subsystem) > 1 || reas_work_has_shots(plan, subsystem);
}

#endif
