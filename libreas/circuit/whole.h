/* An entangler such as fSim is one pulse of a device, but no operation of the gate table. A circuit
 * spells it `id; rxx; ryy; rzz; id` on one pair of qubits, or the other way round when inverted.
 * That is the right unitary to all code, and a virtual twirl and folding keep it in one piece. */
#ifndef REAS_CIRCUIT_WHOLE_H
#define REAS_CIRCUIT_WHOLE_H

#include "circuit/circuit.h"

enum {
    REAS_WHOLE_LENGTH = 5,
    REAS_WHOLE_MIDDLE = 2 /* the place of the ryy, under which a target lists the gate */
};

/* Whether a whole gate starts at this position. */
bool reas_whole_gate_at(const reas_circuit *circuit, size_t position);
bool reas_has_whole_gate(const reas_circuit *circuit);

#endif
