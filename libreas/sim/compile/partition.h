/* A noisy program split into subsystems that nothing connects, each with its engine and its fused
 * gates. */
#ifndef REAS_SIM_COMPILE_PARTITION_H
#define REAS_SIM_COMPILE_PARTITION_H

#include "sim/compile/noisy_program.h"
#include "sim/engine.h"

/* An action of a subsystem, and so a member of one of its fused gates. */
typedef struct reas_member {
    uint32_t action;
    uint32_t draw; /* which of a trajectory's random numbers it takes, if any */
} reas_member;

/* A step whose choice helps to pick a fused gate's matrix from its table. */
typedef struct reas_selector {
    uint32_t step, shift;
} reas_selector;

/* Actions that run as one matrix, or a single state-dependent one. */
typedef struct reas_fused_gate {
    reas_support support;
    uint32_t first_member, num_members;
    uint32_t first_selector, num_selectors;
    bool state_dependent, random;
    /* Gates that repeat share a table, whose matrices a worker makes when it first needs them. */
    uint32_t first_slot; /* REAS_NOTHING without a table */
    uint32_t slot_size;
    size_t table; /* the offset in a worker's cache */
} reas_fused_gate;

/* A final measurement of one of a subsystem's qubits. */
typedef struct reas_measured_qubit {
    uint32_t qubit, clbit;
} reas_measured_qubit;

typedef struct reas_subsystem {
    const reas_engine *engine;
    const reas_kernels *kernels; /* in the precision that the engine works in */
    uint32_t num_qubits, num_draws;
    uint32_t stream; /* of its trajectories' random numbers */
    REAS_VECTOR(uint32_t)
    draw_places;                      /* in that stream, by draw; empty if it takes them in a row */
    unsigned widest;                  /* the most qubits of one action */
    bool classical;                   /* it has the mid-circuit measurements and the conditions */
    uint32_t *site_order;             /* for a matrix product state: the qubit at each site */
    REAS_VECTOR(reas_member) members; /* in order; once fused, gate by gate */
    REAS_VECTOR(reas_fused_gate) gates;
    REAS_VECTOR(reas_selector) selectors;
    REAS_VECTOR(reas_measured_qubit) measured;
} reas_subsystem;

typedef struct reas_partition {
    const reas_noisy_program *noisy;
    reas_subsystem *subsystems;
    uint32_t count;
    uint32_t *subsystem_of, *local_index; /* by the noisy program's qubit */
    size_t cache_size, num_slots;         /* of all tables */
} reas_partition;

/* Fills the zeroed `subsystems`, which the caller releases either way. */
reas_status reas_partition_split(reas_partition *partition, const reas_noisy_program *noisy);
void reas_partition_release(reas_partition *partition);

/* The qubits of an operator, as its subsystem numbers them. */
static inline reas_support reas_partition_support(const reas_partition *partition,
                                                  const reas_operator *op) {
    reas_support support = {.width = op->width};
    for (unsigned i = 0; i < op->width; i++)
        support.qubits[i] = partition->local_index[op->qubits[i]];
    return support;
}

#endif
