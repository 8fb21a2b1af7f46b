/* Which rotations to measure, and which of them at once. */
#ifndef REAS_CALIBRATE_LAYERS_H
#define REAS_CALIBRATE_LAYERS_H

#include "calibrate/plan.h"

/* Fills in the rotations and layers, and marks in `used` the qubits that the real run twirls. */
reas_status reas_plan_choose_layers(reas_plan *plan, const reas_circuit *circuit,
                                    const reas_plan_options *options, bool *used);

#endif
