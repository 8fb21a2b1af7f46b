#include "calibrate/probe.h"

#include "estimate/readout.h"

reas_status reas_probe_prepare(reas_circuit *circuit, uint16_t qubit, unsigned letter,
                               bool native) {
    return reas_push_basis_change(
        circuit, letter == REAS_Y ? REAS_GATE_SXDG : reas_gate_to_z(letter), qubit, native);
}

reas_status reas_probe_measure(reas_circuit *circuit, uint16_t qubit, unsigned axis,
                               uint32_t setting, bool flipped, bool native, uint32_t clbit) {
    const unsigned start = reas_next_letter(axis);
    REAS_TRY(reas_push_basis_change(
        circuit, reas_gate_to_z(setting ? reas_next_letter(start) : start), qubit, native));
    if (flipped)
        REAS_TRY(reas_circuit_push(circuit, reas_op_gate(REAS_GATE_X, qubit, 0, 0)));
    return reas_circuit_push(circuit, reas_op_measure(qubit, clbit));
}
