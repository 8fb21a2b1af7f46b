#include "sim/trajectory/evolve.h"

#include "sim/trajectory/kraus.h"

/* Whether each of the fused gate's channels drew its first unitary, which is the one in the table.
 */
static bool drew_first_operators(const reas_noisy_program *noisy, const reas_member *members,
                                 uint32_t count, const reas_lane *lane) {
    for (uint32_t i = 0; i < count; i++) {
        const reas_action *action = &noisy->actions.items[members[i].action];
        const uint32_t number = action->random ? reas_chosen_operator(action, lane) : REAS_NOTHING;
        if (number != REAS_NOTHING &&
            lane->draws[members[i].draw] >= *reas_min_probabilities(noisy, number))
            return false;
    }
    return true;
}

static void compose(const reas_partition *partition, const reas_member *members,
                    const reas_fused_gate *gate, const reas_lane *lane, reas_complex *product) {
    const reas_noisy_program *noisy = partition->noisy;
    bool started = false;
    for (uint32_t i = 0; i < gate->num_members; i++) {
        const uint32_t number =
            reas_chosen_operator(&noisy->actions.items[members[i].action], lane);
        if (number == REAS_NOTHING)
            continue;
        const reas_operator *op = &noisy->operators.list.items[number];
        const reas_complex *matrix = reas_noisy_matrix(noisy, op, 0);
        reas_complex unitary[REAS_MAX_CHANNEL_ENTRIES];
        if (op->count > 1) {
            reas_draw_unitary(noisy, number, lane->draws[members[i].draw], unitary);
            matrix = unitary;
        }
        if (!started && op->width == gate->support.width) {
            memcpy(product, matrix, reas_matrix_entries(op->width) * sizeof *product);
        } else {
            if (!started)
                reas_matrix_identity(product, gate->support.width);
            reas_matrix_compose(product, gate->support.qubits, gate->support.width, matrix,
                                reas_partition_support(partition, op).qubits, op->width);
        }
        started = true;
    }
    if (!started)
        reas_matrix_identity(product, gate->support.width);
}

static void make_matrix(const reas_runner *r, const reas_subsystem *subsystem,
                        const reas_fused_gate *gate, const reas_lane *lane, void *out) {
    const reas_member *members = subsystem->members.items + gate->first_member;
    compose(r->partition, members, gate, lane, subsystem->engine->prepare ? r->plain : out);
    if (subsystem->engine->prepare)
        subsystem->engine->prepare(subsystem->kernels, &gate->support, r->plain, out);
}

/* Points each lane at its matrix in the gate's table. All else is kept out of the loops over lanes,
 * since it is what wide vectors cannot speed up. */
static void look_up_matrices(reas_runner *r, const reas_subsystem *subsystem,
                             const reas_fused_gate *gate, unsigned used) {
    const reas_lane *lanes = r->lanes;
    const reas_selector *selectors = subsystem->selectors.items + gate->first_selector;
    const size_t num_selectors = gate->num_selectors, slot_size = gate->slot_size;
    char *table = r->tables + gate->table;
    bool *filled = r->slot_filled + gate->first_slot;
    const void **matrices = r->matrices;
    const bool random = gate->random && !gate->state_dependent;
    for (unsigned lane = 0; lane < used; lane++) {
        if (random && !drew_first_operators(r->partition->noisy,
                                            subsystem->members.items + gate->first_member,
                                            gate->num_members, &lanes[lane])) {
            make_matrix(r, subsystem, gate, &lanes[lane], lanes[lane].matrix);
            matrices[lane] = lanes[lane].matrix;
            continue;
        }
        size_t slot = 0;
        for (size_t i = 0; i < num_selectors; i++)
            slot |= (size_t)lanes[lane].choices[selectors[i].step] << selectors[i].shift;
        matrices[lane] = table + slot * slot_size;
        if (!filled[slot]) {
            make_matrix(r, subsystem, gate, &lanes[lane], table + slot * slot_size);
            filled[slot] = true;
        }
    }
}

static void make_matrices(reas_runner *r, const reas_subsystem *subsystem,
                          const reas_fused_gate *gate, unsigned used) {
    for (unsigned lane = 0; lane < used; lane++) {
        make_matrix(r, subsystem, gate, &r->lanes[lane], r->lanes[lane].matrix);
        r->matrices[lane] = r->lanes[lane].matrix;
    }
}

/* A weak channel most often draws its first Kraus operator, and then runs like any gate. */
static bool needs_state(const reas_runner *r, const reas_subsystem *subsystem,
                        const reas_fused_gate *gate, unsigned used) {
    const reas_member *member = &subsystem->members.items[gate->first_member];
    bool usual = !r->partition->noisy->actions.items[member->action].conditioned;
    for (unsigned lane = 0; usual && lane < used; lane++)
        usual = drew_first_operators(r->partition->noisy, member, 1, &r->lanes[lane]);
    return !usual;
}

reas_status reas_runner_run(reas_runner *runner, const reas_subsystem *subsystem, reas_state *state,
                            unsigned used) {
    for (size_t i = 0; i < subsystem->gates.count; i++) {
        const reas_fused_gate *gate = &subsystem->gates.items[i];
        reas_support support = gate->support;
        REAS_TRY(reas_watch_check(state->setup.watch));
        if (gate->state_dependent && needs_state(runner, subsystem, gate, used))
            REAS_TRY(reas_draw_kraus(runner, subsystem, gate, state, used, &support.unitarity));
        else if (gate->first_slot == REAS_NOTHING)
            make_matrices(runner, subsystem, gate, used);
        else
            look_up_matrices(runner, subsystem, gate, used);
        for (unsigned lane = used; lane < state->lanes; lane++)
            runner->matrices[lane] = runner->matrices[0];
        REAS_TRY(subsystem->engine->apply(state, &support, runner->matrices));
    }
    return REAS_OK;
}
