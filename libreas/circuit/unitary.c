#include "circuit/unitary.h"

#include <math.h>

#include "base/number.h"

enum { NUM_PROBES = 3, MAX_PARAMETERS = 16 };
/* Wide enough for the rounding of a few hundred gates, and no wider: the rest is the user's. */
static const double tolerance = 1e-13;
/* A first, cheap test of whether a matrix can be a rotation about some axis. */
static const double coarse_tolerance = 1e-9;

void reas_unitary_identity(double complex matrix[16]) {
    for (unsigned row = 0; row < 4; row++)
        for (unsigned column = 0; column < 4; column++)
            matrix[4 * row + column] = row == column;
}

void reas_unitary_apply(double complex matrix[16], reas_gate gate, bool reversed, double angle) {
    static const unsigned orders[2][4] = {{0, 1, 2, 3}, {0, 2, 1, 3}};
    const unsigned *order = orders[reversed], size = 1U << reas_gates[gate].num_qubits;
    double complex factor[16], product[16] = {0};
    reas_gate_matrix(gate, angle, factor);
    for (unsigned row = 0; row < 4; row++)
        for (unsigned k = 0; k < size; k++) {
            const double complex entry = factor[row % size * size + k];
            const double complex *source = &matrix[4 * order[row - row % size + k]];
            for (unsigned column = 0; entry != 0 && column < 4; column++)
                product[4 * order[row] + column] += entry * source[column];
        }
    memcpy(matrix, product, sizeof product);
}

/* The body's matrix at a few values of its parameters that nothing singles out. */
typedef struct {
    reas_builder *builder;
    unsigned num_probes;
    reas_angle arguments[NUM_PROBES][MAX_PARAMETERS];
    double complex matrices[NUM_PROBES][16];
} probes;

static double angle_at(const probes *body, unsigned probe, reas_angle angle) {
    return reas_angle_substitute(body->builder, body->builder->circuit, angle,
                                 body->arguments[probe])
        .value;
}

static void take_probes(probes *body, uint32_t num_parameters) {
    /* Arbitrary numbers, and roots of others, so that no two are in a simple ratio. */
    static const double starts[NUM_PROBES] = {0.3719, -1.1273, 4.8161};
    const reas_circuit *circuit = body->builder->circuit;
    body->num_probes = num_parameters ? NUM_PROBES : 1;
    for (unsigned probe = 0; probe < body->num_probes; probe++) {
        for (uint32_t i = 0; i < num_parameters; i++)
            body->arguments[probe][i] = reas_angle_of(starts[probe] * sqrt(1 + i * (probe + 1.37)));
        reas_unitary_identity(body->matrices[probe]);
        for (size_t i = 0; i < circuit->ops.count; i++) {
            const reas_op *op = &circuit->ops.items[i];
            reas_unitary_apply(body->matrices[probe], op->gate, op->qubits[0] == 1,
                               angle_at(body, probe, reas_op_angle(op)));
        }
    }
}

/* tr(G† M) / 4, which is the phase between the two if they are the same gate. */
static double complex overlap(const double complex *gate, const double complex *matrix) {
    double complex sum = 0;
    for (unsigned i = 0; i < 16; i++)
        sum += conj(gate[i]) * matrix[i];
    return sum / 4;
}

/* If the body is `gate` by `sign` times `angle`, replaces it. Determinants do not depend on angles,
 * so the phase between the two is a constant. */
static bool try_gate(const probes *body, reas_gate gate, bool reversed, double sign,
                     reas_angle angle) {
    double complex phase = 1, candidate[16];
    for (unsigned probe = 0; probe < body->num_probes; probe++) {
        reas_unitary_identity(candidate);
        reas_unitary_apply(candidate, gate, reversed, sign * angle_at(body, probe, angle));
        if (probe == 0)
            phase = overlap(candidate, body->matrices[0]);
        for (unsigned i = 0; i < 16; i++)
            if (!(cabs(body->matrices[probe][i] - phase * candidate[i]) < tolerance))
                return false;
    }
    reas_builder *builder = body->builder;
    builder->circuit->ops.count = 0;
    reas_build_gate(builder, gate, reversed, !reversed, reas_angle_scale(builder, sign, angle));
    reas_build_phase(builder, reas_angle_of(carg(phase)));
    return true;
}

static bool try_clifford(const probes *body, reas_gate gate, uint32_t num_qubits) {
    const reas_angle none = reas_angle_of(0);
    return reas_gates[gate].num_qubits == num_qubits &&
           (try_gate(body, gate, false, 1, none) ||
            (num_qubits == 2 && try_gate(body, gate, true, 1, none)));
}

static bool try_both_signs(const probes *body, reas_gate gate, reas_angle angle) {
    return try_gate(body, gate, false, 1, angle) || try_gate(body, gate, false, -1, angle);
}

static bool try_rotation(const probes *body, reas_gate gate, uint32_t num_parameters) {
    double complex half_turn[16];
    reas_unitary_identity(half_turn);
    const double complex cosine = overlap(half_turn, body->matrices[0]);
    reas_unitary_apply(half_turn, gate, false, REAS_PI);
    const double complex sine = overlap(half_turn, body->matrices[0]);
    if (cabs(sine) < tolerance || !(hypot(cabs(cosine), cabs(sine)) > 1 - coarse_tolerance))
        return false;
    /* A matrix fixes the angle only up to rounding and whole turns; the body's own are exact. */
    const reas_circuit *circuit = body->builder->circuit;
    for (uint32_t i = 0; i < num_parameters; i++)
        if (try_both_signs(body, gate, (reas_angle){.symbol = i + 1}))
            return true;
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (try_both_signs(body, gate, reas_op_angle(&circuit->ops.items[i])))
            return true;
    for (uint32_t i = 0; i < num_parameters; i++)
        if (try_gate(body, gate, false, 2, (reas_angle){.symbol = i + 1}) ||
            try_gate(body, gate, false, -2, (reas_angle){.symbol = i + 1}))
            return true;
    return try_both_signs(body, gate, reas_angle_of(2 * atan2(cabs(sine), cabs(cosine))));
}

void reas_collapse_to_one_gate(reas_builder *builder, uint32_t num_qubits, uint32_t num_parameters,
                               reas_gate named) {
    const reas_circuit *circuit = builder->circuit;
    if (num_parameters > MAX_PARAMETERS || circuit->ops.count == 0)
        return;
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (!reas_gate_is(circuit->ops.items[i].gate, REAS_IS_UNITARY))
            return;
    probes body = {.builder = builder};
    take_probes(&body, num_parameters);
    if (reas_gate_is(named, REAS_IS_CLIFFORD) && try_clifford(&body, named, num_qubits))
        return;
    if (circuit->ops.count == 1)
        return;
    /* Not the identity: a body that cancels itself, such as an echo, is there to be run. */
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        if (reas_gate_is(gate, REAS_IS_CLIFFORD) && gate != REAS_GATE_ID &&
            try_clifford(&body, gate, num_qubits))
            return;
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        if (reas_gate_is(gate, REAS_IS_ROTATION) && reas_gates[gate].num_qubits == num_qubits &&
            try_rotation(&body, gate, num_parameters))
            return;
}
