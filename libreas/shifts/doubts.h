/* What is doubtful in a table of shifts. */
#ifndef REAS_SHIFTS_DOUBTS_H
#define REAS_SHIFTS_DOUBTS_H

#include "base/diagnostics.h"
#include "shifts/table.h"

/* `wanted` marks the entries that a twirl uses. NULL asks for the doubts of the table itself. */
reas_status reas_calibration_doubts(const reas_calibration *table, const bool *wanted,
                                    reas_diagnostics *diagnostics);

#endif
