/* The inverse of a circuit. */
#include "circuit/builder.h"

/* Refuses what has no inverse, and an inverse that is too long, before anything is allocated. */
static reas_status check_invertible(const reas_circuit *circuit) {
    uint64_t length = 0;
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (reas_gate_is(op->gate, REAS_IS_FENCE))
            return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                             "operation %zu, `%s` on qubit %u, has no inverse", i,
                             reas_gates[op->gate].name, op->qubits[0]);
        length += reas_inverse_length(op->gate);
    }
    return reas_check_num_operations(length);
}

static void build_undoing(reas_builder *builder, reas_op op) {
    const reas_node *angle = op.symbolic ? &builder->circuit->nodes.items[op.expression] : NULL;
    if (angle && angle->kind == REAS_NODE_NEGATE) {
        /* Signs must not pile up when a circuit is inverted again and again. */
        op.expression = angle->left;
        reas_build_op(builder, op);
    } else {
        reas_build_inverse(builder, op);
    }
}

reas_status reas_circuit_inverse(const reas_circuit *circuit, reas_circuit **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(out);
    REAS_TRY(check_invertible(circuit));
    reas_circuit *inverse;
    REAS_TRY(reas_circuit_copy_declarations(circuit, &inverse));
    reas_builder builder = {.circuit = inverse};
    for (size_t i = circuit->ops.count; i > 0 && builder.status == REAS_OK; i--) {
        const reas_op op = circuit->ops.items[i - 1];
        const size_t first = inverse->ops.count;
        build_undoing(&builder, op);
        /* With no measurement the bits never change, so a condition holds in either order. */
        for (size_t k = first; k < inverse->ops.count; k++)
            inverse->ops.items[k].condition = op.condition;
    }
    return REAS_HAND_OUT(builder.status, inverse, out, reas_circuit_free);
}
