#include "circuit/builder.h"

#include <math.h>

static uint32_t push_node(reas_builder *builder, reas_node node) {
    uint32_t index = 0;
    if (builder->status == REAS_OK && !isfinite(node.value))
        builder->status = REAS_INVALID("an angle must be finite, not %g", node.value);
    if (builder->status == REAS_OK)
        builder->status = reas_circuit_push_node(builder->circuit, node, &index);
    return index;
}

static uint32_t node_of(reas_builder *builder, reas_angle angle) {
    if (angle.symbol)
        return angle.symbol - 1;
    return push_node(builder, (reas_node){.kind = REAS_NODE_CONSTANT, .value = angle.value});
}

reas_angle reas_angle_apply(reas_builder *builder, reas_node_kind kind, reas_angle left,
                            reas_angle right) {
    const bool binary = reas_node_num_operands(kind) == 2;
    if (!left.symbol && !(binary && right.symbol))
        return reas_angle_of(reas_node_apply(kind, left.value, right.value));
    reas_node node = {.kind = (uint16_t)kind, .left = node_of(builder, left)};
    node.right = binary ? node_of(builder, right) : 0;
    const uint32_t index = push_node(builder, node);
    return (reas_angle){.symbol = builder->status == REAS_OK ? index + 1 : 0};
}

reas_angle reas_angle_scale(reas_builder *builder, double factor, reas_angle angle) {
    if (factor == 1)
        return angle;
    if (factor == -1)
        return reas_angle_apply(builder, REAS_NODE_NEGATE, angle, angle);
    return reas_angle_apply(builder, REAS_NODE_MULTIPLY, reas_angle_of(factor), angle);
}

reas_angle reas_angle_add(reas_builder *builder, reas_angle left, reas_angle right) {
    if (!left.symbol && left.value == 0)
        return right;
    if (!right.symbol && right.value == 0)
        return left;
    return reas_angle_apply(builder, REAS_NODE_ADD, left, right);
}

static reas_angle substitute(reas_builder *builder, const reas_circuit *source, uint32_t index,
                             const reas_angle *arguments) {
    const reas_node *node = &source->nodes.items[index];
    const unsigned operands = reas_node_num_operands(node->kind);
    if (operands == 0)
        return node->kind == REAS_NODE_CONSTANT ? reas_angle_of(node->value)
                                                : arguments[node->left];
    const reas_angle left = substitute(builder, source, node->left, arguments);
    const reas_angle right =
        operands == 2 ? substitute(builder, source, node->right, arguments) : left;
    return reas_angle_apply(builder, node->kind, left, right);
}

reas_angle reas_angle_substitute(reas_builder *builder, const reas_circuit *source,
                                 reas_angle angle, const reas_angle *arguments) {
    return angle.symbol ? substitute(builder, source, angle.symbol - 1, arguments) : angle;
}

void reas_build_op(reas_builder *builder, reas_op op) {
    if (builder->status == REAS_OK)
        builder->status = reas_circuit_push(builder->circuit, op);
}

void reas_build_gate(reas_builder *builder, reas_gate gate, uint32_t first, uint32_t second,
                     reas_angle angle) {
    if (builder->status != REAS_OK)
        return;
    const reas_gate_info *info = &reas_gates[gate];
    reas_op op = reas_op_gate(gate, first, info->num_qubits == 2 ? second : 0, 0);
    if (reas_gate_is(gate, REAS_IS_ROTATION) && angle.symbol) {
        op.symbolic = true;
        op.expression = angle.symbol - 1;
    } else if (reas_gate_is(gate, REAS_IS_ROTATION)) {
        op.angle = angle.value;
        if (!isfinite(angle.value))
            builder->status = REAS_INVALID("an angle must be finite, not %g", angle.value);
    }
    reas_build_op(builder, op);
}

void reas_build_inverse(reas_builder *builder, reas_op op) {
    if (reas_gate_is(op.gate, REAS_IS_ROTATION)) {
        reas_build_gate(builder, op.gate, op.qubits[0], op.qubits[1],
                        reas_angle_scale(builder, -1, reas_op_angle(&op)));
    } else if (op.gate == REAS_GATE_ISWAP) {
        reas_build_clifford(builder, REAS_GATE_Z, op.qubits[0], 0);
        reas_build_op(builder, op);
        reas_build_clifford(builder, REAS_GATE_Z, op.qubits[0], 0);
    } else {
        if (reas_gate_is(op.gate, REAS_IS_CLIFFORD))
            op.gate = reas_gates[op.gate].inverse;
        reas_build_op(builder, op);
    }
}

unsigned reas_inverse_length(reas_gate gate) {
    return gate == REAS_GATE_ISWAP ? 3 : 1;
}

void reas_build_phase(reas_builder *builder, reas_angle phase) {
    if (builder->exact)
        builder->phase = reas_angle_add(builder, builder->phase, phase);
}

reas_segment reas_segment_open(reas_builder *builder) {
    const reas_segment segment = {builder->circuit->ops.count, builder->exact, builder->phase};
    builder->exact = true;
    builder->phase = reas_angle_of(0);
    return segment;
}

void reas_segment_close(reas_builder *builder, const reas_segment *segment) {
    const reas_angle phase = builder->phase;
    builder->exact = segment->outer_exact;
    builder->phase = segment->outer_phase;
    reas_build_phase(builder, phase);
}

reas_op *reas_segment_take(reas_builder *builder, const reas_segment *segment, size_t *count) {
    reas_op *ops = NULL;
    *count = builder->circuit->ops.count - segment->first;
    if (builder->status == REAS_OK)
        builder->status = REAS_NEW(ops, *count);
    if (!ops)
        *count = 0;
    else if (*count)
        memcpy(ops, builder->circuit->ops.items + segment->first, *count * sizeof *ops);
    builder->circuit->ops.count = segment->first;
    return ops;
}
