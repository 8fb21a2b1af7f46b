/* Means and their errors over a table of values. */
#ifndef REAS_ESTIMATE_STATISTICS_H
#define REAS_ESTIMATE_STATISTICS_H

#include "base/diagnostics.h"

/* Doubts the plain standard error of this many instances, if they are too few for it. */
reas_status reas_few_instances_doubt(uint64_t count, reas_diagnostics *diagnostics);

#endif
