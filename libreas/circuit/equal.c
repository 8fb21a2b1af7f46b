/* Equality of circuits. Nodes and conditions are compared by what they say, not by number. */
#include "circuit/labels.h"

static bool same_names(const reas_keys *a, const reas_keys *b) {
    return a->bytes.count == b->bytes.count &&
           (a->bytes.count == 0 || memcmp(a->bytes.items, b->bytes.items, a->bytes.count) == 0);
}

static bool same_node(const reas_circuit *a, uint32_t in_a, const reas_circuit *b, uint32_t in_b) {
    const reas_node *x = &a->nodes.items[in_a], *y = &b->nodes.items[in_b];
    if (x->kind != y->kind)
        return false;
    const unsigned operands = reas_node_num_operands(x->kind);
    if (operands == 0)
        return x->kind == REAS_NODE_CONSTANT ? x->value == y->value : x->left == y->left;
    return same_node(a, x->left, b, y->left) &&
           (operands == 1 || same_node(a, x->right, b, y->right));
}

static bool same_condition(const reas_circuit *a, uint32_t in_a, const reas_circuit *b,
                           uint32_t in_b) {
    if (in_a == 0 || in_b == 0)
        return in_a == in_b;
    const reas_condition *x = &a->conditions.items[in_a - 1], *y = &b->conditions.items[in_b - 1];
    if (x->kind != y->kind)
        return false;
    if (reas_is_comparison(x->kind))
        return x->left == y->left && x->right == y->right && x->value == y->value;
    return same_condition(a, x->left, b, y->left) && same_condition(a, x->right, b, y->right);
}

static bool same_length(reas_length a, reas_length b) {
    bool same = a.count == b.count;
    for (uint32_t i = 0; same && i < a.count; i++)
        same = a.terms[i].unit == b.terms[i].unit && a.terms[i].factor == b.terms[i].factor;
    return same;
}

static bool same_op(const reas_circuit *a, const reas_op *x, const reas_circuit *b,
                    const reas_op *y) {
    if (x->gate != y->gate || x->symbolic != y->symbolic ||
        !same_condition(a, x->condition, b, y->condition))
        return false;
    uint32_t count, other_count;
    const uint16_t *qubits = reas_op_qubits(a, x, &count);
    const uint16_t *other_qubits = reas_op_qubits(b, y, &other_count);
    if (count != other_count || memcmp(qubits, other_qubits, count * sizeof *qubits) != 0)
        return false;
    if (x->symbolic)
        return same_node(a, x->expression, b, y->expression);
    if (reas_gate_is(x->gate, REAS_IS_FENCE) && strcmp(reas_op_name(a, x), reas_op_name(b, y)) != 0)
        return false;
    if (reas_op_is_stretched(x) && reas_op_is_stretched(y))
        return same_length(reas_op_length(a, x), reas_op_length(b, y));
    if (x->gate == REAS_GATE_MEASURE)
        return x->clbit == y->clbit;
    if (x->gate == REAS_GATE_DELAY)
        return x->duration == y->duration && x->qubits[1] == y->qubits[1];
    return !reas_gate_is(x->gate, REAS_IS_ROTATION) || x->angle == y->angle;
}

int32_t reas_circuit_equal(const reas_circuit *circuit, const reas_circuit *other) {
    if (!circuit || !other || circuit->num_qubits != other->num_qubits ||
        circuit->physical != other->physical || circuit->ops.count != other->ops.count ||
        !same_names(&circuit->register_names, &other->register_names) ||
        !same_names(&circuit->stretch_names, &other->stretch_names) ||
        !same_names(&circuit->parameter_names, &other->parameter_names))
        return 0;
    for (size_t i = 0; i < circuit->registers.count; i++) {
        const reas_register *x = &circuit->registers.items[i], *y = &other->registers.items[i];
        if (x->classical != y->classical || x->size != y->size)
            return 0;
    }
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (!same_op(circuit, &circuit->ops.items[i], other, &other->ops.items[i]))
            return 0;
    return 1;
}
