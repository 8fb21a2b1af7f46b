/* The shape of the largest set of qubits that a noisy program connects. */
#ifndef REAS_SIM_CONES_SHAPE_H
#define REAS_SIM_CONES_SHAPE_H

#include "sim/compile/noisy_program.h"

typedef struct reas_part_shape {
    uint32_t num_qubits;
    bool is_thin;           /* a chain, a ring or a ladder, which suits a matrix product state */
    uint32_t smallest_part; /* the qubits of the smallest part that is not tiny, or 0 */
} reas_part_shape;

reas_status reas_largest_part(const reas_noisy_program *noisy, reas_part_shape *shape);

#endif
