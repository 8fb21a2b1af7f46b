#include "qasm/read/operator.h"

#include <math.h>

#include "qasm/read/angle.h"
#include "qasm/read/convert.h"
#include "qasm/read/members.h"
#include "qasm/read/refusal.h"
#include "qasm/read/stretch.h"
#include "qasm/read/truth.h"
#include "qasm/read/unsigned.h"
#include "qasm/read/word.h"

static bool is_one_bit(const qasm_value *value) {
    if (value->type == VALUE_INTEGER)
        return (uint64_t)value->integer <= 1;
    return value->type == VALUE_TEST || (value->type == VALUE_CLBITS && value->range.count == 1);
}

static qasm_value compared(int token, double left, double right) {
    const bool verdicts[] = {left == right, left != right,  (left < right),
                             left <= right, (left > right), left >= right};
    return qasm_integer(verdicts[token - TOKEN_EQUAL]);
}

static reas_status negate_truth(qasm_reader *reader, qasm_value *value) {
    REAS_TRY(reas_qasm_to_truth(reader, value));
    return reas_qasm_not(reader, value);
}

static reas_status logic(qasm_reader *reader, reas_condition_kind kind, qasm_value *left,
                         qasm_value *right) {
    REAS_TRY(reas_qasm_to_truth(reader, left));
    REAS_TRY(reas_qasm_to_truth(reader, right));
    return reas_qasm_connect(reader, kind, left, *right);
}

/* The node that an arithmetic operator makes. False for any other token. */
static bool arithmetic_node(int token, reas_node_kind *kind) {
    switch (token) {
    case '+':
        *kind = REAS_NODE_ADD;
        return true;
    case '-':
        *kind = REAS_NODE_SUBTRACT;
        return true;
    case '*':
        *kind = REAS_NODE_MULTIPLY;
        return true;
    case '/':
        *kind = REAS_NODE_DIVIDE;
        return true;
    case TOKEN_POWER:
        *kind = REAS_NODE_POWER;
        return true;
    default:
        return false;
    }
}

static reas_status run_time_binary(qasm_reader *reader, int token, qasm_value *left,
                                   qasm_value *right) {
    static const reas_condition_kind mirrored[] = {REAS_IF_EQUAL,   REAS_IF_NOT_EQUAL,
                                                   REAS_IF_GREATER, REAS_IF_GREATER_EQUAL,
                                                   REAS_IF_LESS,    REAS_IF_LESS_EQUAL};
    if (reas_token_is_comparison(token) && left->type == VALUE_CLBITS && !qasm_is_run_time(right))
        return reas_qasm_compare_bits(reader, token - TOKEN_EQUAL, left, right);
    if (reas_token_is_comparison(token) && right->type == VALUE_CLBITS && !qasm_is_run_time(left)) {
        const qasm_value constant = *left;
        *left = *right;
        return reas_qasm_compare_bits(reader, mirrored[token - TOKEN_EQUAL], left, &constant);
    }
    const bool differ = token == '^' || token == TOKEN_NOT_EQUAL || token == TOKEN_EQUAL;
    if (!is_one_bit(left) || !is_one_bit(right) || !(differ || token == '&' || token == '|'))
        return reas_qasm_word_binary(reader, token, left, *right);
    REAS_TRY(logic(reader, qasm_connective(token), left, right));
    return token == TOKEN_EQUAL ? negate_truth(reader, left) : REAS_OK;
}

static bool is_whole(const qasm_value *value) {
    return value->type == VALUE_INTEGER || value->is_whole;
}

static reas_status real_binary(qasm_reader *reader, int token, qasm_value *left,
                               qasm_value *right) {
    /* Sums and whole multiples of an `angle` are the same with or without its whole turns. They
     * stay unreduced, since a rotation's sign matters. */
    const bool linear =
        token == '+' || token == '-' ||
        (token == '*' && (left->type == VALUE_INTEGER || right->type == VALUE_INTEGER));
    const bool whole = (left->is_whole || right->is_whole) && is_whole(left) && is_whole(right);
    if (whole && token == '/')
        return QASM_UNSUPPORTED("integer division rounds, which cannot be done to an `input`; "
                                "write n / 2.0 for a real quotient");
    if (linear)
        left->periodic = right->periodic = false;
    reas_angle a, b;
    REAS_TRY(reas_qasm_to_real(left, &a));
    REAS_TRY(reas_qasm_to_real(right, &b));
    reas_node_kind kind;
    if (arithmetic_node(token, &kind)) {
        *left = qasm_real(reas_angle_apply(&reader->builder, kind, a, b));
        left->is_whole = whole;
        return reader->builder.status;
    }
    if (a.symbol || b.symbol)
        return qasm_mistyped(a.symbol ? left : right, "a known number");
    if (token == '^')
        return QASM_MALFORMED("`^` is exclusive or in OpenQASM 3; write `**` for a power");
    if (token != '%' && !reas_token_is_comparison(token))
        return qasm_mistyped(left->type == VALUE_REAL ? left : right, "an integer");
    *left = token == '%' ? qasm_real(reas_angle_of(fmod(a.value, b.value)))
                         : compared(token, a.value, b.value);
    return REAS_OK;
}

static reas_status angle_binary(qasm_reader *reader, int token, qasm_value *left,
                                qasm_value *right) {
    bool done;
    REAS_TRY(reas_qasm_angle_binary(token, left, right, &done));
    if (done)
        return REAS_OK;
    const qasm_value first = *left, second = *right;
    REAS_TRY(real_binary(reader, token, left, right));
    reas_qasm_keep_angle_type(token, &first, &second, left);
    return REAS_OK;
}

static bool integer_power(int64_t base, int64_t exponent, int64_t *power) {
    for (*power = 1; exponent > 0; exponent >>= 1)
        if ((exponent & 1 && __builtin_mul_overflow(*power, base, power)) ||
            (exponent > 1 && __builtin_mul_overflow(base, base, &base)))
            return false;
    return exponent == 0;
}

/* False where the result is no integer, or too large for one. */
static bool integer_result(int token, int64_t a, int64_t b, int64_t *result) {
    switch (token) {
    case '+':
        return !__builtin_add_overflow(a, b, result);
    case '-':
        return !__builtin_sub_overflow(a, b, result);
    case '*':
        return !__builtin_mul_overflow(a, b, result);
    case TOKEN_POWER:
        return integer_power(a, b, result);
    case '/':
    case '%':
        if (a == INT64_MIN && b == -1)
            return false;
        *result = token == '/' ? a / b : a % b;
        return true;
    case TOKEN_SHIFT_LEFT:
        *result = b < 64 ? (int64_t)((uint64_t)a << b) : 0;
        return true;
    case TOKEN_SHIFT_RIGHT:
        *result = a >> REAS_MIN(b, 63);
        return true;
    case '&':
        *result = a & b;
        return true;
    case '|':
        *result = a | b;
        return true;
    case '^':
        *result = a ^ b;
        return true;
    default:
        *result = reas_comparison_holds(token, (a > b) - (a < b));
        return true;
    }
}

static reas_status integer_binary(qasm_reader *reader, int token, qasm_value *left,
                                  qasm_value *right) {
    const int64_t a = left->integer, b = right->integer;
    const bool shifts = token == TOKEN_SHIFT_LEFT || token == TOKEN_SHIFT_RIGHT;
    const bool bitwise = shifts || token == '&' || token == '|' || token == '^';
    const bool huge = (!left->is_signed && a < 0) || (!right->is_signed && b < 0);
    if ((token == '/' || token == '%') && b == 0)
        return QASM_MALFORMED("division by zero");
    if (shifts && b < 0)
        return QASM_MALFORMED("a shift must not be negative");
    const qasm_value before = *left;
    int64_t result;
    if (reader->version != 2 && reas_qasm_is_unsigned_operation(token, left, right))
        REAS_TRY(reas_qasm_unsigned_binary(token, left, right));
    else if (huge || (token == '/' && reader->version == 2) ||
             !integer_result(token, a, b, &result))
        return real_binary(reader, token, left, right);
    else
        *left = qasm_integer(result);
    if (bitwise && before.width && (shifts || before.width == right->width))
        REAS_TRY(reas_qasm_convert(reader, qasm_base_of(&before), before.width, false, left));
    const bool has_remainder = (uint64_t)left->integer * (uint64_t)b != (uint64_t)a;
    if ((token == '/' && has_remainder) || (token == '^' && !before.width && !right->width))
        left->ambiguous_operator = (uint8_t)token;
    else if (!reas_token_is_comparison(token))
        left->ambiguous_operator =
            before.ambiguous_operator ? before.ambiguous_operator : right->ambiguous_operator;
    return REAS_OK;
}

static reas_status duration_binary(qasm_reader *reader, int token, qasm_value *left,
                                   qasm_value *right) {
    static const double nanoseconds[] = {0, 1, 1e3, 1e6, 1e9};
    const bool both = left->type == right->type;
    uint8_t unit = (left->type == VALUE_DURATION ? left : right)->unit;
    if (both && left->unit != right->unit) {
        unit = REAS_MIN(left->unit, right->unit);
        if (unit == REAS_UNIT_DT)
            return QASM_UNSUPPORTED(
                "`dt` cannot be mixed with other units: it depends on the device");
        left->real.value *= nanoseconds[left->unit] / nanoseconds[unit];
        right->real.value *= nanoseconds[right->unit] / nanoseconds[unit];
    }
    const bool ratio = both && (token == '/' || reas_token_is_comparison(token));
    if (!ratio && !(both ? token == '+' || token == '-'
                         : token == '*' || (token == '/' && left->type == VALUE_DURATION)))
        return QASM_MALFORMED("this operator does not apply to a duration");
    left->type = left->type == VALUE_DURATION ? VALUE_REAL : left->type;
    right->type = right->type == VALUE_DURATION ? VALUE_REAL : right->type;
    REAS_TRY(real_binary(reader, token, left, right));
    if (ratio)
        return REAS_OK;
    if (left->real.symbol)
        return qasm_mistyped(left, "a duration");
    left->type = VALUE_DURATION;
    left->unit = unit;
    return REAS_OK;
}

reas_status reas_qasm_binary(qasm_reader *reader, int token, qasm_value *left, qasm_value *right) {
    if (token == TOKEN_JOIN && qasm_has_members(left))
        return reas_qasm_join(reader, left, right);
    token = token == TOKEN_JOIN ? '+' : token;
    if (token == TOKEN_AND || token == TOKEN_OR)
        return logic(reader, token == TOKEN_AND ? REAS_IF_AND : REAS_IF_OR, left, right);
    if (token != '+' && token != '-' && token != '*') {
        REAS_TRY(reas_qasm_refuse_overflow(left));
        REAS_TRY(reas_qasm_refuse_overflow(right));
    }
    if (qasm_is_run_time(left) || qasm_is_run_time(right))
        return run_time_binary(reader, token, left, right);
    if (left->type == VALUE_STRETCH || right->type == VALUE_STRETCH)
        return reas_qasm_stretch_binary(reader, token, left, right);
    if (left->type == VALUE_DURATION || right->type == VALUE_DURATION)
        return duration_binary(reader, token, left, right);
    if (left->type == VALUE_INTEGER && right->type == VALUE_INTEGER)
        return integer_binary(reader, token, left, right);
    if (left->periodic || right->periodic)
        return angle_binary(reader, token, left, right);
    return real_binary(reader, token, left, right);
}

reas_status reas_qasm_unary(qasm_reader *reader, int token, qasm_value *value) {
    if (token == '!' || (token == '~' && qasm_is_run_time(value) && is_one_bit(value)))
        return negate_truth(reader, value);
    if (token == '~') {
        if (qasm_is_run_time(value))
            return reas_qasm_word_invert(reader, value);
        if (qasm_has_pattern(value)) {
            *value = reas_qasm_angle_of_pattern(~value->pattern, value->width);
            return REAS_OK;
        }
        if (value->type != VALUE_INTEGER)
            return qasm_mistyped(value, "an integer, or an `angle` with a size");
        value->integer = ~value->integer;
        return reas_qasm_convert(reader, qasm_base_of(value), value->width, false, value);
    }
    if (token != '-')
        return REAS_OK;
    if (value->type == VALUE_REAL || value->type == VALUE_DURATION) {
        value->real = reas_angle_scale(&reader->builder, -1, value->real);
        value->pattern = qasm_low_bits(-value->pattern, value->width);
        return reader->builder.status;
    }
    qasm_value minus_one = qasm_integer(-1);
    return reas_qasm_binary(reader, '*', value, &minus_one);
}
