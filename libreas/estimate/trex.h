/* Twirled readout error extinction (van den Berg, Minev and Temme). Under a readout twirl, readout
 * error multiplies each term by a factor, which the same term measures on the empty circuit. */
#ifndef REAS_ESTIMATE_TREX_H
#define REAS_ESTIMATE_TREX_H

#include "estimate/readings.h"

/* Fills in each term's factor, or NaN where that cannot be told from 0. Takes the offset of a
 * lopsided readout out of the readings. */
void reas_trex_factors(reas_readings *readings, double *factors);

/* Few instances may all read a bit the same way round. Their spread then hides its offset. This
 * adds what that can do to each term's mitigated value to `variances`. */
reas_status reas_trex_unflipped(const reas_readings *readings, const double *factors,
                                double *variances, reas_diagnostics *diagnostics);

#endif
