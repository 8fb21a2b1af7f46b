/* What passing time does to qubits: they relax, and turn by their detuning and their static ZZ.
 *
 * Each qubit and each link has a clock, which says how far that has been accounted for. A caller
 * goes through a circuit in the order of time, and lets a qubit catch up before anything acts on it
 * that does not commute with its drift. So every second counts once. */
#ifndef REAS_NOISE_DRIFT_H
#define REAS_NOISE_DRIFT_H

#include "noise/noise.h"
#include "noise/operators.h"
#include "schedule/times.h"

/* On one qubit, rz(angle) and relaxation for so many seconds; on two, rzz(angle). It has no
 * padding. */
typedef struct reas_drift {
    uint32_t qubits[2]; /* the second may be REAS_ANY_QUBIT, for none */
    double angle, seconds;
} reas_drift;

typedef struct reas_qubit_clock {
    double time;
    double stop;  /* when it is measured for good */
    double angle; /* from its ZZ with neighbours in |0>, since `time` */
    /* Until something acts on it, a qubit stays in |0> and need not be simulated. */
    bool awake;
    uint32_t first_link; /* one plus the first of its list, or 0 */
} reas_qubit_clock;

typedef struct reas_link_clock {
    uint32_t qubits[2];
    uint32_t next[2]; /* in the list of each */
    double time, frequency;
} reas_link_clock;

typedef struct reas_clocks {
    const reas_noise *noise;
    reas_timetable timetable; /* in seconds */
    uint32_t num_qubits;
    reas_qubit_clock *qubits;
    REAS_VECTOR(reas_link_clock) links;
    REAS_VECTOR(reas_drift) drifts; /* what has come due, in order; the caller empties it */
} reas_clocks;

/* Schedules `sequence` by the model's durations. Fills the zeroed `clocks`, which the caller
 * releases either way. */
reas_status reas_clocks_start(reas_clocks *clocks, const reas_noise *noise,
                              const reas_sequence *sequence);
void reas_clocks_release(reas_clocks *clocks);

/* Stops the ZZ between the qubits of a gate for as long as that runs, since a device tunes it into
 * the gate. Call it before they catch up. */
reas_status reas_clocks_enter_gate(reas_clocks *clocks, size_t position, const reas_op *op);
/* Lets the qubit at `place`, if that is one, and its links catch up with `time`, and wakes it. */
reas_status reas_clocks_catch_up(reas_clocks *clocks, uint32_t place, double time);
/* Lets all qubits catch up with the end. */
reas_status reas_clocks_finish(reas_clocks *clocks);

/* Appends the drift as one matrix or channel. */
reas_status reas_drift_add_operator(const reas_noise *noise, reas_drift drift,
                                    reas_operators *operators);

#endif
