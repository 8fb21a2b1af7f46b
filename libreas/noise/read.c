/* Reading the `reas-noise` format. */
#include <math.h>

#include "base/document.h"
#include "noise/channels.h"
#include "noise/noise.h"

/* What a rule's request points into. */
typedef struct noise_reader {
    reas_noise *noise;
    REAS_VECTOR(uint32_t) qubits;
    REAS_VECTOR(const char *) terms;
    REAS_VECTOR(double) weights, parameters;
} noise_reader;

static reas_status read_qubits(noise_reader *reader, const json_t *list) {
    reader->qubits.count = 0;
    if (!list)
        return REAS_OK;
    if (json_array_size(list) == 0)
        return REAS_FAIL(REAS_ERROR_PARSE, "\"qubits\" must list some; leave it out to mean all");
    for (size_t i = 0; i < json_array_size(list); i++) {
        uint32_t qubit = 0;
        REAS_TRY(reas_json_uint32(json_array_get(list, i), "qubits", REAS_MAX_QUBITS - 1, &qubit));
        REAS_TRY(REAS_PUSH(reader->qubits, qubit));
    }
    return REAS_OK;
}

static reas_status read_terms(noise_reader *reader, json_t *object, const char *name) {
    reader->terms.count = reader->weights.count = 0;
    if (!json_is_object(object))
        return REAS_FAIL(REAS_ERROR_PARSE, "\"%s\" must be an object such as {\"Za\": 0.01}", name);
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        double weight = 0;
        REAS_TRY(reas_json_double(json_object_iter_value(at), json_object_iter_key(at), &weight));
        REAS_TRY(REAS_PUSH(reader->terms, json_object_iter_key(at)));
        REAS_TRY(REAS_PUSH(reader->weights, weight));
    }
    return REAS_OK;
}

/* Sets `*choice` to 1 or 2 for the two words, and leaves it if the key is missing. */
static reas_status read_either(const json_t *value, const char *name, const char *first,
                               const char *second, uint32_t *choice) {
    const char *word = json_string_value(value);
    if (!value)
        return REAS_OK;
    if (!word || (strcmp(word, first) != 0 && strcmp(word, second) != 0))
        return REAS_FAIL(REAS_ERROR_PARSE, "\"%s\" must be \"%s\" or \"%s\"", name, first, second);
    *choice = strcmp(word, first) == 0 ? 1 : 2;
    return REAS_OK;
}

static reas_status read_parameter(noise_reader *reader, const json_t *value, const char *name) {
    double parameter = 0;
    REAS_TRY(reas_json_double(value, name, &parameter));
    return REAS_PUSH(reader->parameters, parameter);
}

static reas_status read_kraus(noise_reader *reader, const json_t *list, unsigned width) {
    const size_t size = (size_t)1 << width;
    REAS_TRY(reas_json_list(list, "operators"));
    for (size_t i = 0; i < json_array_size(list) * size * size; i++) {
        const json_t *matrix = json_array_get(list, i / (size * size));
        const json_t *row = json_array_get(matrix, i / size % size);
        const json_t *entry = json_array_get(row, i % size);
        const bool pair = json_array_size(entry) == 2;
        if (json_array_size(matrix) != size || json_array_size(row) != size)
            return REAS_FAIL(REAS_ERROR_PARSE, "each of the \"operators\" must be %zu rows of %zu",
                             size, size);
        REAS_TRY(read_parameter(reader, pair ? json_array_get(entry, 0) : entry, "operators"));
        REAS_TRY(pair ? read_parameter(reader, json_array_get(entry, 1), "operators")
                      : REAS_PUSH(reader->parameters, 0));
    }
    return REAS_OK;
}

static reas_status read_pauli_chances(noise_reader *reader, json_t *object, unsigned width) {
    REAS_TRY(read_terms(reader, object, "p"));
    reas_pauli_sum sum = {0};
    reas_status status =
        reas_places_parse_sum(&sum, (reas_place_scope){.own = width}, reader->terms.items,
                              reader->weights.items, reader->terms.count);
    const size_t count = reas_matrix_entries(width) - 1;
    double chances[15] = {0};
    for (size_t i = 0; status == REAS_OK && i < sum.terms.count; i++) {
        /* The gate's own places are the two lowest bits of the term's one word. */
        const reas_masks masks = reas_sum_string(&sum, i).words[0].masks;
        for (size_t k = 0; k < count; k++)
            if (reas_channel_pauli(k).x == masks.x && reas_channel_pauli(k).z == masks.z)
                chances[k] = reas_sum_weight(&sum, i);
    }
    reas_sum_release(&sum);
    REAS_TRY(status);
    return REAS_APPEND(reader->parameters, chances, count);
}

static reas_status read_channel(noise_reader *reader, const json_t *rule,
                                reas_rule_request *request) {
    const char *name = NULL;
    REAS_TRY(reas_json_string(REAS_FIELD(rule, "channel"), &name));
    request->channel = 1;
    while (reas_channel_name(request->channel) &&
           strcmp(reas_channel_name(request->channel), name) != 0)
        request->channel++;
    uint32_t width = REAS_MAX(1, reas_noise_gate_width(request->gate)), places[2];
    if (json_object_get(rule, "on")) {
        const reas_place_scope any = {REAS_MAX_QUBITS, REAS_MAX_QUBITS, 2};
        REAS_TRY(reas_json_string(REAS_FIELD(rule, "on"), &request->on));
        REAS_TRY(reas_places_parse(request->on, any, places, &width));
    }
    switch (request->channel) {
    case REAS_CHANNEL_DEPOLARIZING:
    case REAS_CHANNEL_DEPHASING:
    case REAS_CHANNEL_AMPLITUDE_DAMPING:
        return read_parameter(reader, REAS_FIELD(rule, "p"));
    case REAS_CHANNEL_THERMAL_RELAXATION:
        REAS_TRY(read_parameter(reader, REAS_FIELD(rule, "t1")));
        REAS_TRY(read_parameter(reader, REAS_FIELD(rule, "t2")));
        return json_object_get(rule, "time") ? read_parameter(reader, REAS_FIELD(rule, "time"))
                                             : REAS_OK;
    case REAS_CHANNEL_PAULI:
        return read_pauli_chances(reader, json_object_get(rule, "p"), width);
    case REAS_CHANNEL_KRAUS:
        return read_kraus(reader, json_object_get(rule, "operators"), width);
    default:
        return REAS_FAIL(REAS_ERROR_PARSE,
                         "unknown channel \"%s\": there are depolarizing, dephasing, "
                         "amplitude_damping, thermal_relaxation, pauli and kraus",
                         name);
    }
}

static reas_status read_hamiltonian(noise_reader *reader, const json_t *rule,
                                    reas_rule_request *request) {
    bool during = false;
    REAS_TRY(read_terms(reader, REAS_FIELD(rule, "hamiltonian")));
    REAS_TRY(read_either(REAS_FIELD(rule, "scale"), "angle", "duration", &request->flags));
    if (json_object_get(rule, "during"))
        REAS_TRY(reas_json_bool(REAS_FIELD(rule, "during"), &during));
    request->flags |= during ? REAS_DURING_GATE : 0;
    request->terms = reader->terms.items;
    request->weights = reader->weights.items;
    request->num_terms = reader->terms.count;
    return REAS_OK;
}

/* A key that the rule would not use is a slip as much as an unknown one. */
static reas_status check_rule_keys(const json_t *rule, bool hamiltonian, reas_channel channel) {
    const char *known[12] = {"gate", "qubits", "direction"}, **next = known + 3;
    if (hamiltonian) {
        *next++ = "hamiltonian";
        *next++ = "scale";
        *next++ = "during";
    }
    if (channel) {
        *next++ = "channel";
        *next++ = "on";
    }
    if (channel == REAS_CHANNEL_THERMAL_RELAXATION) {
        *next++ = "t1";
        *next++ = "t2";
        *next = "time";
    } else if (channel) {
        *next = channel == REAS_CHANNEL_KRAUS ? "operators" : "p";
    }
    return reas_json_check_keys(rule, known);
}

static reas_status read_rule(noise_reader *reader, const json_t *rule) {
    reas_rule_request request = {.gate = REAS_NOISE_IDLE};
    const char *gate = NULL;
    REAS_TRY(reas_json_string(REAS_FIELD(rule, "gate"), &gate));
    if (strcmp(gate, "idle") != 0)
        REAS_TRY(reas_gate_from_name(gate, &request.gate));
    REAS_TRY(read_qubits(reader, json_object_get(rule, "qubits")));
    REAS_TRY(read_either(REAS_FIELD(rule, "direction"), "+", "-", &request.direction));

    const bool hamiltonian = json_object_get(rule, "hamiltonian");
    reader->parameters.count = 0;
    if (json_object_get(rule, "channel"))
        REAS_TRY(read_channel(reader, rule, &request));
    if (hamiltonian)
        REAS_TRY(read_hamiltonian(reader, rule, &request));
    REAS_TRY(check_rule_keys(rule, hamiltonian, request.channel));
    if (!hamiltonian && !request.channel)
        return REAS_FAIL(REAS_ERROR_PARSE, "a rule needs a \"hamiltonian\" or a \"channel\"");
    request.qubits = reader->qubits.items;
    request.num_qubits = (uint32_t)reader->qubits.count;
    request.parameters = reader->parameters.items;
    request.num_parameters = reader->parameters.count;
    return reas_noise_add_rule(reader->noise, &request);
}

static reas_status read_readout(noise_reader *reader, const json_t *entry) {
    double p01 = 0, p10 = 0;
    REAS_TRY(reas_json_check_keys(entry, REAS_KEYS("qubits", "p01", "p10")));
    REAS_TRY(read_qubits(reader, json_object_get(entry, "qubits")));
    REAS_TRY(reas_json_double(REAS_FIELD(entry, "p01"), &p01));
    REAS_TRY(reas_json_double(REAS_FIELD(entry, "p10"), &p10));
    return reas_noise_set_readout(reader->noise, reader->qubits.items,
                                  (uint32_t)reader->qubits.count, p01, p10);
}

static reas_status read_duration(noise_reader *reader, const json_t *entry) {
    const char *name = NULL;
    reas_gate gate = 0;
    double seconds = 0;
    REAS_TRY(reas_json_check_keys(entry, REAS_KEYS("qubits", "gate", "duration")));
    REAS_TRY(reas_json_string(REAS_FIELD(entry, "gate"), &name));
    REAS_TRY(reas_gate_from_name(name, &gate));
    REAS_TRY(reas_json_double(REAS_FIELD(entry, "duration"), &seconds));
    return reas_noise_set_duration(reader->noise, gate, reader->qubits.items,
                                   (uint32_t)reader->qubits.count, seconds);
}

static reas_status read_lifetimes(noise_reader *reader, const json_t *entry) {
    double t1 = INFINITY, t2 = 0;
    REAS_TRY(reas_json_check_keys(entry, REAS_KEYS("qubits", "t1", "t2")));
    if (json_object_get(entry, "t1"))
        REAS_TRY(reas_json_double(REAS_FIELD(entry, "t1"), &t1));
    REAS_TRY(reas_json_double(REAS_FIELD(entry, "t2"), &t2));
    return reas_noise_set_lifetimes(reader->noise, reader->qubits.items,
                                    (uint32_t)reader->qubits.count, t1, t2);
}

static reas_status read_detuning(noise_reader *reader, const json_t *entry) {
    double frequency = 0;
    REAS_TRY(reas_json_check_keys(entry, REAS_KEYS("qubits", "detuning")));
    REAS_TRY(reas_json_double(REAS_FIELD(entry, "detuning"), &frequency));
    return reas_noise_set_detuning(reader->noise, reader->qubits.items,
                                   (uint32_t)reader->qubits.count, frequency);
}

static reas_status read_zz(noise_reader *reader, const json_t *entry) {
    double frequency = 0;
    REAS_TRY(reas_json_check_keys(entry, REAS_KEYS("qubits", "zz")));
    REAS_TRY(reas_json_double(REAS_FIELD(entry, "zz"), &frequency));
    if (reader->qubits.count != 2)
        return REAS_FAIL(REAS_ERROR_PARSE, "\"zz\" needs two \"qubits\"");
    return reas_noise_set_zz(reader->noise, reader->qubits.items[0], reader->qubits.items[1],
                             frequency);
}

static reas_status read_timed_figure(noise_reader *reader, const json_t *entry) {
    const size_t before = reader->noise->timing.figures.count;
    REAS_TRY(read_qubits(reader, json_object_get(entry, "qubits")));
    size_t added = 1;
    if (json_object_get(entry, "duration")) {
        REAS_TRY(read_duration(reader, entry));
    } else if (json_object_get(entry, "zz")) {
        REAS_TRY(read_zz(reader, entry));
    } else if (json_object_get(entry, "detuning")) {
        REAS_TRY(read_detuning(reader, entry));
        added = reader->qubits.count;
    } else if (json_object_get(entry, "t2")) {
        REAS_TRY(read_lifetimes(reader, entry));
        added = reader->qubits.count;
    } else {
        return REAS_FAIL(REAS_ERROR_PARSE,
                         "an entry needs a \"duration\", \"t2\", \"detuning\" or \"zz\"");
    }
    if (reader->noise->timing.figures.count < before + REAS_MAX(added, 1))
        return REAS_FAIL(REAS_ERROR_PARSE, "this figure is listed twice");
    return REAS_OK;
}

static reas_status read_each(noise_reader *reader, const json_t *list, const char *name,
                             reas_status (*read)(noise_reader *, const json_t *)) {
    if (list)
        REAS_TRY(reas_json_list(list, name));
    for (size_t i = 0; i < json_array_size(list); i++)
        REAS_TRY(reas_within_item(read(reader, json_array_get(list, i)), name, i));
    return REAS_OK;
}

static reas_status read_environment(noise_reader *reader, const json_t *object) {
    reas_noise *noise = reader->noise;
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("qubits", "hamiltonian", "state")));
    REAS_TRY(
        reas_json_uint32(REAS_FIELD(object, "qubits"), REAS_MAX_QUBITS, &noise->num_environment));
    if (json_object_get(object, "hamiltonian")) {
        REAS_TRY(read_terms(reader, REAS_FIELD(object, "hamiltonian")));
        REAS_TRY(reas_noise_set_environment_hamiltonian(
            noise, reader->terms.items, reader->weights.items, reader->terms.count));
    }
    if (!json_object_get(object, "state"))
        return REAS_OK;
    REAS_TRY(read_terms(reader, REAS_FIELD(object, "state")));
    return reas_noise_set_environment_state(noise, reader->terms.items, reader->weights.items,
                                            reader->terms.count);
}

static reas_status read_model(noise_reader *reader, const json_t *root) {
    static const char *const keys[] = {"format", "version", "qubits", "dt", "environment",
                                       "rules",  "readout", "time",   NULL};
    REAS_TRY(reas_json_check_keys(root, keys));
    if (json_object_get(root, "time") && reas_document_version(root) < 2)
        return REAS_FAIL(REAS_ERROR_PARSE, "\"time\" needs \"version\": 2");
    REAS_TRY(reas_noise_new(0, 0, &reader->noise));
    if (json_object_get(root, "qubits"))
        REAS_TRY(reas_json_uint32(REAS_FIELD(root, "qubits"), REAS_MAX_QUBITS,
                                  &reader->noise->num_qubits));
    if (json_object_get(root, "dt")) {
        double dt = 0;
        REAS_TRY(reas_json_double(REAS_FIELD(root, "dt"), &dt));
        REAS_TRY(reas_noise_set_dt(reader->noise, dt));
    }
    const json_t *environment = json_object_get(root, "environment");
    if (environment)
        REAS_TRY(reas_within(read_environment(reader, environment), "environment"));
    REAS_TRY(read_each(reader, REAS_FIELD(root, "rules"), read_rule));
    REAS_TRY(read_each(reader, REAS_FIELD(root, "time"), read_timed_figure));
    return read_each(reader, REAS_FIELD(root, "readout"), read_readout);
}

static reas_status read_noise(const json_t *root, reas_noise **out) {
    noise_reader reader = {0};
    const reas_status status = read_model(&reader, root);
    free(reader.qubits.items);
    free(reader.terms.items);
    free(reader.weights.items);
    free(reader.parameters.items);
    return REAS_HAND_OUT(status, reader.noise, out, reas_noise_free);
}

REAS_DEFINE_DOCUMENT(reas_noise, noise, REAS_NOISE_FORMAT, REAS_NOISE_VERSION, read_noise,
                     reas_noise_write)
