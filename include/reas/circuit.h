/** @file
 *  Circuits: built by calls and inspected by calls. qasm.h reads and writes them.
 *
 *  Qubits and classical bits are numbered from 0, across their registers in order of declaration.
 */
#ifndef REAS_CIRCUIT_H
#define REAS_CIRCUIT_H

#include "gate.h"

/** Registers, parameters and a list of operations. Circuits are equal up to a global phase. */
typedef struct reas_circuit reas_circuit;

/** The unit of a delay. */
enum { REAS_UNIT_DT = 0, REAS_UNIT_NS = 1, REAS_UNIT_US = 2, REAS_UNIT_MS = 3, REAS_UNIT_S = 4 };

/** A stretch is a duration that the device's compiler chooses. In the terms of a delay, stretch i
 * is the unit REAS_UNIT_STRETCH + i. */
enum { REAS_UNIT_STRETCH = 5 };

/** What a register holds. */
enum { REAS_REGISTER_QUBITS = 0, REAS_REGISTER_CLBITS = 1 };

/** A symbolic angle is a tree of nodes. They are numbered from 0, operands before their users. */
typedef uint32_t reas_node_kind;
enum {
    REAS_NODE_CONSTANT = 0,
    REAS_NODE_PARAMETER = 1, /**< `left` is the parameter's number */
    REAS_NODE_NEGATE = 2,
    REAS_NODE_ADD = 3, /**< from here to REAS_NODE_POWER there are two operands */
    REAS_NODE_SUBTRACT = 4,
    REAS_NODE_MULTIPLY = 5,
    REAS_NODE_DIVIDE = 6,
    REAS_NODE_POWER = 7,
    REAS_NODE_SIN = 8,
    REAS_NODE_COS = 9,
    REAS_NODE_TAN = 10,
    REAS_NODE_ASIN = 11,
    REAS_NODE_ACOS = 12,
    REAS_NODE_ATAN = 13,
    REAS_NODE_EXP = 14,
    REAS_NODE_LOG = 15,
    REAS_NODE_SQRT = 16
};

/** Conditions on classical bits are numbered from 1; 0 stands for "always". A comparison reads
 *  `right` bits from bit `left` on, the first being the least significant, and holds them against
 *  `value`. From REAS_IF_NOT on, `left` and `right` are earlier conditions. */
typedef uint32_t reas_condition_kind;
enum {
    REAS_IF_EQUAL = 0,
    REAS_IF_NOT_EQUAL = 1,
    REAS_IF_LESS = 2,
    REAS_IF_LESS_EQUAL = 3,
    REAS_IF_GREATER = 4,
    REAS_IF_GREATER_EQUAL = 5,
    REAS_IF_NOT = 6,
    REAS_IF_AND = 7,
    REAS_IF_OR = 8,
    REAS_IF_XOR = 9
};

/** In bulk, an operation is a row of REAS_ROW_SIZE integers and one value: its angle or duration.
 *  What an operation does not use is 0. A delay in stretches has the value 1 and a unit from
 *  REAS_UNIT_STRETCH on, which stands for its terms in this circuit and its copies. The value
 *  of a named measurement or reset stands for its name in the same way. */
enum {
    REAS_ROW_GATE = 0,
    REAS_ROW_QUBIT = 1,
    /** The second qubit, a measurement's bit, a delay's unit or a barrier's number of qubits. */
    REAS_ROW_OPERAND = 2,
    REAS_ROW_SYMBOL = 3, /**< one plus the node of a symbolic angle */
    REAS_ROW_CONDITION = 4,
    REAS_ROW_SIZE = 5
};

/* Making and releasing */

/** Makes an empty circuit with a register `q` and a register `c`, each unless its size is 0. */
REAS_API reas_status reas_circuit_new(uint32_t num_qubits, uint32_t num_clbits, reas_circuit **out);

/** The same, on a device's own qubits, which have no register: OpenQASM 3 calls them $0, $1, … */
REAS_API reas_status reas_circuit_new_physical(uint32_t num_qubits, uint32_t num_clbits,
                                               reas_circuit **out);

/** Makes a copy that shares nothing with `circuit`. */
REAS_API reas_status reas_circuit_copy(const reas_circuit *circuit, reas_circuit **out);

/** Makes a copy that has only the `count` operations from `first` on. */
REAS_API reas_status reas_circuit_slice(const reas_circuit *circuit, uint64_t first, uint64_t count,
                                        reas_circuit **out);

/** Makes a copy without parameters, from one value for each, in the order of their declaration. */
REAS_API reas_status reas_circuit_bind(const reas_circuit *circuit, const double *values,
                                       uint32_t num_values, reas_circuit **out);

/** Makes the circuit that undoes `circuit`: its operations in reverse order, each one inverted.
 *  Delays, barriers and conditions stay. A measurement or a reset gives REAS_ERROR_UNSUPPORTED. */
REAS_API reas_status reas_circuit_inverse(const reas_circuit *circuit, reas_circuit **out);

/** Makes a copy of `circuit` with the operations of `other` after its own. Qubit i of `other`
 *  becomes `qubits[i]`, and classical bit i becomes `clbits[i]`. Each list has one distinct item
 * for each of them, or is NULL with a count of 0 to leave their numbers as they are. Parameters of
 * the same name become one, and new ones follow those of `circuit`. `other` must fit in `circuit`;
 * but if both are on physical qubits and `qubits` is NULL, the result is as wide as the wider.
 *  A barrier keeps to the qubits that it covered. A condition follows its bits; where they land
 *  apart it becomes several comparisons, which only OpenQASM 3 can write. */
REAS_API reas_status reas_circuit_compose(const reas_circuit *circuit, const reas_circuit *other,
                                          const uint32_t *qubits, uint32_t num_qubits,
                                          const uint32_t *clbits, uint32_t num_clbits,
                                          reas_circuit **out);

/** Reads a `reas-circuit` document. */
REAS_API reas_status reas_circuit_from_json(const char *text, uint64_t length, reas_circuit **out);

/** Writes a `reas-circuit` document, which unlike OpenQASM keeps every name and detail. */
REAS_API reas_status reas_circuit_to_json(const reas_circuit *circuit, char *buffer,
                                          uint64_t capacity, uint64_t *length);

/** Releases `circuit`. */
REAS_API void reas_circuit_free(reas_circuit *circuit);

/* Building */

/** Adds `size` qubits or classical bits, after those there are. `kind` is a REAS_REGISTER_. */
REAS_API reas_status reas_circuit_add_register(reas_circuit *circuit, uint32_t kind,
                                               const char *name, uint32_t size);

/** Appends the standard gate `name`, lowered to the operations of gate.h. It takes those, the
 *  gates of OpenQASM's libraries and those of Qiskit, Braket, IonQ (in radians) and Quantinuum;
 *  docs/circuits.md says how they are lowered. Controls come first among the qubits. */
REAS_API reas_status reas_circuit_append(reas_circuit *circuit, const char *name,
                                         const uint32_t *qubits, uint32_t num_qubits,
                                         const double *angles, uint32_t num_angles);

/** The same, with a node for each angle. */
REAS_API reas_status reas_circuit_append_symbolic(reas_circuit *circuit, const char *name,
                                                  const uint32_t *qubits, uint32_t num_qubits,
                                                  const uint32_t *nodes, uint32_t num_nodes);

/** Appends `count` operations, from a row and a value each. None may be a barrier. */
REAS_API reas_status reas_circuit_append_rows(reas_circuit *circuit, const uint32_t *rows,
                                              const double *values, uint64_t count);

/** Appends a measurement of `qubit` into `clbit`. */
REAS_API reas_status reas_circuit_measure(reas_circuit *circuit, uint32_t qubit, uint32_t clbit);

/** Appends a reset of `qubit` to 0. */
REAS_API reas_status reas_circuit_reset(reas_circuit *circuit, uint32_t qubit);

/** Appends a measurement that the device runs in a way of its own, such as IBM's `measure_2`. It
 *  acts as any other, and instances keep its `name`, which starts with `measure_`. One that starts
 *  with `measure_reset` leaves the qubit in 0, so a reset is appended after it. */
REAS_API reas_status reas_circuit_named_measure(reas_circuit *circuit, const char *name,
                                                uint32_t qubit, uint32_t clbit);

/** The same for a reset, whose `name` starts with `reset_`. */
REAS_API reas_status reas_circuit_named_reset(reas_circuit *circuit, const char *name,
                                              uint32_t qubit);

/** Appends a barrier on `qubits`, or on all qubits if `num_qubits` is 0. */
REAS_API reas_status reas_circuit_barrier(reas_circuit *circuit, const uint32_t *qubits,
                                          uint32_t num_qubits);

/** Appends a wait of `duration`, in `unit`, which is a REAS_UNIT_. */
REAS_API reas_status reas_circuit_delay(reas_circuit *circuit, uint32_t qubit, double duration,
                                        uint32_t unit);

/** Declares a stretch. They are numbered from 0. */
REAS_API reas_status reas_circuit_add_stretch(reas_circuit *circuit, const char *name);

/** Appends a wait for the sum of each factor times its unit, which may be a stretch. */
REAS_API reas_status reas_circuit_stretched_delay(reas_circuit *circuit, uint32_t qubit,
                                                  const uint32_t *units, const double *factors,
                                                  uint32_t num_terms);

/** Declares a parameter, and gives the node that stands for it. */
REAS_API reas_status reas_circuit_add_parameter(reas_circuit *circuit, const char *name,
                                                uint32_t *node);

/** Adds a node. Only a constant uses `value`; arguments that `kind` does not use are ignored. */
REAS_API reas_status reas_circuit_add_node(reas_circuit *circuit, reas_node_kind kind,
                                           uint32_t left, uint32_t right, double value,
                                           uint32_t *node);

/** Adds a condition. The bits of a comparison must lie in one register. */
REAS_API reas_status reas_circuit_add_condition(reas_circuit *circuit, reas_condition_kind kind,
                                                uint32_t left, uint32_t right, uint64_t value,
                                                uint32_t *condition);

/** Turns the operations appended last into a branch: those from `first` up to `first_else` run if
 *  `condition` holds, and the rest if it does not. Branches nest. Each operation tests its
 *  condition anew, so only the very last may measure into a bit that `condition` reads. */
REAS_API reas_status reas_circuit_branch(reas_circuit *circuit, uint32_t condition, uint64_t first,
                                         uint64_t first_else);

/* Inspecting */

/** The number of qubits, over all registers, idle ones too. */
REAS_API uint32_t reas_circuit_num_qubits(const reas_circuit *circuit);

/** The number of classical bits, over all registers. */
REAS_API uint32_t reas_circuit_num_clbits(const reas_circuit *circuit);

/** 1 if the qubits are a device's own; else 0. */
REAS_API int32_t reas_circuit_is_physical(const reas_circuit *circuit);

/** The number of registers, of both kinds. */
REAS_API uint32_t reas_circuit_num_registers(const reas_circuit *circuit);

/** The name of register `index`. */
REAS_API const char *reas_circuit_register_name(const reas_circuit *circuit, uint32_t index);

/** The kind of register `index`, the number of its first member, and its size. */
REAS_API reas_status reas_circuit_register(const reas_circuit *circuit, uint32_t index,
                                           uint32_t *kind, uint32_t *first, uint32_t *size);

/** The number of parameters that symbolic angles can use. */
REAS_API uint32_t reas_circuit_num_parameters(const reas_circuit *circuit);

/** The name of parameter `index`. */
REAS_API const char *reas_circuit_parameter_name(const reas_circuit *circuit, uint32_t index);

/** The number of stretches. */
REAS_API uint32_t reas_circuit_num_stretches(const reas_circuit *circuit);

/** The name of stretch `index`. */
REAS_API const char *reas_circuit_stretch_name(const reas_circuit *circuit, uint32_t index);

/** The number of nodes. */
REAS_API uint32_t reas_circuit_num_nodes(const reas_circuit *circuit);

/** A node, as reas_circuit_add_node() takes it. */
REAS_API reas_status reas_circuit_node(const reas_circuit *circuit, uint32_t node,
                                       reas_node_kind *kind, uint32_t *left, uint32_t *right,
                                       double *value);

/** The number of conditions, which is also the number of the last. */
REAS_API uint32_t reas_circuit_num_conditions(const reas_circuit *circuit);

/** A condition, as reas_circuit_add_condition() takes it. */
REAS_API reas_status reas_circuit_condition(const reas_circuit *circuit, uint32_t condition,
                                            reas_condition_kind *kind, uint32_t *left,
                                            uint32_t *right, uint64_t *value);

/** The number of operations, after lowering. */
REAS_API uint64_t reas_circuit_num_operations(const reas_circuit *circuit);

/** Copies out all operations. `capacity` is the number of operations that both arrays hold. */
REAS_API reas_status reas_circuit_rows(const reas_circuit *circuit, uint32_t *rows, double *values,
                                       uint64_t capacity);

/** Copies out the qubits of operation `index`: the way to get those of a barrier. */
REAS_API reas_status reas_circuit_operation_qubits(const reas_circuit *circuit, uint64_t index,
                                                   uint32_t *qubits, uint64_t capacity);

/** The name of operation `index`: its gate's, or that of a named measurement or reset. */
REAS_API const char *reas_circuit_operation_name(const reas_circuit *circuit, uint64_t index);

/** The number of terms of operation `index`, if it is a delay in stretches; else 0. */
REAS_API uint32_t reas_circuit_num_delay_terms(const reas_circuit *circuit, uint64_t index);

/** Copies out those terms, as reas_circuit_stretched_delay() takes them. */
REAS_API reas_status reas_circuit_delay_terms(const reas_circuit *circuit, uint64_t index,
                                              uint32_t *units, double *factors, uint64_t capacity);

/** How many operations are `gate`. */
REAS_API uint64_t reas_circuit_count(const reas_circuit *circuit, reas_gate gate);

/** The longest chain of operations that share qubits or classical bits. It counts those on at
 *  least `min_qubits` qubits (2 gives the two-qubit depth), and never a barrier. */
REAS_API reas_status reas_circuit_depth(const reas_circuit *circuit, uint32_t min_qubits,
                                        uint64_t *depth);

/** 1 if both have the same registers, parameters and operations, to the last bit; else 0. */
REAS_API int32_t reas_circuit_equal(const reas_circuit *circuit, const reas_circuit *other);

#endif
