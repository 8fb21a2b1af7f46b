/* Runs a stage on a large state vector: all its gates on one block while that is in the cache, and
 * then on the next. Diagonal gates that can run together become one table of phases, and several
 * rotations share a pass. */
#ifndef REAS_SIM_STATEVECTOR_SWEEP_H
#define REAS_SIM_STATEVECTOR_SWEEP_H

#include "sim/statevector/gate_queue.h"
#include "sim/statevector/statevector.h"

/* One trip through a block. */
typedef struct reas_pass {
    reas_pack_targets targets;
    reas_queued_kind kind;
    uint64_t outer; /* the qubits outside the block that choose a part of the table */
    const char *data;
} reas_pass;

typedef struct reas_sweeper {
    reas_statevector *vector;
    int block_qubits;
    uint64_t touched; /* the other qubits are still |0>, so most blocks may be all zeros */
    uint64_t local;   /* the qubits of a block, in this stage */
    const reas_complex *entries; /* of this stage's gates */
    REAS_VECTOR(reas_pass) passes;
    char *room; /* for their data */
    size_t room_used;
    char *buffers;                      /* a block for each thread */
    void *room_memory, *buffers_memory; /* to free */
} reas_sweeper;

/* Fills the zeroed `sweeper`, which the caller releases either way. */
reas_status reas_sweeper_start(reas_sweeper *sweeper, reas_statevector *vector);
reas_status reas_sweeper_run_stage(reas_sweeper *sweeper, const reas_gate_queue *queue);
void reas_sweeper_release(reas_sweeper *sweeper);

#endif
