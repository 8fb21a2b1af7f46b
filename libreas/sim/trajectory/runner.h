/* One thread's memory for running trajectories. */
#ifndef REAS_SIM_TRAJECTORY_RUNNER_H
#define REAS_SIM_TRAJECTORY_RUNNER_H

#include "sim/compile/partition.h"
#include "sim/statevector/kernels/kernels.h"

/* One trajectory. */
typedef struct reas_lane {
    const uint8_t *choices; /* by step */
    double *draws;          /* its uniform random numbers */
    uint64_t *clbits;
    void *matrix; /* room for one, prepared */
} reas_lane;

/* What one thread needs, for any of the subsystems. */
typedef struct reas_runner {
    const reas_partition *partition;
    const reas_dense_kernels *dense;
    reas_lane *lanes;
    const void **matrices;         /* by lane: those of the gate under way */
    reas_complex *plain, *product; /* room for one matrix each */
    char *tables;                  /* of all fused gates; a slot is filled when first needed */
    bool *slot_filled;
    void *memory;
} reas_runner;

size_t reas_runner_bytes(const reas_partition *partition, unsigned lanes);
/* Free `runner->memory`. */
reas_status reas_runner_start(reas_runner *runner, const reas_partition *partition,
                              const reas_dense_kernels *dense, unsigned lanes);

/* Readies a lane for a trajectory of `subsystem`, which takes its random numbers from `random`. */
void reas_runner_load(reas_runner *runner, unsigned lane, const reas_subsystem *subsystem,
                      const uint8_t *choices, reas_random random);

static inline uint32_t reas_chosen_operator(const reas_action *action, const reas_lane *lane) {
    return action->operators[action->choice_bits ? lane->choices[action->step] : 0];
}

#endif
