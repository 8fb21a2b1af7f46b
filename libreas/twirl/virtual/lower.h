/* A circuit as a list of the device's pulses. */
#ifndef REAS_TWIRL_VIRTUAL_LOWER_H
#define REAS_TWIRL_VIRTUAL_LOWER_H

#include "twirl/virtual/pulses.h"

/* Fills the lists of `pulses`, which has its circuit and options. */
reas_status reas_lower(reas_pulses *pulses);

/* The circuit whose rotations are those that a virtual twirl of `circuit` runs. An rx or ry is run
 * at two sizes: `both_sizes` follows each with the other one, so that a plan measures both. */
reas_status reas_lowered_circuit(const reas_circuit *circuit, const reas_twirl_options *options,
                                 bool both_sizes, reas_circuit **out);

#endif
