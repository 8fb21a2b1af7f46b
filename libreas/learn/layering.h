/* Sorting a circuit's two-qubit gates into layers, of which few should be distinct. */
#ifndef REAS_LEARN_LAYERING_H
#define REAS_LEARN_LAYERING_H

#include "circuit/circuit.h"

/* Two-qubit gates that run side by side, by their lower qubit. It owns nothing. */
typedef struct reas_gate_layer {
    const reas_op *gates;
    size_t count;
} reas_gate_layer;

typedef struct reas_layer_use {
    uint32_t first_gate, num_gates;
    uint32_t layer; /* among the distinct ones */
} reas_layer_use;

/* All zeros is empty. */
typedef struct reas_gate_layers {
    REAS_VECTOR(reas_op) gates;
    REAS_VECTOR(reas_layer_use) uses; /* in order of time: one for each cycle */
    REAS_VECTOR(uint32_t) first_uses; /* by distinct layer */
    uint32_t *cycle_of;               /* by the circuit's operation, for its two-qubit gates */
} reas_gate_layers;

/* Fills the empty `layers`, which the caller releases either way. No gate passes a barrier. */
reas_status reas_gate_layers_make(const reas_circuit *circuit, reas_gate_layers *layers);
void reas_gate_layers_release(reas_gate_layers *layers);

static inline bool reas_is_entangler(const reas_op *op) {
    return reas_gate_is(op->gate, REAS_IS_UNITARY) && reas_gates[op->gate].num_qubits == 2;
}

static inline reas_gate_layer reas_cycle_gates(const reas_gate_layers *layers, size_t cycle) {
    const reas_layer_use *use = &layers->uses.items[cycle];
    return (reas_gate_layer){layers->gates.items + use->first_gate, use->num_gates};
}

static inline reas_gate_layer reas_distinct_gates(const reas_gate_layers *layers, size_t layer) {
    return reas_cycle_gates(layers, layers->first_uses.items[layer]);
}

/* The gate without its angle; a symmetric one has its qubits ascending. */
reas_op reas_gate_shape(const reas_op *op);
/* Whether they differ in their angles at most. */
bool reas_same_layer(reas_gate_layer first, reas_gate_layer second);
/* Brings gates on different qubits into the order of a layer. */
void reas_sort_layer(reas_op *gates, size_t count);

#endif
