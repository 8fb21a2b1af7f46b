#include "qasm/read/function.h"

#include <math.h>

#include "qasm/read/convert.h"
#include "qasm/read/members.h"
#include "qasm/read/operator.h"
#include "qasm/read/refusal.h"

static reas_status rotate(qasm_reader *reader, bool leftward, qasm_value *value,
                          const qasm_value *distance) {
    int64_t places;
    REAS_TRY(reas_qasm_to_integer(distance, &places));
    if ((value->type != VALUE_INTEGER && !qasm_has_pattern(value)) || value->width == 0)
        return qasm_mistyped(value, "an integer or an `angle` with a width");
    const int width = value->width;
    const qasm_keyword base = qasm_base_of(value);
    REAS_TRY(reas_qasm_convert(reader, KEYWORD_BIT, width, false, value));
    const int left = (int)((width + (leftward ? places % width : -(places % width))) % width);
    const uint64_t bits = (uint64_t)value->integer;
    value->integer = (int64_t)(left ? bits << left | bits >> (width - left) : bits);
    return reas_qasm_convert(reader, base == KEYWORD_INT ? KEYWORD_UINT : base, width, false,
                             value);
}

static reas_status size_of(const qasm_reader *reader, qasm_value *value, const qasm_value *second) {
    int64_t dimension = 0;
    uint32_t length;
    if (second->type != VALUE_NONE)
        REAS_TRY(reas_qasm_to_integer(second, &dimension));
    for (; dimension != 0; dimension--) {
        if (value->type != VALUE_ARRAY || value->range.count == 0)
            return QASM_MALFORMED("the array does not have this dimension");
        *value = qasm_item(reader, value, 0);
    }
    REAS_TRY(qasm_length(value, &length));
    *value = qasm_integer(length);
    return REAS_OK;
}

reas_status reas_qasm_function(qasm_reader *reader, qasm_keyword function, qasm_value *value,
                               qasm_value *second) {
    if (function == KEYWORD_SIZEOF)
        return size_of(reader, value, second);
    const bool takes_two = function == KEYWORD_POW || function == KEYWORD_MOD ||
                           function == KEYWORD_ROTL || function == KEYWORD_ROTR;
    if (takes_two != (second->type != VALUE_NONE))
        return QASM_MALFORMED("this function takes %s",
                              takes_two ? "two arguments" : "one argument");
    if (function == KEYWORD_POW || function == KEYWORD_MOD)
        return reas_qasm_binary(reader, function == KEYWORD_POW ? TOKEN_POWER : '%', value, second);
    if (takes_two)
        return rotate(reader, function == KEYWORD_ROTL, value, second);
    if (function == KEYWORD_POPCOUNT) {
        if (value->type != VALUE_INTEGER && !qasm_has_pattern(value))
            return qasm_mistyped(value, "an integer, or an `angle` with a width");
        REAS_TRY(reas_qasm_convert(reader, KEYWORD_BIT, value->width, false, value));
        *value = qasm_integer(__builtin_popcountll((uint64_t)value->integer));
        return REAS_OK;
    }
    reas_angle real;
    REAS_TRY(reas_qasm_to_real(value, &real));
    if (qasm_is_symbolic_function(function)) {
        const reas_node_kind kind = REAS_NODE_SIN + (function - KEYWORD_SIN);
        *value = qasm_real(reas_angle_apply(&reader->builder, kind, real, real));
        return reader->builder.status;
    }
    if (real.symbol)
        return qasm_mistyped(value, "a known number");
    *value =
        qasm_real(reas_angle_of(function == KEYWORD_FLOOR ? floor(real.value) : ceil(real.value)));
    return REAS_OK;
}
