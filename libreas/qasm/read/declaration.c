#include "qasm/read/declaration.h"

#include "qasm/read/clbits.h"
#include "qasm/read/convert.h"
#include "qasm/read/expect.h"
#include "qasm/read/expression.h"
#include "qasm/read/members.h"
#include "qasm/read/refusal.h"
#include "qasm/read/register.h"
#include "qasm/read/scope.h"
#include "qasm/read/stretch.h"

/* Converts `*value` to the type, from `dimension` inward. What has no value becomes 0. */
static reas_status initialise(qasm_reader *reader, const qasm_type *type, unsigned dimension,
                              qasm_value *value) {
    if (dimension == type->num_dimensions) {
        if (value->type == VALUE_NONE)
            *value = type->base == KEYWORD_DURATION
                         ? (qasm_value){.type = VALUE_DURATION, .unit = REAS_UNIT_NS}
                         : qasm_integer(0);
        if (dimension > 0 && (value->type == VALUE_CLBITS || value->type == VALUE_TEST))
            return qasm_mistyped(value, "an item");
        return reas_qasm_convert(reader, type->base, type->size, false, value);
    }
    const qasm_value given = *value;
    const uint32_t count = type->dimensions[dimension];
    if (given.type != VALUE_NONE && (given.type != VALUE_ARRAY || given.range.count != count))
        return QASM_MALFORMED("expected an array of %u items", count);
    REAS_TRY(reas_qasm_new_cells(reader, count, value));
    for (uint32_t i = 0; i < count; i++) {
        qasm_value item = given.type == VALUE_NONE ? given : qasm_item(reader, &given, i);
        REAS_TRY(initialise(reader, type, dimension + 1, &item));
        reader->cells.items[value->range.first + i] = item;
    }
    return REAS_OK;
}

/* One parameter for each item, named as it is indexed. */
static reas_status make_inputs(qasm_reader *reader, const qasm_type *type, unsigned dimension,
                               reas_text *name, qasm_value *value) {
    REAS_TRY(name->status);
    if (dimension == type->num_dimensions) {
        uint32_t node;
        REAS_TRY(reas_circuit_add_parameter(reader->circuit, name->items, &node));
        *value = qasm_real((reas_angle){.symbol = node + 1});
        value->is_whole = type->base == KEYWORD_INT || type->base == KEYWORD_UINT;
        value->periodic = type->base == KEYWORD_ANGLE;
        value->width = value->periodic && type->size <= 64 ? (uint8_t)type->size : 0;
        return REAS_OK;
    }
    REAS_TRY(reas_qasm_new_cells(reader, type->dimensions[dimension], value));
    const size_t stem = name->count;
    for (uint32_t i = 0; i < value->range.count; i++) {
        qasm_value item;
        name->count = stem;
        reas_text_format(name, "[%u]", i);
        REAS_TRY(make_inputs(reader, type, dimension + 1, name, &item));
        reader->cells.items[value->range.first + i] = item;
    }
    return REAS_OK;
}

static reas_status declare_input(qasm_reader *reader, const qasm_type *type,
                                 qasm_variable *variable) {
    if (reader->scope.nested || type->base == KEYWORD_QUBIT)
        return QASM_MALFORMED("an `input` is a classical variable, outside any block");
    if (type->base == KEYWORD_DURATION)
        return QASM_UNSUPPORTED("an `input` can only be part of an angle, not a duration");
    reas_text name = {0};
    reas_text_add(&name, qasm_spelling(reader, variable->name));
    const reas_status status = make_inputs(reader, type, 0, &name, &variable->value);
    reas_text_release(&name);
    return status;
}

/* Bits that are given a value other than 0 are a constant of the program, not a register. */
static reas_status declare_bits(qasm_reader *reader, const qasm_type *type,
                                qasm_variable *variable) {
    const bool given = qasm_accept(reader, '=');
    qasm_value value = qasm_integer(0), *bits = &variable->value;
    const bool measures = given && reas_qasm_at_measurement(reader);
    const size_t num_registers = reader->registers.count;
    REAS_TRY(reas_qasm_new_register(reader, variable->name, true, !type->sized, type->size, bits));
    if (given && !measures)
        REAS_TRY(reas_qasm_expression(reader, &value));
    if (value.type == VALUE_INTEGER && value.integer != 0 &&
        reader->registers.count == num_registers + 1) {
        reader->registers.count--;
        reader->clbits.count -= type->size;
        *bits = value;
        return initialise(reader, type, 0, bits);
    }
    variable->base = KEYWORD_CREG;
    return measures ? reas_qasm_measure(reader, bits) : reas_qasm_assign_bits(reader, bits, &value);
}

reas_status reas_qasm_declaration(qasm_reader *reader) {
    const qasm_keyword first = reas_qasm_keyword(&reader->lexer);
    if (qasm_is_qualifier(first))
        reas_lexer_advance(&reader->lexer);
    qasm_type type;
    qasm_variable variable = {.constant = first == KEYWORD_CONST};
    REAS_TRY(reas_qasm_typed_name(reader, &type, &variable.name));
    variable.base = type.base;
    variable.size = type.size;
    if (first == KEYWORD_INPUT) {
        REAS_TRY(declare_input(reader, &type, &variable));
    } else if (type.base == KEYWORD_QUBIT) {
        REAS_TRY(reas_qasm_new_register(reader, variable.name, false, !type.sized, type.size,
                                        &variable.value));
    } else if (type.base == KEYWORD_BIT && !variable.constant && !type.num_dimensions) {
        REAS_TRY(declare_bits(reader, &type, &variable));
    } else {
        if (variable.constant || reader->lexer.token == '=') {
            REAS_TRY(qasm_expect(reader, '='));
            REAS_TRY(reas_qasm_expression(reader, &variable.value));
            if (variable.value.type == VALUE_NONE)
                return qasm_mistyped(&variable.value, "a value");
        }
        REAS_TRY(initialise(reader, &type, 0, &variable.value));
    }
    REAS_TRY(reas_qasm_declare(reader, variable));
    return qasm_expect(reader, ';');
}

/* Qiskit writes a register that overlaps others as a list: let q = {a, b}; */
static void take_as_register(const qasm_reader *reader, qasm_value *list) {
    const uint8_t type = list->range.count ? qasm_item(reader, list, 0).type : VALUE_NONE;
    if (type != VALUE_QUBITS && type != VALUE_CLBITS)
        return;
    for (uint32_t i = 0; i < list->range.count; i++) {
        const qasm_value item = qasm_item(reader, list, i);
        if (item.type != type || item.listed || item.range.count != 1)
            return;
    }
    list->type = type;
    list->listed = true;
}

reas_status reas_qasm_alias(qasm_reader *reader) {
    qasm_variable variable = {.base = KEYWORD_LET};
    REAS_TRY(reas_qasm_read_name(reader, &variable.name));
    REAS_TRY(qasm_expect(reader, '='));
    REAS_TRY(reas_qasm_expression(reader, &variable.value));
    if (variable.value.type == VALUE_ARRAY)
        take_as_register(reader, &variable.value);
    if (variable.value.type != VALUE_QUBITS && variable.value.type != VALUE_CLBITS)
        return qasm_mistyped(&variable.value, "qubits or a bit register");
    REAS_TRY(reas_qasm_declare(reader, variable));
    return qasm_expect(reader, ';');
}

reas_status reas_qasm_declare_stretch(qasm_reader *reader) {
    if (qasm_in_gate(reader))
        return QASM_MALFORMED("a gate cannot declare a `stretch`");
    qasm_variable variable = {.base = KEYWORD_DURATION, .constant = true};
    REAS_TRY(reas_qasm_read_name(reader, &variable.name));
    if (qasm_accept(reader, '=')) {
        REAS_TRY(reas_qasm_expression(reader, &variable.value));
        REAS_TRY(reas_qasm_convert(reader, KEYWORD_DURATION, 0, false, &variable.value));
    } else {
        REAS_TRY(reas_qasm_new_stretch(reader, variable.name, &variable.value));
    }
    REAS_TRY(reas_qasm_declare(reader, variable));
    return qasm_expect(reader, ';');
}
