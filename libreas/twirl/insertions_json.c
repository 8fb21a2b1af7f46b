#include "twirl/insertions_json.h"

#include "base/document.h"
#include "reas/circuit.h"

json_t *reas_insertions_write(const reas_insertions *insertions) {
    json_t *layers = json_array(), *cycles = json_array();
    for (size_t layer = 0, next = 0; layer < insertions->layer_ends.count; layer++) {
        json_t *choices = json_array();
        for (; next < insertions->layer_ends.items[layer]; next++) {
            const reas_insertion *choice = &insertions->choices.items[next];
            const reas_local_name name = reas_local_pauli_name(choice->pauli);
            json_t *entry = reas_json_append(json_array(), json_string(name.text));
            entry = reas_json_append(entry, json_real(choice->running_rate));
            choices = reas_json_append(choices, entry);
        }
        layers = reas_json_append(layers, choices);
    }
    for (size_t cycle = 0; cycle < insertions->cycle_layers.count; cycle++)
        cycles = reas_json_append(cycles, json_integer(insertions->cycle_layers.items[cycle]));
    return reas_json_set(reas_json_set(json_object(), "layers", layers), "cycles", cycles);
}

static reas_status read_layer(const json_t *choices, reas_insertions *insertions) {
    REAS_TRY(reas_json_list(choices, "a layer"));
    double before = 0;
    for (size_t i = 0; i < json_array_size(choices); i++) {
        const json_t *entry = json_array_get(choices, i);
        const char *text = NULL;
        reas_insertion choice = {0};
        REAS_TRY(reas_json_string(json_array_get(entry, 0), "a Pauli", &text));
        REAS_TRY(reas_local_pauli_parse(text, REAS_MAX_QUBITS, &choice.pauli));
        REAS_TRY(reas_json_double(json_array_get(entry, 1), "a rate", &choice.running_rate));
        if (choice.running_rate < before || json_array_size(entry) != 2)
            return REAS_FAIL(REAS_ERROR_PARSE, "entries are [Pauli, the sum of the rates so far]");
        before = choice.running_rate;
        REAS_TRY(REAS_PUSH(insertions->choices, choice));
    }
    return REAS_PUSH(insertions->layer_ends, (uint32_t)insertions->choices.count);
}

reas_status reas_insertions_read(const json_t *object, reas_insertions *insertions) {
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("layers", "cycles")));
    const json_t *layers = json_object_get(object, "layers");
    const json_t *cycles = json_object_get(object, "cycles");
    REAS_TRY(reas_json_list(layers, "layers"));
    REAS_TRY(reas_json_list(cycles, "cycles"));
    for (size_t i = 0; i < json_array_size(layers); i++)
        REAS_TRY(reas_within_item(read_layer(json_array_get(layers, i), insertions), "layers", i));
    for (size_t i = 0; i < json_array_size(cycles); i++) {
        uint32_t layer = 0;
        REAS_TRY(reas_json_uint32(json_array_get(cycles, i), "cycles", UINT32_MAX, &layer));
        REAS_TRY(REAS_PUSH(insertions->cycle_layers, layer));
    }
    return REAS_OK;
}
