#include "sim/compile/fusion.h"

/* The most bits of choices that a table has, and the most entries in all its matrices. */
enum { CHOICE_BITS = 6, TABLE_ENTRY_BITS = 13, LARGE_CHOICE_BITS = 8, LARGE_TABLE_ENTRY_BITS = 16 };

/* A fused gate in the making. */
typedef struct draft {
    reas_support support;
    uint32_t head, tail; /* its list of members; REAS_NOTHING once another has absorbed it */
    uint32_t steps[LARGE_CHOICE_BITS];
    uint8_t num_steps, choice_bits;
    bool state_dependent, diagonal;
} draft;

typedef struct fuser {
    const reas_partition *partition;
    reas_subsystem *subsystem;
    reas_fusion_policy policy;
    REAS_VECTOR(draft) drafts;
    uint32_t *next;   /* by member */
    uint32_t *latest; /* by qubit: one plus its last draft, or 0 */
} fuser;

static unsigned step_bits(const fuser *f, uint32_t step) {
    return f->partition->noisy->program->steps.items[step].num_variants / 2U;
}

/* Adds the steps of `other` to `joint`; false if a table of their choices would be too large. */
static bool join_steps(const fuser *f, draft *joint, const draft *other) {
    const bool large = f->policy.large_tables;
    const int room =
        (large ? LARGE_TABLE_ENTRY_BITS : TABLE_ENTRY_BITS) - 2 * (int)joint->support.width;
    const unsigned most =
        (unsigned)REAS_MAX(2, REAS_MIN(room, large ? LARGE_CHOICE_BITS : CHOICE_BITS));
    for (unsigned i = 0; i < other->num_steps; i++) {
        if (reas_position(joint->steps, joint->num_steps, other->steps[i]) < joint->num_steps)
            continue;
        joint->choice_bits += step_bits(f, other->steps[i]);
        if (joint->choice_bits > most)
            return false;
        joint->steps[joint->num_steps++] = other->steps[i];
    }
    return joint->choice_bits <= most;
}

/* Puts `earlier` at the start of `later`, if the result is no wider than both and worth having. */
static bool absorb(fuser *f, draft *earlier, draft *later) {
    const draft *wide = earlier->support.width > later->support.width ? earlier : later;
    const draft *narrow = wide == earlier ? later : earlier;
    if (earlier->state_dependent || later->state_dependent)
        return false;
    if (f->policy.keep_diagonal && wide->diagonal && !narrow->diagonal &&
        narrow->support.width < wide->support.width)
        return false;
    draft joint = *wide;
    if (!reas_qubits_join(joint.support.qubits, &joint.support.width, narrow->support.qubits,
                          narrow->support.width, wide->support.width) ||
        !join_steps(f, &joint, narrow))
        return false;
    joint.diagonal = earlier->diagonal && later->diagonal;
    joint.head = earlier->head;
    joint.tail = later->tail;
    f->next[earlier->tail] = later->head;
    earlier->head = REAS_NOTHING;
    *later = joint;
    return true;
}

/* Whether nothing follows the draft, so that it can move later. */
static bool is_last(const fuser *f, uint32_t number) {
    const reas_support *support = &f->drafts.items[number - 1].support;
    for (unsigned i = 0; i < support->width; i++)
        if (f->latest[support->qubits[i]] != number)
            return false;
    return true;
}

static reas_status add_member(fuser *f, uint32_t member) {
    const reas_noisy_program *noisy = f->partition->noisy;
    const reas_action *action = &noisy->actions.items[f->subsystem->members.items[member].action];
    const reas_support support =
        reas_partition_support(f->partition, reas_action_any_operator(noisy, action));
    const bool selects = f->policy.tables && action->choice_bits;
    draft d = {.support = support,
               .head = member,
               .tail = member,
               .steps = {action->step},
               .num_steps = selects,
               .choice_bits = selects ? action->choice_bits : 0,
               .state_dependent = action->state_dependent,
               .diagonal = action->diagonal};
    f->next[member] = REAS_NOTHING;

    /* It can move back as far as the latest draft on its qubits, and so join that one. */
    uint32_t position = 0;
    for (unsigned i = 0; i < support.width; i++)
        position = REAS_MAX(position, f->latest[support.qubits[i]]);
    if (position == 0 || !absorb(f, &f->drafts.items[position - 1], &d)) {
        REAS_TRY(REAS_PUSH(f->drafts, d));
        position = (uint32_t)f->drafts.count;
    }
    for (unsigned i = 0; i < support.width; i++) {
        const uint32_t other = f->latest[support.qubits[i]];
        if (other && other != position && f->drafts.items[other - 1].head != REAS_NOTHING &&
            is_last(f, other))
            absorb(f, &f->drafts.items[other - 1], &d);
    }
    f->drafts.items[position - 1] = d;
    for (unsigned i = 0; i < d.support.width; i++) {
        uint32_t *latest = &f->latest[d.support.qubits[i]];
        *latest = REAS_MAX(*latest, position);
    }
    return REAS_OK;
}

static reas_status add_gate(fuser *f, const draft *d, reas_member *members, uint32_t *count) {
    reas_subsystem *subsystem = f->subsystem;
    reas_fused_gate gate = {.support = d->support,
                            .first_member = *count,
                            .first_selector = (uint32_t)subsystem->selectors.count,
                            .num_selectors = d->num_steps,
                            .state_dependent = d->state_dependent,
                            .first_slot = REAS_NOTHING};
    gate.support.unitarity = d->state_dependent ? REAS_NEARLY_UNITARY : REAS_UNITARY;
    for (uint32_t at = d->head; at != REAS_NOTHING; at = f->next[at]) {
        gate.num_members++;
        members[(*count)++] = subsystem->members.items[at];
        gate.random |=
            f->partition->noisy->actions.items[subsystem->members.items[at].action].random;
    }
    uint32_t shift = 0;
    for (uint32_t i = 0; i < d->num_steps; i++) {
        REAS_TRY(REAS_PUSH(subsystem->selectors, (reas_selector){d->steps[i], shift}));
        shift += step_bits(f, d->steps[i]);
    }
    return REAS_PUSH(subsystem->gates, gate);
}

static reas_status fuse(fuser *f, reas_member *members) {
    reas_subsystem *subsystem = f->subsystem;
    REAS_TRY(REAS_NEW(f->next, subsystem->members.count));
    REAS_TRY(REAS_NEW(f->latest, subsystem->num_qubits));
    REAS_TRY(REAS_RESERVE(f->drafts, subsystem->num_qubits));
    for (uint32_t member = 0; member < subsystem->members.count; member++)
        REAS_TRY(add_member(f, member));
    uint32_t count = 0;
    for (size_t i = 0; i < f->drafts.count; i++)
        if (f->drafts.items[i].head != REAS_NOTHING)
            REAS_TRY(add_gate(f, &f->drafts.items[i], members, &count));
    memcpy(subsystem->members.items, members, count * sizeof *members);
    return REAS_OK;
}

reas_status reas_subsystem_fuse(const reas_partition *partition, reas_subsystem *subsystem,
                                reas_fusion_policy policy) {
    reas_member *members;
    REAS_TRY(REAS_NEW(members, subsystem->members.count));
    fuser f = {.partition = partition, .subsystem = subsystem, .policy = policy};
    const reas_status status = fuse(&f, members);
    free(members);
    free(f.drafts.items);
    free(f.next);
    free(f.latest);
    return status;
}
