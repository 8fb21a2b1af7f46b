#include "pauli/local.h"

#include <stdio.h>

#include "pauli/sparse.h"

reas_local_pauli reas_local_pauli_of(uint32_t first, uint32_t second, unsigned pair) {
    if (reas_pair_letter(pair, 1) == REAS_I)
        return (reas_local_pauli){{(uint16_t)first, (uint16_t)first}, pair};
    if (reas_pair_letter(pair, 0) == REAS_I)
        return (reas_local_pauli){{(uint16_t)second, (uint16_t)second}, reas_pair_swapped(pair)};
    return first < second
               ? (reas_local_pauli){{(uint16_t)first, (uint16_t)second}, pair}
               : (reas_local_pauli){{(uint16_t)second, (uint16_t)first}, reas_pair_swapped(pair)};
}

reas_local_name reas_local_pauli_name(reas_local_pauli pauli) {
    const char first = REAS_LETTER_NAMES[reas_pair_letter(pauli.pair, 0)];
    const char second = REAS_LETTER_NAMES[reas_pair_letter(pauli.pair, 1)];
    reas_local_name name;
    if (reas_local_weight(pauli) == 1)
        snprintf(name.text, sizeof name.text, "%c%u", first, pauli.qubits[0]);
    else
        snprintf(name.text, sizeof name.text, "%c%u %c%u", first, pauli.qubits[0], second,
                 pauli.qubits[1]);
    return name;
}

reas_status reas_local_pauli_parse(const char *text, uint32_t limit, reas_local_pauli *pauli) {
    reas_factors factors = {0};
    unsigned phase = 0;
    reas_status status = reas_factors_parse(text, limit, &factors, &phase);
    if (status == REAS_OK && (phase != 0 || factors.count < 1 || factors.count > 2))
        status = REAS_INVALID("`%.80s` must be a Pauli on one or two qubits, with no sign", text);
    if (status == REAS_OK) {
        const reas_factor first = factors.items[0];
        const reas_factor second = factors.count == 2 ? factors.items[1] : (reas_factor){0};
        *pauli =
            reas_local_pauli_of(first.qubit, second.qubit, reas_pair(first.letter, second.letter));
    }
    free(factors.items);
    return status;
}
