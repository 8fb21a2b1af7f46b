#include "qasm/read/members.h"

#include "qasm/read/budget.h"

enum { MAX_CELLS = 1 << 22 };

reas_status reas_qasm_new_cells(qasm_reader *reader, uint64_t count, qasm_value *array) {
    if (count > MAX_CELLS - reader->cells.count)
        return REAS_FAIL(REAS_ERROR_LIMIT, "arrays and aliases pass the limit of %d items",
                         MAX_CELLS);
    REAS_TRY(reas_qasm_count_work(reader, count));
    REAS_TRY(REAS_RESERVE(reader->cells, count));
    memset(reader->cells.items + reader->cells.count, 0, count * sizeof *reader->cells.items);
    *array = qasm_members(VALUE_ARRAY, (uint32_t)reader->cells.count, (uint32_t)count);
    reader->cells.count += count;
    return REAS_OK;
}

/* Makes room for `count` items of the kind that `like` has. */
static reas_status new_list(qasm_reader *reader, const qasm_value *like, uint64_t count,
                            qasm_value *list) {
    if (!qasm_has_members(like))
        return QASM_UNSUPPORTED("the bits of an integer can be picked by an index or a range only");
    REAS_TRY(reas_qasm_new_cells(reader, count, list));
    list->type = like->type;
    list->listed = like->type != VALUE_ARRAY;
    return REAS_OK;
}

reas_status reas_qasm_join(qasm_reader *reader, qasm_value *left, const qasm_value *right) {
    if (left->type != right->type)
        return QASM_MALFORMED("`++` joins two registers or arrays of one kind");
    const uint32_t count = left->range.count;
    qasm_value list;
    REAS_TRY(new_list(reader, left, (uint64_t)count + right->range.count, &list));
    for (uint32_t i = 0; i < list.range.count; i++)
        reader->cells.items[list.range.first + i] =
            i < count ? qasm_item(reader, left, i) : qasm_item(reader, right, i - count);
    *left = list;
    return REAS_OK;
}

reas_status reas_qasm_resolve_index(const qasm_reader *reader, uint32_t length, int64_t *index) {
    if (*index >= length || *index < (reader->version == 2 ? 0 : -(int64_t)length))
        return QASM_MALFORMED("index %" PRId64 " is out of range: the size is %u", *index, length);
    *index += *index < 0 ? length : 0;
    return REAS_OK;
}

reas_status reas_qasm_pick(qasm_reader *reader, qasm_value *value, uint32_t length,
                           const qasm_value *indices) {
    qasm_value list;
    REAS_TRY(new_list(reader, value, indices->range.count, &list));
    for (uint32_t i = 0; i < list.range.count; i++) {
        const qasm_value item = qasm_item(reader, indices, i);
        int64_t index;
        REAS_TRY(reas_qasm_to_integer(&item, &index));
        REAS_TRY(reas_qasm_resolve_index(reader, length, &index));
        reader->cells.items[list.range.first + i] = qasm_item(reader, value, (uint32_t)index);
    }
    *value = list;
    return list.range.count ? REAS_OK : QASM_MALFORMED("this set of indices is empty");
}

uint64_t reas_qasm_range_length(const qasm_range *range) {
    const bool rising = range->step > 0;
    const int64_t low = rising ? range->first : range->last;
    const int64_t high = rising ? range->last : range->first;
    const uint64_t stride = rising ? (uint64_t)range->step : -(uint64_t)range->step;
    return high < low ? 0 : REAS_MIN(((uint64_t)high - (uint64_t)low) / stride, UINT64_MAX - 1) + 1;
}

reas_status reas_qasm_slice(qasm_reader *reader, qasm_value *value, uint32_t length,
                            qasm_range range) {
    const int64_t highest = (int64_t)length - 1;
    if (!range.has_first)
        range.first = range.step > 0 ? 0 : highest;
    if (!range.has_last)
        range.last = range.step > 0 ? highest : 0;
    REAS_TRY(reas_qasm_resolve_index(reader, length, &range.first));
    REAS_TRY(reas_qasm_resolve_index(reader, length, &range.last));
    const uint32_t count = (uint32_t)reas_qasm_range_length(&range);
    if (count == 0)
        return QASM_MALFORMED("this slice is empty");
    const int32_t step = count > 1 ? (int32_t)range.step : 1;
    if (value->type == VALUE_INTEGER) {
        uint64_t bits = 0;
        for (uint32_t i = 0; i < count; i++)
            bits |= ((uint64_t)value->integer >> (range.first + (int64_t)i * step) & 1) << i;
        *value = (qasm_value){.type = VALUE_INTEGER,
                              .width = (uint8_t)count,
                              .is_bits = true,
                              .integer = (int64_t)bits};
        return REAS_OK;
    }
    value->range.first = qasm_position(value, (uint32_t)range.first);
    value->range.step *= step;
    value->range.count = count;
    value->is_signed = false;
    return REAS_OK;
}
