/* The layout of an experiment. */
#ifndef REAS_ESTIMATE_EXPERIMENT_H
#define REAS_ESTIMATE_EXPERIMENT_H

#include "estimate/observables.h"
#include "reas/experiment.h"
#include "twirl/twirl.h"

struct reas_experiment {
    /* What it was made from. */
    reas_circuit *circuit;
    reas_observables *observables;
    reas_twirl_options options;
    uint64_t seed;
    uint32_t instances;
    bool mitigate;

    uint32_t num_clbits;
    /* The terms that are not the identity, by basis, with classical bits in place of qubits. */
    reas_pauli_sum sum;
    REAS_VECTOR(size_t) source_terms; /* for each, its number among those of the observables */
    REAS_VECTOR(size_t) basis_ends;   /* in `sum` */
    REAS_VECTOR(reas_twirl *) twirls; /* one for each basis, then that of the readout calibration */
};

static inline size_t reas_basis_start(const reas_experiment *experiment, size_t basis) {
    return basis ? experiment->basis_ends.items[basis - 1] : 0;
}

#endif
