/* The two halves of the single Pauli transformation, which the twirl uses apart. */
#ifndef REAS_SPT_SPT_H
#define REAS_SPT_SPT_H

#include "circuit/circuit.h"

enum { REAS_SPT_MAX_GATES = 5 };

static inline bool reas_spt_applies(const reas_op *op, uint64_t exempt) {
    const reas_gate_info *info = &reas_gates[op->gate];
    return reas_gate_is(op->gate, REAS_IS_ROTATION) && info->num_qubits == 1 && !op->condition &&
           !reas_gate_in(exempt, op->gate);
}

reas_status reas_check_coupling(const uint32_t *coupling, uint64_t num_links);

/* Gives, for each operation that is transformed, its partner. The caller frees `*partners`. */
reas_status reas_spt_choose_partners(const reas_circuit *circuit, const uint32_t *coupling,
                                     size_t num_links, uint64_t exempt, uint16_t **partners);

/* Fills `gates` and returns their number, 3 or 5. The one in the middle has the angle. */
unsigned reas_spt_sequence(const reas_op *rotation, uint16_t partner,
                           reas_op gates[REAS_SPT_MAX_GATES]);

#endif
