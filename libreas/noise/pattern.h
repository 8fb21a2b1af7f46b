/* How a noise rule names the gates that it is for. */
#ifndef REAS_NOISE_PATTERN_H
#define REAS_NOISE_PATTERN_H

#include "base/text.h"
#include "circuit/circuit.h"
#include "reas/noise.h"

#define REAS_ANY_QUBIT UINT32_MAX

/* The gates that a rule matches. */
typedef struct reas_pattern {
    uint32_t gate;
    uint32_t qubits[2]; /* REAS_ANY_QUBIT where it gives none */
    uint32_t direction;
} reas_pattern;

/* The bytes under which a pattern is filed: all but its direction, with symmetry removed. */
reas_pattern reas_pattern_key(reas_pattern pattern);
/* Adds "rzz on qubits 0, 1". */
void reas_pattern_write(reas_pattern pattern, reas_text *text);
/* The pattern that has all of an operation's particulars. */
reas_pattern reas_op_pattern(const reas_op *op);

static inline const char *reas_noise_gate_name(reas_gate gate) {
    return gate == REAS_NOISE_IDLE ? "idle" : reas_gates[gate].name;
}

static inline unsigned reas_noise_gate_width(reas_gate gate) {
    return gate == REAS_NOISE_IDLE ? 1 : reas_gates[gate].num_qubits;
}

#endif
