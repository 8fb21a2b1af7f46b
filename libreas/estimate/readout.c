#include "estimate/readout.h"

#include "base/number.h"

#include <stdio.h>

reas_status reas_add_readout_register(reas_circuit *circuit, uint32_t size) {
    char name[32] = "meas";
    for (unsigned i = 1;
         reas_keys_find(&circuit->register_names, name, strlen(name)) != REAS_NO_KEY; i++)
        snprintf(name, sizeof name, "meas%u", i);
    return size ? reas_circuit_declare_register(circuit, name, strlen(name), true, size) : REAS_OK;
}

reas_status reas_push_basis_change(reas_circuit *circuit, reas_gate gate, uint16_t qubit,
                                   bool native) {
    if (gate == REAS_GATE_ID)
        return REAS_OK;
    if (!native || gate == REAS_GATE_SX)
        return reas_circuit_push(circuit, reas_op_gate(gate, qubit, 0, 0));
    const reas_op turn =
        reas_op_gate(REAS_GATE_RZ, qubit, 0, gate == REAS_GATE_H ? REAS_PI / 2 : REAS_PI);
    REAS_TRY(reas_circuit_push(circuit, turn));
    REAS_TRY(reas_circuit_push(circuit, reas_op_gate(REAS_GATE_SX, qubit, 0, 0)));
    return reas_circuit_push(circuit, turn);
}
