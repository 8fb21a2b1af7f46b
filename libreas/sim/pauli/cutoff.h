/* The cutoff for a user who names none: as fine as is cheap. */
#ifndef REAS_SIM_PAULI_CUTOFF_H
#define REAS_SIM_PAULI_CUTOFF_H

#include "sim/pauli/propagate.h"

/* Propagates with ever finer cutoffs, in place of that of `setup`, until nothing is dropped or the
 * next might have more than about `effort` terms, summed over the layers. */
reas_status reas_propagate_with_effort(reas_propagation_setup setup, reas_terms observable,
                                       double effort, reas_propagation_outcome *outcome);

#endif
