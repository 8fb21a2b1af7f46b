#include "pauli/gates.h"

#include <math.h>
#include <string.h>

#define PAIR(a, b) (REAS_##a | REAS_##b << 2)
#define MINUS(a, b) (PAIR(a, b) | REAS_MINUS)
#define R 0.70710678118654752440
#define P (0.5 + 0.5 * I)
#define M (0.5 - 0.5 * I)
/* REAS_I is pasted from a token that <complex.h> defines as a macro, so it goes by another name. */
#define REAS__ REAS_I

#define ROTATION(text, a, b, more_flags, body)                                                     \
    {                                                                                              \
        .name = (text), .flags = REAS_IS_ROTATION | (more_flags),                                  \
        .num_qubits = REAS_##b == REAS_I ? 1 : 2, .axis = PAIR(a, b), .definition = (body)         \
    }
/* A two-qubit rotation is rzz between changes of basis. */
#define TO_X(q) "h " #q "; "
#define FROM_X(q) " h " #q ";"
#define TO_Y(q) "sdg " #q "; h " #q "; "
#define FROM_Y(q) " h " #q "; s " #q ";"
#define TO_Z(q) ""
#define FROM_Z(q) ""
#define ENTANGLER(text, p, q, more_flags)                                                          \
    ROTATION(text, p, q, more_flags,                                                               \
             TO_##p(a) TO_##q(b) "cx a, b; rz(theta) b; cx a, b;" FROM_##p(a) FROM_##q(b))
#define CLIFFORD(text, qubits, undone_by, more_flags)                                              \
    .name = (text), .flags = REAS_IS_CLIFFORD | (more_flags), .num_qubits = (qubits),              \
    .inverse = (undone_by)
#define TURN(letter, quarters) .axis = PAIR(letter, _), .quarter_turns = (quarters)
#define PHASE_SHIFT (REAS_IS_DIAGONAL | REAS_IS_VIRTUAL)

const reas_gate_info reas_gates[REAS_NUM_GATES] = {
    [REAS_GATE_ID] = {CLIFFORD("id", 1, REAS_GATE_ID, REAS_IS_DIAGONAL),
                      .images = {PAIR(X, _), PAIR(Z, _)}, .matrix = {1, 0, 0, 1}},
    [REAS_GATE_X] = {CLIFFORD("x", 1, REAS_GATE_X, REAS_IS_PAULI), TURN(X, 2),
                     .images = {PAIR(X, _), MINUS(Z, _)}, .matrix = {0, 1, 1, 0}},
    [REAS_GATE_Y] = {CLIFFORD("y", 1, REAS_GATE_Y, REAS_IS_PAULI), TURN(Y, 2),
                     .images = {MINUS(X, _), MINUS(Z, _)}, .matrix = {0, -I, I, 0}},
    [REAS_GATE_Z] = {CLIFFORD("z", 1, REAS_GATE_Z, REAS_IS_PAULI | PHASE_SHIFT), TURN(Z, 2),
                     .images = {MINUS(X, _), PAIR(Z, _)}, .matrix = {1, 0, 0, -1}},
    [REAS_GATE_H] = {CLIFFORD("h", 1, REAS_GATE_H, 0), .images = {PAIR(Z, _), PAIR(X, _)},
                     .matrix = {R, R, R, -R}},
    [REAS_GATE_S] = {CLIFFORD("s", 1, REAS_GATE_SDG, REAS_IS_PAULI_ROOT | PHASE_SHIFT), TURN(Z, 1),
                     .images = {PAIR(Y, _), PAIR(Z, _)}, .matrix = {1, 0, 0, I}},
    [REAS_GATE_SDG] = {CLIFFORD("sdg", 1, REAS_GATE_S, REAS_IS_PAULI_ROOT | PHASE_SHIFT),
                       TURN(Z, -1), .images = {MINUS(Y, _), PAIR(Z, _)}, .matrix = {1, 0, 0, -I}},
    [REAS_GATE_SX] = {CLIFFORD("sx", 1, REAS_GATE_SXDG, REAS_IS_PAULI_ROOT), TURN(X, 1),
                      .images = {PAIR(X, _), MINUS(Y, _)}, .definition = "sdg a; h a; sdg a;",
                      .matrix = {P, M, M, P}},
    [REAS_GATE_SXDG] = {CLIFFORD("sxdg", 1, REAS_GATE_SX, REAS_IS_PAULI_ROOT), TURN(X, -1),
                        .images = {PAIR(X, _), PAIR(Y, _)}, .definition = "s a; h a; s a;",
                        .matrix = {M, P, P, M}},
    [REAS_GATE_CX] = {CLIFFORD("cx", 2, REAS_GATE_CX, REAS_IS_CONTROLLED_PAULI), .axis = PAIR(Z, X),
                      .images = {PAIR(X, X), PAIR(Z, _), PAIR(_, X), PAIR(Z, Z)},
                      .matrix = {1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0}},
    [REAS_GATE_CY] = {CLIFFORD("cy", 2, REAS_GATE_CY, REAS_IS_CONTROLLED_PAULI), .axis = PAIR(Z, Y),
                      .images = {PAIR(X, Y), PAIR(Z, _), PAIR(Z, X), PAIR(Z, Z)},
                      .matrix = {1, 0, 0, 0, 0, 0, 0, -I, 0, 0, 1, 0, 0, I, 0, 0}},
    [REAS_GATE_CZ] = {CLIFFORD("cz", 2, REAS_GATE_CZ,
                               REAS_IS_CONTROLLED_PAULI | REAS_IS_SYMMETRIC | REAS_IS_DIAGONAL),
                      .axis = PAIR(Z, Z),
                      .images = {PAIR(X, Z), PAIR(Z, _), PAIR(Z, X), PAIR(_, Z)},
                      .matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1}},
    [REAS_GATE_ECR] = {CLIFFORD("ecr", 2, REAS_GATE_ECR, 0),
                       .images = {MINUS(Y, X), MINUS(Z, _), PAIR(_, X), PAIR(Z, Y)},
                       .definition = "s a; sdg b; h b; sdg b; cx a, b; x a;",
                       .matrix = {0, R, 0, (R * I), R, 0, (-R * I), 0, 0, (R * I), 0, R, (-R * I),
                                  0, R, 0}},
    [REAS_GATE_SWAP] = {CLIFFORD("swap", 2, REAS_GATE_SWAP, REAS_IS_SYMMETRIC),
                        .images = {PAIR(_, X), PAIR(_, Z), PAIR(X, _), PAIR(Z, _)},
                        .definition = "cx a, b; cx b, a; cx a, b;",
                        .matrix = {1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1}},
    [REAS_GATE_ISWAP] = {CLIFFORD("iswap", 2, REAS_NUM_GATES, REAS_IS_SYMMETRIC),
                         .images = {PAIR(Z, Y), PAIR(_, Z), PAIR(Y, Z), PAIR(Z, _)},
                         .definition = "s a; s b; h a; cx a, b; cx b, a; h b;",
                         .matrix = {1, 0, 0, 0, 0, 0, I, 0, 0, I, 0, 0, 0, 0, 0, 1}},
    [REAS_GATE_RX] = ROTATION("rx", X, _, 0, NULL),
    [REAS_GATE_RY] = ROTATION("ry", Y, _, 0, NULL),
    [REAS_GATE_RZ] = ROTATION("rz", Z, _, PHASE_SHIFT, NULL),
    [REAS_GATE_RXX] = ENTANGLER("rxx", X, X, REAS_IS_SYMMETRIC),
    [REAS_GATE_RXY] = ENTANGLER("rxy", X, Y, 0),
    [REAS_GATE_RXZ] = ENTANGLER("rxz", X, Z, 0),
    [REAS_GATE_RYX] = ENTANGLER("ryx", Y, X, 0),
    [REAS_GATE_RYY] = ENTANGLER("ryy", Y, Y, REAS_IS_SYMMETRIC),
    [REAS_GATE_RYZ] = ENTANGLER("ryz", Y, Z, 0),
    [REAS_GATE_RZX] = ENTANGLER("rzx", Z, X, 0),
    [REAS_GATE_RZY] = ENTANGLER("rzy", Z, Y, 0),
    [REAS_GATE_RZZ] = ENTANGLER("rzz", Z, Z, REAS_IS_SYMMETRIC | REAS_IS_DIAGONAL),
    [REAS_GATE_DELAY] = {.name = "delay", .flags = REAS_IS_IDLE, .num_qubits = 1},
    [REAS_GATE_BARRIER] = {.name = "barrier", .flags = REAS_IS_IDLE},
    [REAS_GATE_MEASURE] = {.name = "measure", .flags = REAS_IS_FENCE, .num_qubits = 1},
    [REAS_GATE_RESET] = {.name = "reset", .flags = REAS_IS_FENCE, .num_qubits = 1},
};

reas_gate reas_gate_find(const char *name, size_t length) {
    reas_gate gate = 0;
    while (gate < REAS_NUM_GATES && (strlen(reas_gates[gate].name) != length ||
                                     memcmp(reas_gates[gate].name, name, length) != 0))
        gate++;
    return gate;
}

static reas_gate find_by_axis(unsigned flag, unsigned axis) {
    reas_gate gate = 0;
    while (gate < REAS_NUM_GATES && !(reas_gate_is(gate, flag) && reas_gates[gate].axis == axis))
        gate++;
    return gate;
}

reas_gate reas_rotation_gate(unsigned axis) {
    return find_by_axis(REAS_IS_ROTATION, axis);
}

reas_gate reas_controlled_pauli_gate(unsigned letter) {
    return find_by_axis(REAS_IS_CONTROLLED_PAULI, reas_pair(REAS_Z, letter));
}

reas_status reas_gate_check(reas_gate gate) {
    return reas_check_index("gate code", gate, REAS_NUM_GATES);
}

reas_status reas_gate_check_qubits(reas_gate gate, const uint32_t *qubits, uint32_t count,
                                   uint32_t limit) {
    REAS_TRY(reas_gate_check(gate));
    REAS_REQUIRE(qubits);
    if (count != reas_gates[gate].num_qubits)
        return REAS_INVALID("`%s` takes %u qubits, not %u", reas_gates[gate].name,
                            reas_gates[gate].num_qubits, count);
    for (uint32_t i = 0; i < count; i++)
        REAS_TRY(reas_check_index("qubit", qubits[i], limit));
    if (count == 2 && qubits[0] == qubits[1])
        return REAS_INVALID("`%s` is given qubit %u twice", reas_gates[gate].name, qubits[0]);
    return REAS_OK;
}

reas_status reas_rotation_set(const reas_gate *gates, uint32_t count, uint64_t *set) {
    REAS_REQUIRE_ARRAY(gates, count);
    uint64_t members = 0;
    for (uint32_t i = 0; i < count; i++) {
        REAS_TRY(reas_gate_check(gates[i]));
        if (!reas_gate_is(gates[i], REAS_IS_ROTATION))
            return REAS_INVALID("`%s` is not a rotation", reas_gates[gates[i]].name);
        members |= UINT64_C(1) << gates[i];
    }
    *set = members;
    return REAS_OK;
}

void reas_gate_matrix(reas_gate gate, double angle, double complex *matrix) {
    const reas_gate_info *info = &reas_gates[gate];
    const unsigned size = 1U << info->num_qubits;
    if (reas_gate_is(gate, REAS_IS_CLIFFORD)) {
        memcpy(matrix, info->matrix, size * size * sizeof *matrix);
        return;
    }
    const double complex *first =
        reas_gates[reas_pauli_gate(reas_pair_letter(info->axis, 0))].matrix;
    const double complex *second =
        reas_gates[reas_pauli_gate(reas_pair_letter(info->axis, 1))].matrix;
    const double cosine = cos(angle / 2), sine = sin(angle / 2);
    for (unsigned row = 0; row < size; row++)
        for (unsigned column = 0; column < size; column++) {
            const double complex axis =
                first[row % 2 * 2 + column % 2] * second[row / 2 * 2 + column / 2];
            matrix[row * size + column] = (row == column ? cosine : 0) - I * sine * axis;
        }
}

/* How many of the pair's letters are Y, which is i X Z. */
static unsigned count_y(unsigned pair) {
    return (unsigned)__builtin_popcount(pair & pair >> 1 & 5);
}

unsigned reas_gate_conjugate(reas_gate gate, unsigned pair) {
    /* The product so far is i^power times its X bits, then its Z bits. */
    unsigned product = 0, power = count_y(pair);
    for (unsigned bit = 0; bit < 4; bit++) {
        if (!(pair >> bit & 1))
            continue;
        const unsigned image = reas_gates[gate].images[bit];
        power += count_y(image) + (image & REAS_MINUS ? 2 : 0) +
                 2 * (unsigned)__builtin_parity(product >> 1 & image & 5);
        product ^= image & 15;
    }
    return product | ((power - count_y(product)) & 2 ? REAS_MINUS : 0);
}

const char *reas_gate_name(reas_gate gate) {
    return gate < REAS_NUM_GATES ? reas_gates[gate].name : NULL;
}

reas_status reas_gate_from_name(const char *name, reas_gate *gate) {
    REAS_REQUIRE(name);
    REAS_REQUIRE(gate);
    const reas_gate found = reas_gate_find(name, strlen(name));
    if (found == REAS_NUM_GATES)
        return REAS_INVALID("`%s` is not the name of a rotation, a named Clifford, `delay`, "
                            "`barrier`, `measure` or `reset`",
                            name);
    *gate = found;
    return REAS_OK;
}

uint32_t reas_gate_num_qubits(reas_gate gate) {
    return gate < REAS_NUM_GATES ? reas_gates[gate].num_qubits : 0;
}

int32_t reas_gate_is_rotation(reas_gate gate) {
    return reas_gate_is(gate, REAS_IS_ROTATION);
}
