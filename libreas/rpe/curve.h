/* The decaying rotation that is fitted to phase-estimation data. GSL's fitters are not used for it:
 * they end the process when they cannot allocate. */
#ifndef REAS_RPE_CURVE_H
#define REAS_RPE_CURVE_H

#include "rpe/data.h"

enum { REAS_CURVE_PARAMETERS = 3 };

/* amplitude exp(-decay K) (cos, sin)(K angle) */
typedef struct reas_curve {
    double angle, amplitude, decay;
} reas_curve;

/* The nearest least-squares fit, weighted by the curve's own binomial variance. */
reas_curve reas_curve_refine(const reas_rpe *data, reas_curve start);

typedef struct reas_curve_quality {
    double error;       /* of the angle */
    double chi_squared; /* against the variances that the instances' scatter gives */
    double unexplained; /* the residuals' share of the data's sum of squares */
    unsigned points;
} reas_curve_quality;

reas_curve_quality reas_curve_assess(const reas_rpe *data, reas_curve curve);

#endif
