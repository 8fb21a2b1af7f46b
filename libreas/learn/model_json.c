#include "learn/model_json.h"

#include "base/document.h"
#include "learn/model.h"

#define FORMAT "reas-layer-noise"
enum { VERSION = 1 };

static json_t *write_quality(const reas_fit_quality *quality) {
    json_t *object = reas_json_set(json_object(), "misfit", json_real(quality->misfit));
    object = reas_json_set(object, "unexplained", json_real(quality->unexplained));
    object = reas_json_set(object, "decay_error", json_real(quality->decay_error));
    object = reas_json_set(object, "outlier", json_real(quality->outlier));
    object = reas_json_set(object, "lost", json_integer(quality->num_lost));
    const reas_local_name worst = reas_local_pauli_name(quality->worst);
    return quality->worst.pair ? reas_json_set(object, "worst", json_string(worst.text)) : object;
}

static json_t *write_layer(const reas_noisy_layer *layer) {
    json_t *gates = json_array(), *generators = json_array();
    for (size_t i = 0; i < layer->gates.count; i++) {
        const reas_op *op = &layer->gates.items[i];
        json_t *entry = reas_json_append(json_array(), json_string(reas_gates[op->gate].name));
        entry = reas_json_append(entry, json_integer(op->qubits[0]));
        gates = reas_json_append(gates, reas_json_append(entry, json_integer(op->qubits[1])));
    }
    for (size_t i = 0; i < layer->generators.count; i++) {
        const reas_generator *generator = &layer->generators.items[i];
        json_t *entry = reas_json_append(json_array(), json_string(generator->name.text));
        entry = reas_json_append(entry, json_real(generator->rate));
        entry = reas_json_append(entry, json_real(generator->error));
        generators = reas_json_append(generators, entry);
    }
    json_t *object = reas_json_set(json_object(), "gates", gates);
    object = reas_json_set(object, "uses", json_integer(layer->uses));
    object = reas_json_set(object, "fit", write_quality(&layer->quality));
    return reas_json_set(object, "generators", generators);
}

json_t *reas_layer_noise_write(const reas_layer_noise *noise) {
    json_t *layers = json_array();
    for (size_t i = 0; i < noise->layers.count; i++)
        layers = reas_json_append(layers, write_layer(&noise->layers.items[i]));
    return reas_json_set(reas_document_new(FORMAT, VERSION), "layers", layers);
}

static reas_status read_pauli(const json_t *value, const char *name, reas_local_pauli *pauli) {
    const char *text = NULL;
    REAS_TRY(reas_json_string(value, name, &text));
    return reas_local_pauli_parse(text, REAS_MAX_QUBITS, pauli);
}

static reas_status read_figure(const json_t *value, const char *name, double *figure) {
    REAS_TRY(reas_json_double(value, name, figure));
    return *figure >= 0 ? REAS_OK : REAS_INVALID("\"%s\" must not be negative", name);
}

static reas_status read_quality(const json_t *object, reas_fit_quality *quality) {
    REAS_TRY(reas_json_check_keys(
        object, REAS_KEYS("misfit", "unexplained", "decay_error", "outlier", "lost", "worst")));
    REAS_TRY(read_figure(REAS_FIELD(object, "misfit"), &quality->misfit));
    REAS_TRY(read_figure(REAS_FIELD(object, "unexplained"), &quality->unexplained));
    REAS_TRY(read_figure(REAS_FIELD(object, "decay_error"), &quality->decay_error));
    REAS_TRY(read_figure(REAS_FIELD(object, "outlier"), &quality->outlier));
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "lost"), UINT32_MAX, &quality->num_lost));
    return json_object_get(object, "worst")
               ? read_pauli(REAS_FIELD(object, "worst"), &quality->worst)
               : REAS_OK;
}

static reas_status read_gate(const json_t *entry, reas_op *op) {
    const char *name = NULL;
    uint32_t qubits[2] = {0};
    if (json_array_size(entry) != 3)
        return REAS_INVALID("a gate must be [name, qubit, qubit]");
    REAS_TRY(reas_json_string(json_array_get(entry, 0), "a gate's name", &name));
    for (size_t end = 0; end < 2; end++)
        REAS_TRY(reas_json_uint32(json_array_get(entry, end + 1), "a qubit", REAS_MAX_QUBITS - 1,
                                  &qubits[end]));
    const reas_gate gate = reas_gate_find(name, strlen(name));
    if (gate == REAS_NUM_GATES)
        return REAS_INVALID("unknown gate \"%.80s\"", name);
    *op = reas_op_gate(gate, qubits[0], qubits[1], 0);
    return REAS_OK;
}

static reas_status open_layer(const json_t *gates, reas_layer_noise *noise,
                              reas_noisy_layer **layer) {
    REAS_TRY(reas_json_list(gates, "gates"));
    const size_t count = json_array_size(gates);
    reas_op *ops;
    REAS_TRY(REAS_NEW(ops, count));
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < count; i++)
        status = reas_within_item(read_gate(json_array_get(gates, i), &ops[i]), "gates", i);
    if (status == REAS_OK)
        status = reas_layer_noise_open(noise, (reas_gate_layer){ops, count}, layer);
    free(ops);
    return status;
}

static reas_status read_generator(const json_t *entry, reas_noisy_layer *layer) {
    reas_local_pauli pauli;
    double rate = 0, error = 0;
    if (json_array_size(entry) != 3)
        return REAS_INVALID("a generator must be [Pauli, rate, error]");
    REAS_TRY(read_pauli(json_array_get(entry, 0), "a Pauli", &pauli));
    REAS_TRY(reas_json_double(json_array_get(entry, 1), "a rate", &rate));
    REAS_TRY(reas_json_double(json_array_get(entry, 2), "an error", &error));
    return reas_noisy_layer_add(layer, pauli, rate, error);
}

static reas_status read_layer(const json_t *object, reas_layer_noise *noise) {
    reas_noisy_layer *layer = NULL;
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("gates", "uses", "fit", "generators")));
    REAS_TRY(open_layer(json_object_get(object, "gates"), noise, &layer));
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "uses"), UINT32_MAX, &layer->uses));
    if (layer->uses == 0)
        return REAS_INVALID("\"uses\" must be at least 1");
    REAS_TRY(reas_within(read_quality(json_object_get(object, "fit"), &layer->quality), "fit"));
    const json_t *list = json_object_get(object, "generators");
    REAS_TRY(reas_json_list(list, "generators"));
    for (size_t i = 0; i < json_array_size(list); i++)
        REAS_TRY(reas_within_item(read_generator(json_array_get(list, i), layer), "generators", i));
    return REAS_OK;
}

reas_status reas_layer_noise_read(const json_t *root, reas_layer_noise **out) {
    REAS_TRY(reas_json_check_format(root, FORMAT, VERSION));
    REAS_TRY(reas_json_check_keys(root, REAS_KEYS("format", "version", "layers")));
    const json_t *layers = json_object_get(root, "layers");
    REAS_TRY(reas_json_list(layers, "layers"));
    reas_layer_noise *noise = NULL;
    reas_status status = reas_layer_noise_new(&noise);
    for (size_t i = 0; status == REAS_OK && i < json_array_size(layers); i++)
        status = reas_within_item(read_layer(json_array_get(layers, i), noise), "layers", i);
    return REAS_HAND_OUT(status, noise, out, reas_layer_noise_free);
}

REAS_DEFINE_DOCUMENT(reas_layer_noise, noise, FORMAT, VERSION, reas_layer_noise_read,
                     reas_layer_noise_write)
