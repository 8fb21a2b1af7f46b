/* What is doubtful in a target, for the gates that a twirl runs on it. */
#ifndef REAS_TWIRL_TARGET_DOUBTS_H
#define REAS_TWIRL_TARGET_DOUBTS_H

#include "base/diagnostics.h"
#include "twirl/twirl.h"

/* Adds nothing for a twirl with no target. */
reas_status reas_target_doubts(const reas_twirl *twirl, reas_diagnostics *diagnostics);

#endif
