#include "estimate/counts_json.h"

json_t *reas_histogram_write(const reas_counts *counts, size_t circuit) {
    const reas_histogram *histogram = &counts->circuits[circuit];
    char *key = reas_allocate(counts->num_clbits + 1, 1);
    json_t *object = key ? json_object() : NULL;
    for (size_t row = 0; object && row < histogram->shots.count; row++) {
        const uint64_t *outcome = histogram->outcomes.items + row * counts->words;
        for (uint32_t bit = 0; bit < counts->num_clbits; bit++)
            key[counts->num_clbits - 1 - bit] = outcome[bit / 64] >> bit % 64 & 1 ? '1' : '0';
        /* An outcome may have several rows. */
        const json_int_t earlier = json_integer_value(json_object_get(object, key));
        object = reas_json_set(object, key,
                               json_integer(earlier + (json_int_t)histogram->shots.items[row]));
    }
    free(key);
    return object;
}

reas_status reas_histogram_read(json_t *object, reas_counts *counts, size_t circuit) {
    if (!json_is_object(object))
        return REAS_FAIL(REAS_ERROR_PARSE, "the counts of a circuit must be an object");
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        /* A short hexadecimal key could ask for 128 KiB. */
        const char *key = json_object_iter_key(at);
        if (strlen(key) < counts->num_clbits)
            return REAS_FAIL(REAS_ERROR_PARSE,
                             "outcome \"%.80s\" needs a digit for each of %u bits", key,
                             counts->num_clbits);
        uint64_t shots = 0;
        REAS_TRY(reas_json_integer(json_object_iter_value(at), "counts", INT64_MAX, &shots));
        REAS_TRY(reas_counts_add(counts, circuit, key, shots));
    }
    return REAS_OK;
}
