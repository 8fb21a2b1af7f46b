/* An experiment's doubts and estimates. */
#ifndef REAS_ESTIMATE_EXPERIMENT_ANALYSIS_H
#define REAS_ESTIMATE_EXPERIMENT_ANALYSIS_H

#include "base/diagnostics.h"
#include "estimate/experiment.h"

/* Adds those that need no counts. */
reas_status reas_experiment_doubts(const reas_experiment *experiment,
                                   reas_diagnostics *diagnostics);

#endif
