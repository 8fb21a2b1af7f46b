/* How deep and how often to measure. */
#ifndef REAS_CALIBRATE_SAMPLING_H
#define REAS_CALIBRATE_SAMPLING_H

#include "calibrate/plan.h"

/* Fills in the depths, instances and shots, once there are layers. */
reas_status reas_plan_choose_sampling(reas_plan *plan, const reas_plan_options *options);

#endif
