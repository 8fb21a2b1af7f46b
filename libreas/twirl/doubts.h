/* What is doubtful in a twirl. */
#ifndef REAS_TWIRL_DOUBTS_H
#define REAS_TWIRL_DOUBTS_H

#include "base/diagnostics.h"
#include "twirl/twirl.h"

reas_status reas_twirl_doubts(const reas_twirl *twirl, reas_diagnostics *diagnostics);

#endif
