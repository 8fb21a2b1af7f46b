#include "qasm/read/comparison.h"

#include "qasm/read/members.h"
#include "qasm/read/refusal.h"
#include "qasm/read/truth.h"

enum { MAX_WIDE_WORDS = 200 };

/* Tests `bits` for being equal to a number of `num_words`, or not, `width` (1 or 64) at a time. */
static reas_status compare_pieces(qasm_reader *reader, reas_condition_kind kind, qasm_value *bits,
                                  uint32_t width, const uint64_t *words, size_t num_words) {
    const uint32_t count = bits->range.count;
    const uint64_t top = num_words ? words[num_words - 1] : 0;
    if (top && 64 * num_words - (size_t)__builtin_clzll(top) > count) {
        *bits = qasm_integer(kind == REAS_IF_NOT_EQUAL);
        return REAS_OK;
    }
    uint32_t all = 0;
    for (uint32_t piece = (count + width - 1) / width; piece-- > 0;) {
        const uint32_t place = piece * width;
        const uint64_t word = place / 64 < num_words ? words[place / 64] : 0;
        const qasm_value bit = qasm_item(reader, bits, place);
        const reas_condition same = {.kind = REAS_IF_EQUAL,
                                     .left = bit.range.first,
                                     .right = REAS_MIN(width, count - place),
                                     .value = width == 1 ? word >> place % 64 & 1 : word};
        reas_condition both = {.kind = REAS_IF_AND, .right = all};
        reader->registers.items[bit.range.register_index].used_at = ++reader->clock;
        REAS_TRY(reas_circuit_push_condition(reader->circuit, same, all ? &both.left : &all));
        if (both.right)
            REAS_TRY(reas_circuit_push_condition(reader->circuit, both, &all));
    }
    *bits = (qasm_value){.type = VALUE_TEST, .condition = all};
    return kind == REAS_IF_EQUAL ? REAS_OK : reas_qasm_not(reader, bits);
}

/* Multiplies a number of `num_words` by ten, adds `digit`, and returns what does not fit. */
static uint64_t append_digit(uint64_t *words, size_t num_words, unsigned digit) {
    uint64_t carry = digit;
    for (size_t i = 0; i < num_words; i++) {
        const uint64_t low = (words[i] & UINT32_MAX) * 10 + carry;
        const uint64_t high = (words[i] >> 32) * 10 + (low >> 32);
        words[i] = high << 32 | (low & UINT32_MAX);
        carry = high >> 32;
    }
    return carry;
}

reas_status reas_qasm_compare_wide(qasm_reader *reader, reas_condition_kind kind,
                                   qasm_value *bits) {
    uint64_t words[MAX_WIDE_WORDS];
    size_t num_words = 0;
    for (const char *digit = reader->lexer.start; digit < reader->lexer.end; digit++) {
        const uint64_t carry = append_digit(words, num_words, (unsigned)(*digit - '0'));
        if (carry && num_words == REAS_COUNT(words))
            return REAS_FAIL(REAS_ERROR_LIMIT, "a condition's value passes the limit of %zu bits",
                             8 * sizeof words);
        if (carry)
            words[num_words++] = carry;
    }
    reas_lexer_advance(&reader->lexer);
    return compare_pieces(reader, kind, bits, qasm_is_contiguous(bits) ? 64 : 1, words, num_words);
}

reas_status reas_qasm_compare_measured(qasm_reader *reader, reas_condition_kind kind,
                                       qasm_value *bits, const qasm_value *constant) {
    const uint32_t count = bits->range.count;
    const qasm_value first = count ? qasm_item(reader, bits, 0) : *bits;
    if (!qasm_is_contiguous(bits) && count > 1 && kind <= REAS_IF_NOT_EQUAL &&
        constant->integer >= 0)
        return compare_pieces(reader, kind, bits, 1,
                              (const uint64_t[]){(uint64_t)constant->integer}, 1);
    if (count == 0 || (count > 1 && !qasm_is_contiguous(bits)))
        return QASM_UNSUPPORTED(
            "bits that are not neighbours in one register can only be tested for equality");
    uint64_t value = (uint64_t)constant->integer;
    if (bits->is_signed && kind >= REAS_IF_LESS)
        return QASM_UNSUPPORTED("measured bits can only be ordered without a sign: cast to `uint`");
    if (constant->is_signed && constant->integer < 0) {
        if (!bits->is_signed || count > 63 || constant->integer < -(INT64_C(1) << (count - 1))) {
            *bits = qasm_integer(kind == REAS_IF_NOT_EQUAL || kind >= REAS_IF_GREATER);
            return REAS_OK;
        }
        value &= (UINT64_C(1) << count) - 1;
    }
    reader->registers.items[first.range.register_index].used_at = ++reader->clock;
    const reas_condition test = {
        .kind = (uint16_t)kind, .left = first.range.first, .right = count, .value = value};
    *bits = (qasm_value){.type = VALUE_TEST};
    return reas_circuit_push_condition(reader->circuit, test, &bits->condition);
}
