#include "sim/trajectory/evolve.h"

#include "sim/trajectory/kraus.h"

enum { GROUP = 4 }; /* lanes that read a gate's selectors together */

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

static void compose(const reas_runner *r, const reas_member *members, const reas_fused_gate *gate,
                    const reas_lane *lane, reas_complex *product) {
    const reas_noisy_program *noisy = r->partition->noisy;
    const size_t size = (size_t)1 << gate->support.width;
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
            memcpy(product, matrix, size * size * sizeof *product);
        } else if (op->width == gate->support.width && op->width > 2) {
            r->dense->multiply(matrix, false, product, size, size, size, r->product);
            memcpy(product, r->product, size * size * sizeof *product);
        } else {
            if (!started)
                reas_matrix_identity(product, gate->support.width);
            reas_matrix_compose(product, gate->support.qubits, gate->support.width, matrix,
                                reas_partition_support(r->partition, op).qubits, op->width);
        }
        started = true;
    }
    if (!started)
        reas_matrix_identity(product, gate->support.width);
}

static void make_matrix(const reas_runner *r, const reas_subsystem *subsystem,
                        const reas_fused_gate *gate, const reas_lane *lane, void *out) {
    const reas_member *members = subsystem->members.items + gate->first_member;
    compose(r, members, gate, lane, subsystem->engine->prepare ? r->plain : out);
    if (subsystem->engine->prepare)
        subsystem->engine->prepare(subsystem->kernels, &gate->support, r->plain, out);
}

/* Points `count` lanes, from `first` on, at their matrices in the gate's table. */
static inline __attribute__((always_inline)) void look_up_matrices(reas_runner *r,
                                                                   const reas_subsystem *subsystem,
                                                                   const reas_fused_gate *gate,
                                                                   unsigned first, unsigned count) {
    const reas_lane *lanes = r->lanes + first;
    uint32_t slots[GROUP] = {0};
    for (uint32_t i = 0; i < gate->num_selectors; i++) {
        const reas_selector selector = subsystem->selectors.items[gate->first_selector + i];
#pragma GCC unroll 4
        for (unsigned k = 0; k < count; k++)
            slots[k] |= (uint32_t)lanes[k].choices[selector.step] << selector.shift;
    }
#pragma GCC unroll 4
    for (unsigned k = 0; k < count; k++) {
        void *matrix = r->tables + gate->table + (size_t)slots[k] * gate->slot_size;
        bool *filled = &r->slot_filled[gate->first_slot + slots[k]];
        if (gate->random && !gate->state_dependent &&
            !drew_first_operators(r->partition->noisy,
                                  subsystem->members.items + gate->first_member, gate->num_members,
                                  &lanes[k])) {
            matrix = lanes[k].matrix;
            make_matrix(r, subsystem, gate, &lanes[k], matrix);
        } else if (!*filled) {
            make_matrix(r, subsystem, gate, &lanes[k], matrix);
            *filled = true;
        }
        r->matrices[first + k] = matrix;
    }
}

/* Wide vectors cannot speed this up, so lanes go in groups that share its overhead. */
static void look_up_in_groups(reas_runner *r, const reas_subsystem *subsystem,
                              const reas_fused_gate *gate, unsigned used) {
    unsigned lane = 0;
    for (; lane + GROUP <= used; lane += GROUP)
        look_up_matrices(r, subsystem, gate, lane, GROUP);
    for (; lane < used; lane++)
        look_up_matrices(r, subsystem, gate, lane, 1);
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
        const reas_support *support = &gate->support;
        reas_support drawn;
        REAS_TRY(reas_watch_check(state->setup.watch));
        if (gate->state_dependent && needs_state(runner, subsystem, gate, used)) {
            drawn = gate->support;
            support = &drawn;
            REAS_TRY(reas_draw_kraus(runner, subsystem, gate, state, used, &drawn.unitarity));
        } else if (gate->first_slot == REAS_NOTHING) {
            make_matrices(runner, subsystem, gate, used);
        } else {
            look_up_in_groups(runner, subsystem, gate, used);
        }
        for (unsigned lane = used; lane < state->lanes; lane++)
            runner->matrices[lane] = runner->matrices[0];
        REAS_TRY(subsystem->engine->apply(state, support, runner->matrices));
    }
    return REAS_OK;
}
