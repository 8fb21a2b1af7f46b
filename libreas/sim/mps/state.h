/* A matrix product state in right-canonical form. Beside each tensor lies a factor R that stands
 * for everything to its left, so a gate anywhere needs only its own sites, and nothing is ever
 * inverted (Hastings' form of time-evolving block decimation). */
#ifndef REAS_SIM_MPS_STATE_H
#define REAS_SIM_MPS_STATE_H

#include "linalg/lowrank.h"
#include "sim/engine.h"

typedef struct reas_mps_site {
    reas_entries tensor; /* left x 2 x right */
    reas_entries factor; /* left x left, lower triangular */
    size_t left, right;  /* the bond dimensions */
} reas_mps_site;

typedef struct reas_mps {
    reas_state base;
    reas_mps_site *sites;
    uint32_t *site_of;         /* by qubit */
    bool needs_canonicalizing; /* its form is only nearly canonical */
    double bytes;              /* of the sites */
    reas_entries joint, spare; /* work space */
    reas_entries gate;         /* the matrix at hand, with its qubits in the order of the sites */
    reas_lowrank cut;
} reas_mps;

reas_status reas_mps_open(const reas_engine_setup *setup, reas_state **state);
void reas_mps_close(reas_state *state);
void reas_mps_reset(reas_state *state);

/* Overwrites a site's tensor or factor. */
reas_status reas_mps_store(reas_mps *m, reas_entries *entries, const reas_complex *source,
                           size_t count);

/* Makes room in both work arrays; their contents may move. */
reas_status reas_mps_reserve_work(reas_mps *m, size_t entries);

/* Applies a matrix to the middle index of a `left` x `size` x `right` tensor. */
void reas_mps_apply_to_tensor(const reas_mps *m, const reas_complex *matrix, size_t size,
                              const reas_complex *tensor, size_t left, size_t right,
                              reas_complex *out);

/* Results are made in `spare`; this makes them the new `joint`. */
static inline void reas_mps_swap_work(reas_mps *m) {
    const reas_entries kept = m->joint;
    m->joint = m->spare;
    m->spare = kept;
}

#endif
