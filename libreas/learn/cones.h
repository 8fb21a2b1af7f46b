/* Which errors can reach which Pauli strings of the observables.
 *
 * Carried backwards through the circuit, a string spreads into many. For each cycle, site and
 * letter this keeps the set of those that may have that letter there. An error that commutes with
 * all their letters changes nothing, so it needs no sign and no share of γ. */
#ifndef REAS_LEARN_CONES_H
#define REAS_LEARN_CONES_H

#include "learn/cycles.h"
#include "pauli/local.h"
#include "pauli/sum.h"
#include "program/insertions.h"

/* All zeros is empty. A set has a bit for each string. */
typedef struct reas_cones {
    const uint32_t *site_of; /* borrowed from the cycles */
    size_t num_sites;
    size_t num_strings, words;
    uint64_t *sets; /* cycles x sites x letters x words, as they are right after each layer */
} reas_cones;

/* Fills the empty `cones`, which the caller releases either way. */
reas_status reas_cones_make(const reas_cycles *cycles, const reas_pauli_sum *strings,
                            reas_cones *cones);
void reas_cones_release(reas_cones *cones);

/* One word of the set of strings that `error` can reach from after `cycle`. It is on qubits, which
 * are all sites. */
uint64_t reas_cones_reached(const reas_cones *cones, size_t cycle, reas_local_pauli error,
                            size_t word);
/* Sets each string's sum of the rates of the insertions that can reach it. */
void reas_cones_rates(const reas_cones *cones, const reas_insertions *insertions, double *rates);

#endif
