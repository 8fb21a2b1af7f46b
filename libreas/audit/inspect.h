/* One pass over a program under a noise model, on the schedule that the simulators use. */
#ifndef REAS_AUDIT_INSPECT_H
#define REAS_AUDIT_INSPECT_H

#include "audit/survivors.h"
#include "twirl/twirl.h"

/* Expected numbers of errors in an instance. */
typedef struct reas_error_totals {
    double stochastic, of_paulis; /* all, and the part of it from inserted Paulis */
    double coherent;
} reas_error_totals;

typedef struct reas_inspection {
    const reas_program *program;
    const reas_noise *noise;
    /* The twirl whose program it is, if its survivors are to be listed and the corrections of its
     * table to count; else both are NULL. */
    const reas_twirl *twirl;
    reas_survivors *survivors;
    bool skips_coherent; /* which take most of the time; their total is then NaN */
} reas_inspection;

reas_status reas_inspect(reas_inspection inspection, reas_error_totals *totals);

#endif
