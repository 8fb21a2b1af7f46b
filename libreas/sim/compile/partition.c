#include "sim/compile/partition.h"

#include "base/sets.h"
#include "sim/statevector/statevector.h"

enum {
    MAX_ENSEMBLE_QUBITS = 7,
    MAX_TABULATED_QUBITS = 11, /* above, making a matrix costs little beside applying it */
    ALIGNMENT = 64
};

static void link_qubits(const reas_script *script, uint32_t *parents) {
    uint32_t classical = REAS_NOTHING;
    reas_sets_separate(parents, (uint32_t)script->places.count);
    for (size_t i = 0; i < script->actions.count; i++) {
        const reas_action *action = &script->actions.items[i];
        const reas_operator *shape = reas_action_shape(script, action);
        for (unsigned k = 1; k < shape->width; k++)
            reas_sets_join(parents, shape->qubits[0], shape->qubits[k]);
        if (action->conditioned || action->measures) {
            classical = classical == REAS_NOTHING ? shape->qubits[0] : classical;
            reas_sets_join(parents, classical, shape->qubits[0]);
        }
    }
}

reas_status reas_parts_split(reas_parts *parts, const reas_script *script) {
    const uint32_t num_qubits = (uint32_t)script->places.count;
    parts->script = script;
    REAS_TRY(REAS_NEW(parts->part_of, num_qubits));
    REAS_TRY(REAS_NEW(parts->index_in_part, num_qubits));
    uint32_t *parents = parts->index_in_part, count = 0;
    link_qubits(script, parents);
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++) {
        const uint32_t root = reas_sets_root(parents, qubit);
        parts->part_of[qubit] = root == qubit ? count++ : parts->part_of[root];
    }
    REAS_TRY(REAS_NEW(parts->list, count));
    parts->count = count;
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++)
        parts->index_in_part[qubit] = parts->list[parts->part_of[qubit]].num_qubits++;

    for (uint32_t i = 0; i < script->actions.count; i++) {
        const reas_action *action = &script->actions.items[i];
        const reas_operator *shape = reas_action_shape(script, action);
        reas_part *part = &parts->list[parts->part_of[shape->qubits[0]]];
        REAS_TRY(REAS_PUSH(part->members, (reas_member){i, part->num_draws}));
        /* A measurement draws its outcome, and then its readout error. */
        part->num_draws += action->random + action->measures;
        part->classical |= action->conditioned || action->measures;
        part->widest = REAS_MAX(part->widest, shape->width);
    }
    for (size_t i = 0; i < script->finals.count; i++) {
        const reas_final *final = &script->finals.items[i];
        const uint32_t qubit = reas_script_qubit(script, final->place);
        if (qubit != REAS_NOTHING && final->clbit != REAS_NOTHING)
            REAS_TRY(REAS_PUSH(parts->list[parts->part_of[qubit]].readings,
                               (reas_reading){parts->index_in_part[qubit], final->clbit}));
    }
    return REAS_OK;
}

static const reas_engine *pick_engine(const reas_part *part, const reas_sim_options *options) {
    const bool fits =
        reas_statevector_bytes(options, part->num_qubits) <= (double)options->memory_limit;
    if (options->method == REAS_METHOD_MPS || (options->method == REAS_METHOD_AUTO && !fits))
        return &reas_engine_mps;
    if (part->num_qubits > REAS_CACHED_QUBITS)
        return &reas_engine_blocked;
    /* Gathering a matrix for each lane pays only if it then serves several sets of amplitudes. */
    const bool across =
        part->num_qubits < REAS_MAX(options->kernels->lane_bits, 2) ||
        (part->num_qubits <= MAX_ENSEMBLE_QUBITS && part->widest + 2 <= part->num_qubits);
    return across ? &reas_engine_ensemble : &reas_engine_single;
}

/* What decides a group's matrices: each member's operators, and the selector that it obeys. */
typedef REAS_VECTOR(uint32_t) signature;

static reas_status sign(const reas_script *script, const reas_part *part, const reas_group *group,
                        signature *words, unsigned *choice_bits) {
    const reas_selector *selectors = part->selectors.items;
    words->count = *choice_bits = 0;
    for (uint32_t i = 0; i < group->num_members; i++) {
        const reas_action *action =
            &script->actions.items[part->members.items[group->first_member + i].action];
        uint32_t shift = REAS_NOTHING;
        for (uint32_t k = group->first_selector; action->choice_bits && shift == REAS_NOTHING; k++)
            if (selectors[k].step == action->step) {
                shift = selectors[k].shift;
                *choice_bits = REAS_MAX(*choice_bits, shift + action->choice_bits);
            }
        REAS_TRY(REAS_APPEND(*words, action->operators, REAS_MAX_VARIANTS));
        REAS_TRY(REAS_PUSH(*words, shift));
    }
    return REAS_OK;
}

typedef struct tables {
    reas_keys signatures;
    REAS_VECTOR(const reas_group *) owners;
    signature words;
} tables;

static reas_status find_table(reas_parts *parts, const reas_part *part, reas_group *group,
                              const reas_kernels *kernels, size_t cache_limit, tables *known) {
    unsigned choice_bits = 0;
    uint32_t number = 0;
    REAS_TRY(sign(parts->script, part, group, &known->words, &choice_bits));
    REAS_TRY(reas_keys_add(&known->signatures, known->words.items,
                           known->words.count * sizeof *known->words.items, &number));
    if (number < known->owners.count) {
        const reas_group *owner = known->owners.items[number];
        group->first_slot = owner->first_slot;
        group->slot_size = owner->slot_size;
        group->table = owner->table;
        return REAS_OK;
    }
    size_t size = reas_matrix_entries(group->support.width) * sizeof(reas_complex);
    for (unsigned lane = 0; part->engine->prepare && lane < kernels->lane_bits; lane++)
        size <<= reas_position(group->support.qubits, group->support.width, lane) ==
                 group->support.width;
    size = REAS_MAX(size, ALIGNMENT);
    if (parts->cache_size + (size << choice_bits) <= cache_limit) {
        group->first_slot = (uint32_t)parts->num_slots;
        group->slot_size = (uint32_t)size;
        group->table = parts->cache_size;
        parts->num_slots += (size_t)1 << choice_bits;
        parts->cache_size += size << choice_bits;
    }
    return REAS_PUSH(known->owners, group);
}

reas_status reas_parts_plan(reas_parts *parts, reas_part *part, const reas_sim_options *options,
                            size_t cache_limit) {
    part->engine = pick_engine(part, options);
    const bool mps = part->engine == &reas_engine_mps;
    const reas_fusion fusion = {.tables = !mps && part->num_qubits <= MAX_TABULATED_QUBITS,
                                .keep_diagonal = part->engine == &reas_engine_blocked};
    REAS_TRY(reas_part_fuse(parts, part, fusion));
    if (mps)
        return reas_part_order_chain(part);

    tables known = {0};
    reas_status status = REAS_OK;
    for (size_t i = 0; fusion.tables && status == REAS_OK && i < part->groups.count; i++)
        status =
            find_table(parts, part, &part->groups.items[i], options->kernels, cache_limit, &known);
    reas_keys_release(&known.signatures);
    free(known.owners.items);
    free(known.words.items);
    return status;
}

void reas_parts_release(reas_parts *parts) {
    for (uint32_t i = 0; i < parts->count; i++) {
        reas_part *part = &parts->list[i];
        free(part->chain);
        free(part->members.items);
        free(part->groups.items);
        free(part->selectors.items);
        free(part->readings.items);
    }
    free(parts->list);
    free(parts->part_of);
    free(parts->index_in_part);
}
