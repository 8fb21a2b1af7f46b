/* The frame rules that the compiler chooses from. */
#ifndef REAS_PROGRAM_RULES_H
#define REAS_PROGRAM_RULES_H

#include "program/program.h"

typedef enum reas_rule_kind {
    REAS_RULE_KEEP,     /* the frame stays */
    REAS_RULE_CLIFFORD, /* it goes through `gate` */
    REAS_RULE_QUARTER,  /* it goes through a fixed rotation by ±π/2 about `axis` */
    REAS_RULE_ROTATE,   /* the choice is whether it anticommutes with `axis` */
    REAS_RULE_POSITIVE, /* it stays, having been drawn for the one direction there is */
    REAS_RULE_READ,     /* the choice is the frame */
    REAS_RULE_PAULI,    /* the choice is the Pauli that takes the first frame to `goal` */
    /* The three rz of a merged run. Each may add π, which sets the frame's Z bit at will. The sx
     * after the second one adds that bit to the X bit, so the last two reach any `goal`. */
    REAS_RULE_FIRST_RZ,
    REAS_RULE_SECOND_RZ,
    REAS_RULE_THIRD_RZ,
    /* A rotation about X or Y that may add π, which sets the frame's X bit at will. */
    REAS_RULE_TURN,
    /* The frame is multiplied by the digit, as a Pauli that the circuit is then taken to have. */
    REAS_RULE_INSERT
} reas_rule_kind;

typedef enum reas_frame_goal {
    REAS_TO_RANDOM,
    REAS_TO_IDENTITY,
    /* Random among those that, with the second frame, commute or anticommute with `axis`. */
    REAS_TO_COMMUTING,
    REAS_TO_ANTICOMMUTING,
    /* The bit that the step sets becomes the sum of the frames' bits `summed`, and of `inverted`.
     */
    REAS_TO_PARITY
} reas_frame_goal;

typedef struct reas_rule_spec {
    uint8_t kind, goal, gate, axis;
    bool half_turn; /* a rotation leaves out a turn by π, which joins the frame */
    uint8_t summed;
    bool inverted;
} reas_rule_spec;

reas_frame_rule reas_rule_tabulate(reas_rule_spec spec);

#endif
