#include "qasm/read/assigned.h"

#include "qasm/read/comparison.h"
#include "qasm/read/expect.h"
#include "qasm/read/members.h"
#include "qasm/read/refusal.h"
#include "qasm/read/truth.h"

static qasm_assigned_bit *assignment_of(const qasm_reader *reader, uint32_t clbit) {
    const uint32_t number = reader->clbits.items[clbit].assigned;
    qasm_assigned_bit *assigned = number ? &reader->assigned_bits.items[number - 1] : NULL;
    return assigned && assigned->value.type != VALUE_NONE ? assigned : NULL;
}

bool reas_qasm_any_assigned(const qasm_reader *reader, const qasm_value *bits) {
    for (uint32_t i = 0; reader->assigned_bits.count && i < bits->range.count; i++)
        if (assignment_of(reader, qasm_member(reader, bits, i)))
            return true;
    return false;
}

static bool measured_since(const qasm_reader *reader, uint32_t condition, uint64_t time) {
    const reas_condition *test = &reader->circuit->conditions.items[condition - 1];
    if (!reas_is_comparison(test->kind))
        return measured_since(reader, test->left, time) ||
               (test->right && measured_since(reader, test->right, time));
    for (uint32_t i = 0; i < test->right; i++)
        if (reader->clbits.items[test->left + i].measured_at > time)
            return true;
    return false;
}

static reas_status check_current(const qasm_reader *reader, const qasm_value *value,
                                 uint64_t time) {
    if (value->type != VALUE_TEST || !measured_since(reader, value->condition, time))
        return REAS_OK;
    return QASM_UNSUPPORTED("a classical assignment depends on bits that have been measured again "
                            "since; measure into other bits");
}

reas_status reas_qasm_read_bit(qasm_reader *reader, qasm_value *bit) {
    const qasm_assigned_bit *assigned = assignment_of(reader, bit->range.first);
    reader->registers.items[bit->range.register_index].used_at = ++reader->clock;
    if (assigned) {
        *bit = assigned->value;
        return check_current(reader, bit, assigned->made_at);
    }
    const qasm_value zero = qasm_integer(0);
    if (reader->clbits.items[bit->range.first].state != NEVER_MEASURED)
        return reas_qasm_compare_measured(reader, REAS_IF_NOT_EQUAL, bit, &zero);
    *bit = zero;
    return REAS_OK;
}

/* Whether the open branches, from the `outer` one in, are all taken. */
static reas_status branches_taken(qasm_reader *reader, uint32_t outer, qasm_value *taken) {
    *taken = qasm_integer(1);
    const qasm_branch *branch = reader->branch;
    for (uint32_t depth = reader->branch_depth; depth > outer; depth--, branch = branch->outer) {
        qasm_value test = branch->test;
        REAS_TRY(check_current(reader, &test, branch->made_at));
        if (branch->in_else)
            REAS_TRY(reas_qasm_not(reader, &test));
        REAS_TRY(reas_qasm_connect(reader, REAS_IF_AND, taken, test));
    }
    return REAS_OK;
}

reas_status reas_qasm_assign_bit(qasm_reader *reader, const qasm_value *bit, qasm_value value) {
    qasm_register *owner = &reader->registers.items[bit->range.register_index];
    qasm_clbit *clbit = &reader->clbits.items[bit->range.first];
    if (reader->branch_depth > owner->branch_depth) {
        qasm_value taken, before = *bit;
        REAS_TRY(branches_taken(reader, owner->branch_depth, &taken));
        REAS_TRY(reas_qasm_read_bit(reader, &before));
        REAS_TRY(reas_qasm_choose(reader, taken, value, &before));
        value = before;
    }
    if (value.type == VALUE_INTEGER && value.integer == 0 && clbit->state == NEVER_MEASURED) {
        if (!assignment_of(reader, bit->range.first))
            return REAS_OK;
        value.type = VALUE_NONE;
    }
    if (!clbit->assigned) {
        REAS_TRY(REAS_PUSH(reader->assigned_bits, (qasm_assigned_bit){0}));
        clbit->assigned = (uint32_t)reader->assigned_bits.count;
    }
    owner->used_at = owner->written_at = ++reader->clock;
    reader->assigned_bits.items[clbit->assigned - 1] =
        (qasm_assigned_bit){.value = value,
                            .register_index = bit->range.register_index,
                            .made_at = reader->clock,
                            .at = reader->lexer.start};
    return REAS_OK;
}

reas_status reas_qasm_forget_assignment(qasm_reader *reader, uint32_t clbit, bool certain) {
    qasm_assigned_bit *assigned = assignment_of(reader, clbit);
    if (assigned && !certain)
        return QASM_UNSUPPORTED("a bit that holds a classical assignment cannot be measured into "
                                "under a condition");
    if (assigned)
        assigned->value.type = VALUE_NONE;
    return REAS_OK;
}

reas_status reas_qasm_check_assignments(qasm_reader *reader) {
    static const char scratch[] = "tk_SCRATCH_BIT"; /* where pytket works out its conditions */
    for (size_t i = 0; i < reader->assigned_bits.count; i++) {
        const qasm_assigned_bit *assigned = &reader->assigned_bits.items[i];
        const qasm_register *owner = &reader->registers.items[assigned->register_index];
        const char *name = qasm_spelling(reader, owner->name);
        if (assigned->value.type != VALUE_NONE && !owner->local &&
            strncmp(name, scratch, strlen(scratch)) != 0)
            return QASM_FAIL(reader, assigned->at, REAS_ERROR_UNSUPPORTED,
                             "`%s` ends with the value of this classical assignment, but counts "
                             "hold measurements only: work it out from them afterwards",
                             name);
    }
    return REAS_OK;
}
