/* Setting the figures by which a noise model keeps time. */
#include <math.h>

#include "noise/noise.h"

reas_status reas_noise_set_duration(reas_noise *noise, reas_gate gate, const uint32_t *qubits,
                                    uint32_t num_qubits, double seconds) {
    REAS_REQUIRE(noise);
    REAS_TRY(reas_gate_check(gate));
    if (reas_gate_is(gate, REAS_IS_IDLE))
        return REAS_INVALID("a `%s` takes no duration from the model", reas_gates[gate].name);
    if (num_qubits > 0)
        REAS_TRY(reas_gate_check_qubits(gate, qubits, num_qubits, reas_noise_qubit_limit(noise)));
    if (!(seconds >= 0 && isfinite(seconds)))
        return REAS_INVALID("a duration must be finite and 0 or more, not %g", seconds);
    reas_pattern pattern = {gate, {REAS_ANY_QUBIT, REAS_ANY_QUBIT}, 0};
    for (uint32_t i = 0; i < num_qubits; i++)
        pattern.qubits[i] = qubits[i];
    pattern = reas_pattern_key(pattern);
    const reas_timed_key key = {REAS_TIMED_DURATION, gate, {pattern.qubits[0], pattern.qubits[1]}};
    return reas_timing_set(&noise->timing, (reas_timed_figure){key, {seconds, 0}});
}

static reas_status set_on_each(reas_noise *noise, const uint32_t *qubits, uint32_t num_qubits,
                               reas_timed_kind kind, double first, double second) {
    REAS_REQUIRE_ARRAY(qubits, num_qubits);
    for (uint32_t i = 0; i < num_qubits; i++)
        REAS_TRY(reas_check_index("qubit", qubits[i], reas_noise_qubit_limit(noise)));
    reas_timed_figure figure = {{kind, 0, {REAS_ANY_QUBIT, REAS_ANY_QUBIT}}, {first, second}};
    if (num_qubits == 0)
        return reas_timing_set(&noise->timing, figure);
    for (uint32_t i = 0; i < num_qubits; i++) {
        figure.key.qubits[0] = qubits[i];
        REAS_TRY(reas_timing_set(&noise->timing, figure));
    }
    return REAS_OK;
}

reas_status reas_noise_set_lifetimes(reas_noise *noise, const uint32_t *qubits, uint32_t num_qubits,
                                     double t1, double t2) {
    REAS_REQUIRE(noise);
    if (!(t1 > 0 && t2 > 0 && isfinite(t2)))
        return REAS_INVALID("T1 and T2 must be positive, and T2 finite, not %g and %g", t1, t2);
    if (t2 > 2 * t1)
        return REAS_INVALID("T2 = %g is more than twice T1 = %g", t2, t1);
    return set_on_each(noise, qubits, num_qubits, REAS_TIMED_LIFETIMES, t1, t2);
}

static reas_status check_frequency(double frequency) {
    return isfinite(frequency) ? REAS_OK
                               : REAS_INVALID("a frequency must be finite, not %g", frequency);
}

reas_status reas_noise_set_detuning(reas_noise *noise, const uint32_t *qubits, uint32_t num_qubits,
                                    double frequency) {
    REAS_REQUIRE(noise);
    REAS_TRY(check_frequency(frequency));
    return set_on_each(noise, qubits, num_qubits, REAS_TIMED_DETUNING, frequency, 0);
}

reas_status reas_noise_set_zz(reas_noise *noise, uint32_t first, uint32_t second,
                              double frequency) {
    REAS_REQUIRE(noise);
    const uint32_t low = REAS_MIN(first, second), high = REAS_MAX(first, second);
    REAS_TRY(reas_check_index("qubit", high, reas_noise_qubit_limit(noise)));
    if (low == high)
        return REAS_INVALID("ZZ is between two qubits, and has qubit %u twice", low);
    REAS_TRY(check_frequency(frequency));
    return reas_timing_set(&noise->timing,
                           (reas_timed_figure){{REAS_TIMED_ZZ, 0, {low, high}}, {frequency, 0}});
}
