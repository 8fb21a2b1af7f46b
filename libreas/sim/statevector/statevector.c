#include "sim/statevector/statevector.h"

#include <math.h>

#include "base/cpu.h"

double reas_statevector_bytes(const reas_kernels *kernels, uint32_t num_qubits) {
    const double amplitudes = ldexp(1, (int)num_qubits);
    /* Small states run side by side, and large ones need a block and tables for each thread. */
    const double extra = num_qubits > REAS_CACHED_QUBITS ? 3 << reas_block_qubits(num_qubits)
                                                         : amplitudes * (1 << kernels->lane_bits);
    return (amplitudes + extra) * 2 * (double)kernels->number_size;
}

static size_t amplitudes_size(const reas_statevector *s) {
    return s->base.lanes / reas_trajectories_in_pack(s) * s->packs * reas_pack_size(s->kernels);
}

static void set_ground_state(reas_statevector *s) {
    for (unsigned lane = 0; lane < s->base.lanes; lane++)
        reas_set_amplitude(s->kernels, reas_trajectory_packs(s, lane),
                           lane & (reas_trajectories_in_pack(s) - 1), 1);
}

reas_status reas_statevector_open(const reas_engine_setup *setup, bool ensemble, unsigned lanes,
                                  size_t size, reas_state **out) {
    reas_statevector *s = reas_allocate(1, size);
    if (!s)
        return REAS_OUT_OF_MEMORY();
    *out = &s->base;
    s->kernels = setup->kernels;
    s->base = (reas_state){.setup = *setup, .lanes = lanes};
    s->lane_qubits = ensemble ? 0 : s->kernels->lane_bits;
    s->packs = (size_t)1 << (setup->num_qubits - s->lane_qubits);
    s->amplitudes = reas_cpu_allocate(amplitudes_size(s), &s->amplitudes_memory);
    s->gate = reas_cpu_allocate(reas_prepared_size(s->kernels, setup->widest), &s->gate_memory);
    if (!s->amplitudes || !s->gate)
        return REAS_OUT_OF_MEMORY();
    set_ground_state(s);
    return REAS_OK;
}

void reas_statevector_close(reas_state *state) {
    reas_statevector *s = (reas_statevector *)state;
    free(s->amplitudes_memory);
    free(s->gate_memory);
    free(s->cumulative);
    free(s);
}

void reas_statevector_reset(reas_state *state) {
    reas_statevector *s = (reas_statevector *)state;
    memset(s->amplitudes, 0, amplitudes_size(s));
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
            const size_t first = lanes * reas_tiled(row, column, rows, columns);
            for (unsigned lane = 0; lane < lanes; lane++)
                reas_set_amplitude(
                    kernels, out, first + lane,
                    matrix[(row << low | own[lane]) * columns + (column ^ own[lane])]);
        }
}

/* The entries repeat over the lanes of the qubits that the gate does not act on. */
size_t reas_statevector_prepared_size(const reas_kernels *kernels, const reas_support *support) {
    const unsigned in_lanes = reas_split_mask(reas_support_mask(support), kernels->lane_bits).lanes;
    return reas_prepared_size(kernels, support->width) >> __builtin_popcount(in_lanes);
}
