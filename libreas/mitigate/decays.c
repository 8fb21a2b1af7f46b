#include "mitigate/decays.h"

#include <float.h>
#include <math.h>

#include <gsl/gsl_cdf.h>

#include "linalg/solve.h"

static const double sizes[] = {0.01, 0.05, 0.2, 0.8}, spreads[] = {0.05, 0.2};

enum { MARGIN = 2 * REAS_MAX_GAINS };

static double kernel(double rate, double spread, double gain_sum) {
    return pow(1 + spread * spread * rate * gain_sum, -1 / (spread * spread));
}

/* The chance that a normal variable is of size 1 at most. */
static double chance_within_bound(double mean, double deviation) {
    return gsl_cdf_ugaussian_P((1 - fabs(mean)) / deviation) -
           gsl_cdf_ugaussian_P((-1 - fabs(mean)) / deviation);
}

/* A kernel of size 1, between the gains, and between each and 0. */
typedef struct {
    double between[REAS_MAX_GAINS * REAS_MAX_GAINS], with_zero[REAS_MAX_GAINS];
} correlations;

static reas_status condition_on_data(const reas_curve *curve, const correlations *unit, double size,
                                     reas_posterior *fit) {
    const size_t count = curve->count;
    const double prior = size * size;
    double covariance[REAS_MAX_GAINS * REAS_MAX_GAINS + MARGIN];
    double solved[2 * REAS_MAX_GAINS + MARGIN] = {0}, log_determinant;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++)
            covariance[i * count + j] = prior * unit->between[i * count + j];
        covariance[i * count + i] += pow(fmax(curve->errors[i], REAS_SMALLEST_ERROR), 2);
        solved[i] = curve->means[i];
        solved[count + i] = prior * unit->with_zero[i];
    }
    REAS_TRY(reas_solve_positive(covariance, count, solved, 2, &log_determinant));
    *fit = (reas_posterior){.log_evidence = -log_determinant / 2, .variance = prior};
    for (size_t i = 0; i < count; i++) {
        fit->log_evidence -= curve->means[i] * solved[i] / 2;
        fit->mean += prior * unit->with_zero[i] * solved[i];
        fit->variance -= prior * unit->with_zero[i] * solved[count + i];
    }
    fit->variance = fmax(fit->variance, REAS_SMALLEST_ERROR * REAS_SMALLEST_ERROR);
    /* A fast decay explains weak data as well as a slow one, but from a value past the bound. So
     * the bound is evidence on the rate, which then needs no narrow range. */
    if (curve->bounded)
        fit->log_evidence +=
            log(fmax(chance_within_bound(fit->mean, sqrt(fit->variance)), DBL_MIN) /
                chance_within_bound(0, size));
    return REAS_OK;
}

reas_status reas_fit_decays(const reas_curve *curve, double rate, reas_posterior *fit) {
    reas_posterior models[REAS_COUNT(spreads) * REAS_COUNT(sizes)], *next = models;
    for (size_t k = 0; k < REAS_COUNT(spreads); k++) {
        correlations unit;
        for (size_t i = 0; i < curve->count; i++) {
            unit.with_zero[i] = kernel(rate, spreads[k], curve->gains[i]);
            for (size_t j = 0; j < curve->count; j++)
                unit.between[i * curve->count + j] =
                    kernel(rate, spreads[k], curve->gains[i] + curve->gains[j]);
        }
        for (size_t s = 0; s < REAS_COUNT(sizes); s++)
            REAS_TRY(condition_on_data(curve, &unit, sizes[s], next++));
    }
    *fit = reas_mix_posteriors(models, REAS_COUNT(models));
    return REAS_OK;
}

reas_posterior reas_mix_posteriors(const reas_posterior *models, size_t count) {
    double best = -INFINITY, total = 0, mean = 0, variance = 0;
    for (size_t i = 0; i < count; i++)
        best = fmax(best, models[i].log_evidence);
    for (size_t i = 0; i < count; i++) {
        const double weight = exp(models[i].log_evidence - best);
        total += weight;
        mean += weight * models[i].mean;
    }
    mean /= total;
    for (size_t i = 0; i < count; i++)
        variance += exp(models[i].log_evidence - best) *
                    (models[i].variance + pow(models[i].mean - mean, 2));
    return (reas_posterior){best + log(total), mean, variance / total};
}
