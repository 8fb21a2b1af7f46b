/* Bringing a matrix product state back into canonical form, after truncation or a matrix that is
 * not unitary. */
#ifndef REAS_SIM_MPS_CANONICAL_H
#define REAS_SIM_MPS_CANONICAL_H

#include "sim/mps/state.h"

/* Does nothing unless the state `needs_canonicalizing`. */
reas_status reas_mps_canonicalize(reas_mps *m);

#endif
