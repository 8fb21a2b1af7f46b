#include "twirl/virtual/native.h"

#include <math.h>

#include "base/number.h"
#include "schedule/target.h"
#include "twirl/rotation.h"

#define QUARTER_TURN (REAS_PI / 2)

static bool is_positive(const reas_pulses *pulses, reas_gate gate) {
    return reas_gate_in(pulses->options->positive, gate);
}

/* Without a target, every gate is offered. */
static bool offers(const reas_pulses *pulses, reas_gate gate, uint16_t qubit) {
    const reas_op op = reas_op_gate(gate, qubit, 0, 0);
    return !pulses->options->target || reas_target_offer(pulses->options->target, &op);
}

static bool turns_by(const reas_op *op, double size) {
    return !op->symbolic && reas_is_same_turn(fabs(remainder(op->angle, 2 * REAS_PI)), size);
}

static reas_pulse_role role_of_rotation(const reas_pulses *pulses, const reas_op *op) {
    if (op->gate == REAS_GATE_RZ)
        return op->symbolic ? REAS_PULSE_ROTATION : REAS_PULSE_PHASE;
    if (reas_gates[op->gate].num_qubits == 2 || is_positive(pulses, op->gate))
        return REAS_PULSE_ROTATION;
    return turns_by(op, REAS_PI) ? REAS_PULSE_PAULI : REAS_PULSE_TURN;
}

static reas_pulse_role role_of(const reas_pulses *pulses, const reas_op *op) {
    /* A Pauli commutes with every frame, so it does not matter whether it runs. */
    if (op->gate == REAS_GATE_ID || reas_gate_is(op->gate, REAS_IS_PAULI))
        return REAS_PULSE_PAULI;
    if (reas_gate_is(op->gate, REAS_IS_IDLE))
        return REAS_PULSE_WAIT;
    if (op->condition || reas_gate_is(op->gate, REAS_IS_FENCE))
        return REAS_PULSE_FENCE;
    return reas_gate_is(op->gate, REAS_IS_ROTATION) ? role_of_rotation(pulses, op)
                                                    : REAS_PULSE_CLIFFORD;
}

static reas_status lacks(const reas_op *op) {
    const reas_gate_info *info = &reas_gates[op->gate];
    if (info->num_qubits == 1)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED, "the target has no `%s` on qubit %u", info->name,
                         op->qubits[0]);
    return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                     "the target has no `%s` on qubits %u, %u: compile the circuit for it first",
                     info->name, op->qubits[0], op->qubits[1]);
}

reas_status reas_write_pulse(reas_pulse_writer writer, reas_op op) {
    const reas_target *target = writer.pulses->options->target;
    if (target && !reas_gate_is(op.gate, REAS_IS_IDLE)) {
        const reas_offer *offer = reas_target_offer(target, &op);
        if (!offer)
            return lacks(&op);
        /* A symmetric gate may be offered the other way round. */
        for (uint32_t i = 0; i < offer->num_qubits; i++)
            op.qubits[i] = (uint16_t)offer->qubits[i];
    }
    const reas_pulse_role role = role_of(writer.pulses, &op);
    return reas_pulse_push(
        writer.list,
        (reas_pulse){.op = op, .role = (uint8_t)role, .origin = (uint8_t)writer.origin});
}

/* Another gate on the qubit of `like`, and under its condition. */
static reas_status write_like(reas_pulse_writer writer, const reas_op *like, reas_gate gate,
                              double angle) {
    reas_op op = reas_op_gate(gate, like->qubits[0], 0, angle);
    op.condition = like->condition;
    return gate == REAS_GATE_RZ && angle == 0 ? REAS_OK : reas_write_pulse(writer, op);
}

static reas_status write_phase(reas_pulse_writer writer, const reas_op *like, double angle) {
    return write_like(writer, like, REAS_GATE_RZ, angle);
}

/* Writes `pulse`, which turns about X or Y, between the phases that make it turn about `axis`. */
static reas_status write_about(reas_pulse_writer writer, unsigned axis, reas_op pulse) {
    const unsigned own = reas_gates[pulse.gate].axis;
    const double phase = own == axis ? 0 : own == REAS_X ? -QUARTER_TURN : QUARTER_TURN;
    REAS_TRY(write_phase(writer, &pulse, phase));
    REAS_TRY(reas_write_pulse(writer, pulse));
    return write_phase(writer, &pulse, -phase);
}

/* rx, else ry, else REAS_GATE_NONE. `whole` asks for one that can turn by π both ways. */
static reas_gate find_rotation(const reas_pulses *pulses, uint16_t qubit, bool whole) {
    for (reas_gate gate = REAS_GATE_RX; gate <= REAS_GATE_RY; gate++)
        if (offers(pulses, gate, qubit) && !(whole && is_positive(pulses, gate)))
            return gate;
    return REAS_GATE_NONE;
}

bool reas_find_half_turn(const reas_pulses *pulses, uint16_t qubit, reas_op *op) {
    const reas_gate gate = offers(pulses, REAS_GATE_X, qubit) ? REAS_GATE_X
                           : offers(pulses, REAS_GATE_Y, qubit)
                               ? REAS_GATE_Y
                               : find_rotation(pulses, qubit, true);
    *op = reas_op_gate(gate, qubit, 0, reas_gate_is(gate, REAS_IS_ROTATION) ? REAS_PI : 0);
    return gate != REAS_GATE_NONE;
}

/* An sx, on the qubit of `like` and under its condition. */
static reas_status write_quarter_turn(reas_pulse_writer writer, const reas_op *like) {
    const reas_gate rotation = find_rotation(writer.pulses, like->qubits[0], false);
    if (offers(writer.pulses, REAS_GATE_SX, like->qubits[0]) || rotation == REAS_GATE_NONE)
        return write_like(writer, like, REAS_GATE_SX, 0);
    reas_op pulse = reas_op_gate(rotation, like->qubits[0], 0, QUARTER_TURN);
    pulse.condition = like->condition;
    const size_t first = writer.list->count;
    REAS_TRY(write_about(writer, REAS_X, pulse));
    /* With one direction only, it could not set x as a rotation. As a Clifford it can. */
    for (size_t i = first; i < writer.list->count; i++)
        if (writer.list->items[i].role == REAS_PULSE_ROTATION)
            writer.list->items[i].role = REAS_PULSE_CLIFFORD;
    return REAS_OK;
}

/* The phases go before and after it. */
static reas_status write_quarter_between(reas_pulse_writer writer, const reas_op *like,
                                         double before, double after) {
    REAS_TRY(write_phase(writer, like, before));
    REAS_TRY(write_quarter_turn(writer, like));
    return write_phase(writer, like, after);
}

/* `turn` is an rx or an ry that the target may lack. */
static reas_status write_turn(reas_pulse_writer writer, reas_op turn) {
    const unsigned axis = reas_gates[turn.gate].axis;
    const double to_x = axis == REAS_X ? 0 : -QUARTER_TURN;
    reas_op half;
    if (turns_by(&turn, REAS_PI) && reas_find_half_turn(writer.pulses, turn.qubits[0], &half)) {
        half.condition = turn.condition;
        return write_about(writer, axis, half);
    }
    if (turns_by(&turn, QUARTER_TURN)) {
        const double reverse = sin(turn.angle) < 0 ? REAS_PI : 0;
        return write_quarter_between(writer, &turn, to_x + reverse, -to_x - reverse);
    }
    const reas_gate rotation = find_rotation(writer.pulses, turn.qubits[0], turn.condition != 0);
    if (rotation != REAS_GATE_NONE && !turns_by(&turn, REAS_PI)) {
        turn.gate = rotation;
        return write_about(writer, axis, turn);
    }
    /* rx is h rz h. */
    turn.gate = REAS_GATE_RZ;
    REAS_TRY(write_quarter_between(writer, &turn, to_x + QUARTER_TURN, REAS_PI));
    REAS_TRY(reas_write_pulse(writer, turn));
    return write_quarter_between(writer, &turn, 0, QUARTER_TURN - to_x);
}

reas_status reas_write_one_qubit_gate(reas_pulse_writer writer, const reas_op *op) {
    const reas_gate_info *info = &reas_gates[op->gate];
    const bool is_rotation = reas_gate_is(op->gate, REAS_IS_ROTATION);
    if (reas_gate_is(op->gate, REAS_IS_VIRTUAL) && !is_rotation)
        return write_phase(writer, op, info->quarter_turns * QUARTER_TURN);
    /* Folded for `positive`, a half turn would become no pulse at all, and no echo. */
    const bool would_vanish = is_positive(writer.pulses, op->gate) && turns_by(op, REAS_PI);
    if ((offers(writer.pulses, op->gate, op->qubits[0]) && !would_vanish) ||
        op->gate == REAS_GATE_RZ)
        return reas_write_pulse(writer, *op);
    if (op->gate == REAS_GATE_ID)
        return REAS_OK;
    if (op->gate == REAS_GATE_H)
        return write_quarter_between(writer, op, QUARTER_TURN, QUARTER_TURN);
    reas_op turn = *op;
    turn.gate = reas_rotation_gate(info->axis);
    if (!is_rotation)
        turn.angle = info->quarter_turns * QUARTER_TURN;
    return write_turn(writer, turn);
}

reas_status reas_write_redraw(reas_pulse_writer writer, uint16_t qubit) {
    const reas_pulses *pulses = writer.pulses;
    /* Without a target, the circuit's own gates tell what the device has. */
    const reas_gate rotation = pulses->options->target ? find_rotation(pulses, qubit, true)
                               : pulses->has_free_rx   ? REAS_GATE_RX
                                                       : REAS_GATE_NONE;
    const reas_op nothing = reas_op_gate(rotation, qubit, 0, 0);
    if (rotation != REAS_GATE_NONE)
        return reas_write_pulse(writer, nothing);
    REAS_TRY(write_quarter_between(writer, &nothing, 0, REAS_PI));
    return write_quarter_between(writer, &nothing, 0, REAS_PI);
}
