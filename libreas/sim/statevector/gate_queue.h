/* Gates that wait to run on a large state vector, and their order. A stage is as many as fit on a
 * block's worth of qubits; diagonal gates fit any stage. */
#ifndef REAS_SIM_STATEVECTOR_GATE_QUEUE_H
#define REAS_SIM_STATEVECTOR_GATE_QUEUE_H

#include "base/memory.h"
#include "sim/engine.h"

/* A rotation is the real matrix [[1, -t], [t, 1]], which is cheaper than a dense one. */
typedef enum reas_queued_kind {
    REAS_QUEUED_DENSE,
    REAS_QUEUED_DIAGONAL,
    REAS_QUEUED_ROTATION
} reas_queued_kind;

typedef struct reas_queued_gate {
    reas_support support;
    uint64_t mask;
    reas_queued_kind kind;
    size_t matrix;          /* in `entries`; a rotation has only its tangent there */
    uint32_t round, number; /* the order in its stage */
} reas_queued_gate;

/* All zeros is empty. */
typedef struct reas_gate_queue {
    REAS_VECTOR(reas_queued_gate) waiting, stage;
    uint64_t stage_qubits; /* the qubits of a block, in this stage */
    REAS_VECTOR(reas_complex) entries;
} reas_gate_queue;

reas_status reas_gate_queue_add(reas_gate_queue *queue, const reas_kernels *kernels,
                                const reas_support *support, const reas_complex *matrix);
bool reas_gate_queue_is_full(const reas_gate_queue *queue);
/* Makes the next stage of every gate that fits and waits for none left behind. The qubits outside
 * `touched` are still |0>. */
reas_status reas_gate_queue_take_stage(reas_gate_queue *queue, uint64_t touched, int block_qubits);
void reas_gate_queue_clear(reas_gate_queue *queue);
void reas_gate_queue_release(reas_gate_queue *queue);

#endif
