#include "noise/match.h"

#include "twirl/twirl.h"

/* The number of the list of rules for the pattern's own qubits, and of that for any. */
static void find_lists(const reas_noise *noise, reas_pattern pattern, uint32_t lists[2]) {
    const reas_pattern keys[2] = {reas_pattern_key(pattern),
                                  {pattern.gate, {REAS_ANY_QUBIT, REAS_ANY_QUBIT}, 0}};
    for (size_t i = 0; i < 2; i++)
        lists[i] = reas_keys_find(&noise->patterns, &keys[i], sizeof keys[i]);
}

reas_status reas_noise_match(const reas_noise *noise, const reas_op *op, reas_matches *matches) {
    const reas_pattern pattern = reas_op_pattern(op);
    uint32_t next[2];
    find_lists(noise, pattern, next);
    for (size_t i = 0; i < 2; i++)
        next[i] = next[i] == REAS_NO_KEY ? 0 : noise->latest.items[next[i]];

    /* Both lists run from the latest rule back. */
    matches->count = 0;
    while (next[0] || next[1]) {
        uint32_t *later = &next[next[1] > next[0]];
        const reas_noise_rule *rule = &noise->rules.items[*later - 1];
        if (rule->pattern.direction == REAS_DIRECTION_ANY ||
            rule->pattern.direction == pattern.direction)
            REAS_TRY(REAS_PUSH(*matches, *later - 1));
        *later = rule->earlier;
    }
    for (size_t low = 0, high = matches->count; low + 1 < high; low++, high--) {
        const uint32_t kept = matches->items[low];
        matches->items[low] = matches->items[high - 1];
        matches->items[high - 1] = kept;
    }
    return REAS_OK;
}

/* As bits. */
static unsigned directions_of(reas_pattern pattern) {
    return pattern.direction == REAS_DIRECTION_ANY
               ? REAS_DIRECTION_POSITIVE | REAS_DIRECTION_NEGATIVE
               : pattern.direction;
}

/* Marks the directions in which each list of rules is met; a symbolic angle may take both. */
static void mark(const reas_noise *noise, const reas_op *op, uint8_t *met) {
    const reas_pattern pattern = reas_op_pattern(op);
    uint32_t lists[2];
    find_lists(noise, pattern, lists);
    for (size_t i = 0; i < 2; i++)
        if (lists[i] != REAS_NO_KEY)
            met[lists[i]] |= directions_of(pattern);
}

reas_status reas_noise_write_unused(const reas_noise *noise, const reas_circuit *circuit,
                                    reas_text *text) {
    uint8_t *met;
    REAS_TRY(REAS_NEW(met, noise->latest.count));
    bool has_idle_rule = false;
    for (size_t i = 0; i < noise->rules.count; i++)
        has_idle_rule |= noise->rules.items[i].pattern.gate == REAS_NOISE_IDLE;
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (op->gate == REAS_GATE_NONE || op->gate == REAS_GATE_BARRIER)
            continue;
        mark(noise, op, met);
        for (unsigned k = 0; has_idle_rule && k < reas_gates[op->gate].num_qubits; k++) {
            const reas_op idle = reas_op_gate(REAS_NOISE_IDLE, op->qubits[k], 0, 0);
            mark(noise, &idle, met);
        }
    }
    for (size_t i = 0; i < noise->rules.count; i++) {
        const reas_pattern pattern = noise->rules.items[i].pattern, key = reas_pattern_key(pattern);
        const unsigned directions = met[reas_keys_find(&noise->patterns, &key, sizeof key)];
        if (directions & (directions_of(pattern)))
            continue;
        reas_text_format(text, "rule %zu, for ", i);
        reas_pattern_write(pattern, text);
        reas_text_add(text, ", matches no gate\n");
    }
    free(met);
    return REAS_OK;
}

reas_status reas_noise_unused_in_circuit(const reas_noise *noise, const reas_circuit *circuit,
                                         char *buffer, uint64_t capacity, uint64_t *length) {
    REAS_REQUIRE(noise);
    REAS_REQUIRE(circuit);
    reas_text text = {0};
    reas_text_add(&text, "");
    return reas_text_hand_out(reas_noise_write_unused(noise, circuit, &text), &text, buffer,
                              capacity, length);
}

reas_status reas_noise_unused_in_twirl(const reas_noise *noise, const reas_twirl *twirl,
                                       char *buffer, uint64_t capacity, uint64_t *length) {
    REAS_REQUIRE(twirl);
    return reas_noise_unused_in_circuit(noise, twirl->program.variants, buffer, capacity, length);
}
