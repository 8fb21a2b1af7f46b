#include "qasm/read/word.h"

#include "qasm/read/assigned.h"
#include "qasm/read/comparison.h"
#include "qasm/read/members.h"
#include "qasm/read/refusal.h"
#include "qasm/read/truth.h"

reas_status reas_qasm_to_word(qasm_reader *reader, qasm_value *value) {
    if (value->type == VALUE_WORD)
        return REAS_OK;
    REAS_TRY(reas_qasm_refuse_overflow(value));
    if (value->type != VALUE_INTEGER && !qasm_is_run_time(value))
        return qasm_mistyped(value, "bits or an integer");
    if (value->is_signed && (value->type != VALUE_INTEGER || value->integer < 0))
        return QASM_UNSUPPORTED("logic on bits takes numbers without a sign: cast to `uint`");
    uint32_t count = value->type == VALUE_CLBITS ? value->range.count : 1;
    if (value->type == VALUE_INTEGER)
        count = REAS_MAX(value->width, 64 - (uint32_t)__builtin_clzll(value->integer | 1));
    qasm_value word;
    REAS_TRY(reas_qasm_new_cells(reader, count, &word));
    for (uint32_t i = 0; i < count; i++) {
        qasm_value bit = value->type == VALUE_TEST ? *value : qasm_item(reader, value, i);
        if (bit.type == VALUE_CLBITS)
            REAS_TRY(reas_qasm_read_bit(reader, &bit));
        reader->cells.items[word.range.first + i] = bit;
    }
    *value = qasm_members(VALUE_WORD, word.range.first, count);
    return REAS_OK;
}

qasm_value reas_qasm_word_bit(const qasm_reader *reader, const qasm_value *word, uint64_t place) {
    return place < word->range.count ? reader->cells.items[word->range.first + place]
                                     : qasm_integer(0);
}

/* From the lowest bit up, so that the highest difference decides an order. */
static reas_status compare(qasm_reader *reader, int token, qasm_value *left,
                           const qasm_value *right) {
    const bool orders = token >= TOKEN_LESS, below = token < TOKEN_GREATER;
    qasm_value verdict = qasm_integer(token != TOKEN_LESS && token != TOKEN_GREATER);
    for (uint32_t i = 0; i < REAS_MAX(left->range.count, right->range.count); i++) {
        const qasm_value a = reas_qasm_word_bit(reader, left, i);
        const qasm_value b = reas_qasm_word_bit(reader, right, i);
        qasm_value same = a;
        REAS_TRY(reas_qasm_connect(reader, REAS_IF_XOR, &same, b));
        REAS_TRY(reas_qasm_not(reader, &same));
        if (orders) {
            qasm_value larger = below ? b : a;
            REAS_TRY(reas_qasm_choose(reader, same, verdict, &larger));
            verdict = larger;
        } else {
            REAS_TRY(reas_qasm_connect(reader, REAS_IF_AND, &same, verdict));
            verdict = same;
        }
    }
    *left = verdict;
    return token == TOKEN_NOT_EQUAL ? reas_qasm_not(reader, left) : REAS_OK;
}

static reas_status combine(qasm_reader *reader, reas_condition_kind kind, qasm_value *left,
                           const qasm_value *right) {
    qasm_value word;
    REAS_TRY(reas_qasm_new_cells(reader, REAS_MAX(left->range.count, right->range.count), &word));
    for (uint32_t i = 0; i < word.range.count; i++) {
        qasm_value a = reas_qasm_word_bit(reader, left, i);
        REAS_TRY(reas_qasm_connect(reader, kind, &a, reas_qasm_word_bit(reader, right, i)));
        reader->cells.items[word.range.first + i] = a;
    }
    *left = qasm_members(VALUE_WORD, word.range.first, word.range.count);
    return REAS_OK;
}

static reas_status shift_right(qasm_reader *reader, qasm_value *word, const qasm_value *distance) {
    int64_t places;
    REAS_TRY(reas_qasm_to_integer(distance, &places));
    if (places < 0)
        return QASM_MALFORMED("a shift must not be negative");
    for (uint32_t i = 0; i < word->range.count; i++)
        reader->cells.items[word->range.first + i] =
            reas_qasm_word_bit(reader, word, i + (uint64_t)places);
    return REAS_OK;
}

reas_status reas_qasm_word_binary(qasm_reader *reader, int token, qasm_value *left,
                                  qasm_value right) {
    const bool bitwise = token == '&' || token == '|' || token == '^';
    if (!bitwise && !reas_token_is_comparison(token) && token != TOKEN_SHIFT_RIGHT)
        return QASM_UNSUPPORTED("classical arithmetic on measured bits is not supported: they can "
                                "be compared, and combined with `&`, `|`, `^`, `~` and `>>`");
    REAS_TRY(reas_qasm_to_word(reader, left));
    if (token == TOKEN_SHIFT_RIGHT)
        return shift_right(reader, left, &right);
    REAS_TRY(reas_qasm_to_word(reader, &right));
    return bitwise ? combine(reader, qasm_connective(token), left, &right)
                   : compare(reader, token, left, &right);
}

reas_status reas_qasm_word_invert(qasm_reader *reader, qasm_value *value) {
    REAS_TRY(reas_qasm_to_word(reader, value));
    for (uint32_t i = 0; i < value->range.count; i++)
        REAS_TRY(reas_qasm_not(reader, &reader->cells.items[value->range.first + i]));
    return REAS_OK;
}

reas_status reas_qasm_compare_bits(qasm_reader *reader, reas_condition_kind kind, qasm_value *bits,
                                   const qasm_value *constant) {
    if (constant->type == VALUE_REAL && constant->real.value >= 0x1p64)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a condition's value passes the limit of 64 bits");
    if (constant->type != VALUE_INTEGER)
        return qasm_mistyped(constant, "an integer");
    if (reas_qasm_any_assigned(reader, bits))
        return reas_qasm_word_binary(reader, TOKEN_EQUAL + (int)kind, bits, *constant);
    return reas_qasm_compare_measured(reader, kind, bits, constant);
}
