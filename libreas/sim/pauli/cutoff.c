#include "sim/pauli/cutoff.h"

#include <math.h>

#define FINEST_CUTOFF 1e-13
#define LONGEST_STEP 8.0
/* A layer may always have this many terms, so that a deep circuit on a few qubits is exact. */
#define FEW_TERMS 4096.0

/* A weight w makes at most w / cutoff² terms that pass the cutoff. The first run takes for w the
 * whole observable, and each later one what the run before it dropped. That bound is loose, so a
 * run with room to spare is in any case followed by one that would fill it, if terms grew as fast.
 */
static double next_cutoff(double cutoff, const reas_propagation_outcome *outcome, double room) {
    const double safe = sqrt(outcome->dropped_weight / room);
    const double filling =
        cutoff * fmax(sqrt((double)outcome->most_terms / room), 1 / LONGEST_STEP);
    return fmax(fmin(safe, filling), FINEST_CUTOFF);
}

reas_status reas_propagate_with_effort(reas_propagation_setup setup, reas_terms observable,
                                       double effort, reas_propagation_outcome *outcome) {
    const double room = fmax(effort / (double)setup.schedule->num_stages, FEW_TERMS);
    const bool all_fit = ldexp(1, 2 * (int)setup.schedule->num_sites) <= room;
    setup.cutoff = all_fit ? FINEST_CUTOFF : 1 / sqrt(room);
    for (;;) {
        REAS_TRY(reas_propagate(&setup, observable, outcome));
        const double finer = next_cutoff(setup.cutoff, outcome, room);
        if (outcome->dropped_weight == 0 || (double)outcome->most_terms > room / 2 ||
            finer > setup.cutoff / 2)
            return REAS_OK;
        setup.cutoff = finer;
    }
}
