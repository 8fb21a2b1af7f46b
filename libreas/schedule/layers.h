/* Putting operations into layers, each as early as it can go. The caller says which ones take up a
 * layer; the others sit in the gap before one. */
#ifndef REAS_SCHEDULE_LAYERS_H
#define REAS_SCHEDULE_LAYERS_H

#include "circuit/circuit.h"

typedef struct reas_layering {
    const reas_circuit *declarations;
    uint32_t num_layers;
    uint32_t *next_layer;    /* for each qubit, the first that is free */
    uint32_t *written_layer; /* for each bit */
    /* One clock each for all bits: a condition can read very many. */
    uint32_t last_write, last_read;
} reas_layering;

/* The caller releases `layering` either way. */
reas_status reas_layering_start(reas_layering *layering, const reas_circuit *declarations);
void reas_layering_release(reas_layering *layering);

/* The first layer in which all qubits of `op` are free. */
uint32_t reas_layering_earliest(const reas_layering *layering, const reas_op *op);
/* Takes the qubits of `op` up to `layer`, and through it if `in_layer`. */
void reas_layering_occupy(reas_layering *layering, const reas_op *op, uint32_t layer,
                          bool in_layer);
/* Both of those, but late enough that the layers can run in order with every classical bit read and
 * written as before. Returns the layer. */
uint32_t reas_layering_place(reas_layering *layering, const reas_op *op, bool in_layer);

#endif
