#include "qasm/read/unsigned.h"

#include "qasm/read/refusal.h"

/* C widens nothing that has this many bits, so here both readings wrap. */
enum { INT_WIDTH = 32 };

static bool is_negative(const qasm_value *value) {
    return value->is_signed && value->integer < 0;
}

static bool is_past_63_bits(const qasm_value *value) {
    return !value->is_signed && value->integer < 0;
}

static bool is_sized_unsigned(const qasm_value *value) {
    return !value->is_signed && value->width > 0 && !value->is_bits;
}

/* Whether `value` gives its type to `other`, as in C's usual arithmetic conversions. */
static bool outranks(const qasm_value *value, const qasm_value *other) {
    return is_sized_unsigned(value) && value->width >= other->width &&
           (is_sized_unsigned(other) || value->width >= INT_WIDTH);
}

/* The width of the result, or 0 if it is not a `uint[n]`. */
static unsigned result_width(const qasm_value *left, const qasm_value *right) {
    if (left->overflowed && right->overflowed)
        return REAS_MIN(left->width, right->width);
    if (left->overflowed || right->overflowed)
        return (left->overflowed ? left : right)->width;
    return outranks(left, right) ? left->width : outranks(right, left) ? right->width : 0;
}

static bool can_overflow(int token) {
    return token == '+' || token == '-' || token == '*' || token == TOKEN_POWER;
}

bool reas_qasm_is_unsigned_operation(int token, const qasm_value *left, const qasm_value *right) {
    const bool has_negative = is_negative(left) || is_negative(right);
    const bool past_63_bits = is_past_63_bits(left) || is_past_63_bits(right);
    if (token == TOKEN_SHIFT_LEFT || token == TOKEN_SHIFT_RIGHT)
        return is_past_63_bits(left) || (is_sized_unsigned(left) && left->width == 64);
    if (token == TOKEN_POWER && (!is_sized_unsigned(left) || is_negative(right)))
        return false;
    return result_width(left, right) > 0 || (past_63_bits && !has_negative && !can_overflow(token));
}

static bool power_overflows(uint64_t base, uint64_t exponent, uint64_t *power) {
    bool overflows = false;
    for (*power = 1; exponent > 0; exponent >>= 1) {
        if (exponent & 1)
            overflows |= __builtin_mul_overflow(*power, base, power);
        if (exponent > 1)
            overflows |= __builtin_mul_overflow(base, base, &base);
    }
    return overflows;
}

/* Gives the low 64 bits of the exact result, and whether that is negative or has more. */
static bool arithmetic_overflows(int token, const qasm_value *left, const qasm_value *right,
                                 uint64_t *result) {
    __extension__ typedef __int128 wide;
    const wide a = left->is_signed ? (wide)left->integer : (wide)(uint64_t)left->integer;
    const wide b = right->is_signed ? (wide)right->integer : (wide)(uint64_t)right->integer;
    if (token == TOKEN_POWER)
        return power_overflows((uint64_t)a, (uint64_t)b, result);
    if (token == '*') {
        *result = (uint64_t)a * (uint64_t)b;
        const bool negative = (a < 0) != (b < 0) && a != 0 && b != 0;
        uint64_t size;
        return negative || __builtin_mul_overflow((uint64_t)(a < 0 ? -a : a),
                                                  (uint64_t)(b < 0 ? -b : b), &size);
    }
    const wide sum = token == '+' ? a + b : a - b;
    *result = (uint64_t)sum;
    return sum != *result;
}

static uint64_t other_result(int token, uint64_t a, uint64_t b) {
    switch (token) {
    case '/':
        return a / b;
    case '%':
        return a % b;
    case '&':
        return a & b;
    case '|':
        return a | b;
    case '^':
        return a ^ b;
    case TOKEN_SHIFT_LEFT:
        return b < 64 ? a << b : 0;
    case TOKEN_SHIFT_RIGHT:
        return b < 64 ? a >> b : 0;
    default:
        return reas_comparison_holds(token, (a > b) - (a < b));
    }
}

reas_status reas_qasm_unsigned_binary(int token, qasm_value *left, const qasm_value *right) {
    const unsigned width = result_width(left, right);
    const bool compares = reas_token_is_comparison(token);
    if ((compares || token == '/' || token == '%') && (is_negative(left) || is_negative(right)))
        return QASM_UNSUPPORTED("a negative number meets a `uint[%u]`, and would lose its sign; "
                                "cast the `uint` to `int`",
                                width);
    uint64_t bits;
    bool overflowed = left->overflowed || right->overflowed;
    if (can_overflow(token))
        overflowed |= arithmetic_overflows(token, left, right, &bits);
    else
        bits = other_result(token, (uint64_t)left->integer, (uint64_t)right->integer);
    if (compares) {
        *left = qasm_integer((int64_t)bits);
        return REAS_OK;
    }
    const uint64_t kept = width ? qasm_low_bits(bits, width) : bits;
    const bool surely_wraps = width >= INT_WIDTH && is_sized_unsigned(left) &&
                              is_sized_unsigned(right) && !left->overflowed && !right->overflowed;
    *left = (qasm_value){.type = VALUE_INTEGER,
                         .width = (uint8_t)width,
                         .overflowed = (overflowed || kept != bits) && !surely_wraps,
                         .integer = (int64_t)kept};
    return REAS_OK;
}
