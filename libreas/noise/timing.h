/* What a noise model says about time: durations, lifetimes, detunings and static ZZ. */
#ifndef REAS_NOISE_TIMING_H
#define REAS_NOISE_TIMING_H

#include "noise/pattern.h"

/* The numbers count in the digest that stored results keep. */
typedef enum reas_timed_kind {
    REAS_TIMED_DURATION = 0,
    REAS_TIMED_LIFETIMES = 1,
    REAS_TIMED_DETUNING = 2,
    REAS_TIMED_ZZ = 3
} reas_timed_kind;

/* What a figure is about. It has no padding. */
typedef struct reas_timed_key {
    uint32_t kind;
    uint32_t gate;      /* of a duration; else 0 */
    uint32_t qubits[2]; /* REAS_ANY_QUBIT where it gives none */
} reas_timed_key;

typedef struct reas_timed_figure {
    reas_timed_key key;
    double values[2]; /* T1 and T2; or seconds or Hz, and 0 */
} reas_timed_figure;

/* All zeros is a model that keeps no time. */
typedef struct reas_timing {
    REAS_VECTOR(reas_timed_figure) figures;
    reas_keys keys; /* numbered like the figures */
} reas_timing;

static inline bool reas_timing_is_set(const reas_timing *timing) {
    return timing->figures.count > 0;
}

/* Adds a figure, or replaces the one with its key. */
reas_status reas_timing_set(reas_timing *timing, reas_timed_figure figure);
void reas_timing_release(reas_timing *timing);

/* These give the values for the very qubits, else those for any, else NULL. */
const double *reas_timing_of_qubit(const reas_timing *timing, reas_timed_kind kind, uint32_t qubit);
const double *reas_timing_duration(const reas_timing *timing, const reas_op *op);

#endif
