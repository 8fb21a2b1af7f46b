/* Conditions on classical bits. */
#include "circuit/circuit.h"

/* An operation has 25 bits for its condition. */
enum { MAX_CONDITIONS = (1 << 25) - 1, MAX_TREE_SIZE = 1000 };

/* Negative, zero or positive as the bits are below, at or above the value. */
static int compare(const reas_condition *condition, const uint64_t *clbits) {
    for (uint32_t place = REAS_MAX(condition->right, 64); place-- > 0;) {
        const uint32_t clbit = condition->left + place;
        const int bit = place < condition->right && (clbits[clbit / 64] >> clbit % 64 & 1);
        const int wanted = place < 64 && (condition->value >> place & 1);
        if (bit != wanted)
            return bit - wanted;
    }
    return 0;
}

bool reas_condition_holds(const reas_circuit *circuit, uint32_t number, const uint64_t *clbits) {
    if (number == 0)
        return true;
    const reas_condition *condition = &circuit->conditions.items[number - 1];
    if (reas_is_comparison(condition->kind)) {
        const int order = compare(condition, clbits);
        const bool verdicts[] = {order == 0, order != 0,  (order < 0),
                                 order <= 0, (order > 0), order >= 0};
        return verdicts[condition->kind];
    }
    const bool left = reas_condition_holds(circuit, condition->left, clbits);
    if (condition->kind == REAS_IF_NOT)
        return !left;
    const bool right = reas_condition_holds(circuit, condition->right, clbits);
    if (condition->kind == REAS_IF_XOR)
        return left != right;
    return condition->kind == REAS_IF_AND ? left && right : left || right;
}

/* One form for each meaning, so that a condition is the same after it is written and read. */
static reas_condition simplify(const reas_circuit *circuit, reas_condition condition) {
    static const uint16_t opposites[] = {REAS_IF_NOT_EQUAL,     REAS_IF_EQUAL,
                                         REAS_IF_GREATER_EQUAL, REAS_IF_GREATER,
                                         REAS_IF_LESS_EQUAL,    REAS_IF_LESS};
    if (condition.kind == REAS_IF_NOT) {
        const reas_condition *operand = &circuit->conditions.items[condition.left - 1];
        if (operand->kind == REAS_IF_NOT)
            return circuit->conditions.items[operand->left - 1];
        if (reas_is_comparison(operand->kind)) {
            condition = *operand;
            condition.kind = opposites[operand->kind];
        }
    }
    if (condition.kind == REAS_IF_NOT_EQUAL && condition.right == 1 && condition.value <= 1) {
        condition.kind = REAS_IF_EQUAL;
        condition.value ^= 1;
    }
    return condition;
}

static unsigned num_operands(reas_condition_kind kind) {
    if (reas_is_comparison(kind))
        return 0;
    return kind == REAS_IF_NOT ? 1 : 2;
}

reas_status reas_circuit_push_condition(reas_circuit *circuit, reas_condition condition,
                                        uint32_t *number) {
    condition = simplify(circuit, condition);
    condition.depth = 1;
    condition.size = 1;
    for (unsigned i = 0; i < num_operands(condition.kind); i++) {
        const reas_condition *operand =
            &circuit->conditions.items[(i ? condition.right : condition.left) - 1];
        condition.depth = (uint16_t)REAS_MAX(condition.depth, operand->depth + 1);
        condition.size += operand->size;
    }
    if (condition.depth > REAS_MAX_NESTING)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a condition's nesting passes the limit of %d",
                         REAS_MAX_NESTING);
    if (condition.size > MAX_TREE_SIZE)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a condition passes the limit of %d terms",
                         MAX_TREE_SIZE);
    if (circuit->conditions.count == MAX_CONDITIONS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the circuit passes the limit of %d conditions",
                         MAX_CONDITIONS);
    REAS_TRY(REAS_PUSH(circuit->conditions, condition));
    *number = (uint32_t)circuit->conditions.count;
    return REAS_OK;
}

static reas_status check_condition(const reas_circuit *circuit, uint32_t number) {
    if (number >= 1 && number <= circuit->conditions.count)
        return REAS_OK;
    return REAS_INVALID("condition %u is out of range: there are %zu, numbered from 1", number,
                        circuit->conditions.count);
}

reas_status reas_circuit_add_condition(reas_circuit *circuit, reas_condition_kind kind,
                                       uint32_t left, uint32_t right, uint64_t value,
                                       uint32_t *condition) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(condition);
    REAS_TRY(reas_check_index("condition kind", kind, REAS_IF_XOR + 1));
    if (reas_is_comparison(kind)) {
        REAS_TRY(reas_check_index("classical bit", left, circuit->num_clbits));
        const reas_register *owner =
            &circuit->registers.items[reas_circuit_register_of(circuit, left)];
        if (right == 0 || right > owner->first + owner->size - left)
            return REAS_INVALID("a comparison reads at least one bit, all in one register; "
                                "%u from bit %u on are not",
                                right, left);
    } else {
        REAS_TRY(check_condition(circuit, left));
        if (kind == REAS_IF_NOT)
            right = 0;
        else
            REAS_TRY(check_condition(circuit, right));
        value = 0;
    }
    const reas_condition added = {
        .kind = (uint16_t)kind, .left = left, .right = right, .value = value};
    return reas_circuit_push_condition(circuit, added, condition);
}

uint32_t reas_circuit_num_conditions(const reas_circuit *circuit) {
    return circuit ? (uint32_t)circuit->conditions.count : 0;
}

reas_status reas_circuit_condition(const reas_circuit *circuit, uint32_t condition,
                                   reas_condition_kind *kind, uint32_t *left, uint32_t *right,
                                   uint64_t *value) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(kind);
    REAS_REQUIRE(left);
    REAS_REQUIRE(right);
    REAS_REQUIRE(value);
    REAS_TRY(check_condition(circuit, condition));
    const reas_condition *found = &circuit->conditions.items[condition - 1];
    *kind = found->kind;
    *left = found->left;
    *right = found->right;
    *value = found->value;
    return REAS_OK;
}

static bool reads(const reas_circuit *circuit, uint32_t number, uint32_t clbit) {
    if (number == 0)
        return false;
    const reas_condition *condition = &circuit->conditions.items[number - 1];
    if (reas_is_comparison(condition->kind))
        return clbit >= condition->left && clbit - condition->left < condition->right;
    return reads(circuit, condition->left, clbit) || reads(circuit, condition->right, clbit);
}

/* Works out the new condition of the operations from `first` up to `end`. */
static reas_status join(reas_circuit *circuit, uint32_t outer, size_t first, size_t end,
                        uint32_t *joined) {
    for (size_t i = first; i < end; i++, joined++) {
        const reas_op *op = &circuit->ops.items[i];
        const reas_condition both = {.kind = REAS_IF_AND, .left = outer, .right = op->condition};
        if (op->condition == 0)
            *joined = op->gate == REAS_GATE_BARRIER ? 0 : outer;
        else if (i > first && op->condition == op[-1].condition)
            *joined = joined[-1];
        else
            REAS_TRY(reas_circuit_push_condition(circuit, both, joined));
    }
    return REAS_OK;
}

static reas_status join_both_sides(reas_circuit *circuit, uint32_t condition, size_t first,
                                   size_t first_else, uint32_t *joined) {
    REAS_TRY(join(circuit, condition, first, first_else, joined));
    if (first_else == circuit->ops.count)
        return REAS_OK;
    const reas_condition negation = {.kind = REAS_IF_NOT, .left = condition};
    REAS_TRY(reas_circuit_push_condition(circuit, negation, &condition));
    return join(circuit, condition, first_else, circuit->ops.count, joined + (first_else - first));
}

reas_status reas_circuit_branch(reas_circuit *circuit, uint32_t condition, uint64_t first,
                                uint64_t first_else) {
    REAS_REQUIRE(circuit);
    REAS_TRY(check_condition(circuit, condition));
    const size_t end = circuit->ops.count, num_conditions = circuit->conditions.count;
    if (first > first_else || first_else > end)
        return REAS_INVALID("a branch needs first <= first_else <= %zu, the number of operations",
                            end);
    for (size_t i = first; i + 1 < end; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (op->gate == REAS_GATE_MEASURE && reads(circuit, condition, op->clbit))
            return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                             "a branch measures into a bit that its own condition reads, and "
                             "then goes on; measure into another bit");
    }
    uint32_t *joined;
    REAS_TRY(REAS_NEW(joined, end - first));
    const reas_status status = join_both_sides(circuit, condition, first, first_else, joined);
    if (status == REAS_OK)
        for (size_t i = first; i < end; i++)
            circuit->ops.items[i].condition = joined[i - first];
    else
        circuit->conditions.count = num_conditions;
    free(joined);
    return status;
}
