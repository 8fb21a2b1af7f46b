#include "learn/writer.h"

#include <math.h>

#include "circuit/builder.h"
#include "schedule/target.h"

static reas_status write_phase(reas_circuit *circuit, uint16_t qubit, double angle) {
    return reas_circuit_push(circuit, reas_op_gate(REAS_GATE_RZ, qubit, 0, angle));
}

/* All of a slot but its last phase. */
static reas_status write_pulses(reas_circuit *circuit, uint16_t qubit, const double angles[3]) {
    for (unsigned i = 0; i < 2; i++) {
        REAS_TRY(write_phase(circuit, qubit, angles[i]));
        REAS_TRY(reas_circuit_push(circuit, reas_op_gate(REAS_GATE_SX, qubit, 0, 0)));
    }
    return REAS_OK;
}

/* Without these delays a short gate would start late, and where it does would decide how its
 * neighbours are decoupled. */
static reas_status pad_short_gates(reas_cycle_writer writer, reas_gate_layer layer) {
    double longest = 0;
    for (size_t i = 0; i < layer.count; i++)
        longest = fmax(longest, reas_target_duration(writer.target, &layer.gates[i]));
    for (size_t i = 0; i < layer.count; i++) {
        const double missing = longest - reas_target_duration(writer.target, &layer.gates[i]);
        for (unsigned end = 0; missing >= 1e-9 && end < 2; end++)
            REAS_TRY(reas_circuit_push(writer.circuit,
                                       reas_op_gate(REAS_GATE_DELAY, layer.gates[i].qubits[end],
                                                    REAS_UNIT_NS, round(1e9 * missing))));
    }
    return REAS_OK;
}

static reas_status write_gates(reas_cycle_writer writer, reas_gate_layer layer, bool inverted) {
    reas_builder builder = {.circuit = writer.circuit};
    for (size_t i = 0; i < layer.count; i++)
        if (inverted)
            reas_build_inverse(&builder, layer.gates[i]);
        else
            reas_build_op(&builder, layer.gates[i]);
    REAS_TRY(builder.status);
    return writer.target ? pad_short_gates(writer, layer) : REAS_OK;
}

reas_status reas_write_cycle(reas_cycle_writer writer, const reas_su2 *slot, reas_gate_layer layer,
                             bool inverted) {
    const uint16_t *qubits = writer.cycles->qubits.items;
    const uint32_t count = reas_num_sites(writer.cycles);
    double angles[3];
    for (uint32_t site = 0; site < count; site++) {
        reas_euler_angles(slot[site], angles);
        REAS_TRY(write_pulses(writer.circuit, qubits[site], angles));
    }
    REAS_TRY(reas_circuit_push_barrier(writer.circuit, qubits, count));
    /* After the barrier it joins the phase that the twirl puts before each gate. */
    for (uint32_t site = 0; site < count; site++) {
        reas_euler_angles(slot[site], angles);
        REAS_TRY(write_phase(writer.circuit, qubits[site], angles[2]));
    }
    REAS_TRY(write_gates(writer, layer, inverted));
    return reas_circuit_push_barrier(writer.circuit, qubits, count);
}

reas_status reas_write_all_cycles(reas_cycle_writer writer) {
    for (size_t cycle = 0; cycle < reas_num_cycles(writer.cycles); cycle++)
        REAS_TRY(reas_write_cycle(writer, reas_cycle_slot(writer.cycles, cycle),
                                  reas_cycle_gates(&writer.cycles->layers, cycle), false));
    return REAS_OK;
}

reas_status reas_write_last_slot(reas_cycle_writer writer, uint16_t qubit, reas_su2 gates) {
    double angles[3];
    reas_euler_angles(gates, angles);
    REAS_TRY(write_pulses(writer.circuit, qubit, angles));
    return write_phase(writer.circuit, qubit, angles[2]);
}

static reas_status write_whole(reas_cycle_writer writer, const reas_circuit *source) {
    const reas_cycles *cycles = writer.cycles;
    REAS_TRY(reas_write_all_cycles(writer));
    for (uint32_t qubit = 0; qubit < cycles->num_qubits; qubit++) {
        const reas_su2 gates = cycles->last_slot[qubit];
        /* Pulses on a qubit that is only measured would make it a site of the written circuit. */
        if (reas_num_cycles(cycles) > 0 ? cycles->site_of[qubit] != REAS_NO_SITE
                                        : cycles->is_used[qubit])
            REAS_TRY(reas_write_last_slot(writer, (uint16_t)qubit, gates));
    }
    /* It has cycles, so nothing but measurements follows a measurement. */
    for (size_t i = 0; i < source->ops.count; i++)
        if (source->ops.items[i].gate == REAS_GATE_MEASURE)
            REAS_TRY(reas_circuit_push(writer.circuit, source->ops.items[i]));
    return REAS_OK;
}

reas_status reas_circuit_of_cycles(const reas_cycles *cycles, const reas_circuit *source,
                                   const reas_target *target, reas_circuit **out) {
    reas_circuit *circuit = NULL;
    REAS_TRY(reas_circuit_copy_declarations(source, &circuit));
    const reas_status status = write_whole((reas_cycle_writer){cycles, target, circuit}, source);
    return REAS_HAND_OUT(status, circuit, out, reas_circuit_free);
}
