/* A script split into parts that nothing connects, each with its engine and its fused gates. */
#ifndef REAS_SIM_COMPILE_PARTITION_H
#define REAS_SIM_COMPILE_PARTITION_H

#include "sim/compile/noisy_program.h"
#include "sim/engine.h"

/* An action of a part. */
typedef struct reas_member {
    uint32_t action;
    uint32_t draw; /* which of a trajectory's random numbers it takes, if any */
} reas_member;

/* A step whose choice helps to pick a group's matrix from its table. */
typedef struct reas_selector {
    uint32_t step, shift;
} reas_selector;

/* Actions that run as one matrix, or a single fence. */
typedef struct reas_group {
    reas_support support;
    uint32_t first_member, num_members;
    uint32_t first_selector, num_selectors;
    bool fence, random;
    /* Groups that repeat share a table, whose matrices a worker makes when it first needs them. */
    uint32_t first_slot; /* REAS_NOTHING without a table */
    uint32_t slot_size;
    size_t table; /* the offset in a worker's cache */
} reas_group;

/* A final measurement of one of a part's qubits. */
typedef struct reas_reading {
    uint32_t qubit, clbit;
} reas_reading;

typedef struct reas_part {
    const reas_engine *engine;
    uint32_t num_qubits, num_draws;
    unsigned widest;
    bool classical; /* it has the mid-circuit measurements and the conditions */
    uint32_t *chain;
    REAS_VECTOR(reas_member) members; /* in order; once fused, group by group */
    REAS_VECTOR(reas_group) groups;
    REAS_VECTOR(reas_selector) selectors;
    REAS_VECTOR(reas_reading) readings;
} reas_part;

typedef struct reas_parts {
    const reas_script *script;
    reas_part *list;
    uint32_t count;
    uint32_t *part_of, *index_in_part; /* by the script's qubit */
    size_t cache_size, num_slots;      /* of all tables */
} reas_parts;

/* Fills the zeroed `parts`, which the caller releases either way. */
reas_status reas_parts_split(reas_parts *parts, const reas_script *script);
/* Picks the part's engine, and makes its groups. Tables get room while `cache_limit` lasts. */
reas_status reas_parts_plan(reas_parts *parts, reas_part *part, const reas_sim_options *options,
                            size_t cache_limit);
void reas_parts_release(reas_parts *parts);

/* How far to fuse. It never depends on the instances, so neither does rounding. */
typedef struct reas_fusion {
    bool tables;        /* keep the combinations of choices few enough to tabulate */
    bool keep_diagonal; /* the engine has a cheap way with diagonal gates */
} reas_fusion;

reas_status reas_part_fuse(const reas_parts *parts, reas_part *part, reas_fusion fusion);
/* Sets the part's `chain`, from its groups. */
reas_status reas_part_order_chain(reas_part *part);

/* The qubits of an operator, as its part numbers them. */
static inline reas_support reas_parts_support(const reas_parts *parts, const reas_operator *op) {
    reas_support support = {.width = op->width};
    for (unsigned i = 0; i < op->width; i++)
        support.qubits[i] = parts->index_in_part[op->qubits[i]];
    return support;
}

#endif
