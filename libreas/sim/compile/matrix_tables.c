#include "sim/compile/matrix_tables.h"

enum { ALIGNMENT = 64 };

/* What decides a fused gate's matrices: each member's operators, and the selector that it obeys. */
typedef REAS_VECTOR(uint32_t) gate_signature;

static reas_status make_signature(const reas_noisy_program *noisy, const reas_subsystem *subsystem,
                                  const reas_fused_gate *gate, gate_signature *words,
                                  unsigned *choice_bits) {
    const reas_selector *selectors = subsystem->selectors.items;
    words->count = 0;
    *choice_bits = 0;
    for (uint32_t i = 0; i < gate->num_members; i++) {
        const reas_action *action =
            &noisy->actions.items[subsystem->members.items[gate->first_member + i].action];
        uint32_t shift = REAS_NOTHING;
        for (uint32_t k = gate->first_selector; action->choice_bits && shift == REAS_NOTHING; k++)
            if (selectors[k].step == action->step) {
                shift = selectors[k].shift;
                *choice_bits = REAS_MAX(*choice_bits, shift + action->choice_bits);
            }
        REAS_TRY(REAS_APPEND(*words, action->operators, REAS_MAX_VARIANTS));
        REAS_TRY(REAS_PUSH(*words, shift));
    }
    return REAS_OK;
}

size_t reas_subsystem_matrix_size(const reas_subsystem *subsystem, const reas_support *support) {
    const size_t size = subsystem->engine->prepare
                            ? subsystem->engine->prepared_size(subsystem->kernels, support)
                            : reas_matrix_entries(support->width) * sizeof(reas_complex);
    return REAS_MAX(size, ALIGNMENT);
}

typedef struct known_tables {
    reas_keys signatures;
    REAS_VECTOR(const reas_fused_gate *) owners;
    gate_signature words;
} known_tables;

static reas_status find_table(reas_partition *partition, const reas_subsystem *subsystem,
                              reas_fused_gate *gate, size_t cache_limit, known_tables *known) {
    unsigned choice_bits = 0;
    uint32_t number = 0;
    REAS_TRY(make_signature(partition->noisy, subsystem, gate, &known->words, &choice_bits));
    REAS_TRY(reas_keys_add(&known->signatures, known->words.items,
                           known->words.count * sizeof *known->words.items, &number));
    if (number < known->owners.count) {
        const reas_fused_gate *owner = known->owners.items[number];
        gate->first_slot = owner->first_slot;
        gate->slot_size = owner->slot_size;
        gate->table = owner->table;
        return REAS_OK;
    }
    const size_t size = reas_subsystem_matrix_size(subsystem, &gate->support);
    if (partition->cache_size + (size << choice_bits) <= cache_limit) {
        gate->first_slot = (uint32_t)partition->num_slots;
        gate->slot_size = (uint32_t)size;
        gate->table = partition->cache_size;
        partition->num_slots += (size_t)1 << choice_bits;
        partition->cache_size += size << choice_bits;
    }
    return REAS_PUSH(known->owners, gate);
}

reas_status reas_subsystem_assign_tables(reas_partition *partition, reas_subsystem *subsystem,
                                         size_t cache_limit) {
    known_tables known = {0};
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < subsystem->gates.count; i++)
        status = find_table(partition, subsystem, &subsystem->gates.items[i], cache_limit, &known);
    reas_keys_release(&known.signatures);
    free(known.owners.items);
    free(known.words.items);
    return status;
}
