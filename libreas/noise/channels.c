#include "noise/channels.h"

#include <math.h>

#include "pauli/gates.h"

const char *reas_channel_name(reas_channel channel) {
    static const char *const names[] = {
        NULL,    "depolarizing", "dephasing", "amplitude_damping", "thermal_relaxation",
        "pauli", "kraus"};
    return channel < REAS_COUNT(names) ? names[channel] : NULL;
}

bool reas_channel_is_local(reas_channel channel) {
    return channel == REAS_CHANNEL_DEPHASING || channel == REAS_CHANNEL_AMPLITUDE_DAMPING ||
           channel == REAS_CHANNEL_THERMAL_RELAXATION;
}

reas_masks reas_channel_pauli(size_t index) {
    static const unsigned letters[] = {REAS_I, REAS_X, REAS_Y, REAS_Z};
    reas_masks masks = {0};
    reas_masks_add(&masks, 0, letters[(index + 1) % 4]);
    reas_masks_add(&masks, 1, letters[(index + 1) / 4]);
    return masks;
}

reas_status reas_check_probability(const char *name, double value) {
    if (value >= 0 && value <= 1)
        return REAS_OK;
    return REAS_INVALID("the probability %s is %g, outside [0, 1]", name, value);
}

static reas_status check_count(reas_channel channel, size_t count, size_t expected) {
    if (count == expected)
        return REAS_OK;
    return REAS_INVALID("this %s channel takes %zu parameters, not %zu", reas_channel_name(channel),
                        expected, count);
}

static reas_status check_relaxation(bool on_delay, const double *parameters, size_t count) {
    if (count == 2 && !on_delay)
        return REAS_INVALID("thermal relaxation needs a time, except on a delay");
    if (count != 2)
        REAS_TRY(check_count(REAS_CHANNEL_THERMAL_RELAXATION, count, 3));
    const double t1 = parameters[0], t2 = parameters[1], time = count == 3 ? parameters[2] : 0;
    if (!(t1 > 0 && t2 > 0 && isfinite(t1) && isfinite(t2)))
        return REAS_INVALID("T1 and T2 must be positive and finite, not %g and %g", t1, t2);
    if (t2 > 2 * t1)
        return REAS_INVALID("T2 = %g is more than twice T1 = %g", t2, t1);
    if (!(time >= 0 && isfinite(time)))
        return REAS_INVALID("the time must be finite and 0 or more, not %g", time);
    return REAS_OK;
}

static reas_status check_pauli(unsigned width, const double *chances, size_t count) {
    REAS_TRY(check_count(REAS_CHANNEL_PAULI, count, reas_matrix_entries(width) - 1));
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        REAS_TRY(reas_check_probability("of a Pauli error", chances[i]));
        total += chances[i];
    }
    return total <= 1 + 1e-12 ? REAS_OK : reas_check_probability("of any Pauli error", total);
}

static reas_status check_kraus(unsigned width, const double *parameters, size_t count) {
    const size_t entries = reas_matrix_entries(width), size = (size_t)1 << width;
    if (count == 0 || count % (2 * entries) != 0 || count / (2 * entries) > REAS_MAX_KRAUS)
        return REAS_INVALID("a Kraus channel on these qubits takes 1 to %d matrices of %zu x %zu",
                            REAS_MAX_KRAUS, size, size);
    reas_complex sum[16] = {0}, matrix[16];
    for (size_t at = 0; at < count; at += 2 * entries) {
        memcpy(matrix, parameters + at, entries * sizeof *matrix);
        reas_matrix_add_gram(matrix, width, sum);
    }
    for (size_t i = 0; i < entries; i++) {
        const double miss = cabs(sum[i] - (i % (size + 1) == 0));
        if (!(miss <= 1e-8))
            return REAS_INVALID("the Kraus operators are not trace-preserving: the sum of K†K is "
                                "%g off the identity",
                                miss);
    }
    return REAS_OK;
}

reas_status reas_channel_check(reas_channel channel, unsigned width, bool on_delay,
                               const double *parameters, size_t count) {
    REAS_REQUIRE_ARRAY(parameters, count);
    if (!reas_channel_name(channel))
        return REAS_INVALID("%u is not a kind of channel", channel);
    if (channel == REAS_CHANNEL_THERMAL_RELAXATION)
        return check_relaxation(on_delay, parameters, count);
    if (channel == REAS_CHANNEL_PAULI)
        return check_pauli(width, parameters, count);
    if (channel == REAS_CHANNEL_KRAUS)
        return check_kraus(width, parameters, count);
    REAS_TRY(check_count(channel, count, 1));
    return reas_check_probability("p", parameters[0]);
}

static reas_status add_pauli(reas_entries *entries, unsigned width, reas_masks masks,
                             double chance) {
    reas_complex matrix[16] = {0};
    if (chance <= 0)
        return REAS_OK;
    reas_matrix_add_pauli(matrix, width, masks, sqrt(chance));
    return REAS_APPEND(*entries, matrix, reas_matrix_entries(width));
}

/* String i has the chance `chances[i * stride]`. */
static reas_status add_paulis(reas_entries *entries, unsigned width, const double *chances,
                              size_t stride) {
    const size_t count = reas_matrix_entries(width) - 1;
    double rest = 1;
    for (size_t i = 0; i < count; i++)
        rest -= chances[i * stride];
    REAS_TRY(add_pauli(entries, width, (reas_masks){0}, rest));
    for (size_t i = 0; i < count; i++)
        REAS_TRY(add_pauli(entries, width, reas_channel_pauli(i), chances[i * stride]));
    return REAS_OK;
}

/* Amplitude damping, then a Z with the chance `flip`. */
static reas_status add_decay(reas_entries *entries, double decay, double flip) {
    const double kept = sqrt(1 - decay), still = sqrt(1 - flip), flipped = sqrt(flip);
    const reas_complex operators[3][4] = {
        {still, 0, 0, still * kept}, {flipped, 0, 0, -flipped * kept}, {0, sqrt(decay), 0, 0}};
    for (size_t i = 0; i < 3; i++)
        if (operators[i][0] != 0 || operators[i][1] != 0)
            REAS_TRY(REAS_APPEND(*entries, operators[i], 4));
    return REAS_OK;
}

reas_status reas_channel_kraus(reas_channel channel, unsigned width, const double *parameters,
                               size_t count, reas_entries *entries) {
    switch (channel) {
    case REAS_CHANNEL_DEPOLARIZING: {
        const double each = parameters[0] / (double)reas_matrix_entries(width);
        return add_paulis(entries, width, &each, 0);
    }
    case REAS_CHANNEL_DEPHASING:
        return add_decay(entries, 0, parameters[0]);
    case REAS_CHANNEL_AMPLITUDE_DAMPING:
        return add_decay(entries, parameters[0], 0);
    case REAS_CHANNEL_THERMAL_RELAXATION: {
        const double t1 = parameters[0], t2 = parameters[1], time = parameters[2];
        const double dephasing = fmax(0, time / t2 - time / (2 * t1));
        return add_decay(entries, -expm1(-time / t1), -expm1(-dephasing) / 2);
    }
    case REAS_CHANNEL_PAULI:
        return add_paulis(entries, width, parameters, 1);
    default:
        return REAS_APPEND(*entries, parameters, count / 2);
    }
}

double reas_relaxation_fidelity(double t1, double t2, double seconds) {
    return (1 + exp(-seconds / t1) + 2 * exp(-seconds / t2)) / 4;
}

double reas_depolarizing_up_to(double error, double fidelity, unsigned width) {
    const double size = 1 << width, wanted = 1 - error * (size + 1) / size;
    return wanted >= fidelity ? 0 : fmin(1, (fidelity - wanted) / (fidelity - 1 / (size * size)));
}
