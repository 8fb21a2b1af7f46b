/* The one table that describes every operation. */
#ifndef REAS_PAULI_GATES_H
#define REAS_PAULI_GATES_H

#include <complex.h>

#include "base/error.h"
#include "reas/gate.h"

enum { REAS_NUM_GATES = REAS_GATE_RESET + 1 };

/* A Pauli on one qubit: the X bit, then the Z bit, so that a product is an exclusive or. A "pair"
 * has the letter of a gate's first qubit in bits 0 and 1, and that of its second in bits 2 and 3.
 */
enum { REAS_I = 0, REAS_X = 1, REAS_Z = 2, REAS_Y = 3 };
#define REAS_LETTER_NAMES "IXZY"
/* Beside a pair: its sign is minus. */
enum { REAS_MINUS = 16 };

/* What code may ask of a gate. Each has exactly one of the first four. */
enum {
    REAS_IS_CLIFFORD = 1 << 0,
    REAS_IS_ROTATION = 1 << 1,
    REAS_IS_IDLE = 1 << 2,  /* delay, barrier */
    REAS_IS_FENCE = 1 << 3, /* measure, reset: no Pauli frame can pass */

    REAS_IS_SYMMETRIC = 1 << 4,        /* the order of its two qubits does not matter */
    REAS_IS_DIAGONAL = 1 << 5,         /* it commutes with Z on each of its qubits */
    REAS_IS_VIRTUAL = 1 << 6,          /* a turn about Z, which most devices do in software */
    REAS_IS_PAULI = 1 << 7,            /* x, y, z */
    REAS_IS_PAULI_ROOT = 1 << 8,       /* s, sdg, sx, sxdg */
    REAS_IS_CONTROLLED_PAULI = 1 << 9, /* cx, cy, cz */

    REAS_IS_UNITARY = REAS_IS_CLIFFORD | REAS_IS_ROTATION
};

typedef struct reas_gate_info {
    const char *name;
    uint16_t flags;
    uint8_t num_qubits;
    /* As a pair: what a rotation, a Pauli or a root of one turns about. A controlled Pauli has Z,
     * and the Pauli of its target. */
    uint8_t axis;
    int8_t quarter_turns; /* a Pauli, or a root of one: its angle about `axis`, over π/2 */
    /* Clifford: the gate that undoes it, or REAS_NUM_GATES if no single gate does. */
    uint8_t inverse;
    uint8_t images[4];      /* Clifford: G P G† for X0, Z0, X1 and Z1, as signed pairs */
    const char *definition; /* its OpenQASM body on a, b and theta, unless every library has it */
    double complex matrix[16]; /* Clifford: as reas_gate_matrix() gives it */
} reas_gate_info;

extern const reas_gate_info reas_gates[REAS_NUM_GATES];

/* Whether the gate has any of `flags`. A code with no row in the table has none. */
static inline bool reas_gate_is(reas_gate gate, unsigned flags) {
    return gate < REAS_NUM_GATES && (reas_gates[gate].flags & flags) != 0;
}

/* The rotation about a pair whose first letter is not the identity. */
reas_gate reas_rotation_gate(unsigned axis);
/* cx, cy or cz for a letter. */
reas_gate reas_controlled_pauli_gate(unsigned letter);

/* The code of the gate with this name, or REAS_NUM_GATES. */
reas_gate reas_gate_find(const char *name, size_t length);
reas_status reas_gate_check(reas_gate gate);
/* Checks a gate's code, and that it has the right number of distinct qubits below `limit`. */
reas_status reas_gate_check_qubits(reas_gate gate, const uint32_t *qubits, uint32_t count,
                                   uint32_t limit);
/* Makes a set from a list that may hold rotations only. */
reas_status reas_rotation_set(const reas_gate *gates, uint32_t count, uint64_t *set);

/* A Clifford's or a rotation's 2 x 2 or 4 x 4 matrix, row by row. The first qubit is the least
 * significant bit of an index. */
void reas_gate_matrix(reas_gate gate, double angle, double complex *matrix);

/* G P G† for a Clifford G and the pair P, as a signed pair. */
unsigned reas_gate_conjugate(reas_gate gate, unsigned pair);

static inline unsigned reas_pair(unsigned first, unsigned second) {
    return first | second << 2;
}

/* `end` is 0 for the first qubit, and 1 for the second. */
static inline unsigned reas_pair_letter(unsigned pair, unsigned end) {
    return pair >> 2 * end & 3;
}

static inline unsigned reas_pair_swapped(unsigned pair) {
    return reas_pair(reas_pair_letter(pair, 1), reas_pair_letter(pair, 0));
}

static inline bool reas_pairs_anticommute(unsigned a, unsigned b) {
    return __builtin_parity(((a >> 1 & b) ^ (b >> 1 & a)) & 5);
}

/* A letter that anticommutes with this one, which is not the identity. */
static inline unsigned reas_anticommuting_letter(unsigned letter) {
    return letter == REAS_Z ? REAS_X : REAS_Z;
}

/* x, y or z for a letter; id for the identity. */
static inline reas_gate reas_pauli_gate(unsigned letter) {
    return (reas_gate[]){REAS_GATE_ID, REAS_GATE_X, REAS_GATE_Z, REAS_GATE_Y}[letter];
}

/* A set of gates has the bit of each one's code. */
static inline bool reas_gate_in(uint64_t set, reas_gate gate) {
    return set >> gate & 1;
}

#endif
