#include "qasm/read/value.h"

#include <math.h>

#include "base/number.h"
#include "qasm/read/refusal.h"

reas_status reas_qasm_report_type(const qasm_value *value, const char *expected) {
    static const char *const found[] = {[VALUE_NONE] = "something without a value",
                                        [VALUE_INTEGER] = "an integer",
                                        [VALUE_REAL] = "a real number",
                                        [VALUE_DURATION] = "a duration",
                                        [VALUE_STRETCH] = "a `stretch`",
                                        [VALUE_QUBITS] = "qubits",
                                        [VALUE_ARRAY] = "an array"};
    if (qasm_is_run_time(value))
        return QASM_UNSUPPORTED("expected %s that is known before the circuit runs, but this "
                                "depends on a measurement",
                                expected);
    if (value->type == VALUE_REAL && value->real.symbol)
        return QASM_UNSUPPORTED("expected %s, but this depends on an `input`, which can only be "
                                "part of an angle",
                                expected);
    return QASM_MALFORMED("expected %s, not %s", expected, found[value->type]);
}

reas_status reas_qasm_refuse_overflow(const qasm_value *value) {
    if (!value->overflowed)
        return REAS_OK;
    return QASM_UNSUPPORTED(
        "a result overflows `uint[%u]`, and tools disagree on whether it wraps; "
        "cast it to `uint[%u]`, or its operands to `int`",
        value->width, value->width);
}

reas_status reas_qasm_to_integer(const qasm_value *value, int64_t *integer) {
    REAS_TRY(reas_qasm_refuse_overflow(value));
    const bool huge = value->type == VALUE_INTEGER
                          ? !value->is_signed && value->integer < 0
                          : value->type == VALUE_REAL && fabs(value->real.value) >= 0x1p63;
    if (huge)
        return REAS_FAIL(REAS_ERROR_LIMIT, "an integer passes the limit of 63 bits");
    if (value->type != VALUE_INTEGER)
        return qasm_mistyped(value, "an integer");
    *integer = value->integer;
    return REAS_OK;
}

reas_status reas_qasm_to_real(const qasm_value *value, reas_angle *real) {
    if (value->type != VALUE_REAL && value->type != VALUE_INTEGER)
        return qasm_mistyped(value, "a number");
    if (value->ambiguous_operator == '/')
        return QASM_UNSUPPORTED(
            "integer division: by the OpenQASM 3 specification 3/2 is 1, and to "
            "some tools 1.5; write 3.0/2 for the one or int(3/2) for the other");
    if (value->ambiguous_operator == '^')
        return QASM_UNSUPPORTED("`^` is exclusive or in OpenQASM 3, and a power to some tools; "
                                "write `**` for a power, or int(a ^ b)");
    if (value->type == VALUE_INTEGER) {
        REAS_TRY(reas_qasm_refuse_overflow(value));
        *real = reas_angle_of(value->is_signed ? (double)value->integer
                                               : (double)(uint64_t)value->integer);
        return REAS_OK;
    }
    *real = value->real;
    if (qasm_has_pattern(value) && value->pattern == 0)
        real->value = 0;
    else if (qasm_is_known_angle(value))
        real->value -= 2 * REAS_PI * floor(real->value / (2 * REAS_PI));
    return REAS_OK;
}
