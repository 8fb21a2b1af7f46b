#include "qasm/read/stretch.h"

#include "circuit/labels.h"
#include "qasm/read/budget.h"
#include "qasm/read/refusal.h"

/* Each sum is kept to the end, so it counts as this many bytes of work for each of its terms. */
enum { WORK_PER_TERM = 32 };

static reas_status to_value(qasm_reader *reader, const reas_length *length, qasm_value *value) {
    *value = (qasm_value){.type = VALUE_STRETCH};
    REAS_TRY(reas_qasm_count_work(reader, (size_t)WORK_PER_TERM * length->count));
    return reas_length_store(&reader->lengths, length, &value->length);
}

reas_status reas_qasm_new_stretch(qasm_reader *reader, uint32_t name, qasm_value *value) {
    const reas_keys *taken = &reader->circuit->stretch_names;
    const uint32_t number = reas_keys_count(taken);
    /* A loop or a subroutine declares the same name again. */
    reas_text text = {0};
    reas_text_add(&text, qasm_spelling(reader, name));
    while (text.status == REAS_OK && reas_keys_find(taken, text.items, text.count) != REAS_NO_KEY)
        reas_text_format(&text, "_%u", number);
    const reas_status status = text.status == REAS_OK
                                   ? reas_circuit_add_stretch(reader->circuit, text.items)
                                   : text.status;
    reas_text_release(&text);
    REAS_TRY(status);
    const reas_length length = {1, {{REAS_UNIT_STRETCH + (uint64_t)number, 1}}};
    return to_value(reader, &length, value);
}

static bool is_duration(const qasm_value *value) {
    return value->type == VALUE_STRETCH || value->type == VALUE_DURATION;
}

/* Adds the duration `value`, times `factor` and over `divisor`. */
static reas_status add_multiple(const qasm_reader *reader, reas_length *sum,
                                const qasm_value *value, double factor, double divisor) {
    const reas_length part = value->type == VALUE_STRETCH
                                 ? reas_length_at(&reader->lengths, value->length)
                                 : (reas_length){1, {{value->unit, value->real.value}}};
    for (uint32_t i = 0; i < part.count; i++)
        REAS_TRY(reas_length_add(sum, part.terms[i].unit, part.terms[i].factor * factor / divisor));
    return REAS_OK;
}

reas_status reas_qasm_stretch_binary(qasm_reader *reader, int token, qasm_value *left,
                                     const qasm_value *right) {
    const bool both = is_duration(left) && is_duration(right);
    reas_length result = {0};
    if (both && (token == '+' || token == '-')) {
        REAS_TRY(add_multiple(reader, &result, left, 1, 1));
        REAS_TRY(add_multiple(reader, &result, right, token == '+' ? 1 : -1, 1));
    } else if (!both && (token == '*' || (token == '/' && is_duration(left)))) {
        const qasm_value *duration = is_duration(left) ? left : right;
        const qasm_value *other = is_duration(left) ? right : left;
        reas_angle number;
        REAS_TRY(reas_qasm_to_real(other, &number));
        if (number.symbol)
            return qasm_mistyped(other, "a number");
        /* A gate is checked with 1 for its angles, which may make a divisor of 0. */
        const double scale = reader->checking ? 1 : number.value;
        REAS_TRY(add_multiple(reader, &result, duration, token == '*' ? scale : 1,
                              token == '*' ? 1 : scale));
    } else {
        return QASM_UNSUPPORTED("a `stretch` has no length yet: it can only be added to "
                                "durations, and be multiplied or divided by numbers");
    }
    return to_value(reader, &result, left);
}

reas_status reas_qasm_stretched_delay(qasm_reader *reader, const qasm_value *value,
                                      reas_op *delay) {
    if (reader->box_depth > 0)
        return QASM_UNSUPPORTED("a `stretch` in a `box` takes its length from the box, which is "
                                "not kept: use barriers instead");
    const reas_length length = reas_length_at(&reader->lengths, value->length);
    return reader->checking ? REAS_OK : reas_circuit_delay_of(reader->circuit, &length, delay);
}
