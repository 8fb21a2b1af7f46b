/* The virtual twirl keeps a circuit's pulses and changes only its phases, which are free.
 *
 * A qubit's frame is X^x Z^z. An rz before each pulse draws z afresh. Only a pulse can change x,
 * so x is constant on each *stretch* between two pulses. The compiler's passes share this list:
 *
 *   lower.c       writes the circuit in the target's gates
 *   half_turns.c  finds the echoes that are made of other pulses than x
 *   redraws.c     ends the stretches along which static errors would add up too far, and frees
 *                 the long ones whose x would be 0
 *   stretches.c   settles where each stretch gets its x from
 *   decoupling.c  fills waits with echoes
 *   emit.c        turns the list into the steps of a program */
#ifndef REAS_TWIRL_VIRTUAL_PULSES_H
#define REAS_TWIRL_VIRTUAL_PULSES_H

#include "twirl/twirl.h"

/* How an operation is twirled. */
typedef enum reas_pulse_role {
    REAS_PULSE_PHASE,    /* a known turn about Z, which joins the next rz */
    REAS_PULSE_WAIT,     /* a delay or a barrier */
    REAS_PULSE_PAULI,    /* id, or a half turn such as x: the frame passes, so echoes still work */
    REAS_PULSE_FLIP,     /* a half turn that the circuit lacks, and that flips x */
    REAS_PULSE_CLIFFORD, /* any other; one such as sx makes the new x from z */
    REAS_PULSE_TURN,     /* an rx or ry that sets the new x by adding π or not */
    REAS_PULSE_ROTATION, /* any other: its sign follows the frame, or the frame its sign */
    REAS_PULSE_WHOLE,    /* see circuit/whole.h: both qubits must have the same frame */
    REAS_PULSE_FENCE     /* no frame can pass it */
} reas_pulse_role;

/* Where a stretch gets its x from. */
typedef struct reas_x_source {
    enum { REAS_X_RANDOM, REAS_X_ZERO, REAS_X_OF_QUBIT } kind : 8;
    bool inverted;
    uint16_t qubit;
} reas_x_source;

/* Its place in an echo's half turn that is not one Pauli. Such a pulse starts no stretch. */
typedef enum reas_echo_place {
    REAS_ECHO_NONE,
    REAS_ECHO_PART,
    REAS_ECHO_SECOND_QUARTER /* it keeps the z of the quarter turn before it */
} reas_echo_place;

typedef struct reas_pulse {
    reas_op op;
    uint8_t role;
    uint8_t origin;       /* a reas_pulse_origin */
    uint8_t echo;         /* a reas_echo_place */
    reas_x_source source; /* of the stretch that it starts, if it starts one */
    uint32_t whole;       /* 0, or one plus the position of the whole gate that it stands for */
} reas_pulse;

typedef REAS_VECTOR(reas_pulse) reas_pulse_list;

typedef struct reas_pulses {
    const reas_circuit *circuit;
    const reas_twirl_options *options;
    const double *angles; /* the value of each node; NULL until the twirl is bound */
    bool has_free_rx;     /* the circuit has an rx that `positive` does not name */
    reas_pulse_list list;
    REAS_VECTOR(reas_op) final_measurements;
} reas_pulses;

/* What a gate does to the x of one of its qubits. */
typedef enum reas_x_change {
    REAS_X_KEPT,
    REAS_X_SET,     /* a new stretch starts, whose x can be chosen */
    REAS_X_SWAPPED, /* with the other qubit's */
    REAS_X_SUMMED   /* the other qubit's is added, as on the target of a cx */
} reas_x_change;

reas_x_change reas_pulse_x_change(const reas_pulse *pulse, unsigned end);
/* For a Clifford pulse: the bits of the frame before it whose sum is the x of `end` after it. */
unsigned reas_pulse_x_inputs(const reas_pulse *pulse, unsigned end);
/* The operation with its angle as a number, which is 0 while that is unknown. */
reas_op reas_pulse_evaluate(const reas_pulses *pulses, const reas_pulse *pulse);
/* Checks the limit on operations. */
reas_status reas_pulse_push(reas_pulse_list *list, reas_pulse pulse);
/* The list, and then the final measurements. */
reas_sequence reas_pulses_sequence(const reas_pulses *pulses);
/* Makes `list` the pulses' own, unless `status` is an error, and releases the other. */
reas_status reas_pulses_replace(reas_status status, reas_pulses *pulses, reas_pulse_list *list);
void reas_pulses_release(reas_pulses *pulses);

/* Whether it can take a qubit out of |0>, or act on one that is in it. */
static inline bool reas_pulse_works(const reas_pulse *pulse) {
    return pulse->role != REAS_PULSE_PHASE && pulse->role != REAS_PULSE_WAIT &&
           pulse->op.gate != REAS_GATE_ID;
}

static inline bool reas_pulse_is_positive(const reas_pulses *pulses, const reas_pulse *pulse) {
    return pulse->role == REAS_PULSE_ROTATION &&
           reas_gate_in(pulses->options->positive, pulse->op.gate);
}

#endif
