/* A circuit as a row of cycles, so that a layer has the same noise wherever it occurs.
 *
 * A cycle is a *slot* of two quarter turns on every qubit, then a barrier, a layer of two-qubit
 * gates, and another barrier. The slot makes the circuit's one-qubit gates, draws a fresh frame and
 * takes up inserted Paulis, all by its phases alone. One more slot comes before the measurements.
 */
#ifndef REAS_LEARN_CYCLES_H
#define REAS_LEARN_CYCLES_H

#include "base/graph.h"
#include "learn/layering.h"
#include "twirl/euler.h"
#include "twirl/options.h"

#define REAS_NO_SITE UINT32_MAX
/* Each distinct layer costs circuits of its own. */
enum { REAS_MAX_LAYERS = 256 };

/* The qubits that have a gate are the *sites*, numbered from 0; with no layer there are none. All
 * zeros is empty. */
typedef struct reas_cycles {
    reas_gate_layers layers;
    uint32_t num_qubits;
    REAS_VECTOR(uint16_t) qubits; /* by site, ascending */
    uint32_t *site_of;            /* by qubit, as the next */
    bool *is_used;
    reas_su2 *slots;     /* cycles x sites */
    reas_su2 *last_slot; /* by qubit */
    reas_graph links;    /* between sites: those of gates, and those of the device */
} reas_cycles;

/* Fills the empty `cycles`, which the caller releases either way. Delays and final measurements are
 * left out. A dynamic circuit is REAS_ERROR_UNSUPPORTED, and too large a one REAS_ERROR_LIMIT. */
reas_status reas_cycles_make(const reas_circuit *circuit, const reas_twirl_options *options,
                             reas_cycles *cycles);
void reas_cycles_release(reas_cycles *cycles);

static inline size_t reas_num_cycles(const reas_cycles *cycles) {
    return cycles->layers.uses.count;
}

static inline uint32_t reas_num_layers(const reas_cycles *cycles) {
    return (uint32_t)cycles->layers.first_uses.count;
}

static inline uint32_t reas_num_sites(const reas_cycles *cycles) {
    return (uint32_t)cycles->qubits.count;
}

static inline const reas_su2 *reas_cycle_slot(const reas_cycles *cycles, size_t cycle) {
    return cycles->slots + cycle * cycles->qubits.count;
}

/* Fills the empty `copy` with the options under which every circuit in cycles is twirled. The
 * caller releases it either way. */
reas_status reas_cycle_options(const reas_cycles *cycles, const reas_twirl_options *options,
                               reas_twirl_options *copy);

#endif
