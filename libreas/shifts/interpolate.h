/* The shift at any angle, from a table's entries. */
#ifndef REAS_SHIFTS_INTERPOLATE_H
#define REAS_SHIFTS_INTERPOLATE_H

#include "shifts/table.h"

bool reas_calibration_has_site(const reas_calibration *table, reas_site site);
/* Turns the size of an angle into the one to command, between 0 and `largest`. */
reas_correction reas_calibration_correct(const reas_calibration *table, reas_site site,
                                         double largest, double *size);

/* What the shift at an angle is made of, and so what it can be wrong by. */
typedef struct reas_shift_sources {
    const reas_shift_entry *entries[2];
    double weights[2];
    /* The shift that the correction leaves if the table cannot tell how it grows with the angle,
     * and it is an over-rotation. */
    double remainder;
} reas_shift_sources;

/* Gives whether the table covers the size of an angle, which is above 0. */
bool reas_calibration_sources(const reas_calibration *table, reas_site site, double size,
                              reas_shift_sources *sources);
/* Of the site's usable entries; NaN if there is none. */
double reas_calibration_nearest_angle(const reas_calibration *table, reas_site site, double size);

#endif
