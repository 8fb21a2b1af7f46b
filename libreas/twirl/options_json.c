#include "twirl/options_json.h"

#include "base/document.h"
#include "shifts/table_json.h"
#include "spt/spt.h"

json_t *reas_twirl_options_write(const reas_twirl_options *options) {
    json_t *coupling = json_array();
    for (size_t i = 0; i < options->coupling.count; i += 2) {
        json_t *link = reas_json_append(json_array(), json_integer(options->coupling.items[i]));
        link = reas_json_append(link, json_integer(options->coupling.items[i + 1]));
        coupling = reas_json_append(coupling, link);
    }
    json_t *object = reas_json_set(json_object(), "block", json_integer(options->block));
    object = reas_json_set(object, "idle", json_boolean(options->idle));
    object = reas_json_set(object, "positive", reas_gate_names_write(options->positive));
    object = reas_json_set(object, "merge", json_boolean(options->merge));
    object = reas_json_set(object, "spt", json_boolean(options->spt));
    object = reas_json_set(object, "readout", json_boolean(options->readout));
    object = reas_json_set(object, "exempt", reas_gate_names_write(options->exempt));
    object = reas_json_set(object, "coupling", coupling);
    if (options->is_virtual)
        object = reas_json_set(object, "virtual", json_true());
    if (options->probing)
        object = reas_json_set(object, "probing", json_true());
    if (options->balance)
        object = reas_json_set(object, "balance", json_integer(options->balance));
    return options->untwirled ? reas_json_set(object, "untwirled", json_true()) : object;
}

static reas_status read_coupling(const json_t *list, const char *name,
                                 reas_twirl_options *options) {
    REAS_TRY(reas_json_list(list, name));
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *link = json_array_get(list, i);
        if (json_array_size(link) != 2)
            return REAS_FAIL(REAS_ERROR_PARSE, "%s[%zu] must be a pair of qubits", name, i);
        for (size_t end = 0; end < 2; end++) {
            uint32_t qubit = 0;
            REAS_TRY(reas_json_uint32(json_array_get(link, end), name, UINT32_MAX, &qubit));
            REAS_TRY(REAS_PUSH(options->coupling, qubit));
        }
    }
    return reas_check_coupling(options->coupling.items, options->coupling.count / 2);
}

static reas_status read_if_there(const json_t *value, const char *name, bool *flag) {
    return value ? reas_json_bool(value, name, flag) : REAS_OK;
}

reas_status reas_twirl_options_read(const json_t *object, reas_twirl_options *options) {
    *options = reas_default_twirl_options;
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("block", "idle", "positive", "merge", "spt",
                                                    "readout", "exempt", "coupling", "untwirled",
                                                    "virtual", "probing", "balance")));
    uint32_t block = 0;
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "block"), UINT32_MAX, &block));
    REAS_TRY(reas_twirl_options_set_block(options, block));
    REAS_TRY(reas_json_bool(REAS_FIELD(object, "idle"), &options->idle));
    REAS_TRY(reas_gate_names_read(REAS_FIELD(object, "positive"), &options->positive));
    REAS_TRY(reas_json_bool(REAS_FIELD(object, "merge"), &options->merge));
    REAS_TRY(reas_json_bool(REAS_FIELD(object, "spt"), &options->spt));
    REAS_TRY(reas_json_bool(REAS_FIELD(object, "readout"), &options->readout));
    REAS_TRY(reas_gate_names_read(REAS_FIELD(object, "exempt"), &options->exempt));
    REAS_TRY(read_if_there(REAS_FIELD(object, "untwirled"), &options->untwirled));
    REAS_TRY(read_if_there(REAS_FIELD(object, "virtual"), &options->is_virtual));
    REAS_TRY(read_if_there(REAS_FIELD(object, "probing"), &options->probing));
    uint32_t set_size = 0;
    if (json_object_get(object, "balance"))
        REAS_TRY(reas_json_uint32(REAS_FIELD(object, "balance"), UINT32_MAX, &set_size));
    REAS_TRY(reas_twirl_options_set_balance(options, set_size));
    return read_coupling(REAS_FIELD(object, "coupling"), options);
}

reas_status reas_twirl_options_to_json(const reas_twirl_options *options, char *buffer,
                                       uint64_t capacity, uint64_t *length) {
    REAS_REQUIRE(options);
    reas_text text = {0};
    const reas_status status = reas_json_write(reas_twirl_options_write(options), &text);
    return reas_text_hand_out(status, &text, buffer, capacity, length);
}
