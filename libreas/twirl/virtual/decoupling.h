/* Echoes on waiting qubits. */
#ifndef REAS_TWIRL_VIRTUAL_DECOUPLING_H
#define REAS_TWIRL_VIRTUAL_DECOUPLING_H

#include "twirl/virtual/pulses.h"

/* Fills waits with half turns and delays, where the static error that they cancel exceeds their
 * own. No other operation moves. It needs a target. */
reas_status reas_add_decoupling(reas_pulses *pulses);

#endif
