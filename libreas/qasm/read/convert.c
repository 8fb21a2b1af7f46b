#include "qasm/read/convert.h"

#include <math.h>

#include "qasm/read/angle.h"
#include "qasm/read/refusal.h"
#include "qasm/read/word.h"

reas_status reas_qasm_to_truth(qasm_reader *reader, qasm_value *value) {
    const qasm_value zero = qasm_integer(0);
    REAS_TRY(reas_qasm_refuse_overflow(value));
    if (value->type == VALUE_WORD)
        return reas_qasm_word_binary(reader, TOKEN_NOT_EQUAL, value, zero);
    if (value->type == VALUE_CLBITS)
        return reas_qasm_compare_bits(reader, REAS_IF_NOT_EQUAL, value, &zero);
    if (value->type == VALUE_INTEGER)
        *value = qasm_integer(value->integer != 0);
    else if (qasm_is_known_angle(value))
        *value = qasm_integer(!reas_qasm_angle_is_zero(value));
    else if (value->type == VALUE_REAL && !value->real.symbol)
        *value = qasm_integer(value->real.value != 0);
    else if (value->type != VALUE_TEST)
        return qasm_mistyped(value, "a condition");
    return REAS_OK;
}

static reas_status convert_to_real(qasm_value *value) {
    reas_angle real;
    REAS_TRY(reas_qasm_to_real(value, &real));
    *value = qasm_real(real);
    return REAS_OK;
}

static reas_status convert_to_integer(bool is_signed, uint32_t size, bool cast, qasm_value *value) {
    if (value->periodic)
        return QASM_MALFORMED("an `angle` cannot become an integer: cast it to `float` for its "
                              "radians, or to `bit[n]` for its bits");
    if (size == 0 || size > value->width)
        REAS_TRY(reas_qasm_refuse_overflow(value));
    if (value->type == VALUE_CLBITS && (size == 0 || size >= value->range.count)) {
        value->is_signed = is_signed && size == value->range.count;
        return REAS_OK;
    }
    if (value->type == VALUE_TEST)
        return REAS_OK;
    if (value->type == VALUE_WORD && cast && (size == 0 || size >= value->range.count + is_signed))
        return REAS_OK;
    if (value->type == VALUE_REAL && !value->real.symbol && fabs(value->real.value) < 0x1p63 &&
        (cast || value->real.value == floor(value->real.value)))
        *value = qasm_integer((int64_t)value->real.value);
    if (value->type != VALUE_INTEGER)
        return qasm_mistyped(value, "an integer");
    if (size > 64)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a value of %u bits passes the limit of 64", size);
    uint64_t bits = (uint64_t)value->integer;
    if (size > 0 && size < 64) {
        const uint64_t top = UINT64_C(1) << (size - 1);
        bits &= 2 * top - 1;
        bits = is_signed ? (bits ^ top) - top : bits;
    }
    *value = qasm_integer((int64_t)bits);
    value->is_signed = is_signed;
    value->width = (uint8_t)size;
    return REAS_OK;
}

static reas_status convert_to_bits(uint32_t size, bool cast, qasm_value *value) {
    if (qasm_is_known_angle(value)) {
        if (value->width == 0 || size != value->width)
            return QASM_MALFORMED("only an `angle[%u]` can become %u bits", size, size);
        *value = qasm_integer((int64_t)value->pattern);
    }
    REAS_TRY(convert_to_integer(false, size, cast, value));
    value->is_bits = value->type == VALUE_INTEGER;
    return REAS_OK;
}

reas_status reas_qasm_convert(qasm_reader *reader, qasm_keyword base, uint32_t size, bool cast,
                              qasm_value *value) {
    switch (base) {
    case KEYWORD_BOOL:
        return reas_qasm_to_truth(reader, value);
    case KEYWORD_FLOAT:
        return convert_to_real(value);
    case KEYWORD_ANGLE:
        return reas_qasm_to_angle(size, cast, value);
    case KEYWORD_BIT:
        return convert_to_bits(size, cast, value);
    case KEYWORD_DURATION:
        return value->type == VALUE_DURATION || value->type == VALUE_STRETCH
                   ? REAS_OK
                   : qasm_mistyped(value, "a duration");
    case KEYWORD_QUBIT:
        if (value->type != VALUE_QUBITS)
            return qasm_mistyped(value, "qubits");
        return value->range.count == size
                   ? REAS_OK
                   : QASM_MALFORMED("expected %u qubit(s), not %u", size, value->range.count);
    default:
        return convert_to_integer(base == KEYWORD_INT, size, cast, value);
    }
}
