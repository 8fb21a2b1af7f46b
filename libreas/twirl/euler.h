/* A run of one-qubit gates as the angles of `rz sx rz sx rz`. */
#ifndef REAS_TWIRL_EULER_H
#define REAS_TWIRL_EULER_H

#include "circuit/circuit.h"

/* The matrix with first column (top, bottom) and determinant 1. */
typedef struct reas_su2 {
    double complex top, bottom;
} reas_su2;

#define REAS_SU2_IDENTITY ((reas_su2){1, 0})

/* `run` followed by the one-qubit gate `op`. */
reas_su2 reas_su2_then(reas_su2 run, const reas_op *op);

/* Whether it exchanges 0 and 1 so nearly that it is meant to. */
bool reas_su2_is_half_turn(reas_su2 run);

/* In time order. */
void reas_euler_angles(reas_su2 run, double angles[3]);

/* The rz by plus and minus `angle`, then both with π added, all within (-π, π]. */
void reas_euler_variants(uint16_t qubit, double angle, reas_op variants[4]);

#endif
