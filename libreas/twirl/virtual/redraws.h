/* Adding pulses that draw x afresh. */
#ifndef REAS_TWIRL_VIRTUAL_REDRAWS_H
#define REAS_TWIRL_VIRTUAL_REDRAWS_H

#include "twirl/virtual/pulses.h"

/* Along a stretch the static phases of two-qubit gates have one sign, and add up. This puts a
 * redraw before a gate where the error that it saves exceeds its own. It also puts one
 * at each end of a long stretch at which x is 0, so that relaxation is twirled. It needs a target.
 */
reas_status reas_add_redraws(reas_pulses *pulses);

/* For a calibration's repeats of one gate: a redraw before every two-qubit gate, since no pulse
 * lies between them, and each rx or ry at the one size that is being measured. */
reas_status reas_prepare_probes(reas_pulses *pulses);

#endif
