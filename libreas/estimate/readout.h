/* Ending a circuit with measurements in Pauli bases. */
#ifndef REAS_ESTIMATE_READOUT_H
#define REAS_ESTIMATE_READOUT_H

#include "circuit/circuit.h"

/* Adds a classical register, under a name that is free. */
reas_status reas_add_readout_register(reas_circuit *circuit, uint32_t size);

/* The Clifford that turns `letter` into Z; the identity for Z and I. */
static inline reas_gate reas_gate_to_z(unsigned letter) {
    return letter == REAS_X ? REAS_GATE_H : letter == REAS_Y ? REAS_GATE_SX : REAS_GATE_ID;
}

/* Appends `gate`, which is id, h, sx or sxdg. With `native`, in rz and sx only. */
reas_status reas_push_basis_change(reas_circuit *circuit, reas_gate gate, uint16_t qubit,
                                   bool native);

#endif
