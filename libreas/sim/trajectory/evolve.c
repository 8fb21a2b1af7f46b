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
        subsystem->engine->prepare(r->kernels, &gate->support, r->plain, out);
}

static const void *gate_matrix(const reas_runner *r, const reas_subsystem *subsystem,
                               const reas_fused_gate *gate, const reas_lane *lane) {
    if (gate->first_slot == REAS_NOTHING ||
        (gate->random && !gate->state_dependent &&
         !drew_first_operators(r->partition->noisy, subsystem->members.items + gate->first_member,
                               gate->num_members, lane))) {
        make_matrix(r, subsystem, gate, lane, lane->matrix);
        return lane->matrix;
    }
    size_t slot = 0;
    for (uint32_t i = 0; i < gate->num_selectors; i++) {
        const reas_selector selector = subsystem->selectors.items[gate->first_selector + i];
        slot |= (size_t)lane->choices[selector.step] << selector.shift;
    }
    void *matrix = r->tables + gate->table + slot * gate->slot_size;
    if (!r->slot_filled[gate->first_slot + slot]) {
        make_matrix(r, subsystem, gate, lane, matrix);
        r->slot_filled[gate->first_slot + slot] = true;
    }
    return matrix;
}

static reas_status apply(const reas_subsystem *subsystem, reas_state *state,
                         const reas_support *support, const void **matrices, unsigned used) {
    for (unsigned lane = used; lane < state->lanes; lane++)
        matrices[lane] = matrices[0];
    return subsystem->engine->apply(state, support, matrices);
}

static reas_status run_state_dependent(reas_runner *r, const reas_subsystem *subsystem,
                                       const reas_fused_gate *gate, reas_state *state,
                                       unsigned used) {
    reas_support support = gate->support;
    REAS_TRY(reas_draw_kraus(r, subsystem, gate, state, used, &support.unitarity));
    const void *matrices[REAS_MAX_LANES] = {0};
    for (unsigned lane = 0; lane < used; lane++)
        matrices[lane] = r->lanes[lane].matrix;
    return apply(subsystem, state, &support, matrices, used);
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
    const void *matrices[REAS_MAX_LANES] = {0};
    for (size_t i = 0; i < subsystem->gates.count; i++) {
        const reas_fused_gate *gate = &subsystem->gates.items[i];
        REAS_TRY(reas_watch_check(state->setup.watch));
        if (gate->state_dependent && needs_state(runner, subsystem, gate, used)) {
            REAS_TRY(run_state_dependent(runner, subsystem, gate, state, used));
            continue;
        }
        for (unsigned lane = 0; lane < used; lane++)
            matrices[lane] = gate_matrix(runner, subsystem, gate, &runner->lanes[lane]);
        REAS_TRY(apply(subsystem, state, &gate->support, matrices, used));
    }
    return REAS_OK;
}
