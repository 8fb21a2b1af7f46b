#include "sim/statevector/statevector.h"

#include <math.h>

#include "base/cpu.h"

enum {
    CHUNK_PACKS = 256, /* measured at a time, in the first-level cache */
    MAX_SLICES = 64,   /* partial sums: a fixed number, so that threads do not change the total */
    STRETCH_BITS = 16  /* sampling keeps at most this many bits' worth of cumulative sums */
};

static unsigned stretch_bits(uint32_t num_qubits) {
    return num_qubits > STRETCH_BITS ? num_qubits - STRETCH_BITS : 0;
}

double reas_statevector_bytes(const reas_sim_options *options, uint32_t num_qubits) {
    const double amplitudes = ldexp(1, (int)num_qubits);
    /* Small states run side by side, and large ones need a block and tables for each thread. */
    const double extra = num_qubits > REAS_CACHED_QUBITS
                             ? 3 << reas_block_qubits(num_qubits)
                             : amplitudes * (1 << options->kernels->lane_bits);
    return (amplitudes + extra) * sizeof(reas_complex);
}

static void set_ground_state(reas_statevector *s) {
    for (unsigned lane = 0; lane < s->base.lanes; lane++)
        s->amplitudes[lane] = 1;
}

reas_status reas_statevector_open(const reas_engine_setup *setup, bool across, size_t size,
                                  reas_state **out) {
    reas_statevector *s = reas_allocate(1, size);
    if (!s)
        return REAS_OUT_OF_MEMORY();
    *out = &s->base;
    s->kernels = setup->options->kernels;
    const unsigned lane_bits = s->kernels->lane_bits;
    s->base = (reas_state){*setup, across ? 1U << lane_bits : 1, 0};
    s->lane_qubits = across ? 0 : lane_bits;
    s->packs = (size_t)1 << (setup->num_qubits - s->lane_qubits);
    s->amplitudes = reas_cpu_allocate(s->packs * sizeof(reas_complex) << lane_bits, &s->blocks[0]);
    s->gate = reas_cpu_allocate(reas_prepared_size(s->kernels, setup->widest), &s->blocks[1]);
    if (!s->amplitudes || !s->gate)
        return REAS_OUT_OF_MEMORY();
    set_ground_state(s);
    return REAS_OK;
}

void reas_statevector_close(reas_state *state) {
    reas_statevector *s = (reas_statevector *)state;
    free(s->blocks[0]);
    free(s->blocks[1]);
    free(s->cumulative);
    free(s);
}

void reas_statevector_reset(reas_state *state) {
    reas_statevector *s = (reas_statevector *)state;
    memset(s->amplitudes, 0, s->packs * sizeof(reas_complex) << s->kernels->lane_bits);
    set_ground_state(s);
}

void reas_statevector_prepare(const reas_kernels *kernels, const reas_support *support,
                              const reas_complex *matrix, void *out) {
    const unsigned lanes = 1U << kernels->lane_bits;
    const unsigned mask = reas_split_mask(reas_support_mask(support), kernels->lane_bits).lanes;
    const unsigned low = (unsigned)__builtin_popcount(mask);
    const size_t columns = (size_t)1 << support->width, rows = columns >> low;
    size_t own[REAS_MAX_LANES]; /* a lane's bits of a row; its column differs by the exchange */
    for (unsigned lane = 0; lane < lanes; lane++)
        own[lane] = reas_gather_bits(lane, mask);
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++) {
            double *pack = (double *)out + 2 * lanes * reas_tiled(row, column, rows, columns);
            for (unsigned lane = 0; lane < lanes; lane++) {
                const reas_complex entry =
                    matrix[(row << low | own[lane]) * columns + (column ^ own[lane])];
                pack[lane] = creal(entry);
                pack[lanes + lane] = cimag(entry);
            }
        }
}

typedef struct measurement {
    const reas_statevector *state;
    const reas_masks *masks;
    size_t count, chunk_packs, chunks_in_slice;
    double *sums; /* by slice, probe and lane */
} measurement;

/* Adds what the chunk at `first` gives a probe, from the chunk's Walsh transform. */
static void add_probe(const measurement *m, reas_masks masks, size_t first, const double *transform,
                      double *sums) {
    const reas_statevector *s = m->state;
    const unsigned lanes = 1U << s->kernels->lane_bits;
    const reas_targets signs = reas_split_mask(masks.z, s->lane_qubits);
    const double *pack = transform + 2 * lanes * (signs.packs & (m->chunk_packs - 1));
    /* Of the factor i for each Y, an odd power picks the imaginary part. */
    const unsigned power = (unsigned)__builtin_popcountll(masks.x & masks.z);
    const unsigned negative = ((power + 1) >> 1 & 1) ^ __builtin_parityll(first & signs.packs);
    for (unsigned lane = 0; lane < lanes; lane++) {
        const double part = pack[power % 2 * lanes + lane];
        sums[lane & (s->base.lanes - 1)] +=
            negative ^ __builtin_parity(lane & signs.lanes) ? -part : part;
    }
}

static reas_status measure_slice(void *context, unsigned worker, uint64_t slice) {
    (void)worker;
    const measurement *m = context;
    const reas_statevector *s = m->state;
    const size_t pack_size = (size_t)2 << s->kernels->lane_bits, within = m->chunk_packs - 1;
    double *sums = m->sums + slice * m->count * s->base.lanes;
    _Alignas(64) double transform[CHUNK_PACKS * 2 * REAS_MAX_LANES];
    for (size_t chunk = 0; chunk < m->chunks_in_slice; chunk++) {
        REAS_TRY(reas_watch_check(s->base.setup.watch));
        const size_t first = (slice * m->chunks_in_slice + chunk) * m->chunk_packs;
        for (size_t i = 0; i < m->count; i++) {
            if (i == 0 || m->masks[i].x != m->masks[i - 1].x) {
                const reas_targets flips = reas_split_mask(m->masks[i].x, s->lane_qubits);
                s->kernels->correlate(s->amplitudes + (first ^ (flips.packs & ~within)) * pack_size,
                                      s->amplitudes + first * pack_size, m->chunk_packs,
                                      (reas_targets){flips.packs & within, flips.lanes}, transform);
            }
            add_probe(m, m->masks[i], first, transform, sums + i * s->base.lanes);
        }
    }
    return REAS_OK;
}

static reas_status measure(measurement *m, double *values) {
    const reas_statevector *s = m->state;
    const size_t chunks = s->packs / m->chunk_packs, size = m->count * s->base.lanes;
    const bool large = s->base.setup.num_qubits > REAS_CACHED_QUBITS;
    const size_t slices = large ? REAS_MIN(chunks, MAX_SLICES) : 1;
    m->chunks_in_slice = chunks / slices;
    REAS_TRY(REAS_NEW(m->sums, slices * size));
    REAS_TRY(reas_parallel_for(s->base.setup.threads, slices, measure_slice, m));
    for (size_t i = 0; i < size; i++) {
        values[i] = 0;
        for (size_t slice = 0; slice < slices; slice++)
            values[i] += m->sums[slice * size + i];
    }
    return REAS_OK;
}

reas_status reas_statevector_expect(reas_state *state, const reas_probe *probes, size_t count,
                                    double *values) {
    const reas_statevector *s = (reas_statevector *)state;
    reas_masks *masks;
    REAS_TRY(REAS_NEW(masks, count));
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < probes[i].count; k++)
            reas_masks_add(&masks[i], probes[i].factors[k].qubit, probes[i].factors[k].letter);
    measurement m = {s, masks, count, REAS_MIN(s->packs, CHUNK_PACKS), 0, NULL};
    const reas_status status = measure(&m, values);
    free(masks);
    free(m.sums);
    return status;
}

static double probability(const reas_statevector *s, unsigned lane, size_t index) {
    const unsigned lane_bits = s->kernels->lane_bits;
    const double *real =
        s->amplitudes + reas_real_part((index << (lane_bits - s->lane_qubits)) + lane, lane_bits);
    return real[0] * real[0] + real[1 << lane_bits] * real[1 << lane_bits];
}

reas_status reas_statevector_start_sampling(reas_state *state, unsigned lane) {
    reas_statevector *s = (reas_statevector *)state;
    const unsigned bits = stretch_bits(state->setup.num_qubits);
    const size_t stretches = (size_t)1 << (state->setup.num_qubits - bits);
    if (!s->cumulative)
        REAS_TRY(REAS_NEW(s->cumulative, stretches));
    double total = 0;
    for (size_t stretch = 0; stretch < stretches; stretch++) {
        double sum = 0;
        for (size_t i = stretch << bits; i < (stretch + 1) << bits; i++)
            sum += probability(s, lane, i);
        s->cumulative[stretch] = total += sum;
    }
    return REAS_OK;
}

void reas_statevector_sample(reas_state *state, unsigned lane, reas_random *random, uint8_t *bits) {
    const reas_statevector *s = (reas_statevector *)state;
    const uint32_t num_qubits = state->setup.num_qubits;
    const unsigned low = stretch_bits(num_qubits);
    const size_t stretches = (size_t)1 << (num_qubits - low);
    double left = reas_random_uniform(random) * s->cumulative[stretches - 1];
    size_t stretch = 0;
    for (size_t half = stretches / 2; half; half /= 2)
        stretch += s->cumulative[stretch + half - 1] <= left ? half : 0;
    left -= stretch ? s->cumulative[stretch - 1] : 0;

    size_t outcome = stretch << low;
    for (size_t i = outcome; low && left >= 0 && i < (stretch + 1) << low; i++) {
        const double chance = probability(s, lane, i);
        outcome = chance > 0 ? i : outcome;
        left -= chance;
    }
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++)
        bits[qubit] = outcome >> qubit & 1;
}

static reas_status open_ensemble(const reas_engine_setup *setup, reas_state **state) {
    return reas_statevector_open(setup, true, sizeof(reas_statevector), state);
}

static reas_status apply_across(reas_state *state, const reas_support *support,
                                const void *const *matrices) {
    reas_statevector *s = (reas_statevector *)state;
    s->kernels->interleave(matrices, support->width, s->gate);
    s->kernels->apply(s->amplitudes, s->packs, (reas_targets){reas_support_mask(support), 0},
                      s->gate);
    return REAS_OK;
}

const reas_engine reas_engine_ensemble = {.open = open_ensemble,
                                          .close = reas_statevector_close,
                                          .reset = reas_statevector_reset,
                                          .apply = apply_across,
                                          .expect = reas_statevector_expect,
                                          .start_sampling = reas_statevector_start_sampling,
                                          .sample = reas_statevector_sample};

static reas_status open_single(const reas_engine_setup *setup, reas_state **state) {
    return reas_statevector_open(setup, false, sizeof(reas_statevector), state);
}

static reas_status apply_within(reas_state *state, const reas_support *support,
                                const void *const *matrices) {
    reas_statevector *s = (reas_statevector *)state;
    s->kernels->apply(s->amplitudes, s->packs,
                      reas_split_mask(reas_support_mask(support), s->lane_qubits), matrices[0]);
    return REAS_OK;
}

const reas_engine reas_engine_single = {.open = open_single,
                                        .close = reas_statevector_close,
                                        .reset = reas_statevector_reset,
                                        .prepare = reas_statevector_prepare,
                                        .apply = apply_within,
                                        .expect = reas_statevector_expect,
                                        .start_sampling = reas_statevector_start_sampling,
                                        .sample = reas_statevector_sample};
