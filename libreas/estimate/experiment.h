/* The layout of an experiment. */
#ifndef REAS_ESTIMATE_EXPERIMENT_H
#define REAS_ESTIMATE_EXPERIMENT_H

#include "estimate/bases.h"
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
    size_t body_length; /* the operations of a basis's circuit before its change of basis */
    reas_bases bases;
    REAS_VECTOR(reas_twirl *) twirls; /* one for each basis, then that of the readout calibration */
};

/* As reas_experiment_new(), but it takes no measurement out of the circuit but the final ones. */
reas_status reas_experiment_rebuild(const reas_circuit *circuit,
                                    const reas_observables *observables,
                                    const reas_twirl_options *options, uint64_t seed,
                                    uint32_t instances, bool mitigate, reas_experiment **out);

#endif
