/* Extrapolating with some knowledge of the noise. */
#ifndef REAS_MITIGATE_EXTRAPOLATE_H
#define REAS_MITIGATE_EXTRAPOLATE_H

#include "base/error.h"

/* As reas_extrapolate(), for observables whose typical rate of decay is at most `fastest`.
 * `expected` is NULL, or has a forecast of each one's rate for a unit of gain. Only their ratios
 * count, once 0.003 is added to each, and any of them may be off by a few times. */
reas_status reas_extrapolate_within(double fastest, const double *expected, const double *gains,
                                    uint32_t num_gains, const double *means, const double *errors,
                                    const double *bounds, uint64_t num_observables, double *values,
                                    double *value_errors);

#endif
