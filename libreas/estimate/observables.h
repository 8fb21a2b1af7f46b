/* The layout of a list of observables. */
#ifndef REAS_ESTIMATE_OBSERVABLES_H
#define REAS_ESTIMATE_OBSERVABLES_H

#include "pauli/sum.h"
#include "reas/observables.h"

struct reas_observables {
    size_t count;
    uint32_t num_qubits;               /* one past the highest that a term names */
    reas_pauli_sum sum;                /* the terms of all, observable by observable */
    REAS_VECTOR(size_t) observable_of; /* by term */
};

reas_status reas_observables_copy(const reas_observables *observables, reas_observables **out);
/* A copy with the heaviest terms of each first, so that those come to share their bases. */
reas_status reas_observables_sorted(const reas_observables *observables, reas_observables **out);
/* For each of `num_qubits`, the X and Z bits of all letters that are on it. The caller frees them.
 */
reas_status reas_observables_letters(const reas_observables *observables, uint32_t num_qubits,
                                     uint8_t **letters);
/* Refuses observables that name a qubit from `num_qubits` on. */
reas_status reas_observables_check_width(const reas_observables *observables, uint32_t num_qubits);
/* Refuses observables that counts of `num_clbits` cannot give. */
reas_status reas_observables_check_diagonal(const reas_observables *observables,
                                            uint32_t num_clbits);

#endif
