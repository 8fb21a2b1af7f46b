/** @file
 *  From counts and values to means and error bars. experiment.h joins these steps, and adds
 *  measurement bases and readout mitigation.
 *
 *  A table of values has a row for each instance and a column for each observable.
 */
#ifndef REAS_ESTIMATE_H
#define REAS_ESTIMATE_H

#include "counts.h"
#include "observables.h"
#include "twirl.h"

/** Means with their error bars, each instance's own values, and the doubts about them. An interval
 *  of 1.96 error bars to either side covers the ideal value 95 % of the time: the bar holds the
 *  shots, the instances, the readout calibration and the table of shifts. It does not hold the
 *  device's stochastic noise, nor shifts that are left uncorrected. It never changes. */
typedef struct reas_estimates reas_estimates;

/** Estimates diagonal `observables` from the raw `counts` of instances `first`, `first` + 1, … of
 *  `twirl`. "Z3" means classical bit 3. */
REAS_API reas_status reas_twirl_analyze(const reas_twirl *twirl, uint64_t first,
                                        const reas_counts *counts,
                                        const reas_observables *observables, reas_estimates **out);

/** Releases `estimates`. */
REAS_API void reas_estimates_free(reas_estimates *estimates);

/** The number of observables. */
REAS_API uint64_t reas_estimates_num_observables(const reas_estimates *estimates);

/** The number of instances, in each basis. */
REAS_API uint64_t reas_estimates_num_instances(const reas_estimates *estimates);

/** Copies out each observable's `mean` and `error` bar. `capacity` is what each array holds. */
REAS_API reas_status reas_estimates_mean(const reas_estimates *estimates, double *mean,
                                         double *error, uint64_t capacity);

/** Copies out the bar that the experiment's `sampling` alone would give, and that of the table's
 *  `calibration` alone. More instances and shots lower the first, and a better plan the second. */
REAS_API reas_status reas_estimates_error_sources(const reas_estimates *estimates, double *sampling,
                                                  double *calibration, uint64_t capacity);

/** Copies out the table of each instance's own estimates. */
REAS_API reas_status reas_estimates_values(const reas_estimates *estimates, double *values,
                                           uint64_t capacity);

/** Gives the doubts about the estimates, with those about the twirl or experiment behind them. */
REAS_API reas_status reas_estimates_diagnostics(const reas_estimates *estimates,
                                                reas_diagnostics **out);

/** Undoes the readout flips in the counts of instances `first`, `first` + 1, … of `twirl`. */
REAS_API reas_status reas_twirl_decode(const reas_twirl *twirl, uint64_t first,
                                       const reas_counts *counts, reas_counts **out);

/** The most shots that reas_twirl_pool() takes. */
enum { REAS_MAX_POOLED_SHOTS = 1 << 27 };

/** Makes the counts of the first instances of `twirl` those of one circuit: with the flips undone,
 *  a row for each of `shots`, drawn from all in an order that the twirl's seed decides. */
REAS_API reas_status reas_twirl_pool(const reas_twirl *twirl, const reas_counts *counts,
                                     uint64_t shots, reas_counts **out);

/** Fills a table with each observable's mean over the shots of each circuit. The observables must
 *  be diagonal, and "Z3" means classical bit 3. A circuit with no shots is an error. */
REAS_API reas_status reas_estimate_values(const reas_counts *counts,
                                          const reas_observables *observables, double *values,
                                          uint64_t capacity);

/** Gives each column's `mean` and its standard `error`, which comes from the spread between
 *  instances. With one instance the error is NaN. Both hold `num_observables`. */
REAS_API reas_status reas_estimate_mean(const double *values, uint64_t num_instances,
                                        uint64_t num_observables, double *mean, double *error);

/** Gives the doubts about that plain standard error, for so many instances. */
REAS_API reas_status reas_estimate_mean_diagnostics(uint64_t num_instances, reas_diagnostics **out);

/** Gives each column's root mean square distance from `ideal`. This is the error of one instance,
 *  not that of the mean. `ideal` and `rms` hold `num_observables`. */
REAS_API reas_status reas_estimate_rms_error(const double *values, uint64_t num_instances,
                                             uint64_t num_observables, const double *ideal,
                                             double *rms);

#endif
