#include "learn/apply.h"

#include <math.h>

static reas_status lacks_layer(reas_gate_layer gates) {
    reas_text text = {0};
    reas_layer_describe(gates, &text);
    const reas_status status =
        text.status != REAS_OK
            ? text.status
            : REAS_INVALID("the model of the noise lacks a layer of the circuit: %s", text.items);
    reas_text_release(&text);
    return status;
}

/* What is left of it on the sites. The other qubits have no gate. */
static unsigned letters_on_sites(const reas_cycles *cycles, reas_local_pauli pauli) {
    unsigned letters[2] = {REAS_I, REAS_I};
    for (unsigned end = 0; end < reas_local_weight(pauli); end++)
        if (pauli.qubits[end] < cycles->num_qubits &&
            cycles->site_of[pauli.qubits[end]] != REAS_NO_SITE)
            letters[end] = reas_pair_letter(pauli.pair, end);
    return reas_pair(letters[0], letters[1]);
}

/* A learned layer has generators on every qubit that its echoes had. Of others it knows nothing. */
static reas_status check_sites(const reas_noisy_layer *layer, const reas_cycles *cycles) {
    if (layer->quality.decay_error == 0)
        return REAS_OK;
    bool *is_known;
    REAS_TRY(REAS_NEW(is_known, cycles->num_qubits));
    for (size_t i = 0; i < layer->generators.count; i++) {
        const uint16_t qubit = layer->generators.items[i].pauli.qubits[0];
        if (qubit < cycles->num_qubits)
            is_known[qubit] = true;
    }
    uint32_t site = 0;
    while (site < reas_num_sites(cycles) && is_known[cycles->qubits.items[site]])
        site++;
    free(is_known);
    if (site == reas_num_sites(cycles))
        return REAS_OK;
    return REAS_INVALID("the model of the noise was learned without qubit %u, which has gates in "
                        "this circuit",
                        cycles->qubits.items[site]);
}

reas_status reas_insertions_of_model(const reas_layer_noise *noise, const reas_cycles *cycles,
                                     double factor, reas_insertions *insertions) {
    for (uint32_t number = 0; number < reas_num_layers(cycles); number++) {
        const reas_gate_layer gates = reas_distinct_gates(&cycles->layers, number);
        const reas_noisy_layer *layer = reas_layer_noise_find(noise, gates);
        if (!layer)
            return lacks_layer(gates);
        REAS_TRY(check_sites(layer, cycles));
        reas_insertion choice = {0};
        for (size_t i = 0; i < layer->generators.count; i++) {
            const reas_generator *generator = &layer->generators.items[i];
            const uint16_t *qubits = generator->pauli.qubits;
            const unsigned letters = letters_on_sites(cycles, generator->pauli);
            if (factor * generator->rate == 0 || letters == REAS_I)
                continue;
            choice.pauli = reas_local_pauli_of(qubits[0], qubits[1], letters);
            choice.running_rate += factor * generator->rate;
            REAS_TRY(REAS_PUSH(insertions->choices, choice));
        }
        REAS_TRY(REAS_PUSH(insertions->layer_ends, (uint32_t)insertions->choices.count));
    }
    for (size_t cycle = 0; cycle < reas_num_cycles(cycles); cycle++)
        REAS_TRY(REAS_PUSH(insertions->cycle_layers, cycles->layers.uses.items[cycle].layer));
    return REAS_OK;
}

/* The mean over the sites and their three letters. */
static double typical_decay(const reas_noisy_layer *layer, const reas_cycles *cycles) {
    double sum = 0;
    for (size_t i = 0; i < layer->generators.count; i++) {
        const unsigned letters = letters_on_sites(cycles, layer->generators.items[i].pauli);
        for (unsigned end = 0; end < 2; end++)
            sum += reas_pair_letter(letters, end) ? layer->generators.items[i].rate : 0;
    }
    return 4.0 / 3 * sum / reas_num_sites(cycles);
}

/* A layer's error is the same in all its uses, and independent of the other layers'. */
double reas_model_relative_error(const reas_layer_noise *noise, const reas_cycles *cycles) {
    double uses[REAS_MAX_LAYERS] = {0}, decay = 0, error = 0;
    for (size_t cycle = 0; cycle < reas_num_cycles(cycles); cycle++)
        uses[cycles->layers.uses.items[cycle].layer]++;
    for (uint32_t number = 0; number < reas_num_layers(cycles); number++) {
        const reas_noisy_layer *layer =
            reas_layer_noise_find(noise, reas_distinct_gates(&cycles->layers, number));
        const double own = typical_decay(layer, cycles);
        decay += uses[number] * own;
        error = hypot(error, uses[number] * hypot(layer->quality.decay_error,
                                                  layer->quality.unexplained * own));
    }
    return error > 0 ? error / fmax(decay, error) : 0;
}

/* As typical_decay(), over the qubits of the gates alone. */
static double decay_in_gates(const reas_noisy_layer *layer) {
    double sum = 0;
    for (size_t i = 0; i < layer->generators.count; i++) {
        const reas_generator *generator = &layer->generators.items[i];
        for (unsigned end = 0; end < reas_local_weight(generator->pauli); end++)
            for (size_t k = 0; k < layer->gates.count; k++) {
                const uint16_t *qubits = layer->gates.items[k].qubits;
                if (qubits[0] == generator->pauli.qubits[end] ||
                    qubits[1] == generator->pauli.qubits[end])
                    sum += generator->rate;
            }
    }
    return 4.0 / 3 * sum / (2 * (double)layer->gates.count);
}

double reas_model_ambiguous_decay(const reas_layer_noise *noise, const reas_cycles *cycles) {
    double decays[REAS_MAX_LAYERS], sum = 0;
    for (uint32_t number = 0; number < reas_num_layers(cycles); number++) {
        const reas_noisy_layer *layer =
            reas_layer_noise_find(noise, reas_distinct_gates(&cycles->layers, number));
        decays[number] = layer->quality.decay_error > 0 ? decay_in_gates(layer) : 0;
    }
    for (size_t cycle = 0; cycle < reas_num_cycles(cycles); cycle++) {
        const reas_gate_layer gates = reas_cycle_gates(&cycles->layers, cycle);
        for (size_t i = 0; i < gates.count; i++)
            sum +=
                reas_moved_part(&gates.gates[i]) * decays[cycles->layers.uses.items[cycle].layer];
    }
    return sum / fmax((double)cycles->layers.gates.count, 1);
}

const reas_noisy_layer *reas_model_blind_layer(const reas_layer_noise *noise,
                                               const reas_cycles *cycles) {
    for (uint32_t number = 0; number < reas_num_layers(cycles); number++) {
        const reas_noisy_layer *layer =
            reas_layer_noise_find(noise, reas_distinct_gates(&cycles->layers, number));
        if (layer && 2 * (size_t)layer->quality.num_lost > layer->generators.count)
            return layer;
    }
    return NULL;
}
