/* Settling where each stretch gets its x from. */
#ifndef REAS_TWIRL_VIRTUAL_STRETCHES_H
#define REAS_TWIRL_VIRTUAL_STRETCHES_H

#include "twirl/virtual/pulses.h"

/* Gives each pulse that starts a stretch its source, and adds the pulses without which there is no
 * solution. Which ones those are does not depend on the values of symbolic angles. */
reas_status reas_settle_stretches(reas_pulses *pulses);

#endif
