#include "circuit/power.h"

#include <math.h>

#include "base/number.h"
#include "circuit/unitary.h"

/* Phases this near each other, and parts of an axis this small, differ by rounding only. */
static const double phase_tolerance = 1e-12, axis_tolerance = 1e-15;

static void repeat(reas_builder *builder, const reas_op *ops, size_t count, double times) {
    const double total = fabs(times) * (double)count;
    builder->status = reas_check_num_operations(builder->circuit->ops.count +
                                                (uint64_t)fmin(total, REAS_MAX_OPERATIONS + 1.0));
    for (size_t made = 0; builder->status == REAS_OK && made < (size_t)total; made += count)
        for (size_t i = 0; i < count; i++)
            if (times > 0)
                reas_build_op(builder, ops[i]);
            else
                reas_build_inverse(builder, ops[count - 1 - i]);
}

/* Into (-pi, pi]. Rounding must not carry the eigenvalue -1 across the cut. */
static double principal(double phase) {
    const double wrapped = remainder(phase, 2 * REAS_PI);
    return wrapped < -REAS_PI + phase_tolerance ? wrapped + 2 * REAS_PI : wrapped;
}

/* Raises exp(i phase) times a rotation, whose eigenvalues have the phases phase ± angle / 2. */
static void raise_rotation(reas_builder *builder, reas_gate gate, const uint16_t *qubits,
                           reas_angle angle, reas_angle *phase, reas_angle exponent) {
    const bool whole = !exponent.symbol && exponent.value == floor(exponent.value);
    if (!whole && !angle.symbol && !phase->symbol) {
        const double high = phase->value + angle.value / 2, low = phase->value - angle.value / 2;
        const double high_shift = principal(high) - high, low_shift = principal(low) - low;
        angle.value += high_shift - low_shift;
        phase->value += (high_shift + low_shift) / 2;
    }
    reas_build_gate(builder, gate, qubits[0], qubits[1],
                    exponent.symbol ? reas_angle_apply(builder, REAS_NODE_MULTIPLY, exponent, angle)
                                    : reas_angle_scale(builder, exponent.value, angle));
}

/* Any one-qubit gate is a rotation about some axis, times a phase. */
static void raise_one_qubit(reas_builder *builder, const reas_op *ops, size_t count,
                            reas_angle *phase, reas_angle exponent) {
    double complex matrix[16];
    reas_unitary_identity(matrix);
    for (size_t i = 0; i < count; i++)
        reas_unitary_apply(matrix, ops[i].gate, false, ops[i].angle);
    /* The gate is in the top left corner of the 4 x 4 matrix. `common` is its global phase. */
    const double common = carg(matrix[0] * matrix[5] - matrix[1] * matrix[4]) / 2;
    const double complex top = matrix[0] * cexp(-I * common), low = matrix[4] * cexp(-I * common);
    const double axis[] = {-cimag(low), creal(low), -cimag(top)};
    const double length = hypot(cabs(low), axis[2]);
    const double angle = 2 * atan2(length, creal(top));
    *phase = reas_angle_add(builder, *phase, reas_angle_of(common));
    const uint16_t *qubits = ops[0].qubits;
    static const reas_gate rotations[] = {REAS_GATE_RX, REAS_GATE_RY, REAS_GATE_RZ};
    for (unsigned i = 0; i < 3; i++)
        if (hypot(axis[(i + 1) % 3], axis[(i + 2) % 3]) < axis_tolerance) {
            raise_rotation(builder, rotations[i], qubits, reas_angle_of(copysign(angle, axis[i])),
                           phase, exponent);
            return;
        }
    const double tilt = atan2(cabs(low), axis[2]), azimuth = atan2(axis[1], axis[0]);
    reas_build_gate(builder, REAS_GATE_RZ, qubits[0], 0, reas_angle_of(-azimuth));
    reas_build_gate(builder, REAS_GATE_RY, qubits[0], 0, reas_angle_of(-tilt));
    raise_rotation(builder, REAS_GATE_RZ, qubits, reas_angle_of(angle), phase, exponent);
    reas_build_gate(builder, REAS_GATE_RY, qubits[0], 0, reas_angle_of(tilt));
    reas_build_gate(builder, REAS_GATE_RZ, qubits[0], 0, reas_angle_of(azimuth));
}

/* Each of these Cliffords is a product of commuting rotations by a quarter turn. */
static bool raise_clifford(reas_builder *builder, const reas_op *op, reas_angle *phase,
                           reas_angle exponent) {
    if (reas_gates[op->gate].num_qubits != 2 || op->gate == REAS_GATE_ECR || op->symbolic ||
        phase->symbol || fabs(principal(phase->value)) > phase_tolerance)
        return false;
    const uint32_t a = op->qubits[0], b = op->qubits[1];
    const reas_angle forth = reas_angle_scale(builder, REAS_PI / 2, exponent);
    const reas_angle back = reas_angle_scale(builder, -REAS_PI / 2, exponent);
    *phase = reas_angle_of(op->gate == REAS_GATE_ISWAP ? 0 : REAS_PI / 4);
    if (reas_gate_is(op->gate, REAS_IS_CONTROLLED_PAULI)) {
        const unsigned axis = reas_gates[op->gate].axis;
        reas_build_gate(builder, REAS_GATE_RZ, a, 0, forth);
        reas_build_gate(builder, reas_rotation_gate(reas_pair_letter(axis, 1)), b, 0, forth);
        reas_build_gate(builder, reas_rotation_gate(axis), a, b, back);
        return true;
    }
    const bool swap = op->gate == REAS_GATE_SWAP;
    reas_build_gate(builder, REAS_GATE_RXX, a, b, swap ? forth : back);
    reas_build_gate(builder, REAS_GATE_RYY, a, b, swap ? forth : back);
    if (swap)
        reas_build_gate(builder, REAS_GATE_RZZ, a, b, forth);
    return true;
}

static bool on_one_qubit(const reas_op *ops, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!reas_gate_is(ops[i].gate, REAS_IS_UNITARY) ||
            reas_gates[ops[i].gate].num_qubits != 1 || ops[i].symbolic ||
            ops[i].qubits[0] != ops[0].qubits[0])
            return false;
    return true;
}

void reas_segment_power(reas_builder *builder, const reas_segment *segment, reas_angle exponent) {
    size_t count;
    reas_op *ops = reas_segment_take(builder, segment, &count);
    if (!ops)
        return;
    reas_angle phase = builder->phase;
    if (count == 1 && reas_gate_is(ops->gate, REAS_IS_ROTATION))
        raise_rotation(builder, ops->gate, ops->qubits, reas_op_angle(ops), &phase, exponent);
    else if (!exponent.symbol && exponent.value == floor(exponent.value))
        repeat(builder, ops, count, exponent.value);
    else if (count == 0)
        phase.value = principal(phase.value);
    else if (on_one_qubit(ops, count))
        raise_one_qubit(builder, ops, count, &phase, exponent);
    else if (count > 1 || !raise_clifford(builder, ops, &phase, exponent))
        builder->status = REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                                    "`pow` needs a whole exponent here, since the gate is made of "
                                    "several; write its root as gates");
    builder->phase = reas_angle_apply(builder, REAS_NODE_MULTIPLY, exponent, phase);
    free(ops);
}
