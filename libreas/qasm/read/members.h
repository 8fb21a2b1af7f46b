/* Items, slices and joins: of qubits, bits, arrays and the bits of an integer. */
#ifndef REAS_QASM_READ_MEMBERS_H
#define REAS_QASM_READ_MEMBERS_H

#include "qasm/read/refusal.h"
#include "qasm/read/state.h"

/* first:step:last, with both ends included. */
typedef struct qasm_range {
    int64_t first, step, last;
    bool has_first, has_last;
} qasm_range;

uint64_t reas_qasm_range_length(const qasm_range *range);

/* Makes an array of `count` empty cells. */
reas_status reas_qasm_new_cells(qasm_reader *reader, uint64_t count, qasm_value *array);

/* The qubit, classical bit or cell at `index` in the value's range. */
static inline uint32_t qasm_position(const qasm_value *value, uint32_t index) {
    return value->range.first + index * (uint32_t)value->range.step;
}

/* The number of a qubit or a classical bit of `value`. */
static inline uint32_t qasm_member(const qasm_reader *reader, const qasm_value *value,
                                   uint32_t index) {
    const uint32_t at = qasm_position(value, index);
    return value->listed ? reader->cells.items[at].range.first : at;
}

static inline reas_status qasm_length(const qasm_value *value, uint32_t *length) {
    REAS_TRY(reas_qasm_refuse_overflow(value));
    if (value->periodic)
        return QASM_UNSUPPORTED("the bits of an `angle` cannot be read or measured into");
    if (value->type != VALUE_INTEGER && !qasm_has_members(value))
        return qasm_mistyped(value, "a register or an array");
    if (value->type == VALUE_INTEGER)
        *length = value->width ? value->width : 64;
    else
        *length = value->range.count;
    return REAS_OK;
}

static inline qasm_value qasm_item(const qasm_reader *reader, const qasm_value *value,
                                   uint32_t index) {
    if (value->type == VALUE_INTEGER)
        return (qasm_value){.type = VALUE_INTEGER,
                            .width = 1,
                            .is_bits = true,
                            .integer = value->integer >> index & 1};
    if (value->type == VALUE_ARRAY || value->listed)
        return reader->cells.items[qasm_position(value, index)];
    qasm_value item = qasm_members(value->type, qasm_position(value, index), 1);
    item.range.register_index = value->range.register_index;
    return item;
}

/* Checks an index. In version 3 a negative one counts from the end. */
reas_status reas_qasm_resolve_index(const qasm_reader *reader, uint32_t length, int64_t *index);
/* value[first:step:last] and value[{i, j}], in place. `length` is that of `value`. */
reas_status reas_qasm_slice(qasm_reader *reader, qasm_value *value, uint32_t length,
                            qasm_range range);
reas_status reas_qasm_pick(qasm_reader *reader, qasm_value *value, uint32_t length,
                           const qasm_value *indices);
/* left ++ right */
reas_status reas_qasm_join(qasm_reader *reader, qasm_value *left, const qasm_value *right);

#endif
