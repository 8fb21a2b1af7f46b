/* The half turns of a circuit's echoes that are not one Pauli: two sx, say, or an rx by nearly π.
 * Twirled pulse by pulse they would start a new stretch, and the two waits would no longer cancel.
 */
#ifndef REAS_TWIRL_VIRTUAL_HALF_TURNS_H
#define REAS_TWIRL_VIRTUAL_HALF_TURNS_H

#include "twirl/virtual/pulses.h"

/* Makes x pass the pulses between two delays of a qubit, where they add up to a half turn. */
reas_status reas_keep_half_turns(reas_pulses *pulses);

#endif
