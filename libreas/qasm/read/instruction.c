#include "qasm/read/instruction.h"

#include <math.h>
#include <stdio.h>

#include "circuit/labels.h"
#include "qasm/read/budget.h"
#include "qasm/read/clbits.h"
#include "qasm/read/convert.h"
#include "qasm/read/expect.h"
#include "qasm/read/expression.h"
#include "qasm/read/members.h"
#include "qasm/read/refusal.h"
#include "qasm/read/register.h"
#include "qasm/read/scope.h"
#include "qasm/read/stretch.h"

/* Listing this many qubits is about the work of reading one byte. */
enum { QUBITS_PER_BYTE = 4 };

/* pytket lists classical bits in a barrier too. They keep their order without it. */
static reas_status read_barrier_operands(qasm_reader *reader) {
    while (!qasm_accept(reader, ';')) {
        const char *start = reader->lexer.start;
        qasm_value value;
        REAS_TRY(reas_qasm_primary(reader, &value));
        if (value.type == VALUE_QUBITS)
            REAS_TRY(REAS_PUSH(reader->arguments, value));
        else if (value.type != VALUE_CLBITS)
            return qasm_at(reader, start, qasm_mistyped(&value, "a qubit"));
        if (reader->lexer.token != ';' && !qasm_accept(reader, ','))
            return qasm_unexpected(reader, "`,` or `;`");
    }
    return REAS_OK;
}

/* Reads the operands, and pushes all their members on the reader's qubits. */
static reas_status read_all_qubits(qasm_reader *reader, bool barrier) {
    const size_t first = reader->arguments.count, num_cells = reader->cells.count;
    REAS_TRY(barrier ? read_barrier_operands(reader) : reas_qasm_operands(reader));
    REAS_TRY(REAS_RESERVE(reader->qubits, 1));
    for (size_t i = first; i < reader->arguments.count; i++) {
        const qasm_value *operand = &reader->arguments.items[i];
        REAS_TRY(reas_qasm_count_work(reader, operand->range.count / QUBITS_PER_BYTE));
        REAS_TRY(REAS_RESERVE(reader->qubits, operand->range.count));
        for (uint32_t k = 0; k < operand->range.count; k++)
            reader->qubits.items[reader->qubits.count++] =
                (uint16_t)qasm_member(reader, operand, k);
    }
    reader->arguments.count = first;
    reader->cells.count = num_cells;
    return REAS_OK;
}

/* Appends `op` on each of the reader's qubits from `first` on, and takes them off. */
static reas_status push_on_each(qasm_reader *reader, size_t first, reas_op op) {
    reader->cost += (double)(reader->qubits.count - first);
    for (size_t i = first; !reader->checking && i < reader->qubits.count; i++) {
        op.qubits[0] = reader->qubits.items[i];
        REAS_TRY(reas_circuit_push(reader->builder.circuit, op));
    }
    reader->qubits.count = first;
    return REAS_OK;
}

reas_status reas_qasm_reset(qasm_reader *reader, const char *name) {
    reas_op reset = reas_op_gate(REAS_GATE_RESET, 0, 0, 0);
    const size_t first = reader->qubits.count;
    if (qasm_in_gate(reader))
        return QASM_MALFORMED("a gate cannot reset");
    if (reader->lexer.token == ';')
        return qasm_unexpected(reader, "a qubit");
    if (name)
        REAS_TRY(reas_circuit_name_op(reader->circuit, name, &reset));
    REAS_TRY(read_all_qubits(reader, false));
    return push_on_each(reader, first, reset);
}

/* Not inlined, so that its table stays off the stack of nested statements. */
__attribute__((noinline)) static size_t drop_repeats(uint16_t *qubits, size_t count) {
    uint8_t seen[REAS_MAX_QUBITS / 8] = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint16_t qubit = qubits[i];
        if (!(seen[qubit / 8] >> qubit % 8 & 1))
            qubits[kept++] = qubit;
        seen[qubit / 8] |= 1U << qubit % 8;
    }
    return kept;
}

reas_status reas_qasm_barrier(qasm_reader *reader) {
    const size_t first = reader->qubits.count;
    const bool bare = reader->lexer.token == ';';
    REAS_TRY(read_all_qubits(reader, true));
    uint16_t *qubits = reader->qubits.items + first;
    const size_t count = drop_repeats(qubits, reader->qubits.count - first);
    reader->qubits.count = first;
    reader->cost++;
    if (reader->checking || (count == 0 && !bare))
        return REAS_OK;
    reader->has_bare_barrier |= bare;
    return reas_circuit_push_barrier(reader->builder.circuit, qubits, count);
}

int reas_qasm_delay_unit(const char *name) {
    const size_t stem = strlen("delay");
    if (strncmp(name, "delay", stem) != 0 || (name[stem] != '\0' && name[stem] != '_'))
        return -1;
    const char *suffix = name + stem + (name[stem] == '_');
    for (int unit = 0; unit <= REAS_UNIT_S; unit++)
        if (strcmp(suffix, reas_unit_names[unit]) == 0)
            return unit;
    /* Qiskit tells its delays apart by a number. */
    return suffix[strspn(suffix, "0123456789")] == '\0' ? REAS_UNIT_DT : -1;
}

/* Puts a barrier on the reader's qubits from `first` on, and leaves them there. */
static reas_status synchronise(qasm_reader *reader, size_t first) {
    const size_t count = reader->qubits.count - first;
    reader->cost++;
    if (reader->checking)
        return REAS_OK;
    return reas_circuit_push_barrier(reader->builder.circuit, reader->qubits.items + first, count);
}

/* A delay on several qubits starts on all at once, and ends on all at once. */
static reas_status push_joint_delay(qasm_reader *reader, size_t first, reas_op delay) {
    const size_t end = reader->qubits.count;
    if (!reader->checking && drop_repeats(reader->qubits.items + first, end - first) < end - first)
        return QASM_MALFORMED("a delay names a qubit twice");
    REAS_TRY(synchronise(reader, first));
    REAS_TRY(push_on_each(reader, first, delay));
    reader->qubits.count = end;
    REAS_TRY(synchronise(reader, first));
    reader->qubits.count = first;
    return REAS_OK;
}

/* Reads the length, as far as its closing bracket, into a delay on qubit 0. */
static reas_status read_length(qasm_reader *reader, bool has_unit, int unit, reas_op *delay) {
    qasm_value value;
    reas_angle duration;
    REAS_TRY(reas_qasm_expression(reader, &value));
    REAS_TRY(qasm_expect(reader, has_unit ? ']' : ')'));
    if (value.type == VALUE_STRETCH)
        return reas_qasm_stretched_delay(reader, &value, delay);
    if (value.type == VALUE_DURATION) {
        unit = value.unit;
        value.type = VALUE_REAL;
    } else if (has_unit || (value.type == VALUE_REAL && value.real.symbol)) {
        return qasm_mistyped(&value, "a duration");
    }
    REAS_TRY(reas_qasm_to_real(&value, &duration));
    if (!reader->checking && !(isfinite(duration.value) && duration.value >= 0))
        return QASM_MALFORMED("a delay must be finite and not negative, not %g", duration.value);
    *delay = reas_op_gate(REAS_GATE_DELAY, 0, (uint32_t)unit, fabs(duration.value));
    return REAS_OK;
}

reas_status reas_qasm_delay(qasm_reader *reader, int unit) {
    const size_t first = reader->qubits.count;
    const bool has_unit = !qasm_accept(reader, '(');
    reas_op delay = {0};
    if (has_unit)
        REAS_TRY(qasm_expect(reader, '['));
    REAS_TRY(read_length(reader, has_unit, unit, &delay));
    const bool bare = reader->lexer.token == ';';
    if (bare && (qasm_in_gate(reader) || !reader->has_qubit_register))
        return qasm_unexpected(reader, "a qubit");
    REAS_TRY(read_all_qubits(reader, false));
    for (uint32_t qubit = 0; bare && qubit < reader->num_qubits; qubit++)
        REAS_TRY(REAS_PUSH(reader->qubits, (uint16_t)qubit));
    /* The form with parentheses is a gate on each qubit. */
    const bool joint = has_unit && reader->qubits.count - first > 1;
    return joint ? push_joint_delay(reader, first, delay) : push_on_each(reader, first, delay);
}

/* Each feedback key gets a bit of its own. */
static reas_status feedback_bit(qasm_reader *reader, bool create, qasm_value *bit) {
    int64_t key;
    uint32_t name;
    char spelling[32];
    REAS_TRY(reas_qasm_integer_expression(reader, &key));
    snprintf(spelling, sizeof spelling, "feedback_%" PRIu64, (uint64_t)key);
    REAS_TRY(reas_qasm_intern(reader, spelling, strlen(spelling), &name));
    if (!reader->names.items[name].feedback_register) {
        if (!create)
            return QASM_MALFORMED("no `measure_ff` has the key %" PRId64, key);
        REAS_TRY(reas_qasm_new_register(reader, name, true, false, 1, bit));
        reader->registers.items[bit->range.register_index].local = true;
        reader->names.items[name].feedback_register = bit->range.register_index + 1;
    }
    const uint32_t register_index = reader->names.items[name].feedback_register - 1;
    *bit = qasm_members(VALUE_CLBITS, reader->registers.items[register_index].first, 1);
    bit->range.register_index = register_index;
    return REAS_OK;
}

/* Braket's measure_ff(key) and cc_prx(theta, phi, key). */
reas_status reas_qasm_feedback(qasm_reader *reader, qasm_keyword keyword) {
    reas_angle angles[2];
    qasm_value value, qubit;
    if (qasm_in_gate(reader))
        return QASM_MALFORMED("a gate cannot use feedback");
    REAS_TRY(qasm_expect(reader, '('));
    for (unsigned i = 0; keyword == KEYWORD_CC_PRX && i < 2; i++) {
        REAS_TRY(reas_qasm_expression(reader, &value));
        REAS_TRY(reas_qasm_to_real(&value, &angles[i]));
        REAS_TRY(qasm_expect(reader, ','));
    }
    REAS_TRY(feedback_bit(reader, keyword == KEYWORD_MEASURE_FF, &value));
    REAS_TRY(qasm_expect(reader, ')'));
    REAS_TRY(reas_qasm_qubits(reader, &qubit));
    REAS_TRY(reas_qasm_convert(reader, KEYWORD_QUBIT, 1, false, &qubit));
    REAS_TRY(qasm_expect(reader, ';'));
    if (keyword == KEYWORD_MEASURE_FF)
        return reas_qasm_measure_into(reader, NULL, &qubit, &value);
    const size_t first = reader->circuit->ops.count;
    const uint16_t target = (uint16_t)qasm_member(reader, &qubit, 0);
    REAS_TRY(reas_qasm_to_truth(reader, &value));
    reas_build_standard(&reader->builder, reas_standard_find("prx", 3), &target, 1, angles);
    REAS_TRY(reader->builder.status);
    return reas_circuit_branch(reader->circuit, value.condition, first, reader->circuit->ops.count);
}
