/* The shift at any angle, from a table's entries. */
#ifndef REAS_SHIFTS_INTERPOLATE_H
#define REAS_SHIFTS_INTERPOLATE_H

#include "shifts/table.h"

bool reas_calibration_has_site(const reas_calibration *table, reas_site site);
/* Turns the size of an angle into the one to command, between 0 and `largest`. */
reas_correction reas_calibration_correct(const reas_calibration *table, reas_site site,
                                         double largest, double *size);

#endif
