/* Bringing an angle into the range of the `positive` option. */
#ifndef REAS_SHIFTS_REDUCE_H
#define REAS_SHIFTS_REDUCE_H

#include <math.h>
#include <stdbool.h>

#include "base/number.h"

/* The rotation is one by `size`, or by minus that, and then by π if `half_turn`. */
typedef struct reas_reduced_angle {
    double size;
    bool negative, half_turn;
} reas_reduced_angle;

/* With `positive` the size is at most π/2. remquo() is exact, so every machine agrees. */
static inline reas_reduced_angle reas_reduce_angle(double angle, bool positive) {
    if (!positive)
        return (reas_reduced_angle){.size = fabs(angle), .negative = angle < 0};
    /* What writing a multiple of π/2 as a double leaves over. */
    const double rounding = 1e-14;
    int turns = 0;
    const double rest = remquo(angle, REAS_PI, &turns);
    const double size = fabs(rest) < rounding                 ? 0
                        : fabs(rest) > REAS_PI / 2 - rounding ? REAS_PI / 2
                                                              : fabs(rest);
    return (reas_reduced_angle){.size = size, .negative = rest < 0, .half_turn = turns % 2 != 0};
}

#endif
