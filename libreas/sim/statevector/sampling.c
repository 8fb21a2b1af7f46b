#include "sim/statevector/sampling.h"

#include "sim/statevector/statevector.h"

/* Outcomes are put in at most 2^MAX_BIN_INDEX_BITS bins, each with its cumulative probability. A
 * shot finds its bin by bisection, and then walks through it. */
enum { MAX_BIN_INDEX_BITS = 16 };

/* The qubits in which the outcomes of one bin differ. */
static unsigned bin_qubits(uint32_t num_qubits) {
    return num_qubits > MAX_BIN_INDEX_BITS ? num_qubits - MAX_BIN_INDEX_BITS : 0;
}

static double probability(const reas_statevector *s, unsigned lane, size_t index) {
    const unsigned lane_bits = s->kernels->lane_bits;
    const unsigned together = reas_trajectories_in_pack(s);
    const void *packs = reas_trajectory_packs(s, lane);
    const size_t real = reas_real_part(index * together + (lane & (together - 1)), lane_bits);
    const double re = reas_get_number(s->kernels, packs, real),
                 im = reas_get_number(s->kernels, packs, real + (1U << lane_bits));
    return re * re + im * im;
}

reas_status reas_statevector_start_sampling(reas_state *state, unsigned lane) {
    reas_statevector *s = (reas_statevector *)state;
    const unsigned bits = bin_qubits(state->setup.num_qubits);
    const size_t num_bins = (size_t)1 << (state->setup.num_qubits - bits);
    if (!s->cumulative)
        REAS_TRY(REAS_NEW(s->cumulative, num_bins));
    double total = 0;
    for (size_t bin = 0; bin < num_bins; bin++) {
        double sum = 0;
        for (size_t i = bin << bits; i < (bin + 1) << bits; i++)
            sum += probability(s, lane, i);
        total += sum;
        s->cumulative[bin] = total;
    }
    return REAS_OK;
}

void reas_statevector_sample(reas_state *state, unsigned lane, reas_random *random, uint8_t *bits) {
    const reas_statevector *s = (reas_statevector *)state;
    const uint32_t num_qubits = state->setup.num_qubits;
    const unsigned low = bin_qubits(num_qubits);
    const size_t num_bins = (size_t)1 << (num_qubits - low);
    double left = reas_random_uniform(random) * s->cumulative[num_bins - 1];
    size_t bin = 0;
    for (size_t half = num_bins / 2; half; half /= 2)
        bin += s->cumulative[bin + half - 1] <= left ? half : 0;
    left -= bin ? s->cumulative[bin - 1] : 0;

    size_t outcome = bin << low;
    for (size_t i = outcome; low && left >= 0 && i < (bin + 1) << low; i++) {
        const double weight = probability(s, lane, i);
        outcome = weight > 0 ? i : outcome;
        left -= weight;
    }
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++)
        bits[qubit] = outcome >> qubit & 1;
}
