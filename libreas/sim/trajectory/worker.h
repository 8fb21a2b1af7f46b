/* One thread's buffers, and the chunk of instances that it is working on. */
#ifndef REAS_SIM_TRAJECTORY_WORKER_H
#define REAS_SIM_TRAJECTORY_WORKER_H

#include "sim/trajectory/runner.h"
#include "sim/trajectory/work_plan.h"

typedef struct reas_worker {
    reas_runner runner;
    uint8_t *choices;   /* by instance of the chunk, and step */
    double *means;      /* by instance and local Pauli string */
    uint64_t *outcomes; /* by instance, shot and word */
    double *values;     /* by local Pauli string and lane */
    uint8_t *bits;      /* by qubit of a subsystem */
    uint8_t *frames;    /* by qubit of the circuit */
    reas_random *shots; /* by instance */
} reas_worker;

/* Fills the zeroed worker, which the caller releases either way. */
reas_status reas_worker_start(const reas_work_plan *plan, reas_worker *worker);
void reas_worker_release(reas_worker *worker);

/* Some instances, while one subsystem of them runs. */
typedef struct reas_chunk {
    const reas_work_plan *plan;
    reas_worker *worker;
    size_t first_row, count;
    uint32_t subsystem;
    uint64_t trajectories;
    reas_state *state;
} reas_chunk;

static inline uint64_t *reas_chunk_outcome(const reas_chunk *chunk, size_t instance,
                                           uint64_t shot) {
    const reas_work_plan *plan = chunk->plan;
    return chunk->worker->outcomes +
           (instance * plan->simulation->options.shots + shot) * plan->words;
}

#endif
