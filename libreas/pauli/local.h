/* A Pauli on one or two qubits: a generator of sparse noise, or a string that measures it. */
#ifndef REAS_PAULI_LOCAL_H
#define REAS_PAULI_LOCAL_H

#include "pauli/gates.h"

/* Its qubits ascend. On one qubit it names that twice, and its second letter is the identity. */
typedef struct reas_local_pauli {
    uint16_t qubits[2];
    uint32_t pair;
} reas_local_pauli;

/* The qubits come in either order, and one letter may be the identity. */
reas_local_pauli reas_local_pauli_of(uint32_t first, uint32_t second, unsigned pair);

static inline unsigned reas_local_weight(reas_local_pauli pauli) {
    return pauli.qubits[0] == pauli.qubits[1] ? 1 : 2;
}

/* Its text, such as "X0 Z1". */
typedef struct reas_local_name {
    char text[16];
} reas_local_name;

reas_local_name reas_local_pauli_name(reas_local_pauli pauli);
/* Its qubits must be below `limit`. */
reas_status reas_local_pauli_parse(const char *text, uint32_t limit, reas_local_pauli *pauli);

#endif
