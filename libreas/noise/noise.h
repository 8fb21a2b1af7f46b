/* The layout of a noise model. */
#ifndef REAS_NOISE_NOISE_H
#define REAS_NOISE_NOISE_H

#include "base/json.h"
#include "circuit/circuit.h"
#include "noise/pattern.h"
#include "noise/places.h"
#include "noise/timing.h"
#include "reas/noise.h"

#define REAS_NOISE_FORMAT "reas-noise"
/* Version 2 has "time". A model without that is written as version 1. */
enum { REAS_NOISE_VERSION = 2, REAS_MAX_MIXED_ENVIRONMENT = 4 };

typedef struct reas_noise_rule {
    reas_pattern pattern;
    uint32_t flags;
    reas_channel channel; /* or 0 */
    uint32_t num_targets; /* 0 for the gate's own qubits */
    uint32_t targets[2];
    uint32_t earlier; /* one plus the latest earlier rule for the same gate and qubits, or 0 */
    size_t first_term, num_terms;
    size_t first_parameter, num_parameters;
} reas_noise_rule;

typedef struct reas_readout {
    double flip[2]; /* the chance of misreading a 0, and a 1 */
    bool set;
} reas_readout;

struct reas_noise {
    uint32_t num_qubits, num_environment;
    double dt; /* 0 if unknown */
    /* Only in a report's own model: a delay in stretches is left to the waits, not refused. */
    bool skips_stretches;
    REAS_VECTOR(reas_noise_rule) rules;
    reas_pauli_sum terms;
    REAS_VECTOR(double) parameters;
    reas_keys patterns;           /* a gate and its qubits */
    REAS_VECTOR(uint32_t) latest; /* for each of those, one plus its latest rule, or 0 */
    reas_readout common_readout;
    REAS_VECTOR(reas_readout) readouts; /* by qubit */
    reas_pauli_sum environment_hamiltonian, environment_state;
    bool has_environment_state;
    reas_timing timing;
};

/* A rule as the caller gives it. */
typedef struct reas_rule_request {
    reas_gate gate;
    const uint32_t *qubits;
    uint32_t num_qubits, direction, flags;
    const char *const *terms;
    const double *weights;
    uint64_t num_terms;
    reas_channel channel;
    const char *on;
    const double *parameters;
    uint64_t num_parameters;
} reas_rule_request;

reas_status reas_noise_add_rule(reas_noise *noise, const reas_rule_request *request);
/* Takes back the rules from `count` on. */
void reas_noise_truncate(reas_noise *noise, size_t count);
reas_status reas_noise_make_pattern(const reas_noise *noise, const reas_rule_request *request,
                                    reas_pattern *pattern);
json_t *reas_noise_write(const reas_noise *noise);

/* The environment's density matrix, diagonalized as reas_matrix_diagonalize() does. */
reas_status reas_noise_environment_spectrum(const reas_pauli_sum *state, unsigned width,
                                            reas_complex *vectors, double *weights);

/* The seconds that a layer of two-qubit gates takes, if the rules let both idle qubits and delays
 * relax; else 0. */
double reas_noise_layer_seconds(const reas_noise *noise);

static inline uint32_t reas_noise_qubit_limit(const reas_noise *noise) {
    return noise->num_qubits ? noise->num_qubits : REAS_MAX_QUBITS;
}

static inline const reas_readout *reas_noise_readout(const reas_noise *noise, uint32_t qubit) {
    return qubit < noise->readouts.count && noise->readouts.items[qubit].set
               ? &noise->readouts.items[qubit]
               : &noise->common_readout;
}

#endif
