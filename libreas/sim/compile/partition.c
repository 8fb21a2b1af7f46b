#include "sim/compile/partition.h"

#include "base/sets.h"

/* Actions link their qubits, and classical bits link all that measure into them or read them. */
static void link_qubits(const reas_noisy_program *noisy, uint32_t *parents) {
    uint32_t classical = REAS_NOTHING;
    reas_sets_separate(parents, (uint32_t)noisy->places.count);
    for (size_t i = 0; i < noisy->actions.count; i++) {
        const reas_action *action = &noisy->actions.items[i];
        const reas_operator *op = reas_action_any_operator(noisy, action);
        for (unsigned k = 1; k < op->width; k++)
            reas_sets_join(parents, op->qubits[0], op->qubits[k]);
        if (action->conditioned || action->measures) {
            classical = classical == REAS_NOTHING ? op->qubits[0] : classical;
            reas_sets_join(parents, classical, op->qubits[0]);
        }
    }
}

/* Numbers the sets of linked qubits by their lowest qubit. */
static reas_status number_subsystems(const reas_noisy_program *noisy, uint32_t *subsystem_of,
                                     uint32_t *count) {
    uint32_t *parents;
    REAS_TRY(REAS_NEW(parents, noisy->places.count));
    link_qubits(noisy, parents);
    for (uint32_t qubit = 0; qubit < noisy->places.count; qubit++) {
        const uint32_t root = reas_sets_root(parents, qubit);
        subsystem_of[qubit] = root == qubit ? (*count)++ : subsystem_of[root];
    }
    free(parents);
    return REAS_OK;
}

reas_status reas_partition_split(reas_partition *partition, const reas_noisy_program *noisy) {
    const uint32_t num_qubits = (uint32_t)noisy->places.count;
    partition->noisy = noisy;
    REAS_TRY(REAS_NEW(partition->subsystem_of, num_qubits));
    REAS_TRY(REAS_NEW(partition->local_index, num_qubits));
    uint32_t count = 0;
    REAS_TRY(number_subsystems(noisy, partition->subsystem_of, &count));
    REAS_TRY(REAS_NEW(partition->subsystems, count));
    partition->count = count;
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++) {
        const uint32_t number = partition->subsystem_of[qubit];
        reas_subsystem *subsystem = &partition->subsystems[number];
        partition->local_index[qubit] = subsystem->num_qubits++;
        subsystem->stream = noisy->streams.count ? noisy->streams.items[qubit] : number;
    }

    for (uint32_t i = 0; i < noisy->actions.count; i++) {
        const reas_action *action = &noisy->actions.items[i];
        const reas_operator *op = reas_action_any_operator(noisy, action);
        reas_subsystem *subsystem = &partition->subsystems[partition->subsystem_of[op->qubits[0]]];
        REAS_TRY(REAS_PUSH(subsystem->members, (reas_member){i, subsystem->num_draws}));
        /* A measurement draws its outcome, and then its readout error. */
        const unsigned num_draws = action->random + action->measures;
        for (unsigned k = 0; noisy->draws.count && k < num_draws; k++)
            REAS_TRY(REAS_PUSH(subsystem->draw_places, noisy->draws.items[i] + k));
        subsystem->num_draws += num_draws;
        subsystem->classical |= action->conditioned || action->measures;
        subsystem->widest = REAS_MAX(subsystem->widest, op->width);
    }
    for (size_t i = 0; i < noisy->finals.count; i++) {
        const reas_final_measurement *final = &noisy->finals.items[i];
        const uint32_t qubit = reas_noisy_qubit(noisy, final->place);
        if (qubit != REAS_NOTHING && final->clbit != REAS_NOTHING)
            REAS_TRY(REAS_PUSH(partition->subsystems[partition->subsystem_of[qubit]].measured,
                               (reas_measured_qubit){partition->local_index[qubit], final->clbit}));
    }
    return REAS_OK;
}

void reas_partition_release(reas_partition *partition) {
    for (uint32_t i = 0; i < partition->count; i++) {
        reas_subsystem *subsystem = &partition->subsystems[i];
        free(subsystem->draw_places.items);
        free(subsystem->site_order);
        free(subsystem->members.items);
        free(subsystem->gates.items);
        free(subsystem->selectors.items);
        free(subsystem->measured.items);
    }
    free(partition->subsystems);
    free(partition->subsystem_of);
    free(partition->local_index);
}
