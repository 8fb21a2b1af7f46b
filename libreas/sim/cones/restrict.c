#include "sim/cones/restrict.h"

static reas_status keep_qubits(const reas_partition *whole, const reas_cone *cone,
                               reas_noisy_program *part) {
    for (uint32_t qubit = 0; qubit < whole->noisy->places.count; qubit++)
        if (reas_set_has(cone->qubits, qubit)) {
            REAS_TRY(REAS_PUSH(part->places, whole->noisy->places.items[qubit]));
            REAS_TRY(REAS_PUSH(part->streams, whole->subsystem_of[qubit]));
        }
    return REAS_OK;
}

/* `numbers` has for each operator of the whole one plus its number in the part, or 0. */
static reas_status keep_operator(const reas_noisy_program *noisy, uint32_t *numbers,
                                 uint32_t *number, reas_noisy_program *part) {
    if (numbers[*number] == 0) {
        reas_operator op = noisy->operators.list.items[*number];
        for (unsigned k = 0; k < op.width; k++)
            op.qubits[k] = reas_noisy_qubit(part, noisy->places.items[op.qubits[k]]);
        part->kraus_info[part->operators.list.count] = noisy->kraus_info[*number];
        REAS_TRY(REAS_PUSH(part->operators.list, op));
        numbers[*number] = (uint32_t)part->operators.list.count;
    }
    *number = numbers[*number] - 1;
    return REAS_OK;
}

/* `next` has for each subsystem the member that comes next. */
static reas_status keep_actions(const reas_partition *whole, const reas_cone *cone,
                                uint32_t *numbers, size_t *next, reas_noisy_program *part) {
    const reas_noisy_program *noisy = whole->noisy;
    for (size_t i = 0; i < noisy->actions.count; i++) {
        reas_action action = noisy->actions.items[i];
        const uint32_t home =
            whole->subsystem_of[reas_action_any_operator(noisy, &action)->qubits[0]];
        const reas_member member = whole->subsystems[home].members.items[next[home]++];
        if (!reas_set_has(cone->actions, i))
            continue;
        for (unsigned choice = 0; choice < REAS_MAX_VARIANTS; choice++)
            if (action.operators[choice] != REAS_NOTHING)
                REAS_TRY(keep_operator(noisy, numbers, &action.operators[choice], part));
        REAS_TRY(REAS_PUSH(part->actions, action));
        REAS_TRY(REAS_PUSH(part->draws, member.draw));
    }
    return REAS_OK;
}

reas_status reas_restrict_to_cone(const reas_partition *whole, const reas_cone *cone,
                                  reas_noisy_program *part) {
    const reas_noisy_program *noisy = whole->noisy;
    part->program = noisy->program;
    part->noise = noisy->noise;
    part->operators.entries = noisy->operators.entries;
    part->min_probabilities = noisy->min_probabilities;
    part->finals = noisy->finals;
    part->measures = noisy->measures;
    REAS_TRY(REAS_NEW(part->kraus_info, noisy->operators.list.count));
    REAS_TRY(keep_qubits(whole, cone, part));
    uint32_t *numbers = NULL;
    size_t *next = NULL;
    reas_status status = REAS_NEW(numbers, noisy->operators.list.count);
    if (status == REAS_OK)
        status = REAS_NEW(next, whole->count);
    if (status == REAS_OK)
        status = keep_actions(whole, cone, numbers, next, part);
    free(numbers);
    free(next);
    return status;
}

void reas_restricted_release(reas_noisy_program *part) {
    part->operators.entries.items = NULL;
    part->min_probabilities.items = NULL;
    part->finals.items = NULL;
    reas_noisy_program_release(part);
}
