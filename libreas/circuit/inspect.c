/* Looking at a circuit. */
#include "circuit/circuit.h"

uint32_t reas_circuit_num_qubits(const reas_circuit *circuit) {
    return circuit ? circuit->num_qubits : 0;
}

uint32_t reas_circuit_num_clbits(const reas_circuit *circuit) {
    return circuit ? circuit->num_clbits : 0;
}

uint64_t reas_circuit_num_operations(const reas_circuit *circuit) {
    return circuit ? circuit->ops.count : 0;
}

uint32_t reas_circuit_num_parameters(const reas_circuit *circuit) {
    return circuit ? reas_keys_count(&circuit->parameter_names) : 0;
}

int32_t reas_circuit_is_physical(const reas_circuit *circuit) {
    return circuit && circuit->physical;
}

uint32_t reas_circuit_num_registers(const reas_circuit *circuit) {
    return circuit ? (uint32_t)circuit->registers.count : 0;
}

const char *reas_circuit_register_name(const reas_circuit *circuit, uint32_t index) {
    return index < reas_circuit_num_registers(circuit)
               ? reas_keys_at(&circuit->register_names, index)
               : NULL;
}

const char *reas_circuit_parameter_name(const reas_circuit *circuit, uint32_t index) {
    return index < reas_circuit_num_parameters(circuit)
               ? reas_keys_at(&circuit->parameter_names, index)
               : NULL;
}

reas_status reas_circuit_register(const reas_circuit *circuit, uint32_t index, uint32_t *kind,
                                  uint32_t *first, uint32_t *size) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(kind);
    REAS_REQUIRE(first);
    REAS_REQUIRE(size);
    REAS_TRY(reas_check_index("register", index, circuit->registers.count));
    const reas_register *found = &circuit->registers.items[index];
    *kind = found->classical ? REAS_REGISTER_CLBITS : REAS_REGISTER_QUBITS;
    *first = found->first;
    *size = found->size;
    return REAS_OK;
}

double reas_op_to_row(const reas_op *op, uint32_t *row) {
    const bool measure = op->gate == REAS_GATE_MEASURE, barrier = op->gate == REAS_GATE_BARRIER;
    row[REAS_ROW_GATE] = op->gate;
    row[REAS_ROW_QUBIT] = op->qubits[0];
    row[REAS_ROW_OPERAND] = measure ? op->clbit : barrier ? op->span.count : op->qubits[1];
    row[REAS_ROW_SYMBOL] = op->symbolic ? op->expression + 1 : 0;
    row[REAS_ROW_CONDITION] = op->condition;
    if (reas_op_is_named(op)) {
        row[REAS_ROW_OPERAND] = measure ? op->clbit : 0;
        return op->qubits[1];
    }
    return measure || barrier || op->symbolic ? 0 : op->angle;
}

reas_status reas_circuit_rows(const reas_circuit *circuit, uint32_t *rows, double *values,
                              uint64_t capacity) {
    REAS_REQUIRE(circuit);
    REAS_TRY(reas_check_capacity(rows, capacity, circuit->ops.count, 1));
    REAS_REQUIRE_ARRAY(values, circuit->ops.count);
    for (size_t i = 0; i < circuit->ops.count; i++)
        values[i] = reas_op_to_row(&circuit->ops.items[i], rows + i * REAS_ROW_SIZE);
    return REAS_OK;
}

reas_status reas_circuit_operation_qubits(const reas_circuit *circuit, uint64_t index,
                                          uint32_t *qubits, uint64_t capacity) {
    REAS_REQUIRE(circuit);
    REAS_TRY(reas_check_index("operation", index, circuit->ops.count));
    uint32_t count;
    const uint16_t *found = reas_op_qubits(circuit, &circuit->ops.items[index], &count);
    REAS_TRY(reas_check_capacity(qubits, capacity, count, 1));
    for (uint32_t i = 0; i < count; i++)
        qubits[i] = found[i];
    return REAS_OK;
}

uint64_t reas_circuit_count(const reas_circuit *circuit, reas_gate gate) {
    uint64_t count = 0;
    for (size_t i = 0; i < reas_circuit_num_operations(circuit); i++)
        count += circuit->ops.items[i].gate == gate;
    return count;
}

/* Raises the level of each bit that the condition reads to `level`, and returns the highest. */
static uint32_t raise_condition(const reas_circuit *circuit, uint32_t number, uint32_t *levels,
                                uint32_t level) {
    if (number == 0)
        return level;
    const reas_condition *condition = &circuit->conditions.items[number - 1];
    if (!reas_is_comparison(condition->kind))
        return raise_condition(circuit, condition->right, levels,
                               raise_condition(circuit, condition->left, levels, level));
    for (uint32_t bit = condition->left; bit < condition->left + condition->right; bit++)
        level = levels[bit] = REAS_MAX(levels[bit], level);
    return level;
}

/* The same for every wire of the operation. Classical bits follow the qubits in `levels`. */
static uint32_t raise_wires(const reas_circuit *circuit, const reas_op *op, uint32_t *levels,
                            uint32_t level) {
    uint32_t count, *clbit_levels = levels + circuit->num_qubits;
    const uint16_t *qubits = reas_op_qubits(circuit, op, &count);
    for (uint32_t i = 0; i < count; i++)
        level = levels[qubits[i]] = REAS_MAX(levels[qubits[i]], level);
    if (op->gate == REAS_GATE_MEASURE)
        level = clbit_levels[op->clbit] = REAS_MAX(clbit_levels[op->clbit], level);
    return raise_condition(circuit, op->condition, clbit_levels, level);
}

reas_status reas_circuit_depth(const reas_circuit *circuit, uint32_t min_qubits, uint64_t *depth) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(depth);
    uint32_t *levels, deepest = 0;
    REAS_TRY(REAS_NEW(levels, circuit->num_qubits + circuit->num_clbits));
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        const bool counts = reas_gates[op->gate].num_qubits >= REAS_MAX(min_qubits, 1);
        const uint32_t level = raise_wires(circuit, op, levels, 0) + counts;
        raise_wires(circuit, op, levels, level);
        deepest = REAS_MAX(deepest, level);
    }
    free(levels);
    *depth = deepest;
    return REAS_OK;
}
