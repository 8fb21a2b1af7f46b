/* Counts from the dense simulator. */
#ifndef TESTS_SUPPORT_DEVICE_H
#define TESTS_SUPPORT_DEVICE_H

#include "support/twirling.h"

/* A device whose rzz overshoots by `offset` in one direction and falls short in the other. */
typedef struct {
    double offset, p01, p10;
    uint64_t shots; /* 0 for the exact chances, as a huge number of shots */
    double shift;   /* of each rzz, in its own direction */
} dense_device;

reas_counts *dense_run(const reas_experiment *experiment, dense_device noise, reas_random *random);

/* With mitigation. `pauli` is one string. */
reas_experiment *experiment_of(const char *qasm, const char *pauli, const reas_calibration *table,
                               uint64_t seed, uint32_t instances);

#endif
