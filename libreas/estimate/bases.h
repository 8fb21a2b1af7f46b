/* Which terms of some observables are read from which circuits and bits. */
#ifndef REAS_ESTIMATE_BASES_H
#define REAS_ESTIMATE_BASES_H

#include "estimate/observables.h"

/* All zeros is empty. */
typedef struct reas_bases {
    /* The terms that are not the identity, by basis, with classical bits in place of qubits. */
    reas_pauli_sum sum;
    REAS_VECTOR(size_t) source_terms; /* for each, its number among those of the observables */
    REAS_VECTOR(size_t) ends;         /* of each basis, in `sum` */
} reas_bases;

/* Fills the empty `copy`, which the caller releases either way. */
reas_status reas_bases_copy(const reas_bases *bases, reas_bases *copy);
void reas_bases_release(reas_bases *bases);

static inline size_t reas_basis_start(const reas_bases *bases, size_t basis) {
    return basis ? bases->ends.items[basis - 1] : 0;
}

#endif
