#include "sim/pauli/terms.h"

reas_status reas_pooled_grow(reas_pooled_array *array, size_t capacity) {
    /* In small steps, since the limit counts what is reserved. */
    capacity += capacity / 8 + 16;
    const uint64_t bytes = (capacity - array->capacity) * array->item_size;
    if (atomic_fetch_add(&array->pool->taken, bytes) + bytes > array->pool->limit ||
        capacity > UINT32_MAX) {
        array->pool->taken -= bytes;
        return REAS_FAIL(REAS_ERROR_LIMIT,
                         "the terms of `pauli` outgrow the %.4g MiB that the memory limit leaves: "
                         "raise `cutoff`, or lower `max_weight`",
                         (double)array->pool->limit / 0x1p20);
    }
    void *items = realloc(array->items, capacity * array->item_size);
    if (!items) {
        array->pool->taken -= bytes;
        return REAS_OUT_OF_MEMORY();
    }
    array->items = items;
    array->capacity = capacity;
    return REAS_OK;
}

void reas_pooled_release(reas_pooled_array *array) {
    if (array->items)
        array->pool->taken -= array->capacity * array->item_size;
    free(array->items);
    array->items = NULL;
    array->count = array->capacity = 0;
}
