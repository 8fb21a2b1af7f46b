/* What the state vector engines share. */
#ifndef REAS_SIM_STATEVECTOR_STATEVECTOR_H
#define REAS_SIM_STATEVECTOR_STATEVECTOR_H

#include "sim/engine.h"
#include "sim/statevector/kernels/kernels.h"

/* A state of up to this many qubits stays in the cache. A larger one is worked on block by block.
 */
enum { REAS_CACHED_QUBITS = 14 };

/* Larger blocks take more gates at a time; they stay a small part of the state, and within 2 MiB.
 */
static inline unsigned reas_block_qubits(uint32_t num_qubits) {
    return REAS_MIN(REAS_MAX(num_qubits, REAS_CACHED_QUBITS + 6) - 6, 17);
}

typedef struct reas_statevector {
    reas_state base;
    const reas_kernels *kernels;
    unsigned lane_qubits; /* how many of the lowest qubits are in lanes */
    size_t packs;         /* of one state, or of the ensemble */
    char *amplitudes;
    void *gate;         /* room for the widest */
    double *cumulative; /* probabilities, up to the end of each bin of outcomes */
    void *amplitudes_memory, *gate_memory; /* to free */
} reas_statevector;

/* The bytes that a state on this many qubits takes, beside its gates. */
double reas_statevector_bytes(const reas_kernels *kernels, uint32_t num_qubits);

/* Opens a state at the start of a new zeroed struct of `size` bytes. It holds `lanes` trajectories:
 * in the lanes of its packs if `ensemble`, and else one after another. */
reas_status reas_statevector_open(const reas_engine_setup *setup, bool ensemble, unsigned lanes,
                                  size_t size, reas_state **out);
void reas_statevector_close(reas_state *state);
void reas_statevector_reset(reas_state *state);
/* Makes a gate for the kernels' apply(), on a state that has its lowest qubits in lanes. */
void reas_statevector_prepare(const reas_kernels *kernels, const reas_support *support,
                              const reas_complex *matrix, void *out);
size_t reas_statevector_prepared_size(const reas_kernels *kernels, const reas_support *support);

/* How many trajectories share each pack. */
static inline unsigned reas_trajectories_in_pack(const reas_statevector *s) {
    return 1U << (s->kernels->lane_bits - s->lane_qubits);
}

/* The first pack that holds an amplitude of trajectory `lane`. */
static inline char *reas_trajectory_packs(const reas_statevector *s, unsigned lane) {
    const size_t before = lane >> (s->kernels->lane_bits - s->lane_qubits);
    return s->amplitudes + before * s->packs * reas_pack_size(s->kernels);
}

static inline reas_pack_targets reas_split_mask(uint64_t mask, unsigned lane_qubits) {
    return (reas_pack_targets){mask >> lane_qubits, (unsigned)mask & ((1U << lane_qubits) - 1)};
}

static inline uint64_t reas_support_mask(const reas_support *support) {
    uint64_t mask = 0;
    for (unsigned i = 0; i < support->width; i++)
        mask |= UINT64_C(1) << support->qubits[i];
    return mask;
}

/* The bits of `value` that `mask` has, moved together. */
static inline uint64_t reas_gather_bits(uint64_t value, uint64_t mask) {
    uint64_t gathered = 0;
    for (unsigned bit = 0; mask; mask &= mask - 1, bit++)
        gathered |= (uint64_t)((value & mask & -mask) != 0) << bit;
    return gathered;
}

/* Where the real part of amplitude `index` is in an array of packs with 2^`lane_bits` lanes; the
 * imaginary part is a vector further. */
static inline size_t reas_real_part(size_t index, unsigned lane_bits) {
    return index + (index >> lane_bits << lane_bits);
}

static inline void reas_set_amplitude(const reas_kernels *kernels, void *packs, size_t index,
                                      reas_complex value) {
    const size_t real = reas_real_part(index, kernels->lane_bits);
    reas_set_number(kernels, packs, real, creal(value));
    reas_set_number(kernels, packs, real + (1U << kernels->lane_bits), cimag(value));
}

#endif
