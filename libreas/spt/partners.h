/* Choosing the qubit that each rotation goes through. */
#ifndef REAS_SPT_PARTNERS_H
#define REAS_SPT_PARTNERS_H

#include "circuit/circuit.h"

static inline bool reas_spt_applies(const reas_op *op, uint64_t exempt) {
    const reas_gate_info *info = &reas_gates[op->gate];
    return reas_gate_is(op->gate, REAS_IS_ROTATION) && info->num_qubits == 1 && !op->condition &&
           !reas_gate_in(exempt, op->gate);
}

reas_status reas_check_coupling(const uint32_t *coupling, uint64_t num_links);

/* Gives, for each operation that is transformed, its partner. The caller frees `*partners`. */
reas_status reas_spt_choose_partners(const reas_circuit *circuit, const uint32_t *coupling,
                                     size_t num_links, uint64_t exempt, uint16_t **partners);

#endif
