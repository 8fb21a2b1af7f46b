/* Gates that take each string to a multiple of one string, applied to 256 terms at a time. */
#ifndef REAS_SIM_PAULI_RELABEL_H
#define REAS_SIM_PAULI_RELABEL_H

#include "base/words.h"
#include "sim/pauli/terms.h"

enum { REAS_TILE_TERMS = 64 * REAS_WIDE_WORDS };

/* Applies the gates in order. `planes` has room for 64 for each word of a string. */
void reas_relabel(reas_table_gates gates, reas_terms terms, reas_wide *planes);

#endif
