/* A twirl beside its bare circuit: the layout of a report, and how its figures are found. */
#ifndef REAS_AUDIT_WEIGH_H
#define REAS_AUDIT_WEIGH_H

#include "audit/inspect.h"
#include "reas/report.h"

/* Figures that are not known are NaN. */
struct reas_report {
    double circuit_pulses, added_pulses;
    double circuit_seconds, instance_seconds;
    double own_errors, inserted_errors;
    double circuit_coherent, instance_coherent;
    uint64_t pulses_by_origin[REAS_ORIGIN_DECOUPLING + 1];
    bool is_virtual, chooses_pulses, is_symbolic;
    bool undoes_echo;
    reas_op unweighed;   /* a pulse whose duration or error is missing; else its gate is NONE */
    bool is_guess;       /* its coherent errors are those assumed for a target */
    double zz, detuning; /* in Hz: what that guess, or else the twirl's choices, rest on */
};

typedef struct reas_weighing {
    const reas_twirl *twirl;
    const reas_target *target; /* in whose gates the bare circuit would run; may be NULL */
    const reas_noise *noise;   /* NULL to count pulses only */
    /* For an audit, which knows the device that a table was measured on; else NULL. */
    reas_survivors *survivors;
    bool skips_coherent;
} reas_weighing;

reas_status reas_weigh(reas_weighing weighing, reas_report *report);

/* What the twirl's own target says of an instance, as in a report but in less time. Each is NaN if
 * the target has no figures for it. */
typedef struct reas_instance_figures {
    double seconds;
    double errors; /* the stochastic ones, the circuit's own and inserted */
} reas_instance_figures;

reas_status reas_weigh_instance(const reas_twirl *twirl, reas_instance_figures *figures);

#endif
