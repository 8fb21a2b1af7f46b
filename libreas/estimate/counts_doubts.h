/* Counts that cannot have come from independent runs of these circuits. */
#ifndef REAS_ESTIMATE_COUNTS_DOUBTS_H
#define REAS_ESTIMATE_COUNTS_DOUBTS_H

#include "estimate/readings.h"

/* Sets `*foreign` if the reference shows that the counts are of other circuits. */
reas_status reas_doubt_reference(const reas_readings *readings, bool *foreign,
                                 reas_diagnostics *diagnostics);
/* Looks for the same in the bases, where it is less sure. Passes over terms whose factor is NaN. */
reas_status reas_doubt_signs(const reas_readings *readings, const double *factors,
                             reas_diagnostics *diagnostics);
/* Looks for instances that share their shot noise, which then does not average out. Adds it to the
 * `variances` of those terms' mitigated values. */
reas_status reas_doubt_shot_noise(const reas_readings *readings, const double *factors,
                                  double *variances, reas_diagnostics *diagnostics);

#endif
