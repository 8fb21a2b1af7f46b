#include "twirl/virtual/lower.h"

#include "circuit/whole.h"
#include "schedule/final.h"
#include "schedule/target.h"
#include "schedule/times.h"
#include "twirl/rotation.h"
#include "twirl/virtual/native.h"

/* To the nearest length that the device's clock allows. */
static reas_status align_delay(const reas_target *target, reas_op *delay) {
    REAS_TRY(reas_check_index("the target's qubit", delay->qubits[0], target->num_qubits));
    const double dt = target->figures[REAS_FIGURE_DT];
    if (reas_op_is_stretched(delay) || (delay->qubits[1] != REAS_UNIT_DT && isnan(dt)))
        return REAS_OK;
    const double step = fmax(target->figures[REAS_FIGURE_ALIGNMENT], 1);
    const double length =
        delay->qubits[1] == REAS_UNIT_DT ? delay->duration : reas_delay_seconds(delay, dt) / dt;
    delay->duration = step * round(length / step);
    delay->qubits[1] = REAS_UNIT_DT;
    return REAS_OK;
}

/* The Paulis `pair` on the qubits of `op`, under its condition. */
static reas_status write_paulis(reas_pulse_writer writer, const reas_op *op, unsigned pair) {
    for (unsigned end = 0; end < 2; end++) {
        const unsigned letter = reas_pair_letter(pair, end);
        reas_op x = reas_op_gate(REAS_GATE_X, op->qubits[end], 0, 0);
        reas_op z = reas_op_gate(REAS_GATE_Z, op->qubits[end], 0, 0);
        x.condition = z.condition = op->condition;
        if (letter & REAS_X)
            REAS_TRY(reas_write_one_qubit_gate(writer, &x));
        if (letter & REAS_Z)
            REAS_TRY(reas_write_one_qubit_gate(writer, &z));
    }
    return REAS_OK;
}

static reas_status write_gate(reas_pulse_writer writer, const reas_op *op) {
    const bool one_qubit_gate =
        reas_gate_is(op->gate, REAS_IS_UNITARY) && reas_gates[op->gate].num_qubits == 1;
    return one_qubit_gate ? reas_write_one_qubit_gate(writer, op) : reas_write_pulse(writer, *op);
}

static reas_status lower_operation(reas_pulse_writer writer, reas_op op) {
    const reas_twirl_options *options = writer.pulses->options;
    if (op.gate == REAS_GATE_DELAY && options->target)
        REAS_TRY(align_delay(options->target, &op));
    /* A plan marks its spectators with it. */
    if (op.gate == REAS_GATE_ID && options->probing)
        return REAS_OK;
    if (!op.condition || !reas_gate_in(options->positive, op.gate))
        return write_gate(writer, &op);
    reas_folded_rotation folded;
    REAS_TRY(reas_fold_conditioned(&op, &folded));
    REAS_TRY(write_paulis(writer, &op, folded.before));
    if (folded.gate.angle > 0)
        REAS_TRY(write_gate(writer, &folded.gate));
    return write_paulis(writer, &op, folded.after);
}

/* It is one pulse, so that no pass puts anything between its parts. */
static reas_status lower_whole_gate(reas_pulse_writer writer, size_t position) {
    const reas_op *middle = &writer.pulses->circuit->ops.items[position + REAS_WHOLE_MIDDLE];
    const reas_target *target = writer.pulses->options->target;
    if (target && !reas_target_offer(target, middle))
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "the target has no gate such as fSim, which it would list as `ryy`, on "
                         "qubits %u, %u: compile the circuit for it first",
                         middle->qubits[0], middle->qubits[1]);
    const reas_pulse pulse = {.op = *middle,
                              .role = middle->condition ? REAS_PULSE_FENCE : REAS_PULSE_WHOLE,
                              .origin = (uint8_t)writer.origin,
                              .whole = (uint32_t)position + 1};
    return reas_pulse_push(writer.list, pulse);
}

/* Every qubit that is twirled gets phases. */
static reas_status check_phases(const reas_pulses *pulses) {
    const reas_target *target = pulses->options->target;
    if (target && reas_gate_in(reas_target_positive_gates(target), REAS_GATE_RZ))
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "the target's `rz` goes from %g to %g, and a virtual twirl needs -π to π",
                         target->ranges[REAS_GATE_RZ].low, target->ranges[REAS_GATE_RZ].high);
    for (size_t i = 0; target && i < pulses->list.count; i++) {
        const reas_op *op = &pulses->list.items[i].op;
        for (unsigned end = 0; end < reas_working_qubits(op); end++) {
            const reas_op phase = reas_op_gate(REAS_GATE_RZ, op->qubits[end], 0, 0);
            if (!reas_target_offer(target, &phase))
                return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                                 "the target has no `rz` on qubit %u, and a virtual twirl changes "
                                 "phases",
                                 op->qubits[end]);
        }
    }
    return REAS_OK;
}

static reas_status lower_all(reas_pulses *pulses, const uint8_t *finality) {
    const reas_circuit *circuit = pulses->circuit;
    const reas_pulse_writer writer = {pulses, &pulses->list, REAS_ORIGIN_CIRCUIT};
    REAS_TRY(REAS_RESERVE(pulses->list, circuit->ops.count));
    for (size_t i = 0; i < circuit->ops.count; i++) {
        if (reas_whole_gate_at(circuit, i)) {
            REAS_TRY(lower_whole_gate(writer, i));
            i += REAS_WHOLE_LENGTH - 1;
            continue;
        }
        const reas_op *op = &circuit->ops.items[i];
        pulses->has_free_rx |=
            op->gate == REAS_GATE_RX && !reas_gate_in(pulses->options->positive, op->gate);
        REAS_TRY(lower_operation(writer, *op));
        if (finality[i] == REAS_FINAL)
            REAS_TRY(
                REAS_PUSH(pulses->final_measurements, pulses->list.items[--pulses->list.count].op));
    }
    return check_phases(pulses);
}

reas_status reas_lower(reas_pulses *pulses) {
    const reas_sequence sequence = reas_circuit_sequence(pulses->circuit);
    uint8_t *finality = NULL;
    REAS_TRY(reas_find_final_measurements(&sequence, &finality));
    const reas_status status = lower_all(pulses, finality);
    free(finality);
    return status;
}

static reas_status copy_pulses(const reas_pulses *pulses, bool both_sizes, reas_circuit *lowered) {
    for (size_t i = 0; i < pulses->list.count; i++) {
        const reas_pulse *pulse = &pulses->list.items[i];
        if (pulse->whole) {
            for (unsigned part = 0; part < REAS_WHOLE_LENGTH; part++)
                REAS_TRY(reas_circuit_push(lowered,
                                           pulses->circuit->ops.items[pulse->whole - 1 + part]));
            continue;
        }
        reas_op op = pulse->op.symbolic ? pulse->op : reas_pulse_evaluate(pulses, pulse);
        REAS_TRY(reas_circuit_push(lowered, op));
        if (both_sizes && pulse->role == REAS_PULSE_TURN && !op.symbolic) {
            op.angle = REAS_PI - fabs(op.angle);
            REAS_TRY(reas_circuit_push(lowered, op));
        }
    }
    return REAS_APPEND(lowered->ops, pulses->final_measurements.items,
                       pulses->final_measurements.count);
}

reas_status reas_lowered_circuit(const reas_circuit *circuit, const reas_twirl_options *options,
                                 bool both_sizes, reas_circuit **out) {
    reas_pulses pulses = {.circuit = circuit, .options = options};
    reas_circuit *lowered = NULL;
    reas_status status = reas_lower(&pulses);
    if (status == REAS_OK)
        status = reas_circuit_copy_declarations(circuit, &lowered);
    if (status == REAS_OK)
        status = copy_pulses(&pulses, both_sizes, lowered);
    reas_pulses_release(&pulses);
    return REAS_HAND_OUT(status, lowered, out, reas_circuit_free);
}
