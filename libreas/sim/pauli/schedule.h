/* The gates in one observable's light cone, backwards, in stages. */
#ifndef REAS_SIM_PAULI_SCHEDULE_H
#define REAS_SIM_PAULI_SCHEDULE_H

#include "sim/pauli/circuit.h"
#include "sim/pauli/terms.h"

/* A layer of gates that branch, on different sites, and then any number that only relabel. */
typedef struct reas_pauli_stage {
    reas_table_gates branching, relabelling;
} reas_pauli_stage;

/* Its sites are those of the cone, numbered as the observable reaches them. */
typedef struct reas_pauli_schedule {
    uint32_t num_sites;
    size_t num_words;         /* of a string */
    uint32_t *site_of;        /* by the circuit's site: one plus its number here, or 0 */
    reas_site_state *initial; /* by site */
    uint64_t *qubits;         /* a string with X on the sites that are qubits */
    /* By word, and then by letter: the low bits of the sites where its initial value is 0. */
    uint64_t (*vanishing)[4];
    reas_table_gate *gates;
    reas_pauli_stage *stages; /* nothing branches in the first */
    size_t num_stages;
} reas_pauli_schedule;

/* Fills the zeroed `schedule`, which the caller releases either way, for an observable with these
 * `letters` on the circuit's sites. It overwrites them. */
reas_status reas_pauli_schedule_make(reas_pauli_schedule *schedule,
                                     const reas_pauli_circuit *circuit, reas_letter_set *letters);
void reas_pauli_schedule_release(reas_pauli_schedule *schedule);

#endif
