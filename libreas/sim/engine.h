/* The interface of an engine: one way of holding a pure state. Its qubits are numbered from 0. */
#ifndef REAS_SIM_ENGINE_H
#define REAS_SIM_ENGINE_H

#include "base/parallel.h"
#include "base/random.h"
#include "linalg/matrix.h"
#include "pauli/sparse.h"

typedef struct reas_kernels reas_kernels;

/* A Pauli string on the state's own qubits, in ascending order. */
typedef struct reas_subsystem_pauli {
    const reas_factor *factors;
    size_t count;
} reas_subsystem_pauli;

/* How far a matrix is from keeping the norm, which tells an engine when to renormalize. */
typedef enum reas_unitarity {
    REAS_UNITARY,
    REAS_NEARLY_UNITARY, /* a Kraus operator that was likely whatever the state */
    REAS_COLLAPSING
} reas_unitarity;

/* Where a matrix acts. */
typedef struct reas_support {
    uint32_t qubits[REAS_MAX_WIDTH]; /* ascending */
    unsigned width;
    reas_unitarity unitarity;
} reas_support;

typedef struct reas_engine_setup {
    const reas_kernels *kernels;
    reas_watch *watch;
    uint32_t num_qubits;
    unsigned widest;            /* of its matrices */
    const uint32_t *site_order; /* the qubits, with linked ones close together */
    uint32_t bond_limit;        /* with `cutoff`, how a matrix product state is truncated */
    double cutoff;
    bool fails_at_bond_limit;
    unsigned threads;
    unsigned most_lanes; /* for an engine that can run any number of trajectories side by side */
    uint64_t memory;     /* the most that it may grow to */
} reas_engine_setup;

/* Every state starts with one of these. */
typedef struct reas_state {
    reas_engine_setup setup;
    unsigned lanes;   /* the trajectories that it runs side by side */
    double discarded; /* the weight lost since the last reset */
} reas_state;

/* States need not keep their norm. */
typedef struct reas_engine {
    /* Makes |0…0>. The caller closes `*state` either way, unless it is still NULL. */
    reas_status (*open)(const reas_engine_setup *setup, reas_state **state);
    void (*close)(reas_state *state);
    void (*reset)(reas_state *state);

    /* Puts a plain matrix into the form that apply() takes. NULL if that is the plain one. */
    void (*prepare)(const reas_kernels *kernels, const reas_support *support,
                    const reas_complex *matrix, void *out);
    size_t (*prepared_size)(const reas_kernels *kernels, const reas_support *support);
    /* Applies one matrix to each lane. */
    reas_status (*apply)(reas_state *state, const reas_support *support,
                         const void *const *matrices);

    /* Sets `values[pauli * lanes + lane]`, up to a factor for each lane. Neighbours that flip the
     * same qubits are cheap. */
    reas_status (*expect)(reas_state *state, const reas_subsystem_pauli *paulis, size_t count,
                          double *values);
    /* After that, sample() draws an outcome of `lane`, one byte for each qubit. */
    reas_status (*start_sampling)(reas_state *state, unsigned lane);
    void (*sample)(reas_state *state, unsigned lane, reas_random *random, uint8_t *bits);
} reas_engine;

#endif
