#include "sim/pauli/mixer.h"

#include <math.h>

#define NO_TERM UINT32_MAX

reas_status reas_mixer_start(reas_mixer *mixer, const reas_pauli_layer *layer,
                             reas_memory_pool *pool, double cutoff, reas_watch *watch) {
    mixer->layer = layer;
    mixer->watch = watch;
    mixer->slots = mixer->links = (reas_pooled_array){.pool = pool, .item_size = sizeof(uint32_t)};
    REAS_TRY(reas_keyed_start(&mixer->keyed, pool, cutoff));
    REAS_TRY(REAS_NEW(mixer->mixing, REAS_KEY_BITS));
    REAS_TRY(REAS_NEW(mixer->varying, layer->num_words));
    return REAS_NEW(mixer->image, layer->num_words);
}

void reas_mixer_release(reas_mixer *mixer) {
    reas_keyed_release(&mixer->keyed);
    reas_pooled_release(&mixer->slots);
    reas_pooled_release(&mixer->links);
    free(mixer->mixing);
    free(mixer->varying);
    free(mixer->image);
}

/* A block of one pattern acts at once, on the whole class. */
static inline void add_class_gate(reas_mixer *m, const reas_table_gate *gate, uint32_t pattern) {
    const reas_pauli_mixing *mixing = &gate->table->mixing;
    const reas_pauli_block *block = &mixing->blocks.items[mixing->places[pattern].block];
    if (block->digit_bits) {
        m->mixing[m->num_mixing++] = (reas_class_gate){gate, block};
        m->keyed.key_bits += block->digit_bits;
        reas_gate_toggle(gate, reas_num_patterns(gate->width) - 1, m->varying);
    } else {
        m->factor *= block->small[0][0];
    }
    reas_gate_toggle(gate, pattern ^ (block->num_outputs ? block->outputs[0] : 0), m->image);
}

/* Starts the class of `string`. Its image is that of key 0. */
static void start_class(reas_mixer *m, const uint64_t *string) {
    const reas_pauli_layer *layer = m->layer;
    m->num_mixing = 0;
    m->keyed.key_bits = 0;
    m->keyed.terms.count = 0;
    m->factor = 1;
    for (size_t word = 0; word < layer->num_words; word++) {
        m->varying[word] = 0;
        m->image[word] = string[word];
    }
    for (size_t word = 0; word < layer->num_words; word++)
        for (uint64_t left = reas_lettered_sites(string[word] & layer->covered[word]); left;
             left &= left - 1) {
            const uint32_t site = reas_first_site(word, left);
            const reas_table_gate *gate = layer->gate_at[site];
            const uint32_t pattern = reas_gate_pattern(gate, string);
            if (reas_leads_gate(gate, pattern, site))
                add_class_gate(m, gate, pattern);
        }
}

/* Gives false for a string of another class than `first`, whose hash was the same by chance. */
static inline bool find_key(const reas_mixer *m, const uint64_t *first, const uint64_t *string,
                            uint64_t *key) {
    uint64_t differences = 0, digits = 0;
    for (size_t word = 0; word < m->layer->num_words; word++)
        differences |= (string[word] ^ first[word]) & ~m->varying[word];
    for (size_t i = m->num_mixing; i-- > 0;) {
        const reas_class_gate at = m->mixing[i];
        const reas_pauli_mixing *mixing = &at.gate->table->mixing;
        const reas_block_place place = mixing->places[reas_gate_pattern(at.gate, string)];
        differences |= &mixing->blocks.items[place.block] != at.block;
        digits = digits << at.block->digit_bits | place.digit;
    }
    *key = digits;
    return differences == 0;
}

/* Moves the class of a list's first term out of that list, and into `keyed`. */
static reas_status gather_class(reas_mixer *m, reas_terms terms, uint32_t *list) {
    uint32_t *links = m->links.items;
    reas_pooled_array *keyed = &m->keyed.terms;
    const uint64_t *first = reas_term_at(terms, *list)->string;
    start_class(m, first);
    for (uint32_t *link = list; *link != NO_TERM;) {
        const reas_term *term = reas_term_at(terms, *link);
        uint64_t key;
        if (!find_key(m, first, term->string, &key)) {
            link = &links[*link];
            continue;
        }
        REAS_TRY(reas_pooled_reserve(keyed, keyed->count + 1));
        ((reas_keyed_term *)keyed->items)[keyed->count++] =
            (reas_keyed_term){key, term->coefficient * m->factor};
        *link = links[*link];
    }
    return reas_keyed_sort(&m->keyed);
}

static void drop_small(reas_keyed_sum *sum, double cutoff) {
    reas_keyed_term *terms = sum->terms.items;
    size_t kept = 0;
    double dropped = 0;
    for (size_t i = 0; i < sum->terms.count; i++) {
        const bool keeps = fabs(terms[i].coefficient) >= cutoff;
        dropped += !keeps * terms[i].coefficient * terms[i].coefficient;
        terms[kept] = terms[i];
        kept += keeps;
    }
    sum->terms.count = kept;
    sum->dropped += dropped;
}

/* Keys are in order, so only the lowest digits change from one to the next. */
static reas_status write_class(reas_mixer *m, reas_pooled_array *out) {
    const reas_keyed_term *keyed = m->keyed.terms.items;
    const size_t count = m->keyed.terms.count;
    REAS_TRY(reas_pooled_reserve(out, out->count + count));
    const reas_terms terms = reas_terms_in(out, out->count, count);
    out->count += count;
    for (size_t i = 0; i < count; i++) {
        uint64_t before = i ? keyed[i - 1].key : 0, now = keyed[i].key;
        for (const reas_class_gate *at = m->mixing; before != now; at++) {
            const reas_pauli_block *block = at->block;
            const uint64_t mask = (UINT64_C(1) << block->digit_bits) - 1;
            reas_gate_toggle(at->gate, block->outputs[before & mask] ^ block->outputs[now & mask],
                             m->image);
            before >>= block->digit_bits;
            now >>= block->digit_bits;
        }
        reas_term *term = reas_term_at(terms, i);
        term->coefficient = keyed[i].coefficient;
        reas_string_copy(term->string, m->image, terms.num_words);
    }
    return REAS_OK;
}

static reas_status mix_class(reas_mixer *m, reas_terms terms, uint32_t *list, double cutoff,
                             reas_pooled_array *out) {
    REAS_TRY(gather_class(m, terms, list));
    if (m->factor == 0)
        return REAS_OK;
    for (size_t i = 0; i < m->num_mixing && m->keyed.terms.count; i++) {
        REAS_TRY(reas_watch_check(m->watch));
        REAS_TRY(reas_keyed_mix(&m->keyed, m->mixing[i].block));
    }
    drop_small(&m->keyed, cutoff);
    return write_class(m, out);
}

/* Links the terms with the same hash. The slots of the table have the lists' first terms. */
static reas_status list_classes(reas_mixer *m, reas_terms terms) {
    size_t size = 2;
    while (size < 2 * terms.count)
        size *= 2;
    REAS_TRY(reas_pooled_reserve(&m->slots, size));
    REAS_TRY(reas_pooled_reserve(&m->links, terms.count));
    uint32_t *slots = memset(m->slots.items, 0xff, size * sizeof *slots), *links = m->links.items;
    m->slots.count = size;
    for (uint32_t i = 0; i < terms.count; i++) {
        const uint64_t hash = reas_term_at(terms, i)->class_hash;
        /* The highest bits have picked the bucket, and the lowest are the least mixed. */
        size_t slot = hash >> 20 & (size - 1);
        while (slots[slot] != NO_TERM && reas_term_at(terms, slots[slot])->class_hash != hash)
            slot = (slot + 1) & (size - 1);
        links[i] = slots[slot];
        slots[slot] = i;
    }
    return REAS_OK;
}

reas_status reas_mixer_run(reas_mixer *mixer, reas_terms terms, double cutoff,
                           reas_pooled_array *out) {
    REAS_TRY(list_classes(mixer, terms));
    uint32_t *slots = mixer->slots.items;
    for (size_t slot = 0; slot < mixer->slots.count; slot++)
        while (slots[slot] != NO_TERM)
            REAS_TRY(mix_class(mixer, terms, &slots[slot], cutoff, out));
    return REAS_OK;
}
