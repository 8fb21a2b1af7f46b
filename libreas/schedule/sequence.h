/* Operations in the order that they are written, wherever they are stored. */
#ifndef REAS_SCHEDULE_SEQUENCE_H
#define REAS_SCHEDULE_SEQUENCE_H

#include "circuit/circuit.h"

typedef struct reas_sequence {
    const reas_circuit *declarations; /* has their qubits, bits, conditions and barriers */
    size_t count;
    /* NULL for a position at which nothing happens. */
    const reas_op *(*op_at)(const void *source, size_t position);
    const void *source;
} reas_sequence;

reas_sequence reas_circuit_sequence(const reas_circuit *circuit);

static inline const reas_op *reas_sequence_op(const reas_sequence *sequence, size_t position) {
    return sequence->op_at(sequence->source, position);
}

#endif
