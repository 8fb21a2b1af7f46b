/* The layout of a simulation's options. */
#ifndef REAS_SIM_OPTIONS_H
#define REAS_SIM_OPTIONS_H

#include "reas/simulate.h"
#include "sim/statevector/kernels/kernels.h"

enum { REAS_MAX_STATE_QUBITS = 8, REAS_TRAJECTORY_BITS = 40 };

struct reas_sim_options {
    uint32_t method;
    uint64_t first, count; /* a count of 0 until the caller sets one */
    uint64_t shots, trajectories, seed;
    uint32_t threads;
    uint64_t memory_limit;
    uint32_t bond_limit;
    bool fails_at_bond_limit; /* rather than truncate */
    double cutoff;
    bool has_cutoff;     /* else `pauli` picks one by `effort` */
    double effort;       /* in terms, over all layers */
    uint64_t work_limit; /* of those terms, past which `pauli` fails; 0 for none */
    uint32_t max_weight;
    uint64_t first_observable, num_observables; /* a count of 0 for all */
    uint32_t precision;
    const reas_kernels *kernels; /* in double precision */
    uint32_t state_qubits[REAS_MAX_STATE_QUBITS], num_state_qubits;
    reas_progress progress;
    void *user;
};

/* `options`, or the defaults for NULL, with the machine's threads, memory and kernels filled in. */
reas_sim_options reas_sim_options_resolve(const reas_sim_options *options);

/* Whether the method gives one row, the mean over all instances. */
static inline bool reas_method_gives_mean(uint32_t method) {
    return method == REAS_METHOD_AVERAGE || method == REAS_METHOD_PAULI;
}

/* The name of a REAS_METHOD_, or NULL. */
const char *reas_method_name(uint32_t method);

#endif
