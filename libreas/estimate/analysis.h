/* From counts to estimates, with every source of error in their bars. */
#ifndef REAS_ESTIMATE_ANALYSIS_H
#define REAS_ESTIMATE_ANALYSIS_H

#include "estimate/estimates.h"
#include "estimate/readings.h"
#include "estimate/shift_error.h"

/* Fills in the zeroed `estimates`, and adds to their diagnostics. `shift_errors` has one for each
 * observable. */
reas_status reas_analyze(const reas_measurement *measurement, const reas_shift_error *shift_errors,
                         reas_estimates *estimates);

#endif
