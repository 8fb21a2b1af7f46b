/* Jobs for Z0, X1 and Z0 Z1 after some Ising steps, on a simulated device that keeps time. */
#ifndef TESTS_SUPPORT_JOB_H
#define TESTS_SUPPORT_JOB_H

#include "support/diagnostics.h"
#include "support/simulation.h"
#include "support/twirling.h"

enum { WIDTH = 2, NUM_STRINGS = 3 };

typedef struct {
    reas_circuit *circuit;
    reas_observables *observables;
    reas_twirl_options *options;
    reas_noise *noise;
    double ideal[NUM_STRINGS];
    const reas_layer_noise *model; /* for the job to use, or NULL */
    reas_job_method method;
    uint64_t seed, shots;
    unsigned calls, stop_at; /* the call that fails, counted from 1 */
} bench;

typedef struct {
    double mean[NUM_STRINGS], error[NUM_STRINGS], plain[NUM_STRINGS], last_gain;
} findings;

/* Its method is folding. */
bench bench_of(uint32_t steps, double gate_error, uint64_t seed);
void bench_free(const bench *own);
/* Its counts depend on the request alone, so that a resumed job gets the same. */
int32_t bench_device(void *user, const reas_batch *circuits, uint64_t shots, reas_counts *counts);
reas_job *job_of(const bench *own, uint64_t budget, double precision);
/* Frees the job. */
findings run_to_the_end(reas_job *job, bench *own, const char *checkpoint);

#endif
