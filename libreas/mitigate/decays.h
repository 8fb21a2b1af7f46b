/* One observable's curve over the gain G, as a sum of decays e^(-r G) with random weights.
 *
 * If their rates follow a gamma distribution of mean r and relative spread κ, the curve is a
 * Gaussian process with the kernel s² (1 + κ² r (G + G'))^(-1/κ²). The size s and the spread κ are
 * not known, so a few of each are averaged by their evidence. */
#ifndef REAS_MITIGATE_DECAYS_H
#define REAS_MITIGATE_DECAYS_H

#include "base/error.h"

enum { REAS_MAX_GAINS = 32 };
/* In a curve's units. It keeps the covariance of exact data invertible. */
#define REAS_SMALLEST_ERROR 1e-6

/* In units in which the value at G = 0 is of size 1 at most, or thereabouts if not `bounded`. */
typedef struct reas_curve {
    size_t count;
    double gains[REAS_MAX_GAINS], means[REAS_MAX_GAINS], errors[REAS_MAX_GAINS];
    bool bounded;
} reas_curve;

/* What a model says of the value at G = 0, and how well it explains the data. */
typedef struct reas_posterior {
    double log_evidence, mean, variance;
} reas_posterior;

reas_status reas_fit_decays(const reas_curve *curve, double rate, reas_posterior *fit);

/* The mixture of `count` models, whose prior chances are part of their evidence. */
reas_posterior reas_mix_posteriors(const reas_posterior *models, size_t count);

#endif
