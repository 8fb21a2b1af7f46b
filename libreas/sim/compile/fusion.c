/* Fuses a part's actions into groups, each of which then costs one pass over the state. */
#include "sim/compile/partition.h"

enum { MAX_CHOICE_BITS = 6, TABLE_ENTRY_BITS = 13 };

/* A group in the making. */
typedef struct draft {
    reas_support support;
    uint32_t head, tail; /* its list of members; REAS_NOTHING once another has absorbed it */
    uint32_t steps[MAX_CHOICE_BITS];
    uint8_t num_steps, choice_bits;
    bool fence, diagonal;
} draft;

typedef struct fuser {
    const reas_parts *parts;
    reas_part *part;
    reas_fusion fusion;
    REAS_VECTOR(draft) drafts;
    uint32_t *next;   /* by member */
    uint32_t *latest; /* by qubit: one plus its last draft, or 0 */
} fuser;

static unsigned step_bits(const fuser *f, uint32_t step) {
    return f->parts->script->program->steps.items[step].num_variants / 2U;
}

static bool join_steps(const fuser *f, draft *joint, const draft *other) {
    const int room = TABLE_ENTRY_BITS - 2 * (int)joint->support.width;
    const unsigned most = (unsigned)REAS_MAX(2, REAS_MIN(room, MAX_CHOICE_BITS));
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
    if (earlier->fence || later->fence)
        return false;
    if (f->fusion.keep_diagonal && wide->diagonal && !narrow->diagonal &&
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
    const reas_script *script = f->parts->script;
    const reas_action *action = &script->actions.items[f->part->members.items[member].action];
    const reas_support support = reas_parts_support(f->parts, reas_action_shape(script, action));
    const bool selects = f->fusion.tables && action->choice_bits;
    draft d = {.support = support,
               .head = member,
               .tail = member,
               .steps = {action->step},
               .num_steps = selects,
               .choice_bits = selects ? action->choice_bits : 0,
               .fence = action->fence,
               .diagonal = action->diagonal};
    f->next[member] = REAS_NOTHING;

    /* It can move back as far as the latest draft on its qubits, and so join that one. */
    uint32_t place = 0;
    for (unsigned i = 0; i < support.width; i++)
        place = REAS_MAX(place, f->latest[support.qubits[i]]);
    if (place == 0 || !absorb(f, &f->drafts.items[place - 1], &d)) {
        REAS_TRY(REAS_PUSH(f->drafts, d));
        place = (uint32_t)f->drafts.count;
    }
    for (unsigned i = 0; i < support.width; i++) {
        const uint32_t other = f->latest[support.qubits[i]];
        if (other && other != place && f->drafts.items[other - 1].head != REAS_NOTHING &&
            is_last(f, other))
            absorb(f, &f->drafts.items[other - 1], &d);
    }
    f->drafts.items[place - 1] = d;
    for (unsigned i = 0; i < d.support.width; i++) {
        uint32_t *latest = &f->latest[d.support.qubits[i]];
        *latest = REAS_MAX(*latest, place);
    }
    return REAS_OK;
}

static reas_status add_group(fuser *f, const draft *d, reas_member *members, uint32_t *count) {
    reas_part *part = f->part;
    reas_group group = {.support = d->support,
                        .first_member = *count,
                        .first_selector = (uint32_t)part->selectors.count,
                        .num_selectors = d->num_steps,
                        .fence = d->fence,
                        .first_slot = REAS_NOTHING};
    group.support.strain = d->fence ? REAS_NEARLY_UNITARY : REAS_UNITARY;
    for (uint32_t at = d->head; at != REAS_NOTHING; at = f->next[at], group.num_members++) {
        members[(*count)++] = part->members.items[at];
        group.random |= f->parts->script->actions.items[part->members.items[at].action].random;
    }
    for (uint32_t i = 0, shift = 0; i < d->num_steps; shift += step_bits(f, d->steps[i++]))
        REAS_TRY(REAS_PUSH(part->selectors, (reas_selector){d->steps[i], shift}));
    return REAS_PUSH(part->groups, group);
}

static reas_status fuse(fuser *f, reas_member *members) {
    reas_part *part = f->part;
    REAS_TRY(REAS_NEW(f->next, part->members.count));
    REAS_TRY(REAS_NEW(f->latest, part->num_qubits));
    REAS_TRY(REAS_RESERVE(f->drafts, part->num_qubits));
    for (uint32_t member = 0; member < part->members.count; member++)
        REAS_TRY(add_member(f, member));
    uint32_t count = 0;
    for (size_t i = 0; i < f->drafts.count; i++)
        if (f->drafts.items[i].head != REAS_NOTHING)
            REAS_TRY(add_group(f, &f->drafts.items[i], members, &count));
    memcpy(part->members.items, members, count * sizeof *members);
    return REAS_OK;
}

reas_status reas_part_fuse(const reas_parts *parts, reas_part *part, reas_fusion fusion) {
    reas_member *members;
    REAS_TRY(REAS_NEW(members, part->members.count));
    fuser f = {.parts = parts, .part = part, .fusion = fusion};
    const reas_status status = fuse(&f, members);
    free(members);
    free(f.drafts.items);
    free(f.next);
    free(f.latest);
    return status;
}
