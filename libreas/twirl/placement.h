/* A circuit's operations in the layers of its twirl, each with the role that the options give it.
 */
#ifndef REAS_TWIRL_PLACEMENT_H
#define REAS_TWIRL_PLACEMENT_H

#include "twirl/options.h"

typedef enum reas_role {
    /* These sit between layers. */
    REAS_ROLE_BARRIER,
    REAS_ROLE_FENCE,
    REAS_ROLE_MERGED, /* a one-qubit gate that joins a run */
    REAS_ROLE_KEPT,   /* a delay or a symbolic rotation, between two merged runs */
    /* These are in a layer. */
    REAS_ROLE_GATE,
    REAS_ROLE_OUTER, /* a fixed gate of the single Pauli transformation */
    REAS_ROLE_WHOLE  /* a part of a gate that a virtual twirl keeps whole */
} reas_role;

typedef struct reas_placed_op {
    reas_op op;
    uint32_t layer; /* the one that it is in, or comes before */
    uint8_t role;
    bool own_block; /* its layer is a block of its own */
} reas_placed_op;

typedef struct reas_placement {
    /* In an order to run them: what comes before layer 0, layer 0, what comes before layer 1, … A
     * transformed rotation or a whole gate is a sequence of items in one layer. */
    REAS_VECTOR(reas_placed_op) items;
    /* Measurements that nothing depends on, and the delays after them. They go last, so that their
     * qubits stay twirled. */
    REAS_VECTOR(reas_op) final_measurements;
    uint32_t num_layers;
} reas_placement;

/* Fills the empty `placement`, which the caller releases either way. */
reas_status reas_placement_make(const reas_circuit *circuit, const reas_twirl_options *options,
                                reas_placement *placement);
void reas_placement_release(reas_placement *placement);

static inline bool reas_is_in_layer(const reas_placed_op *item) {
    return item->role == REAS_ROLE_GATE || item->role == REAS_ROLE_OUTER ||
           item->role == REAS_ROLE_WHOLE;
}

/* Whether it is a rotation that the twirl runs as such, so that a table can correct it. */
static inline bool reas_is_correctable(const reas_placed_op *item) {
    return reas_gate_is(item->op.gate, REAS_IS_ROTATION) &&
           (item->role == REAS_ROLE_GATE || item->role == REAS_ROLE_KEPT);
}

#endif
