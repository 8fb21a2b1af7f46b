/* What the parts of the compiler share: layered.c decides where frames change, frames.c emits
 * those changes, and gates.c emits the circuit's own operations, for a virtual twirl too. */
#ifndef REAS_TWIRL_COMPILER_H
#define REAS_TWIRL_COMPILER_H

#include "twirl/euler.h"
#include "twirl/placement.h"
#include "twirl/rotation.h"

typedef struct reas_qubit_state {
    reas_su2 run; /* under `merge`, the gates not yet emitted */
    const reas_op
        *positive_gate; /* the `positive` gate whose direction its next draw must settle */
    uint32_t draws[2];  /* the steps that settled it, and their rules */
    reas_rule_spec draw_specs[2];
    uint32_t operations_left; /* not counting barriers, delays and final measurements */
    uint32_t listed_in;       /* one plus the layer whose list it last joined */
    uint32_t fresh_for;       /* one plus the layer that its frame is still fresh for */
    reas_step pauli_step;     /* made on first use */
    uint16_t frame;
    bool used;
    bool has_run;
    bool has_frame; /* its frame may differ from the identity */
    bool finished;  /* it gets no more frames */
    bool measured_last;
} reas_qubit_state;

typedef struct reas_frame_change {
    uint16_t qubit;
    uint8_t goal; /* a qubit with a `positive_gate` gets that gate's instead */
} reas_frame_change;

typedef struct reas_compiler {
    reas_twirl *twirl;
    const reas_twirl_options *options;
    reas_program_builder builder;
    reas_placement placement;
    reas_qubit_state *qubits;
    reas_keys rotation_keys;
    uint32_t *negated_nodes; /* for each of the circuit's nodes: 0, or one plus its negation */
    REAS_VECTOR(reas_frame_change) changes; /* room for one for each qubit */
    uint32_t layer;                         /* the next to be emitted */
} reas_compiler;

#endif
