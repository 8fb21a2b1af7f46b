/* Controlled gates, exactly and without spare qubits. One control turns a rotation into one
 * two-qubit rotation; k controls cost O(k) for a rotation and O(k^2) for a phase. */
#include "circuit/control.h"

#include "base/number.h"

/* Above this, a controlled phase alone passes the limit on operations. */
enum { MAX_CONTROLS = 900 };

static void rotate(reas_builder *builder, reas_gate gate, uint32_t qubit, double half_turns) {
    reas_build_gate(builder, gate, qubit, 0, reas_angle_of(half_turns * REAS_PI));
}

static void toffoli(reas_builder *builder, uint32_t a, uint32_t b, uint32_t target) {
    reas_build_clifford(builder, REAS_GATE_H, target, 0);
    for (unsigned pass = 0; pass < 2; pass++) {
        reas_build_clifford(builder, REAS_GATE_CX, b, target);
        rotate(builder, REAS_GATE_RZ, target, -0.25);
        reas_build_clifford(builder, REAS_GATE_CX, a, target);
        rotate(builder, REAS_GATE_RZ, target, 0.25);
    }
    reas_build_clifford(builder, REAS_GATE_H, target, 0);
    rotate(builder, REAS_GATE_RZ, b, 0.25);
    reas_build_clifford(builder, REAS_GATE_CX, a, b);
    rotate(builder, REAS_GATE_RZ, a, 0.25);
    rotate(builder, REAS_GATE_RZ, b, -0.25);
    reas_build_clifford(builder, REAS_GATE_CX, a, b);
    reas_build_phase(builder, reas_angle_of(REAS_PI / 8));
}

/* X under `count` controls. It borrows count - 2 qubits in any state, and restores them: lemma 7.2
 * of Barenco et al., Phys. Rev. A 52, 3457. */
static void multi_controlled_x(reas_builder *builder, const uint16_t *controls, size_t count,
                               const uint16_t *borrowed, uint32_t target) {
    if (count == 1)
        reas_build_clifford(builder, REAS_GATE_CX, controls[0], target);
    if (count == 2)
        toffoli(builder, controls[0], controls[1], target);
    for (unsigned pass = 0; count > 2 && pass < 2; pass++) {
        toffoli(builder, controls[count - 1], borrowed[count - 3], target);
        for (size_t i = count - 2; i >= 2; i--)
            toffoli(builder, controls[i], borrowed[i - 2], borrowed[i - 1]);
        toffoli(builder, controls[0], controls[1], borrowed[0]);
        for (size_t i = 2; i <= count - 2; i++)
            toffoli(builder, controls[i], borrowed[i - 2], borrowed[i - 1]);
    }
}

/* Here and below, an `axis` on one qubit is a letter: REAS_X, REAS_Y or REAS_Z. */
static void control_rotation(reas_builder *builder, const uint16_t *controls, size_t count,
                             unsigned axis, uint32_t target, reas_angle angle) {
    const reas_gate gate = reas_rotation_gate(axis);
    if (count == 0) {
        reas_build_gate(builder, gate, target, 0, angle);
        return;
    }
    const double share = count == 1 ? 0.5 : 0.25;
    const reas_angle forth = reas_angle_scale(builder, share, angle);
    const reas_angle back = reas_angle_scale(builder, -share, angle);
    if (count == 1) {
        reas_build_gate(builder, gate, target, 0, forth);
        reas_build_gate(builder, reas_rotation_gate(reas_pair(REAS_Z, axis)), controls[0], target,
                        back);
        return;
    }
    /* The four quarters add up only if both halves of the controls flip the target. */
    const size_t half = (count + 1) / 2;
    const reas_gate about = gate == REAS_GATE_RX ? REAS_GATE_RZ : gate;
    if (about != gate)
        reas_build_clifford(builder, REAS_GATE_H, target, 0);
    for (unsigned pass = 0; pass < 2; pass++) {
        multi_controlled_x(builder, controls, half, controls + half, target);
        reas_build_gate(builder, about, target, 0, back);
        multi_controlled_x(builder, controls + half, count - half, controls, target);
        reas_build_gate(builder, about, target, 0, forth);
    }
    if (about != gate)
        reas_build_clifford(builder, REAS_GATE_H, target, 0);
}

static void control_phase(reas_builder *builder, const uint16_t *controls, size_t count,
                          reas_angle phase) {
    if (!phase.symbol && phase.value == 0)
        return;
    double share = 1;
    for (; count > 0 && builder->status == REAS_OK; count--, share /= 2)
        control_rotation(builder, controls, count - 1, REAS_Z, controls[count - 1],
                         reas_angle_scale(builder, share, phase));
    reas_build_phase(builder, reas_angle_scale(builder, share, phase));
}

/* A gate with the eigenvalues 1 and exp(i pi half_turns), about `axis`. */
static void control_root(reas_builder *builder, const uint16_t *controls, size_t count,
                         unsigned axis, uint32_t target, double half_turns) {
    const double angle = half_turns * REAS_PI;
    control_rotation(builder, controls, count, axis, target, reas_angle_of(angle));
    control_phase(builder, controls, count, reas_angle_of(angle / 2));
}

static void control_pauli(reas_builder *builder, const uint16_t *controls, size_t count,
                          unsigned axis, uint32_t target) {
    if (count == 1)
        reas_build_clifford(builder, reas_controlled_pauli_gate(axis), controls[0], target);
    else if (count == 2 && axis == REAS_X)
        toffoli(builder, controls[0], controls[1], target);
    else
        control_root(builder, controls, count, axis, target, 1);
}

/* Gathers the parity on the second qubit, so that only a one-qubit rotation needs the controls. */
static void control_entangler(reas_builder *builder, const uint16_t *controls, size_t count,
                              reas_gate gate, const uint16_t *qubits, reas_angle angle) {
    static const reas_gate to_z[] = {[REAS_X] = REAS_GATE_H, [REAS_Y] = REAS_GATE_SX};
    const unsigned first = reas_pair_letter(reas_gates[gate].axis, 0);
    const unsigned second = reas_pair_letter(reas_gates[gate].axis, 1);
    const reas_gate gather = second == REAS_X ? REAS_GATE_CZ : REAS_GATE_CX;
    if (first != REAS_Z)
        reas_build_clifford(builder, to_z[first], qubits[0], 0);
    reas_build_clifford(builder, gather, qubits[0], qubits[1]);
    control_rotation(builder, controls, count, second, qubits[1], angle);
    reas_build_clifford(builder, gather, qubits[0], qubits[1]);
    if (first != REAS_Z)
        reas_build_clifford(builder, reas_gates[to_z[first]].inverse, qubits[0], 0);
}

/* `controls` has room for one more. */
static void control_op(reas_builder *builder, uint16_t *controls, size_t count, const reas_op *op) {
    const reas_gate gate = op->gate;
    const reas_gate_info *info = &reas_gates[gate];
    const uint32_t a = op->qubits[0], b = op->qubits[1];
    const reas_angle quarter_back = reas_angle_of(-REAS_PI / 2);
    controls[count] = op->qubits[0];
    if (reas_gate_is(gate, REAS_IS_PAULI)) {
        control_pauli(builder, controls, count, info->axis, a);
    } else if (gate == REAS_GATE_H) {
        rotate(builder, REAS_GATE_RY, a, -0.25);
        control_pauli(builder, controls, count, REAS_Z, a);
        rotate(builder, REAS_GATE_RY, a, 0.25);
    } else if (reas_gate_is(gate, REAS_IS_PAULI_ROOT)) {
        control_root(builder, controls, count, info->axis, a, info->quarter_turns / 2.0);
    } else if (reas_gate_is(gate, REAS_IS_CONTROLLED_PAULI)) {
        control_pauli(builder, controls, count + 1, reas_pair_letter(info->axis, 1), b);
    } else if (gate == REAS_GATE_ECR) {
        control_pauli(builder, controls, count, REAS_X, a);
        control_entangler(builder, controls, count, REAS_GATE_RZX, op->qubits, quarter_back);
    } else if (gate == REAS_GATE_SWAP) {
        reas_build_clifford(builder, REAS_GATE_CX, b, a);
        control_pauli(builder, controls, count + 1, REAS_X, b);
        reas_build_clifford(builder, REAS_GATE_CX, b, a);
    } else if (gate == REAS_GATE_ISWAP) {
        control_entangler(builder, controls, count, REAS_GATE_RXX, op->qubits, quarter_back);
        control_entangler(builder, controls, count, REAS_GATE_RYY, op->qubits, quarter_back);
    } else if (reas_gate_is(gate, REAS_IS_ROTATION) && info->num_qubits == 1) {
        control_rotation(builder, controls, count, info->axis, a, reas_op_angle(op));
    } else if (reas_gate_is(gate, REAS_IS_ROTATION)) {
        control_entangler(builder, controls, count, gate, op->qubits, reas_op_angle(op));
    } else {
        reas_build_op(builder, *op);
    }
}

void reas_segment_control(reas_builder *builder, const reas_segment *segment,
                          const uint16_t *controls, size_t num_controls) {
    if (builder->status != REAS_OK || num_controls == 0)
        return;
    if (num_controls > MAX_CONTROLS) {
        builder->status =
            REAS_FAIL(REAS_ERROR_LIMIT, "a gate passes the limit of %d controls", MAX_CONTROLS);
        return;
    }
    uint16_t extended[MAX_CONTROLS + 1];
    memcpy(extended, controls, num_controls * sizeof *controls);
    size_t count;
    reas_op *ops = reas_segment_take(builder, segment, &count);
    const reas_angle phase = builder->phase;
    builder->phase = reas_angle_of(0);
    builder->exact = segment->outer_exact;
    /* First, so that both rz of a `cp` share a layer. */
    control_phase(builder, controls, num_controls, phase);
    for (size_t i = 0; i < count && builder->status == REAS_OK; i++)
        control_op(builder, extended, num_controls, &ops[i]);
    free(ops);
}
