#include "shifts/table_json.h"

#include <math.h>

#include "base/document.h"
#include "base/number.h"

#define FORMAT "reas-calibration"
enum { VERSION = 1 };

json_t *reas_gate_names_write(uint64_t set) {
    json_t *list = json_array();
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        if (reas_gate_in(set, gate))
            list = reas_json_append(list, json_string(reas_gates[gate].name));
    return list;
}

reas_status reas_gate_names_read(const json_t *list, const char *name, uint64_t *set) {
    REAS_TRY(reas_json_list(list, name));
    *set = 0;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *gate_name = NULL;
        reas_gate gate = 0;
        uint64_t member = 0;
        REAS_TRY(reas_json_string(json_array_get(list, i), name, &gate_name));
        REAS_TRY(reas_within(reas_gate_from_name(gate_name, &gate), name));
        REAS_TRY(reas_within(reas_rotation_set(&gate, 1, &member), name));
        *set |= member;
    }
    return REAS_OK;
}

json_t *reas_rotation_write(reas_op op) {
    json_t *qubits = json_array();
    for (unsigned i = 0; i < reas_gates[op.gate].num_qubits; i++)
        qubits = reas_json_append(qubits, json_integer(op.qubits[i]));
    json_t *object = reas_json_set(json_object(), "gate", json_string(reas_gates[op.gate].name));
    object = reas_json_set(object, "qubits", qubits);
    return reas_json_set(object, "angle", json_real(op.angle));
}

reas_status reas_rotation_read(const json_t *object, reas_op *op) {
    const char *name = NULL;
    reas_gate gate = 0;
    double angle = 0;
    REAS_TRY(reas_json_string(REAS_FIELD(object, "gate"), &name));
    REAS_TRY(reas_gate_from_name(name, &gate));
    REAS_TRY(reas_json_double(REAS_FIELD(object, "angle"), &angle));
    const json_t *list = json_object_get(object, "qubits");
    REAS_TRY(reas_json_list(list, "qubits"));
    const uint32_t count = (uint32_t)json_array_size(list);
    uint32_t qubits[2] = {0};
    for (uint32_t i = 0; i < count && i < 2; i++)
        REAS_TRY(reas_json_uint32(json_array_get(list, i), "qubits", UINT32_MAX, &qubits[i]));
    reas_site site;
    REAS_TRY(reas_check_rotation(gate, qubits, count, angle, &site));
    *op = reas_op_gate(gate, qubits[0], qubits[1], angle);
    return REAS_OK;
}

static json_t *write_entry(const reas_shift_entry *entry) {
    json_t *flags = json_array();
    for (uint32_t flag = 1; reas_flag_name(flag); flag *= 2)
        if (entry->flags & flag)
            flags = reas_json_append(flags, json_string(reas_flag_name(flag)));
    json_t *object = reas_rotation_write(reas_site_op(entry->site, entry->angle));
    object = reas_json_set(object, "shift", reas_json_new_double(entry->shift));
    object = reas_json_set(object, "error", reas_json_new_double(entry->error));
    return reas_json_set(object, "flags", flags);
}

json_t *reas_calibration_write(const reas_calibration *table) {
    json_t *entries = json_array();
    for (size_t i = 0; i < table->entries.count; i++)
        entries = reas_json_append(entries, write_entry(&table->entries.items[i]));
    const reas_shift_settings *settings = &table->settings;
    json_t *root = reas_document_new(FORMAT, VERSION);
    root = reas_json_set(root, "twirled", json_boolean(settings->twirled));
    root = reas_json_set(root, "positive", reas_gate_names_write(settings->positive));
    root = reas_json_set(root, "merge", json_boolean(settings->merge));
    root = reas_json_set(root, "idle", json_boolean(settings->idle));
    return reas_json_set(root, "entries", entries);
}

static reas_status read_flags(const json_t *list, const char *key, uint32_t *flags) {
    REAS_TRY(reas_json_list(list, key));
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *name = NULL;
        REAS_TRY(reas_json_string(json_array_get(list, i), key, &name));
        uint32_t flag = 1;
        while (reas_flag_name(flag) && strcmp(reas_flag_name(flag), name) != 0)
            flag *= 2;
        if (!reas_flag_name(flag))
            return REAS_FAIL(REAS_ERROR_PARSE, "unknown flag \"%s\"", name);
        *flags |= flag;
    }
    return REAS_OK;
}

static reas_status read_entry(const json_t *object, reas_calibration *table) {
    REAS_TRY(reas_json_check_keys(object,
                                  REAS_KEYS("gate", "qubits", "angle", "shift", "error", "flags")));
    reas_op op = {0};
    REAS_TRY(reas_rotation_read(object, &op));
    reas_shift_entry entry = {reas_site_of(op.gate, op.qubits[0], op.qubits[1]), op.angle, NAN, NAN,
                              0};
    REAS_TRY(read_flags(REAS_FIELD(object, "flags"), &entry.flags));
    const bool unusable = entry.flags & REAS_FLAGS_UNUSABLE;
    if (!unusable || !json_is_null(json_object_get(object, "shift")))
        REAS_TRY(reas_json_double(REAS_FIELD(object, "shift"), &entry.shift));
    if (!unusable || !json_is_null(json_object_get(object, "error")))
        REAS_TRY(reas_json_double(REAS_FIELD(object, "error"), &entry.error));
    if (entry.angle <= 0 || entry.error < 0 || (!unusable && fabs(entry.shift) > REAS_PI))
        return REAS_FAIL(REAS_ERROR_PARSE, "\"angle\" must be positive, \"shift\" within ±π and "
                                           "\"error\" 0 or more");
    return REAS_PUSH(table->entries, entry);
}

static reas_status fill(const json_t *root, reas_calibration *table) {
    REAS_TRY(reas_json_check_format(root, FORMAT, VERSION));
    REAS_TRY(reas_json_check_keys(
        root, REAS_KEYS("format", "version", "twirled", "positive", "merge", "idle", "entries")));
    REAS_TRY(reas_json_bool(REAS_FIELD(root, "twirled"), &table->settings.twirled));
    REAS_TRY(reas_gate_names_read(REAS_FIELD(root, "positive"), &table->settings.positive));
    REAS_TRY(reas_json_bool(REAS_FIELD(root, "merge"), &table->settings.merge));
    REAS_TRY(reas_json_bool(REAS_FIELD(root, "idle"), &table->settings.idle));
    const json_t *entries = json_object_get(root, "entries");
    REAS_TRY(reas_json_list(entries, "entries"));
    for (size_t i = 0; i < json_array_size(entries); i++)
        REAS_TRY(reas_within_item(read_entry(json_array_get(entries, i), table), "entries", i));
    return reas_calibration_sort(table);
}

reas_status reas_calibration_read(const json_t *root, reas_calibration **out) {
    reas_calibration *table = NULL;
    REAS_TRY(reas_calibration_make((reas_shift_settings){0}, &table));
    const reas_status status = fill(root, table);
    return REAS_HAND_OUT(status, table, out, reas_calibration_free);
}

REAS_DEFINE_DOCUMENT(reas_calibration, table, FORMAT, VERSION, reas_calibration_read,
                     reas_calibration_write)
