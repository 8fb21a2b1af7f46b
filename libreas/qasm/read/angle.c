#include "qasm/read/angle.h"

#include <float.h>
#include <math.h>

#include "base/number.h"
#include "qasm/read/refusal.h"

#define TURN (2 * REAS_PI)
/* Numbers that differ by less than this are the same but for rounding. */
#define ROUNDING 1e-13
/* Past this many radians, whole turns cost a real number digits that the bits still have. */
#define MANY_TURNS 1024
enum {
    /* Angles without a size are compared at this one, which hides the rounding of a double. */
    UNSIZED_WIDTH = 44,
    /* An `input` of this many bits divides like a real number, to within 1e-4. */
    FINE_WIDTH = 16
};

static double radians_of(uint64_t pattern, unsigned width) {
    return ldexp((double)pattern, -(int)width) * TURN;
}

/* The nearest one, and the even one of two that are as near. */
static uint64_t nearest_pattern(double radians, unsigned width) {
    const double steps = fmod(rint(ldexp(fmod(radians / TURN, 1), (int)width)), 0x1p64);
    if (!isfinite(steps))
        return 0;
    return qasm_low_bits(steps < 0 ? -(uint64_t)-steps : (uint64_t)steps, width);
}

static double number_in(const qasm_value *value) {
    if (value->type == VALUE_REAL)
        return value->real.value;
    return value->is_signed ? (double)value->integer : (double)(uint64_t)value->integer;
}

/* The bits that a known number or angle has as an `angle[width]`. */
static uint64_t pattern_at(const qasm_value *value, unsigned width) {
    if (!qasm_has_pattern(value))
        return nearest_pattern(number_in(value), width);
    if (width >= value->width)
        return value->pattern << (width - value->width);
    const unsigned dropped = value->width - width;
    const uint64_t kept = value->pattern >> dropped, rest = qasm_low_bits(value->pattern, dropped);
    const uint64_t half = UINT64_C(1) << (dropped - 1);
    return qasm_low_bits(kept + (rest > half || (rest == half && kept % 2 == 1)), width);
}

static unsigned angle_width(const qasm_value *value) {
    return value->periodic ? value->width : 0;
}

static unsigned common_width(const qasm_value *left, const qasm_value *right) {
    return REAS_MAX(angle_width(left), angle_width(right));
}

qasm_value reas_qasm_angle_of_pattern(uint64_t pattern, unsigned width) {
    pattern = qasm_low_bits(pattern, width);
    return (qasm_value){.type = VALUE_REAL,
                        .width = (uint8_t)width,
                        .periodic = true,
                        .real = reas_angle_of(radians_of(pattern, width)),
                        .pattern = pattern};
}

bool reas_qasm_angle_is_zero(const qasm_value *angle) {
    return pattern_at(angle, angle->width ? angle->width : UNSIZED_WIDTH) == 0;
}

reas_status reas_qasm_to_angle(uint32_t size, bool cast, qasm_value *value) {
    if (value->is_bits) {
        if (value->width == 0 || size != value->width)
            return QASM_MALFORMED("%u bits can only become an `angle` of that size", value->width);
        *value = reas_qasm_angle_of_pattern((uint64_t)value->integer, size);
        return REAS_OK;
    }
    if (cast && value->type == VALUE_INTEGER && value->width && value->integer)
        return QASM_MALFORMED("an integer cannot be cast to `angle`: cast it to `float` for "
                              "radians, or to `bit[n]` for its bits");
    /* Whole turns are kept, since a rotation's sign matters. */
    qasm_value unreduced = *value;
    unreduced.periodic = false;
    reas_angle real;
    REAS_TRY(reas_qasm_to_real(&unreduced, &real));
    qasm_value angle = qasm_real(real);
    angle.periodic = true;
    angle.width = size <= 64 && isfinite(real.value) ? (uint8_t)size : 0;
    if (qasm_has_pattern(&angle))
        angle.pattern = pattern_at(value, size);
    if (qasm_has_pattern(&angle) && size < DBL_MANT_DIG) {
        const double within_turn = ldexp((double)angle.pattern, -(int)size);
        angle.real.value = (rint(real.value / TURN - within_turn) + within_turn) * TURN;
    }
    *value = angle;
    return REAS_OK;
}

/* A number beside an angle becomes an angle too. */
static reas_status compare(int token, qasm_value *left, const qasm_value *right) {
    const unsigned width = common_width(left, right) ? common_width(left, right) : UNSIZED_WIDTH;
    const uint64_t a = pattern_at(left, width), b = pattern_at(right, width);
    const bool verdict = reas_comparison_holds(token, (a > b) - (a < b));
    const qasm_value *number = left->periodic ? right : left;
    if (token >= TOKEN_LESS && !number->periodic) {
        const double radians = number_in(number);
        const int side = radians > radians_of(pattern_at(number, width), width) + REAS_PI ? 1
                         : radians < 0                                                    ? -1
                                                                                          : 0;
        if (side && verdict != reas_comparison_holds(token, number == left ? side : -side))
            return QASM_UNSUPPORTED("an `angle` is ordered against %g, which wraps around as an "
                                    "`angle`; cast one side to the type of the other",
                                    radians);
    }
    *left = qasm_integer(verdict);
    return REAS_OK;
}

static reas_status divide_by_angle(qasm_value *left, const qasm_value *right) {
    const bool sized = left->width && right->width;
    const unsigned width = sized ? common_width(left, right) : UNSIZED_WIDTH;
    const uint64_t divisor = pattern_at(right, width);
    if (divisor == 0)
        return QASM_MALFORMED("division by an `angle` of zero");
    if (sized) {
        const uint64_t quotient = pattern_at(left, width) / divisor;
        *left = (qasm_value){
            .type = VALUE_INTEGER, .width = (uint8_t)width, .integer = (int64_t)quotient};
        return REAS_OK;
    }
    reas_angle a, b;
    REAS_TRY(reas_qasm_to_real(left, &a));
    REAS_TRY(reas_qasm_to_real(right, &b));
    const double quotient = floor((a.value + ROUNDING) / b.value);
    if (!(quotient < 0x1p63))
        return QASM_MALFORMED("this quotient of two angles is not finite");
    *left = qasm_integer((int64_t)quotient);
    return REAS_OK;
}

static reas_status divide_by_integer(qasm_value *left, const qasm_value *right) {
    if (right->integer == 0)
        return QASM_MALFORMED("division by zero");
    if (right->is_signed && right->integer < 0)
        return QASM_MALFORMED("an `angle[n]` can only be divided by an integer without a sign");
    *left = reas_qasm_angle_of_pattern(left->pattern / (uint64_t)right->integer, left->width);
    return REAS_OK;
}

static reas_status shift(int token, qasm_value *left, const qasm_value *right) {
    int64_t places;
    REAS_TRY(reas_qasm_to_integer(right, &places));
    if (places < 0)
        return QASM_MALFORMED("a shift must not be negative");
    const uint64_t bits = places >= 64                ? 0
                          : token == TOKEN_SHIFT_LEFT ? left->pattern << places
                                                      : left->pattern >> places;
    *left = reas_qasm_angle_of_pattern(bits, left->width);
    return REAS_OK;
}

static reas_status combine_bits(int token, qasm_value *left, const qasm_value *right) {
    if (!qasm_has_pattern(left) || !qasm_has_pattern(right))
        return QASM_MALFORMED("`%c` on an `angle` needs two angles with sizes", token);
    const unsigned width = common_width(left, right);
    const uint64_t a = pattern_at(left, width), b = pattern_at(right, width);
    *left = reas_qasm_angle_of_pattern(token == '&' ? a & b : token == '|' ? a | b : a ^ b, width);
    return REAS_OK;
}

static reas_status check_symbolic_division(const qasm_value *left, const qasm_value *right) {
    const bool coarse = left->width > 0 && left->width < FINE_WIDTH;
    if (left->periodic && (right->periodic || (coarse && right->type == VALUE_INTEGER)))
        return QASM_UNSUPPORTED("this division of an `angle` rounds down, which cannot be done to "
                                "an `input`; cast it to `float`");
    return REAS_OK;
}

reas_status reas_qasm_angle_binary(int token, qasm_value *left, const qasm_value *right,
                                   bool *done) {
    reas_angle a, b;
    REAS_TRY(reas_qasm_to_real(left, &a));
    REAS_TRY(reas_qasm_to_real(right, &b));
    *done = false;
    if (a.symbol || b.symbol)
        return token == '/' ? check_symbolic_division(left, right) : REAS_OK;
    *done = true;
    if (reas_token_is_comparison(token))
        return compare(token, left, right);
    if (token == '&' || token == '|' || token == '^')
        return combine_bits(token, left, right);
    if (token == TOKEN_SHIFT_LEFT || token == TOKEN_SHIFT_RIGHT)
        return qasm_has_pattern(left) ? shift(token, left, right)
                                      : QASM_MALFORMED("only an `angle` with a size can be "
                                                       "shifted, and only by an integer");
    if (token == '/' && left->periodic && right->periodic)
        return divide_by_angle(left, right);
    if (token == '/' && qasm_has_pattern(left) && right->type == VALUE_INTEGER)
        return divide_by_integer(left, right);
    if (token == '/' && left->type == VALUE_INTEGER && right->width)
        return QASM_MALFORMED("an integer cannot be divided by an `angle`");
    *done = false;
    return REAS_OK;
}

static bool fits(const qasm_value *value, unsigned width) {
    const double rest = number_in(value) - radians_of(pattern_at(value, width), width);
    return qasm_has_pattern(value) || fabs(remainder(rest, TURN)) < ROUNDING;
}

void reas_qasm_keep_angle_type(int token, const qasm_value *left, const qasm_value *right,
                               qasm_value *result) {
    const qasm_value *angle = left->periodic ? left : right, *other = left->periodic ? right : left;
    const bool is_sum = token == '+' || token == '-';
    const bool is_multiple = token == '*' && other->type == VALUE_INTEGER;
    result->periodic = is_sum || is_multiple || (token == '/' && right->type == VALUE_INTEGER);
    const unsigned width = common_width(left, right);
    if (!result->periodic || width == 0)
        return;
    if (result->real.symbol) {
        result->width = (uint8_t)width;
        return;
    }
    /* The specification has no sum of an angle and a number that its bits cannot hold. That stays
     * as exact as it can be. */
    if (is_sum && !(fits(left, width) && fits(right, width)))
        return;
    const uint64_t a = pattern_at(left, width), b = pattern_at(right, width);
    const uint64_t bits = is_multiple    ? angle->pattern * (uint64_t)other->integer
                          : token == '+' ? a + b
                                         : a - b;
    const reas_angle unreduced = result->real;
    *result = reas_qasm_angle_of_pattern(bits, width);
    if (fabs(unreduced.value) < MANY_TURNS)
        result->real = unreduced;
}
