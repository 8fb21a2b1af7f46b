/* What every JSON format shares: decoding, the format and version keys, and checked fields. */
#ifndef REAS_BASE_JSON_H
#define REAS_BASE_JSON_H

#include <jansson.h>

#include "base/text.h"

/* Parses a document that must be of `format`, in a version up to `newest`. The caller owns
 * `*root`. */
reas_status reas_json_parse(const char *bytes, uint64_t length, const char *format, unsigned newest,
                            json_t **root);
/* The same check, for a document inside another. */
reas_status reas_json_check_format(const json_t *root, const char *format, unsigned newest);
/* Checks that `object` is one, and has only `known` keys, a list that ends with NULL. */
reas_status reas_json_check_keys(const json_t *object, const char *const *known);

/* Each reads `value`, which is NULL if missing, and calls it `name` in an error. */
reas_status reas_json_double(const json_t *value, const char *name, double *out);
reas_status reas_json_integer(const json_t *value, const char *name, uint64_t most, uint64_t *out);
reas_status reas_json_uint32(const json_t *value, const char *name, uint32_t most, uint32_t *out);
reas_status reas_json_bool(const json_t *value, const char *name, bool *out);
reas_status reas_json_string(const json_t *value, const char *name, const char **out);
reas_status reas_json_list(const json_t *value, const char *name);
/* All 64 bits, such as a seed. It is stored as a string, since Jansson's integers are signed. */
reas_status reas_json_word(const json_t *value, const char *name, uint64_t *out);
/* The two first arguments of the readers above, for a key of `object`. */
#define REAS_FIELD(object, key) json_object_get(object, key), key

/* Builders return NULL when memory runs out, and pass a NULL on, as json_pack()'s "o" does. */
json_t *reas_json_new_word(uint64_t word);
/* null for a NaN or an infinity. */
json_t *reas_json_new_double(double value);
/* Appends `item` to `list` and returns the list. If either is NULL, releases both. */
json_t *reas_json_append(json_t *list, json_t *item);
/* The same, for a key of an object. */
json_t *reas_json_set(json_t *object, const char *key, json_t *item);

/* Adds `root` to `text` and releases it. NULL is taken for a failed allocation. */
reas_status reas_json_write(json_t *root, reas_text *text);

/* Of a document that has been parsed. Some tools write a whole number as 2.0. */
static inline unsigned reas_document_version(const json_t *root) {
    return (unsigned)json_number_value(json_object_get(root, "version"));
}

#endif
