/* The first-order shift of one rotation. */
#include <math.h>

#include "noise/effect.h"

/* Adds `sign` times the coefficient that the errors of `op` have on its own axis. */
static reas_status add_on_axis(reas_errors *errors, reas_op op, double sign, double *total) {
    REAS_TRY(reas_errors_find(errors, &op));
    REAS_TRY(reas_errors_to_first_order(errors));
    const reas_pauli_sum *sum = &errors->after;
    for (size_t i = 0; i < sum->terms.count; i++) {
        const reas_pauli_view string = reas_sum_string(sum, i);
        if (reas_is_axis(&op, string) && !reas_names_environment(string))
            *total += sign * reas_sum_weight(sum, i);
    }
    return REAS_OK;
}

reas_status reas_noise_shift(const reas_noise *noise, reas_gate gate, const uint32_t *qubits,
                             uint32_t num_qubits, double angle, double *shift) {
    REAS_REQUIRE(noise);
    REAS_REQUIRE(shift);
    const reas_rule_request request = {.gate = gate, .qubits = qubits, .num_qubits = num_qubits};
    reas_pattern pattern;
    REAS_TRY(reas_noise_make_pattern(noise, &request, &pattern));
    if (!reas_gate_is_rotation(gate) || num_qubits == 0 || !isfinite(angle))
        return REAS_INVALID("a shift is that of a rotation, on given qubits, by a finite angle");
    const uint32_t second = num_qubits == 2 ? qubits[1] : 0;
    reas_errors errors = {.noise = noise};
    double total = 0;
    reas_status status =
        add_on_axis(&errors, reas_op_gate(gate, qubits[0], second, angle), 1, &total);
    if (status == REAS_OK)
        status = add_on_axis(&errors, reas_op_gate(gate, qubits[0], second, -angle), -1, &total);
    reas_errors_release(&errors);
    if (status == REAS_OK)
        *shift = total;
    return status;
}
