/* When operations start. Each goes as late as it can, as on most devices, and the final
 * measurements start together at the end. */
#ifndef REAS_SCHEDULE_TIMES_H
#define REAS_SCHEDULE_TIMES_H

#include "schedule/sequence.h"

/* Says how long each operation takes, in any unit. It is not asked about barriers. */
typedef struct reas_clock {
    double (*duration)(const void *source, const reas_op *op);
    const void *source;
} reas_clock;

typedef struct reas_timetable {
    double *starts, *durations; /* by position */
    uint8_t *finality;          /* by position */
    double end;                 /* when the final measurements start */
} reas_timetable;

/* Fills the empty `timetable`, which the caller releases either way. A conditioned operation takes
 * its time whether it runs or not. */
reas_status reas_timetable_make(const reas_sequence *sequence, reas_clock clock,
                                reas_timetable *timetable);
void reas_timetable_release(reas_timetable *timetable);

/* NaN for a delay in dt, if that is NaN. One in stretches counts as 0: it fills time that other
 * qubits take. */
double reas_delay_seconds(const reas_op *delay, double dt);
/* Refuses a delay in stretches, where its true length matters. */
reas_status reas_check_has_length(const reas_op *op);

#endif
