#include "sim/cones/run.h"

#include "sim/compile/engine_choice.h"
#include "sim/cones/groups.h"
#include "sim/cones/probe.h"
#include "sim/cones/restrict.h"
#include "sim/cones/shape.h"

/* Up to these many connected qubits, cones save less than they cost. */
enum { FEW_QUBITS = 14, FEW_AVERAGED_QUBITS = 3 };
enum { REACHABLE_QUBITS = 24 };
/* In operations on one amplitude: some tens of milliseconds. */
#define CHEAP_CONES 5e7

typedef struct cone_run {
    reas_simulation *whole;
    reas_status (*method)(reas_simulation *simulation);
    uint32_t method_code; /* for the cones */
    reas_cone_groups groups;
    reas_partition partition; /* of the whole */
} cone_run;

/* The group's terms, under the numbers that their observables have in the whole. */
static reas_status pick_terms(const cone_run *r, uint32_t group, reas_observables *picked) {
    const reas_observables *all = r->whole->observables;
    picked->count = all->count;
    picked->num_qubits = all->num_qubits;
    for (size_t term = 0; term < all->sum.terms.count; term++) {
        if (r->groups.group_of[term] != group)
            continue;
        REAS_TRY(reas_sum_add(&picked->sum, reas_sum_weight(&all->sum, term),
                              reas_sum_string(&all->sum, term)));
        REAS_TRY(REAS_PUSH(picked->observable_of, all->observable_of.items[term]));
    }
    return REAS_OK;
}

static reas_status run_part(const cone_run *r, uint32_t group, reas_observables *observables,
                            reas_simulation *part) {
    part->options.method = r->method_code;
    if (group > 0)
        part->options.num_state_qubits = 0;
    REAS_TRY(pick_terms(r, group, observables));
    REAS_TRY(reas_restrict_to_cone(&r->partition, &r->groups.list.items[group].cone, &part->noisy));
    REAS_TRY(reas_expectations_list(&part->expectations, observables, &part->options));
    return r->method(part);
}

static reas_status run_group(const cone_run *r, uint32_t group) {
    reas_observables observables = {0};
    reas_simulation part = {.observables = &observables,
                            .options = r->whole->options,
                            .watch = r->whole->watch,
                            .result = r->whole->result,
                            .memory_left = r->whole->memory_left};
    const reas_status status = run_part(r, group, &observables, &part);
    reas_restricted_release(&part.noisy);
    reas_expectations_release(&part.expectations);
    reas_sum_release(&observables.sum);
    free(observables.observable_of.items);
    return status;
}

static bool has_every_qubit(const reas_noisy_program *noisy, const reas_cone *cone) {
    for (size_t qubit = 0; qubit < noisy->places.count; qubit++)
        if (!reas_set_has(cone->qubits, qubit))
            return false;
    return true;
}

/* If so, one cone for everything would have all qubits, which saves finding it. */
static reas_status asks_for_every_qubit(const reas_simulation *s, bool *every) {
    uint8_t *letters = NULL;
    const uint32_t num_qubits = s->noisy.program->variants->num_qubits;
    REAS_TRY(reas_observables_letters(s->observables, num_qubits, &letters));
    for (size_t i = 0; s->options.shots && i < s->noisy.finals.count; i++)
        letters[s->noisy.finals.items[i].place] |= REAS_Z;
    *every = true;
    for (size_t qubit = 0; qubit < s->noisy.places.count; qubit++) {
        const uint32_t place = s->noisy.places.items[qubit];
        *every &= place >= num_qubits || letters[place];
    }
    free(letters);
    return REAS_OK;
}

/* A seed then draws other outcomes in a cone than in the whole, though with the same chances. */
static bool draws_from_the_state(const reas_simulation *s) {
    bool draws = s->options.shots > 0;
    for (size_t i = 0; i < s->noisy.actions.count; i++)
        draws |= s->noisy.actions.items[i].state_dependent && s->noisy.actions.items[i].random;
    return draws;
}

/* Where cones are costly, a circuit with little entanglement is far cheaper as one `mps`. */
static reas_status drop_costly_cones(cone_run *r) {
    double cost = 0;
    for (size_t i = 0; i < r->groups.list.count; i++)
        cost += r->groups.list.items[i].cost;
    bool small_bonds = false;
    if (cost > CHEAP_CONES)
        REAS_TRY(reas_has_small_bonds(r->whole, &small_bonds));
    if (small_bonds) {
        reas_cone_groups_release(&r->groups);
        r->groups = (reas_cone_groups){0};
    }
    return REAS_OK;
}

static reas_status plan_instances(cone_run *r) {
    const reas_simulation *s = r->whole;
    reas_part_shape shape;
    REAS_TRY(reas_largest_part(&s->noisy, &shape));
    /* One matrix product state of a long chain is cheaper than state vectors of its cones. */
    if (shape.is_thin && s->options.method == REAS_METHOD_AUTO &&
        !reas_statevector_fits(&s->options, shape.num_qubits)) {
        /* A part beside the chain keeps its state vector, which only the whole run gives it. */
        if (shape.smallest_part && reas_statevector_fits(&s->options, shape.smallest_part))
            return REAS_OK;
        r->method_code = REAS_METHOD_MPS;
    }
    const bool is_chain = shape.is_thin && r->method_code == REAS_METHOD_MPS;
    /* Where the whole is within reach, a seed gives the same outcomes by every method. */
    const bool within_reach = is_chain || shape.num_qubits <= REACHABLE_QUBITS;
    if (shape.num_qubits <= FEW_QUBITS || (within_reach && draws_from_the_state(s)))
        return REAS_OK;
    const bool all_in_one = s->options.shots || is_chain;
    bool needs_all = false;
    if (all_in_one)
        REAS_TRY(asks_for_every_qubit(s, &needs_all));
    if (needs_all)
        return REAS_OK;
    REAS_TRY(reas_cone_groups_make(&r->groups, s, all_in_one));
    const bool whole_is_mps =
        r->method_code == REAS_METHOD_AUTO && !reas_statevector_fits(&s->options, shape.num_qubits);
    return whole_is_mps ? drop_costly_cones(r) : REAS_OK;
}

/* Leaves the groups empty if the whole program is to run. */
static reas_status plan(cone_run *r) {
    const reas_simulation *s = r->whole;
    const bool average = s->options.method == REAS_METHOD_AVERAGE;
    if (s->noisy.places.count <= (average ? FEW_AVERAGED_QUBITS : FEW_QUBITS))
        return REAS_OK;
    return average ? reas_cone_groups_make(&r->groups, s, false) : plan_instances(r);
}

static reas_status run(cone_run *r) {
    reas_simulation *s = r->whole;
    REAS_TRY(plan(r));
    const size_t count = r->groups.list.count;
    if (count == 0 || (count == 1 && has_every_qubit(&s->noisy, &r->groups.list.items->cone)))
        return r->method(s);
    if (r->method_code == REAS_METHOD_MPS)
        s->result->method = REAS_METHOD_MPS;
    REAS_TRY(reas_partition_split(&r->partition, &s->noisy));
    s->watch->passes = count;
    for (uint32_t group = 0; group < count; group++)
        REAS_TRY(run_group(r, group));
    return REAS_OK;
}

reas_status reas_run_in_cones(reas_simulation *simulation,
                              reas_status (*method)(reas_simulation *simulation)) {
    cone_run r = {.whole = simulation, .method = method, .method_code = simulation->options.method};
    const reas_status status = run(&r);
    reas_cone_groups_release(&r.groups);
    reas_partition_release(&r.partition);
    return status;
}
