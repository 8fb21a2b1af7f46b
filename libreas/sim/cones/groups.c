#include "sim/cones/groups.h"

#include <math.h>

#include "base/sets.h"
#include "sim/compile/engine_choice.h"
#include "sim/memory_limit.h"

/* Costs count operations on one amplitude. */
enum {
    /* An action on a matrix product state costs about as much as on a state of so many qubits. */
    MPS_QUBITS = 26,
    /* Each group's run goes through all steps of the program, to draw its instances. */
    COST_OF_STEP = 16,
    COST_OF_ACTION = 256 /* beside its amplitudes */
};

typedef struct grouper {
    reas_cone_groups *groups;
    const reas_simulation *simulation;
    reas_cone_finder finder;
    reas_cone found, joint;
    uint32_t *parents, *sizes; /* by qubit */
} grouper;

static const reas_operator *shape_of(const reas_noisy_program *noisy, size_t action) {
    return reas_action_any_operator(noisy, &noisy->actions.items[action]);
}

/* The qubits of the largest state that the cone needs. Parts that nothing connects run apart. */
static uint32_t largest_state(const grouper *g, const reas_cone *cone) {
    const reas_noisy_program *noisy = &g->simulation->noisy;
    const uint32_t num_qubits = (uint32_t)noisy->places.count;
    reas_sets_separate(g->parents, num_qubits);
    for (size_t word = 0; word < reas_set_words(noisy->actions.count); word++)
        for (uint64_t left = cone->actions[word]; left; left &= left - 1) {
            const reas_operator *op = shape_of(noisy, 64 * word + (size_t)__builtin_ctzll(left));
            for (unsigned k = 1; k < op->width; k++)
                reas_sets_join(g->parents, op->qubits[0], op->qubits[k]);
        }
    memset(g->sizes, 0, num_qubits * sizeof *g->sizes);
    uint32_t largest = 0;
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++) {
        const uint32_t size = ++g->sizes[reas_sets_root(g->parents, qubit)];
        largest = REAS_MAX(largest, size);
    }
    return largest;
}

static size_t count_common(const uint64_t *first, const uint64_t *second, size_t size) {
    size_t count = 0;
    for (size_t word = 0; word < reas_set_words(size); word++)
        count += (size_t)__builtin_popcountll(first[word] & second[word]);
    return count;
}

static double cost_of(const grouper *g, const reas_cone *cone) {
    enum { BEYOND_ANY_MEMORY = 500 };
    const reas_simulation *s = g->simulation;
    /* `average` has two bits for each qubit and two for its frame, and does not run parts apart. */
    size_t bits = s->options.method == REAS_METHOD_AVERAGE
                      ? 4 * count_common(cone->qubits, cone->qubits, s->noisy.places.count)
                      : largest_state(g, cone);
    const bool may_be_mps = s->options.method == REAS_METHOD_MPS ||
                            (s->options.method == REAS_METHOD_AUTO &&
                             !reas_statevector_fits(&s->options, (uint32_t)bits));
    /* A wider chain still costs a little more: its links are longer. */
    const double width = may_be_mps ? (double)bits / MPS_QUBITS : 1;
    bits = REAS_MIN(bits, may_be_mps ? MPS_QUBITS : BEYOND_ANY_MEMORY);
    const size_t num_actions = count_common(cone->actions, cone->actions, s->noisy.actions.count);
    return (double)num_actions * (ldexp(width, (int)bits) + COST_OF_ACTION) +
           COST_OF_STEP * (double)s->noisy.program->steps.count;
}

/* A cone that fits a state vector is never joined into one that does not: it would not be exact. */
static bool stays_exact(const grouper *g, const reas_cone *first, const reas_cone *second) {
    const reas_sim_options *options = &g->simulation->options;
    return options->method == REAS_METHOD_MPS || options->method == REAS_METHOD_AVERAGE ||
           reas_statevector_fits(options, largest_state(g, &g->joint)) ||
           (!reas_statevector_fits(options, largest_state(g, first)) &&
            !reas_statevector_fits(options, largest_state(g, second)));
}

static void unite(const uint64_t *first, const uint64_t *second, size_t size, uint64_t *joint) {
    for (size_t word = 0; word < reas_set_words(size); word++)
        joint[word] = first[word] | second[word];
}

static void swap_cones(reas_cone *first, reas_cone *second) {
    const reas_cone kept = *first;
    *first = *second;
    *second = kept;
}

/* Makes a group of the cone that was found last. */
static reas_status open_group(grouper *g) {
    const reas_simulation *s = g->simulation;
    const double bytes = (double)(g->groups->list.count + 1) * (double)s->noisy.actions.count / 8;
    REAS_TRY(reas_check_memory("the observables' light cones", bytes, s->memory_left));
    REAS_TRY(REAS_PUSH(g->groups->list, (reas_cone_group){g->found, cost_of(g, &g->found)}));
    return reas_cone_start(&g->found, &s->noisy);
}

/* The group that has the most of the found cone's qubits; of several, the cheapest. */
static uint32_t nearest_group(const grouper *g) {
    const reas_cone_group *groups = g->groups->list.items;
    uint32_t nearest = 0;
    size_t most = 0;
    for (uint32_t i = 0; i < g->groups->list.count; i++) {
        const size_t common =
            count_common(groups[i].cone.qubits, g->found.qubits, g->simulation->noisy.places.count);
        if (common > most || (common == most && groups[i].cost < groups[nearest].cost)) {
            nearest = i;
            most = common;
        }
    }
    return nearest;
}

static reas_status place_term(grouper *g, size_t term) {
    const reas_noisy_program *noisy = &g->simulation->noisy;
    REAS_TRY(reas_watch_check(g->simulation->watch));
    REAS_TRY(reas_cone_find(&g->finder, false, &g->found));
    if (g->groups->list.count == 0)
        return open_group(g);
    const uint32_t nearest = nearest_group(g);
    reas_cone_group *group = &g->groups->list.items[nearest];
    unite(group->cone.actions, g->found.actions, noisy->actions.count, g->joint.actions);
    unite(group->cone.qubits, g->found.qubits, noisy->places.count, g->joint.qubits);
    const double cost = cost_of(g, &g->joint);
    if (cost > group->cost + cost_of(g, &g->found) || !stays_exact(g, &group->cone, &g->found)) {
        g->groups->group_of[term] = (uint32_t)g->groups->list.count;
        return open_group(g);
    }
    g->groups->group_of[term] = nearest;
    swap_cones(&group->cone, &g->joint);
    group->cost = cost;
    return REAS_OK;
}

static void observe_term(grouper *g, size_t term) {
    const reas_pauli_view string = reas_sum_string(&g->simulation->observables->sum, term);
    for (reas_factor_walk walk = reas_walk_factors(string); reas_next_factor(&walk);)
        reas_cone_finder_observe(&g->finder, walk.factor.qubit, walk.factor.letter);
}

static void observe_state_and_shots(grouper *g) {
    const reas_simulation *s = g->simulation;
    for (uint32_t i = 0; i < s->options.num_state_qubits; i++)
        for (unsigned letter = 1; letter < 4; letter++)
            reas_cone_finder_observe(&g->finder, s->options.state_qubits[i], letter);
    for (size_t i = 0; s->options.shots && i < s->noisy.finals.count; i++)
        if (s->noisy.finals.items[i].clbit != REAS_NOTHING)
            reas_cone_finder_observe(&g->finder, s->noisy.finals.items[i].place, REAS_Z);
}

static reas_status make_groups(grouper *g, bool all_in_one) {
    const reas_simulation *s = g->simulation;
    const size_t num_terms = s->observables->sum.terms.count;
    REAS_TRY(REAS_NEW(g->groups->group_of, num_terms));
    REAS_TRY(reas_cone_finder_start(&g->finder, &s->noisy));
    REAS_TRY(reas_cone_start(&g->found, &s->noisy));
    REAS_TRY(reas_cone_start(&g->joint, &s->noisy));
    REAS_TRY(REAS_NEW(g->parents, s->noisy.places.count));
    REAS_TRY(REAS_NEW(g->sizes, s->noisy.places.count));
    observe_state_and_shots(g);
    for (size_t term = 0; all_in_one && term < num_terms; term++)
        observe_term(g, term);
    if (all_in_one || s->options.num_state_qubits || num_terms == 0) {
        REAS_TRY(reas_cone_find(&g->finder, s->options.shots > 0, &g->found));
        REAS_TRY(open_group(g));
    }
    for (size_t term = 0; !all_in_one && term < num_terms; term++) {
        observe_term(g, term);
        REAS_TRY(place_term(g, term));
    }
    return REAS_OK;
}

reas_status reas_cone_groups_make(reas_cone_groups *groups, const reas_simulation *simulation,
                                  bool all_in_one) {
    grouper g = {.groups = groups, .simulation = simulation};
    const reas_status status = make_groups(&g, all_in_one);
    reas_cone_finder_release(&g.finder);
    reas_cone_release(&g.found);
    reas_cone_release(&g.joint);
    free(g.parents);
    free(g.sizes);
    return status;
}

void reas_cone_groups_release(reas_cone_groups *groups) {
    for (size_t i = 0; i < groups->list.count; i++)
        reas_cone_release(&groups->list.items[i].cone);
    free(groups->list.items);
    free(groups->group_of);
}
