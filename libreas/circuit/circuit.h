/* The layout of a circuit. */
#ifndef REAS_CIRCUIT_CIRCUIT_H
#define REAS_CIRCUIT_CIRCUIT_H

#include "base/keys.h"
#include "pauli/gates.h"
#include "reas/circuit.h"

/* Sixteen bytes with no padding: one load copies it, and its bytes can be hashed. Start from zeros,
 * so that the fields an operation does not use stay 0. */
typedef struct reas_op {
    uint32_t gate : 6;
    uint32_t symbolic : 1;   /* the angle is `expression` */
    uint32_t condition : 25; /* 0, or one plus an index into `conditions` */
    uint16_t qubits[2];      /* the second is a delay's REAS_UNIT_, or a label: see labels.h */
    union {
        double angle;
        double duration;
        uint32_t expression; /* an index into `nodes` */
        uint32_t clbit;
        struct {
            uint32_t first, count; /* a barrier's part of `barrier_qubits` */
        } span;
    };
} reas_op;
_Static_assert(sizeof(reas_op) == 16, "an operation has no padding");

/* A node of a symbolic angle. Its operands come before it, so one sweep evaluates all. */
typedef struct reas_node {
    uint16_t kind;
    uint16_t depth; /* with `size`, of the tree that it is when written out */
    uint32_t size;
    uint32_t left, right;
    double value;
} reas_node;

typedef struct reas_condition {
    uint16_t kind;
    uint16_t depth;
    uint32_t size;
    uint32_t left, right;
    uint64_t value;
} reas_condition;

typedef struct reas_register {
    bool classical;
    bool scalar; /* declared without a size, as `bit c;` */
    uint32_t first, size;
} reas_register;

struct reas_circuit {
    uint32_t num_qubits, num_clbits;
    bool physical; /* the qubits are a device's, written $0, $1, …, and have no register */
    REAS_VECTOR(reas_register) registers;
    REAS_VECTOR(uint32_t) classical_registers; /* the indices of those, ascending */
    reas_keys register_names, parameter_names;
    reas_keys stretch_names, lengths, op_names; /* see labels.h */
    REAS_VECTOR(reas_node) nodes;
    REAS_VECTOR(reas_condition) conditions;
    REAS_VECTOR(uint16_t) barrier_qubits;
    REAS_VECTOR(reas_op) ops;
};

/* Indexed by REAS_UNIT_. */
extern const char *const reas_unit_names[REAS_UNIT_S + 1];

/* A copy with everything but the operations. */
reas_status reas_circuit_copy_declarations(const reas_circuit *circuit, reas_circuit **out);
reas_status reas_circuit_declare_register(reas_circuit *circuit, const char *name, size_t length,
                                          bool classical, uint64_t size);
reas_status reas_circuit_declare_parameter(reas_circuit *circuit, const char *name, size_t length,
                                           uint32_t *number);
/* Checks that `count` operations stay within the limit. */
reas_status reas_check_num_operations(uint64_t count);
/* These check the limit on operations, and trust everything else. */
reas_status reas_circuit_push(reas_circuit *circuit, reas_op op);
reas_status reas_circuit_push_barrier(reas_circuit *circuit, const uint16_t *qubits, size_t count);

/* Adds a node, and fills in its depth and size. */
reas_status reas_circuit_push_node(reas_circuit *circuit, reas_node node, uint32_t *index);
/* Gives each node's value; the caller frees `*values`. They may be NaN or infinite. */
reas_status reas_circuit_evaluate(const reas_circuit *circuit, const double *parameters,
                                  double **values);
double reas_node_apply(reas_node_kind kind, double left, double right);
unsigned reas_node_num_operands(reas_node_kind kind);

/* Adds a condition, trusting its fields, and fills in its depth and size. The negation of a
 * comparison is stored as the opposite comparison. */
reas_status reas_circuit_push_condition(reas_circuit *circuit, reas_condition condition,
                                        uint32_t *number);
/* Whether condition `number`, as an operation holds it, is met. `clbits` has 64 bits a word. */
bool reas_condition_holds(const reas_circuit *circuit, uint32_t number, const uint64_t *clbits);

/* The register that holds a classical bit. */
uint32_t reas_circuit_register_of(const reas_circuit *circuit, uint32_t clbit);

/* Checks one operation in its public form, which is no barrier, and appends it. */
reas_status reas_circuit_push_row(reas_circuit *circuit, const uint32_t *row, double value);
/* Gives an operation's public form, and returns its value. */
double reas_op_to_row(const reas_op *op, uint32_t *row);

/* The first qubit that the list has twice, or REAS_MAX_QUBITS. */
uint32_t reas_repeated_qubit(const uint16_t *qubits, size_t count);

/* Whether a condition reads bits. The other kinds connect earlier conditions. */
static inline bool reas_is_comparison(reas_condition_kind kind) {
    return kind < REAS_IF_NOT;
}

static inline reas_op reas_op_gate(reas_gate gate, uint32_t first, uint32_t second, double angle) {
    return (reas_op){.gate = gate, .qubits = {(uint16_t)first, (uint16_t)second}, .angle = angle};
}

static inline reas_op reas_op_measure(uint32_t qubit, uint32_t clbit) {
    reas_op op = reas_op_gate(REAS_GATE_MEASURE, qubit, 0, 0);
    op.clbit = clbit;
    return op;
}

/* Whether it is a measurement or a reset with a name of its own. */
static inline bool reas_op_is_named(const reas_op *op) {
    return reas_gate_is(op->gate, REAS_IS_FENCE) && op->qubits[1] != 0;
}

/* Whether it is a delay whose length the device's compiler has yet to choose. */
static inline bool reas_op_is_stretched(const reas_op *op) {
    return op->gate == REAS_GATE_DELAY && op->qubits[1] >= REAS_UNIT_STRETCH;
}

/* How many qubits an operation puts to use. Barriers and delays use none. */
static inline unsigned reas_working_qubits(const reas_op *op) {
    return reas_gate_is(op->gate, REAS_IS_UNITARY | REAS_IS_FENCE) ? reas_gates[op->gate].num_qubits
                                                                   : 0;
}

/* The qubits of any operation, a barrier too. */
static inline const uint16_t *reas_op_qubits(const reas_circuit *circuit, const reas_op *op,
                                             uint32_t *count) {
    const bool barrier = op->gate == REAS_GATE_BARRIER;
    *count = barrier ? op->span.count : reas_gates[op->gate].num_qubits;
    return barrier && *count ? circuit->barrier_qubits.items + op->span.first : op->qubits;
}

#endif
