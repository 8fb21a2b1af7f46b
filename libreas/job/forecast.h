/* Sharing out a job's budget before any shot, and what to expect of it. */
#ifndef REAS_JOB_FORECAST_H
#define REAS_JOB_FORECAST_H

#include "job/job.h"

/* The gain that is measured beside 1, unless the signal dies before it. */
#define REAS_USUAL_GAIN 3.0
/* The part of the measurements that goes to the readout's reference. */
#define REAS_REFERENCE_SHARE 0.08
/* Below this forecast of the decay, noise cannot have wiped a signal out. */
#define REAS_SHALLOW_DECAY 0.3
/* Past this part of an observable's range, an error bar says little. */
#define REAS_HOPELESS_ERROR 0.2
/* Folding amplifies a device's true noise only roughly as its published figures say, and a small
 * value may be the difference of large parts that decay unalike. Two gains show neither. They may
 * put a value off by about this part of its correction, or of that which a large value would get.
 */
#define REAS_UNSEEN_ERROR 0.04
/* Of each basis at each gain: the fewest sets that show a spread. */
enum { REAS_FEWEST_SETS = 2 };

/* Fills in the job's forecast. */
reas_status reas_job_forecast(reas_job *job);

/* Whether it measures a second gain. */
bool reas_job_folds(const reas_job *job);
/* For a signal that goes as e^(-decay × gain), the second gain that tells the most. */
double reas_best_gain(double decay);
/* The part of the shots that is best spent at that gain. */
double reas_share_of_gain(double decay, double gain);

static inline uint64_t reas_forecast_shots(const reas_forecast *forecast) {
    return forecast->calibration_shots +
           (uint64_t)forecast->num_groups * forecast->set_size * forecast->shots;
}

static inline uint64_t reas_forecast_circuits(const reas_forecast *forecast) {
    return forecast->calibration_circuits + (uint64_t)forecast->num_groups * forecast->set_size;
}

#endif
