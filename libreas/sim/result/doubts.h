/* The doubts that a result's own rows raise. */
#ifndef REAS_SIM_RESULT_DOUBTS_H
#define REAS_SIM_RESULT_DOUBTS_H

#include "sim/result/result.h"

/* Whether `mps` discarded enough to matter. */
bool reas_result_is_truncated(const reas_result *result);

#endif
