#include "sim/pauli/layer.h"

reas_status reas_layer_start(reas_pauli_layer *layer, size_t num_words) {
    layer->num_words = num_words;
    REAS_TRY(REAS_NEW(layer->covered, num_words));
    return REAS_NEW(layer->gate_at, num_words * REAS_WORD_SITES);
}

void reas_layer_set(reas_pauli_layer *layer, reas_table_gates gates) {
    memset(layer->covered, 0, layer->num_words * sizeof *layer->covered);
    for (size_t i = 0; i < gates.count; i++) {
        const reas_table_gate *gate = &gates.items[i];
        reas_gate_toggle(gate, reas_num_patterns(gate->width) - 1, layer->covered);
        for (unsigned k = 0; k < gate->width; k++)
            layer->gate_at[gate->sites[k]] = gate;
    }
}

void reas_layer_release(reas_pauli_layer *layer) {
    free(layer->covered);
    free(layer->gate_at);
}

static inline uint64_t scramble(uint64_t value) {
    value *= 0x9e3779b97f4a7c15;
    return (value ^ value >> 32) * 0xd6e8feb86659fd93;
}

static inline bool classify(const reas_pauli_layer *layer, reas_term *term) {
    uint64_t outside = 0, blocks = 0;
    unsigned key_bits = 0;
    for (size_t word = 0; word < layer->num_words; word++) {
        outside = scramble(outside + (term->string[word] & ~layer->covered[word]) + word);
        for (uint64_t left = reas_lettered_sites(term->string[word] & layer->covered[word]); left;
             left &= left - 1) {
            const uint32_t site = reas_first_site(word, left);
            const reas_table_gate *gate = layer->gate_at[site];
            const uint32_t pattern = reas_gate_pattern(gate, term->string);
            if (!reas_leads_gate(gate, pattern, site))
                continue;
            const reas_pauli_mixing *mixing = &gate->table->mixing;
            const uint64_t block = mixing->places[pattern].block;
            /* A sum, since the order in which the gates are met differs within a class. */
            blocks += scramble(block << 32 | gate->sites[0]);
            key_bits += mixing->blocks.items[block].digit_bits;
        }
    }
    term->class_hash = scramble(outside ^ blocks);
    return key_bits <= REAS_KEY_BITS;
}

bool reas_layer_classify(const reas_pauli_layer *layer, reas_terms terms) {
    for (size_t i = 0; i < terms.count; i++)
        if (!classify(layer, reas_term_at(terms, i)))
            return false;
    return true;
}
