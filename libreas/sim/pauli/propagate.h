/* Carries one observable back through its schedule, and reads its value off the initial state. */
#ifndef REAS_SIM_PAULI_PROPAGATE_H
#define REAS_SIM_PAULI_PROPAGATE_H

#include "sim/pauli/schedule.h"

typedef struct reas_propagation_setup {
    const reas_pauli_schedule *schedule;
    double cutoff;
    uint32_t max_weight; /* 0 for none */
    uint64_t work_limit; /* of the terms, summed over the layers; 0 for none */
    unsigned threads;
    reas_memory_pool *pool;
    reas_watch *watch;
} reas_propagation_setup;

typedef struct reas_propagation_outcome {
    double value;
    double dropped_weight; /* the sum of the squares of the dropped coefficients */
    double dropped_norm;   /* the root of that sum for each layer, added up */
    double cutoff;         /* that it was found with */
    uint64_t most_terms, work;
} reas_propagation_outcome;

/* No number of threads changes a bit of the outcome. */
reas_status reas_propagate(const reas_propagation_setup *setup, reas_terms observable,
                           reas_propagation_outcome *outcome);

#endif
