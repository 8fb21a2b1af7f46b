/* The layout of estimates. */
#ifndef REAS_ESTIMATE_ESTIMATES_H
#define REAS_ESTIMATE_ESTIMATES_H

#include "base/diagnostics.h"
#include "reas/estimate.h"

struct reas_estimates {
    size_t num_instances, num_observables;
    double *values;       /* instances x observables */
    double *mean, *error; /* by observable, as the next are */
    double *sampling_error, *calibration_error;
    reas_diagnostics diagnostics;
};

/* All its numbers are 0. */
reas_status reas_estimates_new(size_t num_instances, size_t num_observables, reas_estimates **out);

#endif
