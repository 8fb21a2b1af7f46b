/* Appending operations whose angles may be symbolic, while keeping track of the global phase. */
#ifndef REAS_CIRCUIT_BUILDER_H
#define REAS_CIRCUIT_BUILDER_H

#include "circuit/circuit.h"

/* A number, or a node of the circuit being built. All zeros is the number 0. */
typedef struct reas_angle {
    double value;
    uint32_t symbol; /* 0, or one plus the node */
} reas_angle;

/* The first failure sticks in `status` and later calls do nothing, so a caller checks once. */
typedef struct reas_builder {
    reas_circuit *circuit;
    reas_status status;
    /* A control turns a global phase into a relative one. While `exact` is set, what was asked for
     * is exp(i phase) times the operations that were appended. */
    bool exact;
    reas_angle phase;
} reas_builder;

static inline reas_angle reas_angle_of(double value) {
    return (reas_angle){.value = value};
}

static inline reas_angle reas_op_angle(const reas_op *op) {
    return op->symbolic ? (reas_angle){.symbol = op->expression + 1} : reas_angle_of(op->angle);
}

/* Numbers give a number, and anything else a new node. A function ignores `right`. */
reas_angle reas_angle_apply(reas_builder *builder, reas_node_kind kind, reas_angle left,
                            reas_angle right);
reas_angle reas_angle_scale(reas_builder *builder, double factor, reas_angle angle);
reas_angle reas_angle_add(reas_builder *builder, reas_angle left, reas_angle right);
/* The value of a node of `source`, with `arguments` for its parameters. */
reas_angle reas_angle_substitute(reas_builder *builder, const reas_circuit *source,
                                 reas_angle angle, const reas_angle *arguments);

void reas_build_op(reas_builder *builder, reas_op op);
/* Appends what undoes `op`, which is no measurement or reset. A delay or a barrier stays as it is.
 * The caller sees to conditions. */
void reas_build_inverse(reas_builder *builder, reas_op op);
/* How many operations that takes. */
unsigned reas_inverse_length(reas_gate gate);
/* Appends a Clifford or a rotation. `second` and `angle` are ignored where the gate has none. */
void reas_build_gate(reas_builder *builder, reas_gate gate, uint32_t first, uint32_t second,
                     reas_angle angle);
void reas_build_phase(reas_builder *builder, reas_angle phase);

static inline void reas_build_clifford(reas_builder *builder, reas_gate gate, uint32_t first,
                                       uint32_t second) {
    reas_build_gate(builder, gate, first, second, reas_angle_of(0));
}

/* Modifiers rewrite a segment: everything appended since it was opened, with its phase. */

typedef struct reas_segment {
    size_t first;
    bool outer_exact;
    reas_angle outer_phase;
} reas_segment;

reas_segment reas_segment_open(reas_builder *builder);
void reas_segment_close(reas_builder *builder, const reas_segment *segment);
/* Takes the operations out of the circuit. The caller frees them. NULL after a failure. */
reas_op *reas_segment_take(reas_builder *builder, const reas_segment *segment, size_t *count);

#endif
