/* A model of layers as rules for gates. The generators on the same qubits that follow the same gate
 * become one Pauli channel. */
#include <math.h>
#include <stdio.h>

#include "learn/model.h"

enum { NUM_PAIRS = 16 };

typedef struct {
    reas_op gate;
    uint16_t qubits[2];
    uint32_t padding;
} channel_key;

typedef struct {
    channel_key key;
    double rates[NUM_PAIRS];
} channel;

typedef struct {
    reas_keys gate_keys, channel_keys;
    REAS_VECTOR(double) gate_uses;
    REAS_VECTOR(channel) channels;
    uint32_t *gate_of; /* by qubit, in the layer at hand: one plus its gate, or 0 */
} converter;

static reas_status count_uses(converter *work, const reas_noisy_layer *layer) {
    for (size_t i = 0; i < layer->gates.count; i++) {
        uint32_t number;
        REAS_TRY(reas_keys_add(&work->gate_keys, &layer->gates.items[i], sizeof(reas_op), &number));
        if (number == work->gate_uses.count)
            REAS_TRY(REAS_PUSH(work->gate_uses, 0));
        work->gate_uses.items[number] += layer->uses;
    }
    return REAS_OK;
}

/* The last of the gates on its qubits; for waiting qubits, the gate that is nearest by number. */
static const reas_op *gate_before(const converter *work, const reas_noisy_layer *layer,
                                  reas_local_pauli pauli) {
    uint32_t gate = REAS_MAX(work->gate_of[pauli.qubits[0]], work->gate_of[pauli.qubits[1]]);
    for (uint32_t qubit = pauli.qubits[0], distance = 1; gate == 0; distance++)
        gate = REAS_MAX(work->gate_of[REAS_MIN(qubit + distance, REAS_MAX_QUBITS - 1)],
                        work->gate_of[qubit - REAS_MIN(distance, qubit)]);
    return &layer->gates.items[gate - 1];
}

static reas_status share_out(converter *work, const reas_noisy_layer *layer) {
    memset(work->gate_of, 0, REAS_MAX_QUBITS * sizeof *work->gate_of);
    for (uint32_t i = 0; i < layer->gates.count; i++)
        for (unsigned end = 0; end < 2; end++)
            work->gate_of[layer->gates.items[i].qubits[end]] = i + 1;
    for (size_t i = 0; i < layer->generators.count; i++) {
        const reas_generator *generator = &layer->generators.items[i];
        if (generator->rate == 0)
            continue;
        const channel_key key = {*gate_before(work, layer, generator->pauli),
                                 {generator->pauli.qubits[0], generator->pauli.qubits[1]},
                                 0};
        uint32_t number;
        REAS_TRY(reas_keys_add(&work->channel_keys, &key, sizeof key, &number));
        if (number == work->channels.count)
            REAS_TRY(REAS_PUSH(work->channels, (channel){.key = key}));
        const double uses =
            work->gate_uses.items[reas_keys_find(&work->gate_keys, &key.gate, sizeof key.gate)];
        work->channels.items[number].rates[generator->pauli.pair] +=
            generator->rate * layer->uses / uses;
    }
    return REAS_OK;
}

static reas_status add_channel(reas_noise *noise, const channel *own) {
    double chances[NUM_PAIRS] = {1};
    for (unsigned pair = 1; pair < NUM_PAIRS; pair++) {
        const double acts = -expm1(-2 * own->rates[pair]) / 2;
        double before[NUM_PAIRS];
        memcpy(before, chances, sizeof before);
        for (unsigned product = 0; product < NUM_PAIRS; product++)
            chances[product] = (1 - acts) * before[product] + acts * before[product ^ pair];
    }
    /* A channel's parameters go by I, X, Y, Z. */
    static const unsigned letters[] = {REAS_I, REAS_X, REAS_Y, REAS_Z};
    double parameters[NUM_PAIRS];
    for (unsigned i = 0; i < NUM_PAIRS; i++)
        parameters[i] = chances[reas_pair(letters[i % 4], letters[i / 4])];
    const uint16_t *on = own->key.qubits;
    const bool is_single = on[0] == on[1];
    char places[16];
    if (is_single)
        snprintf(places, sizeof places, "%u", on[0]);
    else
        snprintf(places, sizeof places, "%u %u", on[0], on[1]);
    const uint32_t qubits[] = {own->key.gate.qubits[0], own->key.gate.qubits[1]};
    return reas_noise_add_channel(noise, own->key.gate.gate, qubits, 2, REAS_DIRECTION_ANY,
                                  REAS_CHANNEL_PAULI, places, parameters + 1,
                                  is_single ? 3 : NUM_PAIRS - 1);
}

static reas_status convert(converter *work, const reas_layer_noise *layers, reas_noise *noise) {
    REAS_TRY(REAS_NEW(work->gate_of, REAS_MAX_QUBITS));
    for (size_t i = 0; i < layers->layers.count; i++)
        REAS_TRY(count_uses(work, &layers->layers.items[i]));
    for (size_t i = 0; i < layers->layers.count; i++)
        REAS_TRY(share_out(work, &layers->layers.items[i]));
    for (size_t i = 0; i < work->channels.count; i++)
        REAS_TRY(add_channel(noise, &work->channels.items[i]));
    return REAS_OK;
}

reas_status reas_noise_new_from_layers(const reas_layer_noise *layers, reas_noise **out) {
    REAS_REQUIRE(layers);
    REAS_REQUIRE(out);
    reas_noise *noise = NULL;
    REAS_TRY(reas_noise_new(0, 0, &noise));
    converter work = {0};
    const reas_status status = convert(&work, layers, noise);
    reas_keys_release(&work.gate_keys);
    reas_keys_release(&work.channel_keys);
    free(work.gate_uses.items);
    free(work.channels.items);
    free(work.gate_of);
    return REAS_HAND_OUT(status, noise, out, reas_noise_free);
}
