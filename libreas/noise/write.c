/* Writing the `reas-noise` format. */
#include <math.h>

#include "base/document.h"
#include "noise/channels.h"
#include "noise/noise.h"

static json_t *set_term(json_t *object, reas_pauli_view string, double weight) {
    reas_text key = {0};
    reas_places_write_term(string, &key);
    object = key.status == REAS_OK ? reas_json_set(object, key.items, json_real(weight))
                                   : reas_json_set(object, "", NULL);
    reas_text_release(&key);
    return object;
}

static json_t *write_terms(const reas_pauli_sum *sum, size_t first, size_t count) {
    json_t *object = json_object();
    for (size_t i = first; i < first + count; i++)
        object = set_term(object, reas_sum_string(sum, i), reas_sum_weight(sum, i));
    return object;
}

static json_t *write_pauli_chances(const double *chances, size_t count) {
    json_t *object = json_object();
    for (size_t i = 0; i < count; i++) {
        const reas_pauli_word word = {REAS_OWN_FIRST / 64, reas_channel_pauli(i)};
        if (chances[i] != 0)
            object = set_term(object, (reas_pauli_view){&word, 1}, chances[i]);
    }
    return object;
}

static json_t *write_kraus(const double *parts, size_t count, size_t size) {
    json_t *list = json_array();
    for (const double *end = parts + count; parts < end;) {
        json_t *matrix = json_array();
        for (size_t i = 0; i < size; i++) {
            json_t *row = json_array();
            for (size_t k = 0; k < size; k++, parts += 2)
                row = reas_json_append(row, json_pack("[ff]", parts[0], parts[1]));
            matrix = reas_json_append(matrix, row);
        }
        list = reas_json_append(list, matrix);
    }
    return list;
}

static json_t *set_channel(json_t *object, const reas_noise_rule *rule, const double *parameters) {
    object = reas_json_set(object, "channel", json_string(reas_channel_name(rule->channel)));
    if (rule->num_targets) {
        reas_text on = {0};
        for (uint32_t i = 0; i < rule->num_targets; i++) {
            reas_text_add(&on, i ? " " : "");
            reas_place_write(rule->targets[i], &on);
        }
        object = reas_json_set(object, "on", on.status == REAS_OK ? json_string(on.items) : NULL);
        reas_text_release(&on);
    }
    const unsigned width =
        rule->num_targets ? rule->num_targets : reas_noise_gate_width(rule->pattern.gate);
    switch (rule->channel) {
    case REAS_CHANNEL_THERMAL_RELAXATION:
        object = reas_json_set(object, "t1", json_real(parameters[0]));
        object = reas_json_set(object, "t2", json_real(parameters[1]));
        return rule->num_parameters == 3 ? reas_json_set(object, "time", json_real(parameters[2]))
                                         : object;
    case REAS_CHANNEL_PAULI:
        return reas_json_set(object, "p", write_pauli_chances(parameters, rule->num_parameters));
    case REAS_CHANNEL_KRAUS:
        return reas_json_set(object, "operators",
                             write_kraus(parameters, rule->num_parameters, (size_t)1 << width));
    default:
        return reas_json_set(object, "p", json_real(parameters[0]));
    }
}

static json_t *set_qubits(json_t *object, const uint32_t *qubits) {
    if (qubits[0] == REAS_ANY_QUBIT)
        return object;
    return reas_json_set(
        object, "qubits",
        json_pack(qubits[1] == REAS_ANY_QUBIT ? "[i]" : "[ii]", (int)qubits[0], (int)qubits[1]));
}

static json_t *write_rule(const reas_noise *noise, const reas_noise_rule *rule) {
    const reas_pattern pattern = rule->pattern;
    json_t *object = json_pack("{ss}", "gate", reas_noise_gate_name(pattern.gate));
    object = set_qubits(object, pattern.qubits);
    if (pattern.direction)
        object = reas_json_set(object, "direction", json_stringn(&" +-"[pattern.direction], 1));
    if (rule->flags & (REAS_SCALE_BY_ANGLE | REAS_SCALE_BY_DURATION))
        object = reas_json_set(
            object, "scale", json_string(rule->flags & REAS_SCALE_BY_ANGLE ? "angle" : "duration"));
    if (rule->flags & REAS_DURING_GATE)
        object = reas_json_set(object, "during", json_true());
    if (rule->num_terms || rule->flags || !rule->channel)
        object = reas_json_set(object, "hamiltonian",
                               write_terms(&noise->terms, rule->first_term, rule->num_terms));
    return rule->channel
               ? set_channel(object, rule, noise->parameters.items + rule->first_parameter)
               : object;
}

static json_t *write_environment(const reas_noise *noise) {
    const reas_pauli_sum *own = &noise->environment_hamiltonian, *state = &noise->environment_state;
    json_t *object = json_pack("{si}", "qubits", (int)noise->num_environment);
    if (own->terms.count)
        object = reas_json_set(object, "hamiltonian", write_terms(own, 0, own->terms.count));
    if (noise->has_environment_state)
        object = reas_json_set(object, "state", write_terms(state, 0, state->terms.count));
    return object;
}

static json_t *write_readouts(const reas_noise *noise) {
    const double *common = noise->common_readout.flip;
    json_t *list = json_array();
    if (noise->common_readout.set)
        list = reas_json_append(list, json_pack("{sfsf}", "p01", common[0], "p10", common[1]));
    for (size_t qubit = 0; qubit < noise->readouts.count; qubit++) {
        const reas_readout *own = &noise->readouts.items[qubit];
        if (own->set)
            list = reas_json_append(list, json_pack("{s[i]sfsf}", "qubits", (int)qubit, "p01",
                                                    own->flip[0], "p10", own->flip[1]));
    }
    return list;
}

static json_t *write_timed_figure(const reas_timed_figure *figure) {
    const double *values = figure->values;
    json_t *object = set_qubits(json_object(), figure->key.qubits);
    switch (figure->key.kind) {
    case REAS_TIMED_DURATION:
        object = reas_json_set(object, "gate", json_string(reas_gates[figure->key.gate].name));
        return reas_json_set(object, "duration", json_real(values[0]));
    case REAS_TIMED_LIFETIMES:
        if (isfinite(values[0]))
            object = reas_json_set(object, "t1", json_real(values[0]));
        return reas_json_set(object, "t2", json_real(values[1]));
    case REAS_TIMED_DETUNING:
        return reas_json_set(object, "detuning", json_real(values[0]));
    default:
        return reas_json_set(object, "zz", json_real(values[0]));
    }
}

static json_t *write_timing(const reas_timing *timing) {
    json_t *list = json_array();
    for (size_t i = 0; i < timing->figures.count; i++)
        list = reas_json_append(list, write_timed_figure(&timing->figures.items[i]));
    return list;
}

json_t *reas_noise_write(const reas_noise *noise) {
    const bool keeps_time = reas_timing_is_set(&noise->timing);
    json_t *root = reas_document_new(REAS_NOISE_FORMAT, keeps_time ? 2 : 1);
    if (noise->num_qubits)
        root = reas_json_set(root, "qubits", json_integer(noise->num_qubits));
    if (noise->dt > 0)
        root = reas_json_set(root, "dt", json_real(noise->dt));
    if (noise->num_environment)
        root = reas_json_set(root, "environment", write_environment(noise));
    json_t *rules = json_array();
    for (size_t i = 0; i < noise->rules.count; i++)
        rules = reas_json_append(rules, write_rule(noise, &noise->rules.items[i]));
    root = reas_json_set(root, "rules", rules);
    if (noise->common_readout.set || noise->readouts.count)
        root = reas_json_set(root, "readout", write_readouts(noise));
    if (keeps_time)
        root = reas_json_set(root, "time", write_timing(&noise->timing));
    return root;
}
