/* A noisy program, and the mean over its twirl, as a list of transfer matrices. */
#ifndef REAS_SIM_PAULI_CIRCUIT_H
#define REAS_SIM_PAULI_CIRCUIT_H

#include "sim/pauli/library.h"
#include "sim/pauli/table.h"

/* The first sites are the noisy program's qubits. The twirl's follow. */
typedef struct reas_pauli_circuit {
    reas_transfer_library library;
    reas_pauli_table *tables; /* by transfer; made for those of the gates */
    uint32_t num_qubits, num_sites;
    /* By site. Its first gates, as long as they are on it alone, have already acted. */
    reas_site_state *initial;
    REAS_VECTOR(reas_placed_transfer) gates; /* in the order of time */
} reas_pauli_circuit;

/* Fills the zeroed `circuit`, which the caller releases either way. */
reas_status reas_pauli_circuit_make(reas_pauli_circuit *circuit, const reas_noisy_program *noisy,
                                    uint64_t memory_limit, reas_watch *watch);
void reas_pauli_circuit_release(reas_pauli_circuit *circuit);

#endif
