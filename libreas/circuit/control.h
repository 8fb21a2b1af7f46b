/* The modifier `ctrl`. */
#ifndef REAS_CIRCUIT_CONTROL_H
#define REAS_CIRCUIT_CONTROL_H

#include "circuit/builder.h"

/* Puts the segment, with its phase, under `controls`, none of which it may act on. */
void reas_segment_control(reas_builder *builder, const reas_segment *segment,
                          const uint16_t *controls, size_t num_controls);

#endif
