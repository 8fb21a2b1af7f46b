/* Drawing one of a channel's Kraus operators, or a measurement's outcome, for a trajectory. */
#ifndef REAS_SIM_TRAJECTORY_KRAUS_H
#define REAS_SIM_TRAJECTORY_KRAUS_H

#include "sim/trajectory/runner.h"

enum { REAS_MAX_CHANNEL_ENTRIES = 16 }; /* channels act on at most two qubits */

/* Sets `out` to the unitary that `draw` picks from the mixed-unitary channel `number`. */
void reas_draw_unitary(const reas_noisy_program *noisy, uint32_t number, double draw,
                       reas_complex *out);

/* Sets the `matrix` of the first `used` lanes for a state-dependent gate, and records what they
 * measure. `*unitarity` is the worst among those matrices. */
reas_status reas_draw_kraus(reas_runner *runner, const reas_subsystem *subsystem,
                            const reas_fused_gate *gate, reas_state *state, unsigned used,
                            reas_unitarity *unitarity);

#endif
