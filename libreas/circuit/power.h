/* The modifiers `inv` and `pow`. */
#ifndef REAS_CIRCUIT_POWER_H
#define REAS_CIRCUIT_POWER_H

#include "circuit/builder.h"

/* -1 inverts. A fraction takes the principal branch, and needs one qubit or a single gate. */
void reas_segment_power(reas_builder *builder, const reas_segment *segment, reas_angle exponent);

#endif
