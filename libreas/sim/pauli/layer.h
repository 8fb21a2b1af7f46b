/* A layer of branching gates on different sites, and the classes into which it sorts strings.
 *
 * Two strings are of one class if, at each gate, their patterns are in the same block, and they
 * agree everywhere else. Only those mix, so classes can go through the whole layer apart: each in
 * the cache, and on any thread. Within its class a string is a key, of one digit for each gate. */
#ifndef REAS_SIM_PAULI_LAYER_H
#define REAS_SIM_PAULI_LAYER_H

#include "sim/pauli/terms.h"

enum { REAS_KEY_BITS = 63 };

/* Start from zeros. */
typedef struct reas_pauli_layer {
    size_t num_words;
    uint64_t *covered;               /* a string with both bits on the sites of the gates */
    const reas_table_gate **gate_at; /* by covered site */
} reas_pauli_layer;

reas_status reas_layer_start(reas_pauli_layer *layer, size_t num_words);
void reas_layer_set(reas_pauli_layer *layer, reas_table_gates gates);
void reas_layer_release(reas_pauli_layer *layer);

/* Sets each term's `class_hash`. Gives false as soon as a key would need more than REAS_KEY_BITS.
 */
bool reas_layer_classify(const reas_pauli_layer *layer, reas_terms terms);

/* Tells whether `site` is the first of its gate to have a letter in `pattern`, so that a walk over
 * a string's letters takes each gate once. */
static inline bool reas_leads_gate(const reas_table_gate *gate, uint32_t pattern, uint32_t site) {
    return gate->sites[__builtin_ctz(pattern) / 2] == site;
}

#endif
