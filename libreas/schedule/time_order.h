/* Walking a circuit in the order of time. */
#ifndef REAS_SCHEDULE_TIME_ORDER_H
#define REAS_SCHEDULE_TIME_ORDER_H

#include "schedule/times.h"
#include "schedule/waits.h"

/* The instant at which the operation at `position` is taken to act: the start of a measurement, and
 * the middle of anything else. Past the last position it is the end. */
double reas_timetable_instant(const reas_timetable *timetable, const reas_sequence *sequence,
                              size_t position);

/* As reas_schedule_walk(), but by ascending instant. */
reas_status reas_schedule_walk_in_time(const reas_sequence *sequence,
                                       const reas_timetable *timetable,
                                       const reas_schedule_visitor *visitor, void *context);

#endif
