#include "estimate/error_bar.h"

#include <math.h>

#include <gsl/gsl_cdf.h>

#define COVERAGE 0.95
#define NORMAL_QUANTILE 1.959963984540054
/* From here on Student's distribution is the normal one to a part in 10,000. */
#define MANY_DEGREES 1e4

void reas_budget_add_sampled(reas_error_budget *budget, double variance, double freedom) {
    budget->variance += variance;
    budget->variance_spread += variance * variance / freedom;
}

reas_error_budget reas_budget_sum(reas_error_budget a, reas_error_budget b) {
    return (reas_error_budget){a.variance + b.variance, a.variance_spread + b.variance_spread,
                               a.bias + b.bias};
}

double reas_student_quantile(double freedom) {
    return freedom < MANY_DEGREES ? gsl_cdf_tdist_Pinv((1 + COVERAGE) / 2, fmax(freedom, 1))
                                  : NORMAL_QUANTILE;
}

/* The half width that covers 0 for a normal variable of this mean and deviation. */
static double covering_width(double bias, double deviation) {
    double low = bias, high = bias + NORMAL_QUANTILE * deviation;
    for (unsigned halving = 0; deviation > 0 && halving < 30; halving++) {
        const double width = (low + high) / 2;
        const double covered = gsl_cdf_ugaussian_P((width - bias) / deviation) -
                               gsl_cdf_ugaussian_P((-width - bias) / deviation);
        if (covered < COVERAGE)
            low = width;
        else
            high = width;
    }
    return high;
}

double reas_budget_bar(reas_error_budget budget) {
    /* Welch and Satterthwaite's degrees of freedom for a sum of estimated variances. */
    const double freedom = budget.variance_spread > 0
                               ? budget.variance * budget.variance / budget.variance_spread
                               : INFINITY;
    const double deviation =
        sqrt(budget.variance) * reas_student_quantile(freedom) / NORMAL_QUANTILE;
    return budget.bias > 0 ? covering_width(budget.bias, deviation) / NORMAL_QUANTILE : deviation;
}
