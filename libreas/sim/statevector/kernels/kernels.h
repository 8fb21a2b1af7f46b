/* The inner loops of the simulators. They trust their input.
 *
 * A state is an aligned array of packs. A pack is a vector of real parts and then one of imaginary
 * parts. Its lanes hold either one amplitude of several trajectories, or the amplitudes that differ
 * in the lowest qubits of one. Matrices come as packs too, so each lane can have its own.
 *
 * The numbers in a `void *` are doubles or floats, as the build has them. */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_KERNELS_H
#define REAS_SIM_STATEVECTOR_KERNELS_KERNELS_H

#include "linalg/lowrank.h"
#include "pauli/masks.h"

enum {
    REAS_MAX_LANE_BITS = 4,
    REAS_MAX_LANES = 1 << REAS_MAX_LANE_BITS,
    REAS_TILE_ROWS = 4,
    REAS_MAX_ROTATIONS = 3,
    REAS_MIN_SHARED_WIDTH = 3,
    REAS_MAX_SHARED_WIDTH = 7
};

/* Qubits of a state, as bits of a pack's index and of a lane's. */
typedef struct reas_pack_targets {
    uint64_t packs;
    unsigned lanes;
} reas_pack_targets;

typedef struct reas_kernels {
    unsigned lane_bits;
    size_t number_size; /* in bytes */

    /* Applies a gate. Its rows are the packs that it mixes; its columns are those packs under each
     * exchange of lanes. reas_tiled() gives the order of the entries. */
    void (*apply)(void *state, size_t packs, reas_pack_targets targets, const void *matrix);

    /* Applies a gate on the lowest `width` qubits, which fill a pack or more, to each of `count`
     * states of `packs` packs. Neighbours that take the same matrix share its loads. A matrix
     * A + iB comes as the three real ones A, -A - B and B - A, each column by column. */
    void (*apply_shared)(void *const *states, const void *const *matrices, size_t count,
                         size_t packs, unsigned width);

    /* Applies [[1, -t], [t, 1]] to each of up to REAS_MAX_ROTATIONS qubits in packs, or else to any
     * in lanes. The real tangents t go by ascending qubit. */
    void (*rotate)(void *state, size_t packs, reas_pack_targets targets, const void *tangents);

    /* Multiplies each pack by the entry of `table` that the bits `mask` of its index spell. */
    void (*scale)(void *state, size_t packs, uint64_t mask, const void *table);

    /* Makes a gate for apply() from one matrix for each lane. Those are aligned, at least a vector
     * long, and in the order of reas_tiled(), with each entry's two parts side by side. */
    void (*interleave)(const void *const *matrices, unsigned width, void *out);

    /* Sets `out` to the Walsh transform, over the packs, of conj(bra[i ^ flips]) * ket[i]. It sums
     * in doubles whatever the build. */
    void (*correlate)(const void *bra, const void *ket, size_t packs, reas_pack_targets flips,
                      double *out);

    /* Only a build in double precision has the rest. */

    /* Sets `sum` to `weight` times `part`, plus its old self if `keep`. Both are whole packs. */
    void (*accumulate)(double *sum, const double *part, size_t doubles, double weight, bool keep);

    reas_dense_kernels dense;

    const struct reas_kernels *single; /* the same instruction set, in single precision */
} reas_kernels;

extern const reas_kernels reas_kernels_scalar, reas_kernels_baseline, reas_kernels_avx2,
    reas_kernels_avx512;

static inline size_t reas_pack_size(const reas_kernels *kernels) {
    return 2 * kernels->number_size << kernels->lane_bits;
}

/* The most bytes that a gate for apply() takes. */
static inline size_t reas_prepared_size(const reas_kernels *kernels, unsigned width) {
    return reas_matrix_entries(width) * reas_pack_size(kernels);
}

static inline double reas_get_number(const reas_kernels *kernels, const void *numbers, size_t at) {
    return kernels->number_size == sizeof(float) ? ((const float *)numbers)[at]
                                                 : ((const double *)numbers)[at];
}

static inline void reas_set_number(const reas_kernels *kernels, void *numbers, size_t at,
                                   double value) {
    if (kernels->number_size == sizeof(float))
        ((float *)numbers)[at] = (float)value;
    else
        ((double *)numbers)[at] = value;
}

/* Where an entry is among a gate's packs: rows go in tiles, and a tile column by column. */
static inline size_t reas_tiled(size_t row, size_t column, size_t rows, size_t columns) {
    const size_t tile = REAS_MIN(rows, REAS_TILE_ROWS), within = row & (tile - 1);
    return (row - within) * columns + column * tile + within;
}

/* The next number, after `subset`, that has no bit outside `mask`; 0 after the last. */
static inline uint64_t reas_next_subset(uint64_t subset, uint64_t mask) {
    return (subset - mask) & mask;
}

#endif
