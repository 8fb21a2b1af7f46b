/* The public ways to add operations: check, lower, and take everything back on failure. */
#include <math.h>

#include "circuit/labels.h"
#include "circuit/standard.h"

/* Up to this many, comparing all pairs is faster than clearing a bit for every qubit. */
enum { FEW_QUBITS = 8 };

uint32_t reas_repeated_qubit(const uint16_t *qubits, size_t count) {
    if (count <= FEW_QUBITS) {
        for (size_t i = 1; i < count; i++)
            for (size_t j = 0; j < i; j++)
                if (qubits[i] == qubits[j])
                    return qubits[i];
        return REAS_MAX_QUBITS;
    }
    uint8_t seen[REAS_MAX_QUBITS / 8] = {0};
    for (size_t i = 0; i < count; i++) {
        if (seen[qubits[i] / 8] >> qubits[i] % 8 & 1)
            return qubits[i];
        seen[qubits[i] / 8] |= 1U << qubits[i] % 8;
    }
    return REAS_MAX_QUBITS;
}

static reas_status used_twice(const char *name, uint32_t qubit) {
    return REAS_INVALID("`%s` uses qubit %u twice", name, qubit);
}

/* Checks the qubits, or takes all for NULL. The caller frees `*out` either way. */
static reas_status checked_qubits(const reas_circuit *circuit, const char *name,
                                  const uint32_t *qubits, uint32_t count, uint16_t **out) {
    if (count > circuit->num_qubits)
        return REAS_INVALID("`%s` is given %u qubits, and the circuit has %u", name, count,
                            circuit->num_qubits);
    REAS_TRY(REAS_NEW(*out, count));
    for (uint32_t i = 0; i < count; i++) {
        REAS_TRY(reas_check_index("qubit", qubits ? qubits[i] : i, circuit->num_qubits));
        (*out)[i] = (uint16_t)(qubits ? qubits[i] : i);
    }
    const uint32_t repeated = reas_repeated_qubit(*out, count);
    return repeated == REAS_MAX_QUBITS ? REAS_OK : used_twice(name, repeated);
}

static reas_status find_gate(const char *name, uint32_t num_qubits, uint32_t num_angles,
                             const reas_standard_gate **gate) {
    *gate = reas_standard_find(name, strlen(name));
    if (!*gate)
        return REAS_INVALID("`%s` is not a standard gate", name);
    return reas_standard_select(gate, num_angles, num_qubits);
}

static reas_status append(reas_circuit *circuit, const reas_standard_gate *gate,
                          const uint32_t *qubits, uint32_t num_qubits, const reas_angle *angles) {
    const size_t num_ops = circuit->ops.count, num_nodes = circuit->nodes.count;
    uint16_t *checked = NULL;
    reas_builder builder = {.circuit = circuit};
    builder.status = checked_qubits(circuit, gate->name, qubits, num_qubits, &checked);
    if (builder.status == REAS_OK)
        reas_build_standard(&builder, gate, checked, num_qubits, angles);
    free(checked);
    if (builder.status != REAS_OK) {
        circuit->ops.count = num_ops;
        circuit->nodes.count = num_nodes;
    }
    return builder.status;
}

reas_status reas_circuit_append(reas_circuit *circuit, const char *name, const uint32_t *qubits,
                                uint32_t num_qubits, const double *angles, uint32_t num_angles) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(name);
    REAS_REQUIRE_ARRAY(qubits, num_qubits);
    REAS_REQUIRE_ARRAY(angles, num_angles);
    const reas_standard_gate *gate;
    REAS_TRY(find_gate(name, num_qubits, num_angles, &gate));
    reas_angle numbers[REAS_MAX_ANGLES] = {{0}};
    for (uint32_t i = 0; i < num_angles; i++) {
        if (!isfinite(angles[i]))
            return REAS_INVALID("an angle of `%s` must be finite, not %g", name, angles[i]);
        numbers[i] = reas_angle_of(angles[i]);
    }
    return append(circuit, gate, qubits, num_qubits, numbers);
}

reas_status reas_circuit_append_symbolic(reas_circuit *circuit, const char *name,
                                         const uint32_t *qubits, uint32_t num_qubits,
                                         const uint32_t *nodes, uint32_t num_nodes) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(name);
    REAS_REQUIRE_ARRAY(qubits, num_qubits);
    REAS_REQUIRE_ARRAY(nodes, num_nodes);
    const reas_standard_gate *gate;
    REAS_TRY(find_gate(name, num_qubits, num_nodes, &gate));
    reas_angle angles[REAS_MAX_ANGLES] = {{0}};
    for (uint32_t i = 0; i < num_nodes; i++) {
        REAS_TRY(reas_check_index("node", nodes[i], circuit->nodes.count));
        const reas_node *node = &circuit->nodes.items[nodes[i]];
        angles[i] = node->kind == REAS_NODE_CONSTANT ? reas_angle_of(node->value)
                                                     : (reas_angle){.symbol = nodes[i] + 1};
    }
    return append(circuit, gate, qubits, num_qubits, angles);
}

/* `value` is 0, or one plus the number of a name. */
static reas_status take_name(reas_circuit *circuit, double value, reas_op *op) {
    if (value == 0)
        return REAS_OK;
    if (!(value >= 1 && value <= reas_keys_count(&circuit->op_names)) || value != floor(value))
        return REAS_INVALID("the value %g stands for no name in this circuit", value);
    return reas_circuit_name_op(circuit, reas_keys_at(&circuit->op_names, (uint32_t)value - 1), op);
}

reas_status reas_circuit_push_row(reas_circuit *circuit, const uint32_t *row, double value) {
    const reas_gate gate = row[REAS_ROW_GATE];
    const uint32_t qubit = row[REAS_ROW_QUBIT], operand = row[REAS_ROW_OPERAND];
    REAS_TRY(reas_gate_check(gate));
    const reas_gate_info *info = &reas_gates[gate];
    if (gate == REAS_GATE_BARRIER)
        return REAS_INVALID("a barrier does not fit in a row; call reas_circuit_barrier()");
    REAS_TRY(reas_check_index("qubit", qubit, circuit->num_qubits));
    reas_op op = reas_op_gate(gate, qubit, 0, 0);
    if (info->num_qubits == 2) {
        REAS_TRY(reas_check_index("qubit", operand, circuit->num_qubits));
        if (operand == qubit)
            return used_twice(info->name, qubit);
        op.qubits[1] = (uint16_t)operand;
    }
    if (gate == REAS_GATE_MEASURE) {
        REAS_TRY(reas_check_index("classical bit", operand, circuit->num_clbits));
        op.clbit = operand;
    } else if (gate == REAS_GATE_DELAY) {
        REAS_TRY(reas_check_index("unit", operand,
                                  REAS_UNIT_STRETCH + reas_keys_count(&circuit->lengths)));
        if (operand >= REAS_UNIT_STRETCH && value != 1)
            return REAS_INVALID("a delay in stretches has the value 1, not %g", value);
        if (!isfinite(value) || value < 0)
            return REAS_INVALID("a delay must be finite and not negative, not %g", value);
        op.qubits[1] = (uint16_t)operand;
        op.duration = fabs(value);
    } else if (reas_gate_is(gate, REAS_IS_ROTATION) && row[REAS_ROW_SYMBOL]) {
        op.symbolic = true;
        op.expression = row[REAS_ROW_SYMBOL] - 1;
        REAS_TRY(reas_check_index("node", op.expression, circuit->nodes.count));
    } else if (reas_gate_is(gate, REAS_IS_ROTATION)) {
        if (!isfinite(value))
            return REAS_INVALID("the angle of `%s` must be finite, not %g", info->name, value);
        op.angle = value;
    }
    if (reas_gate_is(gate, REAS_IS_FENCE) && reas_keys_count(&circuit->op_names) > 0)
        REAS_TRY(take_name(circuit, value, &op));
    REAS_TRY(reas_check_index("condition", row[REAS_ROW_CONDITION], circuit->conditions.count + 1));
    op.condition = row[REAS_ROW_CONDITION];
    return reas_circuit_push(circuit, op);
}

reas_status reas_circuit_append_rows(reas_circuit *circuit, const uint32_t *rows,
                                     const double *values, uint64_t count) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE_ARRAY(rows, count);
    REAS_REQUIRE_ARRAY(values, count);
    const size_t before = circuit->ops.count;
    REAS_TRY(reas_check_num_operations(count));
    REAS_TRY(reas_check_num_operations(before + count));
    for (size_t i = 0; i < count; i++) {
        const reas_status status =
            reas_circuit_push_row(circuit, rows + i * REAS_ROW_SIZE, values[i]);
        if (status != REAS_OK) {
            circuit->ops.count = before;
            reas_error_prefix("row %zu", i);
            return status;
        }
    }
    return REAS_OK;
}

reas_status reas_circuit_measure(reas_circuit *circuit, uint32_t qubit, uint32_t clbit) {
    REAS_REQUIRE(circuit);
    const uint32_t row[REAS_ROW_SIZE] = {REAS_GATE_MEASURE, qubit, clbit};
    return reas_circuit_push_row(circuit, row, 0);
}

reas_status reas_circuit_reset(reas_circuit *circuit, uint32_t qubit) {
    REAS_REQUIRE(circuit);
    const uint32_t row[REAS_ROW_SIZE] = {REAS_GATE_RESET, qubit};
    return reas_circuit_push_row(circuit, row, 0);
}

reas_status reas_circuit_delay(reas_circuit *circuit, uint32_t qubit, double duration,
                               uint32_t unit) {
    REAS_REQUIRE(circuit);
    REAS_TRY(reas_check_index("unit", unit, REAS_UNIT_S + 1));
    const uint32_t row[REAS_ROW_SIZE] = {REAS_GATE_DELAY, qubit, unit};
    return reas_circuit_push_row(circuit, row, duration);
}

reas_status reas_circuit_barrier(reas_circuit *circuit, const uint32_t *qubits,
                                 uint32_t num_qubits) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE_ARRAY(qubits, num_qubits);
    const uint32_t count = num_qubits ? num_qubits : circuit->num_qubits;
    const size_t stored = circuit->barrier_qubits.count;
    uint16_t *checked = NULL;
    reas_status status =
        checked_qubits(circuit, "barrier", num_qubits ? qubits : NULL, count, &checked);
    if (status == REAS_OK && count > 0)
        status = reas_circuit_push_barrier(circuit, checked, count);
    if (status != REAS_OK)
        circuit->barrier_qubits.count = stored;
    free(checked);
    return status;
}
