/* The pulses in time, and the static errors that each stretch would collect: what the passes that
 * add pulses weigh their own error against. */
#ifndef REAS_TWIRL_VIRTUAL_SURVEY_H
#define REAS_TWIRL_VIRTUAL_SURVEY_H

#include "base/graph.h"
#include "schedule/target.h"
#include "schedule/times.h"
#include "twirl/virtual/pulses.h"

/* What a two-qubit gate's own calibration typically leaves of Z and ZZ on a qubit, in radians. */
#define REAS_GATE_PHASE 0.025

typedef struct reas_stretch_survey {
    double length;     /* in ticks */
    double gate_phase; /* the sum over its two-qubit gates of reas_gate_phase() */
    double exposure;   /* the ticks in which it can relax: the wait for a first pulse is in |0> */
    bool has_delay, has_half_turn;
    bool follows_fence, meets_fence;
    bool is_first;     /* of its qubit */
    bool ends_pinned;  /* x is 0 at the circuit's end, unless `readout` flips the qubit */
    bool is_classical; /* it begins in |0>, or ends in a measurement: phases do it no harm */
} reas_stretch_survey;

/* Times are in ticks, so that they are whole numbers and add up exactly. */
typedef struct reas_survey {
    const reas_target *target;
    double tick;         /* in seconds: the target's dt, else a nanosecond */
    double zz, detuning; /* in radians for each tick */
    reas_timetable times;
    reas_graph coupling;
    REAS_VECTOR(reas_stretch_survey) stretches;
    uint32_t (*stretch_before)[2]; /* for each pulse, on each of its qubits; not for a barrier */
} reas_survey;

/* Fills the empty `survey`, which the caller releases either way. */
reas_status reas_survey_make(const reas_pulses *pulses, reas_survey *survey);
void reas_survey_release(reas_survey *survey);

double reas_survey_ticks(const reas_survey *survey, const reas_op *op);
/* The typical angle for each tick by which a waiting qubit turns, from detuning and all its ZZ. */
double reas_drift_rate(const reas_survey *survey, uint32_t qubit);
/* The typical angle by which a two-qubit gate of so many ticks turns one of its qubits. */
double reas_gate_phase(const reas_survey *survey, uint32_t qubit, double ticks);

/* A stretch with an echo of the user's own is left as it is. */
static inline bool reas_has_echo(const reas_stretch_survey *stretch) {
    return stretch->has_delay && stretch->has_half_turn;
}

/* The chance of an error from a turn by a small angle of random sign. */
static inline double reas_chance_from_angle(double angle) {
    return angle * angle / 4;
}

#endif
