/* Means and their errors over a table of values. */
#ifndef REAS_ESTIMATE_STATISTICS_H
#define REAS_ESTIMATE_STATISTICS_H

#include "base/diagnostics.h"

/* Which instances the rows of a table are. Those of one balanced set are not independent. */
typedef struct reas_sample {
    size_t count;
    const uint64_t *instances; /* ascending; or NULL for those from `first` on */
    uint64_t first;
    uint32_t set_size; /* 0 without sets */
} reas_sample;

/* How many independent parts the sample has: its sets, or else its instances. Less than two sets'
 * worth are taken one by one, which mostly overstates their error. */
size_t reas_sample_parts(reas_sample sample);
/* Of a column's mean, from the spread between those parts, of which there are at least two. */
double reas_variance_of_mean(reas_sample sample, const double *column, size_t stride);

/* Doubts the plain standard error of a sample, if it has too few parts for that. */
reas_status reas_few_instances_doubt(reas_sample sample, reas_diagnostics *diagnostics);
/* Doubts an error bar that could not be taken from the sample's sets, or from only a few. */
reas_status reas_few_sets_doubt(reas_sample sample, reas_diagnostics *diagnostics);

#endif
