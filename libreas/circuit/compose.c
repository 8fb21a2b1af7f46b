/* One circuit after another. */
#include "circuit/labels.h"

/* What each thing of `source` is in `target`. */
typedef struct {
    const reas_circuit *source;
    reas_circuit *target;
    const uint32_t *qubits, *clbits; /* NULL leaves the numbers as they are */
    uint32_t *parameters;
    /* Copied when first used, since a slice keeps all those of its circuit. Each is 0 until then,
     * and then one plus an index. */
    uint32_t *nodes, *conditions;
    uint16_t *barrier; /* room for the qubits of one */
} translation;

static uint32_t mapped(const uint32_t *places, uint32_t wire) {
    return places ? places[wire] : wire;
}

/* Checks the `places`, among `available` wires, of the second circuit's `needed` ones. */
static reas_status check_places(const char *wire, const uint32_t *places, uint32_t count,
                                uint32_t needed, uint32_t available) {
    if (needed > available)
        return REAS_INVALID("the second circuit has %u %ss, and the first only %u", needed, wire,
                            available);
    if (!places)
        return REAS_OK;
    if (count != needed)
        return REAS_INVALID("the second circuit has %u %s(s), but the list for them has %u", needed,
                            wire, count);
    for (uint32_t i = 0; i < count; i++)
        REAS_TRY(reas_check_index(wire, places[i], available));
    bool *taken;
    REAS_TRY(REAS_NEW(taken, available));
    reas_status status = REAS_OK;
    for (uint32_t i = 0; i < count && status == REAS_OK; i++) {
        if (taken[places[i]])
            status = REAS_INVALID("%s %u is in the list twice", wire, places[i]);
        taken[places[i]] = true;
    }
    free(taken);
    return status;
}

static reas_status translate_node(translation *map, uint32_t index, uint32_t *copy) {
    if (map->nodes[index]) {
        *copy = map->nodes[index] - 1;
        return REAS_OK;
    }
    reas_node node = map->source->nodes.items[index];
    const unsigned operands = reas_node_num_operands(node.kind);
    if (node.kind == REAS_NODE_PARAMETER)
        node.left = map->parameters[node.left];
    if (operands >= 1)
        REAS_TRY(translate_node(map, node.left, &node.left));
    if (operands == 2)
        REAS_TRY(translate_node(map, node.right, &node.right));
    REAS_TRY(reas_circuit_push_node(map->target, node, copy));
    map->nodes[index] = *copy + 1;
    return REAS_OK;
}

/* How many of the `count` bits from `first` on land side by side in one register. */
static uint32_t run_length(const translation *map, uint32_t first, uint32_t count) {
    const uint32_t start = mapped(map->clbits, first);
    const reas_register *owner =
        &map->target->registers.items[reas_circuit_register_of(map->target, start)];
    const uint32_t most = REAS_MIN(count, owner->first + owner->size - start);
    uint32_t length = 1;
    while (length < most && mapped(map->clbits, first + length) == start + length)
        length++;
    return length;
}

/* Makes `*number` the condition "`comparison` and/or `*number`". */
static reas_status join_comparison(reas_circuit *circuit, reas_condition comparison,
                                   reas_condition_kind connective, uint32_t *number) {
    reas_condition both = {.kind = (uint16_t)connective, .right = *number};
    REAS_TRY(reas_circuit_push_condition(circuit, comparison, &both.left));
    return reas_circuit_push_condition(circuit, both, number);
}

/* Extends `*number`, a comparison of lower bits, by that of the `higher` ones. The higher bits
 * decide, unless they are equal to their part of the value. */
static reas_status add_higher_bits(reas_circuit *circuit, reas_condition higher, uint32_t *number) {
    const reas_condition_kind kind = higher.kind;
    if (kind == REAS_IF_NOT_EQUAL)
        return join_comparison(circuit, higher, REAS_IF_OR, number);
    higher.kind = REAS_IF_EQUAL;
    REAS_TRY(join_comparison(circuit, higher, REAS_IF_AND, number));
    if (kind == REAS_IF_EQUAL)
        return REAS_OK;
    const bool below = kind == REAS_IF_LESS || kind == REAS_IF_LESS_EQUAL;
    higher.kind = below ? REAS_IF_LESS : REAS_IF_GREATER;
    return join_comparison(circuit, higher, REAS_IF_OR, number);
}

/* A comparison reads neighbours in one register. Bits that land apart are compared in runs. */
static reas_status translate_comparison(const translation *map, reas_condition whole,
                                        uint32_t *copy) {
    uint64_t rest = whole.value;
    for (uint32_t done = 0; done < whole.right;) {
        const uint32_t first = whole.left + done;
        const uint32_t length = run_length(map, first, whole.right - done);
        reas_condition run = {
            .kind = whole.kind, .left = mapped(map->clbits, first), .right = length, .value = rest};
        rest = length < 64 ? rest >> length : 0;
        /* The last run keeps all that is left, even of a value that the bits cannot reach. */
        if (done + length < whole.right && length < 64)
            run.value &= (UINT64_C(1) << length) - 1;
        REAS_TRY(done == 0 ? reas_circuit_push_condition(map->target, run, copy)
                           : add_higher_bits(map->target, run, copy));
        done += length;
    }
    return REAS_OK;
}

/* Both are numbered as an operation holds them, with 0 for none. */
static reas_status translate_condition(translation *map, uint32_t number, uint32_t *copy) {
    *copy = number ? map->conditions[number - 1] : 0;
    if (number == 0 || *copy != 0)
        return REAS_OK;
    reas_condition condition = map->source->conditions.items[number - 1];
    if (reas_is_comparison(condition.kind)) {
        REAS_TRY(translate_comparison(map, condition, copy));
    } else {
        REAS_TRY(translate_condition(map, condition.left, &condition.left));
        REAS_TRY(translate_condition(map, condition.right, &condition.right));
        REAS_TRY(reas_circuit_push_condition(map->target, condition, copy));
    }
    map->conditions[number - 1] = *copy;
    return REAS_OK;
}

static reas_status append_translated(translation *map, const reas_op *op) {
    reas_op copy = *op;
    const bool barrier = op->gate == REAS_GATE_BARRIER;
    uint32_t count, condition;
    const uint16_t *qubits = reas_op_qubits(map->source, op, &count);
    uint16_t *places = barrier ? map->barrier : copy.qubits;
    for (uint32_t i = 0; i < count; i++)
        places[i] = (uint16_t)mapped(map->qubits, qubits[i]);
    if (barrier)
        return reas_circuit_push_barrier(map->target, places, count);
    if (op->gate == REAS_GATE_MEASURE)
        copy.clbit = mapped(map->clbits, op->clbit);
    REAS_TRY(reas_translate_label(map->source, map->target, &copy));
    if (op->symbolic)
        REAS_TRY(translate_node(map, op->expression, &copy.expression));
    REAS_TRY(translate_condition(map, op->condition, &condition));
    copy.condition = condition;
    return reas_circuit_push(map->target, copy);
}

/* The caller frees the translation's arrays either way. */
static reas_status append_all(translation *map) {
    const reas_circuit *source = map->source;
    REAS_TRY(REAS_NEW(map->parameters, reas_circuit_num_parameters(source)));
    REAS_TRY(REAS_NEW(map->nodes, source->nodes.count));
    REAS_TRY(REAS_NEW(map->conditions, source->conditions.count));
    REAS_TRY(REAS_NEW(map->barrier, source->num_qubits));
    /* A name that the target has already keeps its number. */
    for (uint32_t i = 0; i < reas_circuit_num_parameters(source); i++) {
        const char *name = reas_keys_at(&source->parameter_names, i);
        REAS_TRY(
            reas_keys_add(&map->target->parameter_names, name, strlen(name), &map->parameters[i]));
    }
    for (size_t i = 0; i < source->ops.count; i++) {
        const reas_status status = append_translated(map, &source->ops.items[i]);
        if (status != REAS_OK) {
            reas_error_prefix("operation %zu of the second circuit", i);
            return status;
        }
    }
    return REAS_OK;
}

reas_status reas_circuit_compose(const reas_circuit *circuit, const reas_circuit *other,
                                 const uint32_t *qubits, uint32_t num_qubits,
                                 const uint32_t *clbits, uint32_t num_clbits, reas_circuit **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(other);
    REAS_REQUIRE_ARRAY(qubits, num_qubits);
    REAS_REQUIRE_ARRAY(clbits, num_clbits);
    REAS_REQUIRE(out);
    /* Read from text, a circuit on physical qubits ends at the highest one that it uses. */
    const bool same_device = circuit->physical && other->physical && !qubits;
    const uint32_t width =
        same_device ? REAS_MAX(circuit->num_qubits, other->num_qubits) : circuit->num_qubits;
    REAS_TRY(check_places("qubit", qubits, num_qubits, other->num_qubits, width));
    REAS_TRY(
        check_places("classical bit", clbits, num_clbits, other->num_clbits, circuit->num_clbits));
    REAS_TRY(reas_check_num_operations(circuit->ops.count + other->ops.count));

    translation map = {.source = other, .qubits = qubits, .clbits = clbits};
    REAS_TRY(reas_circuit_copy(circuit, &map.target));
    map.target->num_qubits = width;
    const reas_status status = append_all(&map);
    free(map.parameters);
    free(map.nodes);
    free(map.conditions);
    free(map.barrier);
    return REAS_HAND_OUT(status, map.target, out, reas_circuit_free);
}
