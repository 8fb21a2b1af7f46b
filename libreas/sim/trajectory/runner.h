/* Runs a subsystem from start to end, with one trajectory in each lane of its state. */
#ifndef REAS_SIM_TRAJECTORY_RUNNER_H
#define REAS_SIM_TRAJECTORY_RUNNER_H

#include "sim/compile/partition.h"
#include "sim/statevector/kernels/kernels.h"

typedef struct reas_lane {
    const uint8_t *choices; /* by step */
    double *draws;
    uint64_t *clbits;
    void *matrix; /* room for one, prepared */
} reas_lane;

/* What one thread needs, for any of the subsystems. */
typedef struct reas_runner {
    const reas_partition *partition;
    const reas_kernels *kernels;
    reas_lane lanes[REAS_MAX_LANES];
    reas_complex *plain; /* room for one matrix */
    char *cache;
    bool *made; /* by slot */
    void *block;
} reas_runner;

size_t reas_runner_bytes(const reas_partition *partition, const reas_kernels *kernels);
/* Free `runner->block`. */
reas_status reas_runner_start(reas_runner *runner, const reas_partition *partition,
                              const reas_kernels *kernels);

/* Readies a lane for a trajectory of `subsystem`, which takes its random numbers from `random`. */
void reas_runner_load(reas_runner *runner, unsigned lane, const reas_subsystem *subsystem,
                      const uint8_t *choices, reas_random random);
/* Runs the first `used` lanes. */
reas_status reas_runner_run(reas_runner *runner, const reas_subsystem *subsystem, reas_state *state,
                            unsigned used);

#endif
