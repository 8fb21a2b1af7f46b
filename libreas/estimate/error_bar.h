/* Joining the sources of an estimate's error into one bar, such that 1.96 bars to either side cover
 * the truth 95 % of the time. */
#ifndef REAS_ESTIMATE_ERROR_BAR_H
#define REAS_ESTIMATE_ERROR_BAR_H

/* All zeros is no error. */
typedef struct reas_error_budget {
    double variance;
    double variance_spread; /* Σ variance² / degrees of freedom, over the estimated parts */
    double bias;            /* the size of what may be off the same way each time */
} reas_error_budget;

/* Adds a variance that was itself estimated from a few samples. */
void reas_budget_add_sampled(reas_error_budget *budget, double variance, double freedom);
reas_error_budget reas_budget_sum(reas_error_budget a, reas_error_budget b);
double reas_budget_bar(reas_error_budget budget);

/* What takes the place of 1.96 with so many degrees of freedom, which are at least 1. */
double reas_student_quantile(double freedom);

#endif
