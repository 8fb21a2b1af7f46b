#include "sim/statevector/pauli_expectation.h"

#include "sim/statevector/statevector.h"

enum {
    CHUNK_AMPLITUDES = 1024, /* measured at a time, in the first-level cache */
    MAX_SLICES = 64 /* partial sums: a fixed number, so that threads do not change the total */
};

typedef struct pauli_sums {
    const reas_statevector *state;
    const char *packs; /* of the trajectories being measured: one, or an ensemble */
    const reas_masks *masks;
    size_t count, chunk_packs, chunks_in_slice;
    double *sums; /* by slice, Pauli string and lane */
} pauli_sums;

/* Adds what the chunk at `first` gives a Pauli string, from the chunk's Walsh transform. */
static void add_pauli(const pauli_sums *m, reas_masks masks, size_t first, const double *transform,
                      double *sums) {
    const reas_statevector *s = m->state;
    const unsigned lanes = 1U << s->kernels->lane_bits;
    const reas_pack_targets signs = reas_split_mask(masks.z, s->lane_qubits);
    const double *pack = transform + 2 * lanes * (signs.packs & (m->chunk_packs - 1));
    /* Of the factor i for each Y, an odd power picks the imaginary part. */
    const unsigned power = (unsigned)__builtin_popcountll(masks.x & masks.z);
    const bool negated_by_power = power % 4 == 1 || power % 4 == 2;
    const bool negative = negated_by_power != __builtin_parityll(first & signs.packs);
    for (unsigned lane = 0; lane < lanes; lane++) {
        const double part = pack[power % 2 * lanes + lane];
        sums[lane >> s->lane_qubits] +=
            negative != __builtin_parity(lane & signs.lanes) ? -part : part;
    }
}

static reas_status sum_slice(void *context, unsigned worker, uint64_t slice) {
    (void)worker;
    const pauli_sums *m = context;
    const reas_statevector *s = m->state;
    const size_t pack_size = reas_pack_size(s->kernels), within = m->chunk_packs - 1;
    const unsigned together = reas_trajectories_in_pack(s);
    double *sums = m->sums + slice * m->count * together;
    _Alignas(64) double transform[2 * CHUNK_AMPLITUDES];
    for (size_t chunk = 0; chunk < m->chunks_in_slice; chunk++) {
        REAS_TRY(reas_watch_check(s->base.setup.watch));
        const size_t first = (slice * m->chunks_in_slice + chunk) * m->chunk_packs;
        for (size_t i = 0; i < m->count; i++) {
            if (i == 0 || m->masks[i].x != m->masks[i - 1].x) {
                const reas_pack_targets flips = reas_split_mask(m->masks[i].x, s->lane_qubits);
                s->kernels->correlate(m->packs + (first ^ (flips.packs & ~within)) * pack_size,
                                      m->packs + first * pack_size, m->chunk_packs,
                                      (reas_pack_targets){flips.packs & within, flips.lanes},
                                      transform);
            }
            add_pauli(m, m->masks[i], first, transform, sums + i * together);
        }
    }
    return REAS_OK;
}

static reas_status sum_slices(pauli_sums *m, double *values) {
    const reas_statevector *s = m->state;
    const unsigned together = reas_trajectories_in_pack(s);
    const size_t chunks = s->packs / m->chunk_packs, size = m->count * together;
    const bool large = s->base.setup.num_qubits > REAS_CACHED_QUBITS;
    const size_t slices = large ? REAS_MIN(chunks, MAX_SLICES) : 1;
    m->chunks_in_slice = chunks / slices;
    REAS_TRY(REAS_NEW(m->sums, slices * size));
    for (unsigned first = 0; first < s->base.lanes; first += together) {
        m->packs = reas_trajectory_packs(s, first);
        memset(m->sums, 0, slices * size * sizeof *m->sums);
        REAS_TRY(reas_parallel_for(s->base.setup.threads, slices, sum_slice, m));
        for (size_t pauli = 0; pauli < m->count; pauli++)
            for (unsigned lane = 0; lane < together; lane++) {
                double total = 0;
                for (size_t slice = 0; slice < slices; slice++)
                    total += m->sums[slice * size + pauli * together + lane];
                values[pauli * s->base.lanes + first + lane] = total;
            }
    }
    return REAS_OK;
}

reas_status reas_statevector_expect(reas_state *state, const reas_subsystem_pauli *paulis,
                                    size_t count, double *values) {
    const reas_statevector *s = (reas_statevector *)state;
    reas_masks *masks;
    REAS_TRY(REAS_NEW(masks, count));
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < paulis[i].count; k++)
            reas_masks_add(&masks[i], paulis[i].factors[k].qubit, paulis[i].factors[k].letter);
    pauli_sums m = {.state = s,
                    .masks = masks,
                    .count = count,
                    .chunk_packs =
                        REAS_MIN(s->packs, (size_t)CHUNK_AMPLITUDES >> s->kernels->lane_bits)};
    const reas_status status = sum_slices(&m, values);
    free(masks);
    free(m.sums);
    return status;
}
