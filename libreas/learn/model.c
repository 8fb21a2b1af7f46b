/* Making a model of the noise of layers, and reading it. */
#include "learn/model.h"

#include <math.h>

#include "base/document.h"
#include "learn/cycles.h"
#include "pauli/sparse.h"

reas_status reas_layer_noise_new(reas_layer_noise **out) {
    REAS_REQUIRE(out);
    reas_layer_noise *noise;
    REAS_TRY(REAS_NEW(noise, 1));
    *out = noise;
    return REAS_OK;
}

static void drop_layers_from(reas_layer_noise *noise, size_t count) {
    for (; noise->layers.count > count; noise->layers.count--) {
        free(noise->layers.items[noise->layers.count - 1].gates.items);
        free(noise->layers.items[noise->layers.count - 1].generators.items);
    }
}

void reas_layer_noise_free(reas_layer_noise *noise) {
    if (!noise)
        return;
    drop_layers_from(noise, 0);
    free(noise->layers.items);
    free(noise);
}

const reas_noisy_layer *reas_layer_noise_find(const reas_layer_noise *noise,
                                              reas_gate_layer gates) {
    for (size_t i = 0; i < noise->layers.count; i++)
        if (reas_same_layer(reas_noisy_gates(&noise->layers.items[i]), gates))
            return &noise->layers.items[i];
    return NULL;
}

static reas_status take_shapes(reas_noisy_layer *layer, reas_gate_layer gates, uint16_t *qubits) {
    for (size_t i = 0; i < gates.count; i++) {
        if (!reas_is_entangler(&gates.gates[i]) || gates.gates[i].condition)
            return REAS_INVALID("a layer has two-qubit gates only, with no condition; not `%s`",
                                reas_gates[gates.gates[i].gate].name);
        memcpy(qubits + 2 * i, gates.gates[i].qubits, sizeof gates.gates[i].qubits);
        REAS_TRY(REAS_PUSH(layer->gates, reas_gate_shape(&gates.gates[i])));
    }
    const uint32_t repeated = reas_repeated_qubit(qubits, 2 * gates.count);
    if (repeated != REAS_MAX_QUBITS)
        return REAS_INVALID("qubit %u is in two gates of one layer", repeated);
    reas_sort_layer(layer->gates.items, layer->gates.count);
    return REAS_OK;
}

reas_status reas_layer_noise_open(reas_layer_noise *noise, reas_gate_layer gates,
                                  reas_noisy_layer **layer) {
    if (gates.count == 0)
        return REAS_INVALID("a layer needs a gate");
    if (noise->layers.count == REAS_MAX_LAYERS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a model has at most %d layers", REAS_MAX_LAYERS);
    reas_noisy_layer fresh = {.uses = 1};
    uint16_t *qubits;
    REAS_TRY(REAS_NEW(qubits, 2 * gates.count));
    reas_status status = take_shapes(&fresh, gates, qubits);
    free(qubits);
    if (status == REAS_OK && reas_layer_noise_find(noise, reas_noisy_gates(&fresh)))
        status = REAS_INVALID("the model has a layer of these gates already");
    if (status == REAS_OK)
        status = REAS_PUSH(noise->layers, fresh);
    if (status == REAS_OK)
        *layer = &noise->layers.items[noise->layers.count - 1];
    else
        free(fresh.gates.items);
    return status;
}

reas_status reas_noisy_layer_add(reas_noisy_layer *layer, reas_local_pauli pauli, double rate,
                                 double error) {
    const reas_generator generator = {pauli, reas_local_pauli_name(pauli), rate, error};
    if (!(rate >= 0 && rate <= REAS_MAX_RATE))
        return REAS_INVALID("the rate of `%s` must be from 0 to %g, not %g", generator.name.text,
                            REAS_MAX_RATE, rate);
    if (!(error >= 0) || isinf(error))
        return REAS_INVALID("the error of `%s` must be finite and not negative, not %g",
                            generator.name.text, error);
    return REAS_PUSH(layer->generators, generator);
}

static reas_status add_generator(reas_noisy_layer *layer, const char *text, double rate) {
    reas_local_pauli pauli;
    REAS_REQUIRE(text);
    REAS_TRY(reas_local_pauli_parse(text, REAS_MAX_QUBITS, &pauli));
    return reas_noisy_layer_add(layer, pauli, rate, 0);
}

reas_status reas_layer_noise_add(reas_layer_noise *noise, const reas_circuit *gates,
                                 const char *const *generators, const double *rates,
                                 uint64_t count) {
    REAS_REQUIRE(noise);
    REAS_REQUIRE(gates);
    REAS_REQUIRE_ARRAY(generators, count);
    REAS_REQUIRE_ARRAY(rates, count);
    REAS_TRY(reas_check_num_operations(count));
    reas_noisy_layer *layer = NULL;
    REAS_TRY(reas_layer_noise_open(noise, (reas_gate_layer){gates->ops.items, gates->ops.count},
                                   &layer));
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < count; i++)
        status = reas_within_item(add_generator(layer, generators[i], rates[i]), "generators", i);
    if (status != REAS_OK)
        drop_layers_from(noise, noise->layers.count - 1);
    return status;
}

static reas_status copy_layers(const reas_layer_noise *noise, reas_layer_noise *copy) {
    for (size_t i = 0; i < noise->layers.count; i++) {
        const reas_noisy_layer *from = &noise->layers.items[i];
        reas_noisy_layer *to = NULL;
        REAS_TRY(reas_layer_noise_open(copy, reas_noisy_gates(from), &to));
        to->uses = from->uses;
        to->quality = from->quality;
        REAS_TRY(REAS_APPEND(to->generators, from->generators.items, from->generators.count));
    }
    return REAS_OK;
}

reas_status reas_layer_noise_copy(const reas_layer_noise *noise, reas_layer_noise **out) {
    REAS_REQUIRE(noise);
    REAS_REQUIRE(out);
    reas_layer_noise *copy = NULL;
    REAS_TRY(reas_layer_noise_new(&copy));
    const reas_status status = copy_layers(noise, copy);
    return REAS_HAND_OUT(status, copy, out, reas_layer_noise_free);
}

uint32_t reas_layer_noise_num_layers(const reas_layer_noise *noise) {
    return noise ? (uint32_t)noise->layers.count : 0;
}

static reas_status layer_at(const reas_layer_noise *noise, uint32_t index,
                            const reas_noisy_layer **layer) {
    REAS_REQUIRE(noise);
    REAS_TRY(reas_check_index("layer", index, noise->layers.count));
    *layer = &noise->layers.items[index];
    return REAS_OK;
}

reas_status reas_layer_noise_layer(const reas_layer_noise *noise, uint32_t layer,
                                   uint64_t *num_generators, double *gamma, double *misfit) {
    REAS_REQUIRE(num_generators);
    REAS_REQUIRE(gamma);
    REAS_REQUIRE(misfit);
    const reas_noisy_layer *own = NULL;
    REAS_TRY(layer_at(noise, layer, &own));
    double total = 0;
    for (size_t i = 0; i < own->generators.count; i++)
        total += own->generators.items[i].rate;
    *num_generators = own->generators.count;
    *gamma = exp(2 * total);
    *misfit = own->quality.misfit;
    return REAS_OK;
}

reas_status reas_layer_noise_gates(const reas_layer_noise *noise, uint32_t layer,
                                   reas_circuit **out) {
    REAS_REQUIRE(out);
    const reas_noisy_layer *own = NULL;
    REAS_TRY(layer_at(noise, layer, &own));
    uint32_t highest = 0;
    for (size_t i = 0; i < own->gates.count; i++)
        for (unsigned end = 0; end < 2; end++)
            highest = REAS_MAX(highest, own->gates.items[i].qubits[end]);
    reas_circuit *gates = NULL;
    REAS_TRY(reas_circuit_new(highest + 1, 0, &gates));
    const reas_status status = REAS_APPEND(gates->ops, own->gates.items, own->gates.count);
    return REAS_HAND_OUT(status, gates, out, reas_circuit_free);
}

const char *reas_layer_noise_generator(const reas_layer_noise *noise, uint32_t layer,
                                       uint64_t index) {
    if (layer >= reas_layer_noise_num_layers(noise))
        return NULL;
    const reas_noisy_layer *own = &noise->layers.items[layer];
    return index < own->generators.count ? own->generators.items[index].name.text : NULL;
}

reas_status reas_layer_noise_rates(const reas_layer_noise *noise, uint32_t layer, double *rates,
                                   double *errors, uint64_t capacity) {
    const reas_noisy_layer *own = NULL;
    REAS_TRY(layer_at(noise, layer, &own));
    REAS_TRY(reas_check_capacity(rates, capacity, own->generators.count, 1));
    REAS_TRY(reas_check_capacity(errors, capacity, own->generators.count, 1));
    for (size_t i = 0; i < own->generators.count; i++) {
        rates[i] = own->generators.items[i].rate;
        errors[i] = own->generators.items[i].error;
    }
    return REAS_OK;
}

static double decay_of(const reas_noisy_layer *layer, const uint8_t *letters) {
    double decay = 0;
    for (size_t i = 0; i < layer->generators.count; i++) {
        const reas_generator *generator = &layer->generators.items[i];
        const uint16_t *qubits = generator->pauli.qubits;
        if (reas_pairs_anticommute(generator->pauli.pair,
                                   reas_pair(letters[qubits[0]], letters[qubits[1]])))
            decay += 2 * generator->rate;
    }
    return decay;
}

reas_status reas_layer_noise_fidelity(const reas_layer_noise *noise, uint32_t layer,
                                      const char *pauli, double *fidelity) {
    REAS_REQUIRE(pauli);
    REAS_REQUIRE(fidelity);
    const reas_noisy_layer *own = NULL;
    REAS_TRY(layer_at(noise, layer, &own));
    reas_factors factors = {0};
    unsigned phase = 0;
    uint8_t *letters;
    REAS_TRY(REAS_NEW(letters, REAS_MAX_QUBITS));
    const reas_status status = reas_factors_parse(pauli, REAS_MAX_QUBITS, &factors, &phase);
    for (size_t i = 0; i < factors.count; i++)
        letters[factors.items[i].qubit] = (uint8_t)factors.items[i].letter;
    if (status == REAS_OK)
        *fidelity = exp(-decay_of(own, letters));
    free(factors.items);
    free(letters);
    return status;
}
