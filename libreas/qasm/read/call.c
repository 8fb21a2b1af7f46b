#include "qasm/read/call.h"

#include <math.h>

#include "circuit/control.h"
#include "circuit/power.h"
#include "qasm/read/budget.h"
#include "qasm/read/expect.h"
#include "qasm/read/expression.h"
#include "qasm/read/gate.h"
#include "qasm/read/ionq.h"
#include "qasm/read/members.h"
#include "qasm/read/refusal.h"
#include "qasm/read/scope.h"

/* Its modifiers, angles and operands are on the reader's stacks, from these places on. */
typedef struct {
    uint32_t name;
    qasm_definition *defined;
    const reas_standard_gate *standard;
    size_t modifiers, angles, operands;
    size_t num_controls; /* of its modifiers */
} gate_call;

static reas_status read_modifier(qasm_reader *reader, qasm_keyword kind, gate_call *call) {
    qasm_modifier modifier = {.kind = kind, .exponent = reas_angle_of(-1)};
    const bool controls = kind == KEYWORD_CTRL || kind == KEYWORD_NEGCTRL;
    int64_t num_controls = controls ? 1 : 0;
    if (kind == KEYWORD_POW || (kind != KEYWORD_INV && reader->lexer.token == '(')) {
        qasm_value value;
        REAS_TRY(qasm_expect(reader, '('));
        REAS_TRY(reas_qasm_expression(reader, &value));
        REAS_TRY(kind == KEYWORD_POW ? reas_qasm_to_real(&value, &modifier.exponent)
                                     : reas_qasm_to_integer(&value, &num_controls));
        REAS_TRY(qasm_expect(reader, ')'));
    }
    if (!isfinite(modifier.exponent.value) && !reader->checking)
        return QASM_MALFORMED("the exponent of `pow` must be finite");
    if (controls && (num_controls < 1 || num_controls >= REAS_MAX_QUBITS))
        return QASM_MALFORMED("the number of controls must be from 1 to %d", REAS_MAX_QUBITS - 1);
    if (reader->modifiers.count - call->modifiers == REAS_MAX_NESTING)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the nesting of modifiers passes the limit of %d",
                         REAS_MAX_NESTING);
    modifier.num_controls = (uint32_t)num_controls;
    call->num_controls += modifier.num_controls;
    REAS_TRY(REAS_PUSH(reader->modifiers, modifier));
    return qasm_expect(reader, '@');
}

static reas_status refuse_unknown(const qasm_reader *reader, const gate_call *call) {
    const char *spelling = qasm_spelling(reader, call->name);
    const qasm_name *name = &reader->names.items[call->name];
    if (name->keyword == KEYWORD_AMBIGUOUS_GATE)
        return QASM_UNSUPPORTED("gate `%s` needs a definition: tools disagree on the unit of its "
                                "angles, turns or radians",
                                spelling);
    if (call->defined && call->defined->kind == KEYWORD_OPAQUE)
        return QASM_UNSUPPORTED("gate `%s` is opaque, and cannot be twirled without a definition",
                                spelling);
    if (name->definition && !call->defined)
        return QASM_UNSUPPORTED("`%s` is used before its definition ends; there is no recursion",
                                spelling);
    return QASM_MALFORMED("gate `%s` is not defined", spelling);
}

/* Reads the modifiers, and the name after them. */
static reas_status find_callee(qasm_reader *reader, gate_call *call) {
    for (;;) {
        const char *at = reader->lexer.start;
        const qasm_name name = reader->names.items[call->name];
        call->defined = reas_qasm_definition(reader, call->name);
        call->standard = name.standard;
        reas_lexer_advance(&reader->lexer);
        if (call->defined ? call->defined->kind == KEYWORD_GATE : call->standard != NULL)
            return REAS_OK;
        if (call->defined || !qasm_is_modifier(name.keyword))
            return qasm_at(reader, at, refuse_unknown(reader, call));
        REAS_TRY(read_modifier(reader, name.keyword, call));
        REAS_TRY(reas_qasm_current_name(reader, &call->name));
    }
}

static reas_status read_angles(qasm_reader *reader, const gate_call *call) {
    /* Whole turns of an `angle` show only under a control, a power or a definition. */
    const bool plain = !call->defined && !reader->builder.exact && !call->standard->recipe &&
                       !call->standard->num_controls && reader->modifiers.count == call->modifiers;
    for (bool open = qasm_accept(reader, '('); open && !qasm_accept(reader, ')');) {
        const char *at = reader->lexer.start;
        qasm_value value;
        reas_angle angle;
        REAS_TRY(reas_qasm_expression(reader, &value));
        value.periodic = value.periodic && !plain;
        REAS_TRY(qasm_at(reader, at, reas_qasm_to_real(&value, &angle)));
        if (!isfinite(angle.value) && !reader->checking)
            return QASM_FAIL(reader, at, REAS_ERROR_PARSE, "an angle must be finite, not %g",
                             angle.value);
        REAS_TRY(REAS_PUSH(reader->angles, angle));
        if (reader->lexer.token != ')' && !qasm_accept(reader, ','))
            return qasm_unexpected(reader, "`,` or `)`");
    }
    return REAS_OK;
}

static reas_status check_signature(qasm_reader *reader, gate_call *call) {
    const size_t num_angles = reader->angles.count - call->angles;
    size_t num_qubits = reader->arguments.count - call->operands;
    if (num_qubits < call->num_controls)
        return QASM_MALFORMED("%zu control(s) need more than %zu qubit(s)", call->num_controls,
                              num_qubits);
    /* gphase may name qubits, to no effect. */
    if (!call->defined && call->standard->num_targets == 0) {
        num_qubits = call->num_controls;
        reader->arguments.count = call->operands + num_qubits;
    }
    num_qubits -= call->num_controls;
    if (!call->defined) {
        REAS_TRY(reas_standard_select(&call->standard, num_angles, num_qubits));
        return num_angles ? reas_qasm_to_radians(reader, call->standard, call->angles) : REAS_OK;
    }
    if (num_angles == call->defined->num_angles && num_qubits == call->defined->num_qubits)
        return REAS_OK;
    return QASM_MALFORMED("`%s` takes %u angle(s) and %u qubit(s), not %zu and %zu",
                          qasm_spelling(reader, call->name), call->defined->num_angles,
                          call->defined->num_qubits, num_angles, num_qubits);
}

/* How many times the call applies: single qubits go with each member of the registers. */
static reas_status broadcast_length(const qasm_reader *reader, const gate_call *call,
                                    uint32_t *length) {
    *length = 1;
    for (size_t i = call->operands; i < reader->arguments.count; i++) {
        const uint32_t count = reader->arguments.items[i].range.count;
        if (count != 1 && *length != 1 && count != *length)
            return QASM_MALFORMED("`%s` is given registers of different sizes, %u and %u",
                                  qasm_spelling(reader, call->name), *length, count);
        *length = count != 1 ? count : *length;
    }
    return REAS_OK;
}

/* At least about this many operations come of one application. */
static double cost_of(const qasm_reader *reader, const gate_call *call) {
    const size_t num_qubits = reader->arguments.count - call->operands;
    double cost = num_qubits > 2 ? (double)num_qubits * (double)num_qubits : 1;
    if (call->defined)
        cost = call->defined->cost * (call->num_controls ? 3 : 1);
    for (size_t i = call->modifiers; cost > 1 && i < reader->modifiers.count; i++)
        cost *= fmax(1, floor(fabs(reader->modifiers.items[i].exponent.value)));
    return cost;
}

static void flip_negative_controls(qasm_reader *reader, const gate_call *call, size_t qubit) {
    for (size_t i = call->modifiers; i < reader->modifiers.count; i++)
        for (uint32_t k = 0; k < reader->modifiers.items[i].num_controls; k++, qubit++)
            if (reader->modifiers.items[i].kind == KEYWORD_NEGCTRL)
                reas_build_clifford(&reader->builder, REAS_GATE_X, reader->qubits.items[qubit], 0);
}

/* Controls commute with powers, so all of them, the gate's own too, are applied last and at once.
 */
static reas_status apply_modified(qasm_reader *reader, const gate_call *call, size_t qubits) {
    reas_builder *builder = &reader->builder;
    const size_t targets = reader->qubits.count - (call->defined ? call->defined->num_qubits
                                                                 : call->standard->num_targets);
    flip_negative_controls(reader, call, qubits);
    const reas_segment segment = reas_segment_open(builder);
    if (call->defined)
        REAS_TRY(reas_qasm_run_gate(reader, call->defined));
    else
        reas_build_targets(builder, call->standard, reader->qubits.items + targets,
                           reader->angles.items + call->angles);
    for (size_t i = reader->modifiers.count; i-- > call->modifiers;) {
        if (reader->modifiers.items[i].num_controls)
            continue;
        REAS_TRY(reas_qasm_count_work(reader, builder->circuit->ops.count - segment.first));
        reas_segment_power(builder, &segment, reader->modifiers.items[i].exponent);
    }
    reas_segment_control(builder, &segment, reader->qubits.items + qubits, targets - qubits);
    reas_segment_close(builder, &segment);
    flip_negative_controls(reader, call, qubits);
    return builder->status;
}

static reas_status apply(qasm_reader *reader, const gate_call *call, uint32_t member) {
    const size_t first = reader->qubits.count, count = reader->arguments.count - call->operands;
    REAS_TRY(REAS_RESERVE(reader->qubits, count));
    uint16_t *qubits = reader->qubits.items + first;
    for (size_t i = 0; i < count; i++) {
        const qasm_value *operand = &reader->arguments.items[call->operands + i];
        qubits[i] = (uint16_t)qasm_member(reader, operand, operand->range.count == 1 ? 0 : member);
    }
    if (count > 1 && reas_repeated_qubit(qubits, count) != REAS_MAX_QUBITS)
        return QASM_MALFORMED("`%s` uses a qubit twice", qasm_spelling(reader, call->name));
    if (reader->checking)
        return REAS_OK;
    reas_status status;
    reader->qubits.count += count;
    if (reader->modifiers.count > call->modifiers) {
        status = apply_modified(reader, call, first);
    } else if (call->defined) {
        status = reas_qasm_run_gate(reader, call->defined);
    } else {
        reas_build_standard(&reader->builder, call->standard, qubits, count,
                            reader->angles.items + call->angles);
        status = reader->builder.status;
    }
    reader->qubits.count = first;
    return status;
}

reas_status reas_qasm_gate_call(qasm_reader *reader, uint32_t name) {
    gate_call call = {.name = name,
                      .modifiers = reader->modifiers.count,
                      .angles = reader->angles.count,
                      .operands = reader->arguments.count};
    const size_t num_cells = reader->cells.count;
    uint32_t length;
    REAS_TRY(REAS_RESERVE(reader->angles, 1));
    REAS_TRY(find_callee(reader, &call));
    REAS_TRY(read_angles(reader, &call));
    REAS_TRY(reas_qasm_operands(reader));
    REAS_TRY(check_signature(reader, &call));
    REAS_TRY(broadcast_length(reader, &call, &length));
    if (reader->checking)
        reader->cost += length * cost_of(reader, &call);
    else if (call.defined || length > 1)
        REAS_TRY(reas_qasm_check_room(reader, length * cost_of(reader, &call)));
    for (uint32_t i = 0; i < length; i++)
        REAS_TRY(apply(reader, &call, i));
    reader->modifiers.count = call.modifiers;
    reader->angles.count = call.angles;
    reader->arguments.count = call.operands;
    reader->cells.count = num_cells;
    return REAS_OK;
}
