#include "sim/trajectory/runner.h"

#include <math.h>

#include "base/cpu.h"
#include "estimate/counts.h"

enum { MAX_CHANNEL_ENTRIES = 16, ALIGNMENT = 64 };

/* The sizes of a runner's arrays, each a whole number of cache lines. */
typedef struct layout {
    size_t matrix, draws, clbits, made, total;
} layout;

static size_t aligned(size_t bytes) {
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static size_t clbit_bytes(const reas_parts *parts) {
    return reas_outcome_words(parts->script->program->variants->num_clbits) * sizeof(uint64_t);
}

static layout lay_out(const reas_parts *parts, const reas_kernels *kernels) {
    layout sizes = {.clbits = aligned(clbit_bytes(parts)), .made = aligned(parts->num_slots)};
    for (uint32_t i = 0; i < parts->count; i++) {
        const reas_part *part = &parts->list[i];
        sizes.matrix = REAS_MAX(sizes.matrix, reas_prepared_size(kernels, part->widest));
        sizes.draws = REAS_MAX(sizes.draws, aligned(part->num_draws * sizeof(double)));
    }
    sizes.total = parts->cache_size + sizes.made + sizes.matrix +
                  ((sizes.matrix + sizes.draws + sizes.clbits) << kernels->lane_bits);
    return sizes;
}

size_t reas_runner_bytes(const reas_parts *parts, const reas_kernels *kernels) {
    return lay_out(parts, kernels).total;
}

static void *take(char **next, size_t bytes) {
    *next += bytes;
    return *next - bytes;
}

reas_status reas_runner_start(reas_runner *runner, const reas_parts *parts,
                              const reas_kernels *kernels) {
    const layout sizes = lay_out(parts, kernels);
    *runner = (reas_runner){.parts = parts, .kernels = kernels};
    char *next = reas_cpu_allocate(sizes.total, &runner->block);
    if (!next)
        return REAS_OUT_OF_MEMORY();
    runner->cache = take(&next, parts->cache_size);
    runner->made = take(&next, sizes.made);
    runner->plain = take(&next, sizes.matrix);
    for (unsigned i = 0; i < 1U << kernels->lane_bits; i++) {
        runner->lanes[i].matrix = take(&next, sizes.matrix);
        runner->lanes[i].draws = take(&next, sizes.draws);
        runner->lanes[i].clbits = take(&next, sizes.clbits);
    }
    return REAS_OK;
}

void reas_runner_load(reas_runner *runner, unsigned lane, const reas_part *part,
                      const uint8_t *choices, reas_random random) {
    reas_lane *l = &runner->lanes[lane];
    l->choices = choices;
    for (uint32_t i = 0; i < part->num_draws; i++)
        l->draws[i] = reas_random_uniform(&random);
    if (part->classical)
        memset(l->clbits, 0, clbit_bytes(runner->parts));
}

static uint32_t chosen_operator(const reas_action *action, const reas_lane *lane) {
    return action->operators[action->choice_bits ? lane->choices[action->step] : 0];
}

/* Walks `*draw` down the chances. Gives `count`, and leaves the rest, if it falls past them all. */
static unsigned pick(const double *chances, unsigned count, double *draw) {
    unsigned which = 0;
    for (; which < count && *draw >= chances[which]; which++)
        *draw -= chances[which];
    return which;
}

static const double *floors_of(const reas_script *script, uint32_t number) {
    return script->floors.items + script->odds[number].first;
}

/* Which unitary of a mixture the lane drew. */
static unsigned drawn_unitary(const reas_script *script, uint32_t number, double draw) {
    const unsigned count = script->operators.list.items[number].count;
    return pick(floors_of(script, number), count, &draw) % count;
}

/* Whether each of the group's channels drew its first unitary, which is the one in the table. */
static bool drew_the_usual(const reas_script *script, const reas_member *members, uint32_t count,
                           const reas_lane *lane) {
    for (uint32_t i = 0; i < count; i++) {
        const reas_action *action = &script->actions.items[members[i].action];
        const uint32_t number = action->random ? chosen_operator(action, lane) : REAS_NOTHING;
        if (number != REAS_NOTHING && lane->draws[members[i].draw] >= *floors_of(script, number))
            return false;
    }
    return true;
}

static void copy_scaled(const reas_complex *kraus, unsigned width, double chance,
                        reas_complex *out) {
    const double factor = 1 / sqrt(chance);
    for (size_t i = 0; i < reas_matrix_entries(width); i++)
        out[i] = factor * kraus[i];
}

static void compose(const reas_parts *parts, const reas_member *members, const reas_group *group,
                    const reas_lane *lane, reas_complex *product) {
    const reas_script *script = parts->script;
    bool started = false;
    for (uint32_t i = 0; i < group->num_members; i++) {
        const uint32_t number = chosen_operator(&script->actions.items[members[i].action], lane);
        if (number == REAS_NOTHING)
            continue;
        const reas_operator *op = &script->operators.list.items[number];
        const reas_complex *matrix = reas_script_matrix(script, op, 0);
        reas_complex unitary[MAX_CHANNEL_ENTRIES];
        if (op->count > 1) {
            const unsigned which = drawn_unitary(script, number, lane->draws[members[i].draw]);
            copy_scaled(reas_script_matrix(script, op, which), op->width,
                        floors_of(script, number)[which], unitary);
            matrix = unitary;
        }
        if (!started && op->width == group->support.width) {
            memcpy(product, matrix, reas_matrix_entries(op->width) * sizeof *product);
        } else {
            if (!started)
                reas_matrix_identity(product, group->support.width);
            reas_matrix_compose(product, group->support.qubits, group->support.width, matrix,
                                reas_parts_support(parts, op).qubits, op->width);
        }
        started = true;
    }
    if (!started)
        reas_matrix_identity(product, group->support.width);
}

static void make_matrix(const reas_runner *r, const reas_part *part, const reas_group *group,
                        const reas_lane *lane, void *out) {
    const reas_member *members = part->members.items + group->first_member;
    compose(r->parts, members, group, lane, part->engine->prepare ? r->plain : out);
    if (part->engine->prepare)
        part->engine->prepare(r->kernels, &group->support, r->plain, out);
}

static const void *group_matrix(const reas_runner *r, const reas_part *part,
                                const reas_group *group, const reas_lane *lane) {
    if (group->first_slot == REAS_NOTHING ||
        (group->random && !group->fence &&
         !drew_the_usual(r->parts->script, part->members.items + group->first_member,
                         group->num_members, lane))) {
        make_matrix(r, part, group, lane, lane->matrix);
        return lane->matrix;
    }
    size_t slot = 0;
    for (uint32_t i = 0; i < group->num_selectors; i++) {
        const reas_selector selector = part->selectors.items[group->first_selector + i];
        slot |= (size_t)lane->choices[selector.step] << selector.shift;
    }
    void *matrix = r->cache + group->table + slot * group->slot_size;
    if (!r->made[group->first_slot + slot]) {
        make_matrix(r, part, group, lane, matrix);
        r->made[group->first_slot + slot] = true;
    }
    return matrix;
}

/* A fence being run. */
typedef struct fence {
    const reas_script *script;
    const reas_part *part;
    reas_state *state;
    reas_support support;
    bool probed;
    double paulis[MAX_CHANNEL_ENTRIES * REAS_MAX_LANES]; /* the state on its qubits */
} fence;

static reas_status probe(fence *f) {
    const size_t count = reas_matrix_entries(f->support.width);
    reas_factor factors[MAX_CHANNEL_ENTRIES][2];
    reas_probe probes[MAX_CHANNEL_ENTRIES];
    for (size_t i = 0; i < count; i++) {
        probes[i] = (reas_probe){factors[i], 0};
        for (unsigned bit = 0; bit < f->support.width; bit++) {
            const unsigned letter =
                reas_masks_letter(reas_masks_numbered(i, f->support.width), bit);
            if (letter)
                factors[i][probes[i].count++] = (reas_factor){f->support.qubits[bit], letter};
        }
    }
    f->probed = true;
    return f->part->engine->expect(f->state, probes, count, f->paulis);
}

/* The squared norm that the Kraus operator leaves of a lane. */
static double weight_after(const fence *f, unsigned lane, const reas_complex *kraus) {
    const unsigned width = f->support.width;
    reas_complex gram[MAX_CHANNEL_ENTRIES] = {0};
    reas_matrix_add_gram(kraus, width, gram);
    double sum = 0;
    for (size_t i = 0; i < reas_matrix_entries(width); i++)
        sum += reas_matrix_pauli_trace(gram, width, reas_masks_numbered(i, width)) *
               f->paulis[i * f->state->lanes + lane];
    return sum / (1 << width);
}

/* Draws one of an operator's matrices for a lane, and scales it to keep the state's norm near 1. */
static reas_status draw_kraus(fence *f, unsigned lane, uint32_t number, double draw,
                              unsigned *which, reas_complex *out) {
    const reas_operator *op = &f->script->operators.list.items[number];
    const double *floors = floors_of(f->script, number);
    *which = pick(floors, op->count, &draw);
    double weight = *which < op->count ? floors[*which] : 0;
    if (*which == op->count) {
        if (!f->probed)
            REAS_TRY(probe(f));
        double weights[REAS_MAX_KRAUS] = {0}, excess[REAS_MAX_KRAUS];
        unsigned likeliest = 0;
        for (unsigned k = 0; k < op->count; k++) {
            weights[k] = weight_after(f, lane, reas_script_matrix(f->script, op, k));
            excess[k] = fmax(0, weights[k] / f->paulis[lane] - floors[k]);
            likeliest = weights[k] > weights[likeliest] ? k : likeliest;
        }
        *which = pick(excess, op->count, &draw);
        *which = *which < op->count ? *which : likeliest; /* only by rounding */
        weight = weights[*which];
    }
    if (!f->script->odds[number].mixture)
        f->support.strain = REAS_MAX(f->support.strain,
                                     f->probed || *which ? REAS_COLLAPSING : REAS_NEARLY_UNITARY);
    copy_scaled(reas_script_matrix(f->script, op, *which), op->width, weight, out);
    return REAS_OK;
}

static void record(const reas_noise *noise, const reas_op *measure, unsigned outcome, double draw,
                   uint64_t *clbits) {
    outcome ^= draw < reas_noise_readout(noise, measure->qubits[0])->flip[outcome];
    uint64_t *word = &clbits[measure->clbit / 64];
    *word = (*word & ~(UINT64_C(1) << measure->clbit % 64)) | (uint64_t)outcome
                                                                  << measure->clbit % 64;
}

static reas_status fence_matrix(reas_runner *r, fence *f, reas_member member, unsigned index,
                                reas_complex *out) {
    const reas_lane *lane = &r->lanes[index];
    const reas_program *program = f->script->program;
    const reas_action *action = &f->script->actions.items[member.action];
    const uint32_t number = chosen_operator(action, lane);
    const bool met =
        !action->conditioned ||
        reas_condition_holds(program->variants,
                             reas_step_variant(program, action->step, 0)->condition, lane->clbits);
    if (number == REAS_NOTHING || !met) {
        reas_matrix_identity(out, f->support.width);
        return REAS_OK;
    }
    unsigned which = 0;
    REAS_TRY(
        draw_kraus(f, index, number, action->random ? lane->draws[member.draw] : 0, &which, out));
    if (action->measures)
        record(f->script->noise, reas_step_variant(program, action->step, 0), which,
               lane->draws[member.draw + 1], lane->clbits);
    return REAS_OK;
}

static reas_status apply(const reas_part *part, reas_state *state, const reas_support *support,
                         const void **matrices, unsigned used) {
    for (unsigned lane = used; lane < state->lanes; lane++)
        matrices[lane] = matrices[0];
    return part->engine->apply(state, support, matrices);
}

static reas_status run_fence(reas_runner *r, const reas_part *part, const reas_group *group,
                             reas_state *state, unsigned used) {
    fence f;
    f.script = r->parts->script;
    f.part = part;
    f.state = state;
    f.support = group->support;
    f.support.strain = REAS_UNITARY;
    f.probed = false;
    const void *matrices[REAS_MAX_LANES] = {0};
    for (unsigned lane = 0; lane < used; lane++) {
        void *out = r->lanes[lane].matrix;
        REAS_TRY(fence_matrix(r, &f, part->members.items[group->first_member], lane,
                              part->engine->prepare ? r->plain : out));
        if (part->engine->prepare)
            part->engine->prepare(r->kernels, &f.support, r->plain, out);
        matrices[lane] = out;
    }
    return apply(part, state, &f.support, matrices, used);
}

/* A weak channel most often draws its first Kraus operator, and then runs like any gate. */
static bool needs_care(const reas_runner *r, const reas_part *part, const reas_group *group,
                       unsigned used) {
    const reas_member *member = &part->members.items[group->first_member];
    bool usual = !r->parts->script->actions.items[member->action].conditioned;
    for (unsigned lane = 0; usual && lane < used; lane++)
        usual = drew_the_usual(r->parts->script, member, 1, &r->lanes[lane]);
    return !usual;
}

reas_status reas_runner_run(reas_runner *runner, const reas_part *part, reas_state *state,
                            unsigned used) {
    const void *matrices[REAS_MAX_LANES] = {0};
    for (size_t i = 0; i < part->groups.count; i++) {
        const reas_group *group = &part->groups.items[i];
        REAS_TRY(reas_watch_check(state->setup.watch));
        if (group->fence && needs_care(runner, part, group, used)) {
            REAS_TRY(run_fence(runner, part, group, state, used));
            continue;
        }
        for (unsigned lane = 0; lane < used; lane++)
            matrices[lane] = group_matrix(runner, part, group, &runner->lanes[lane]);
        REAS_TRY(apply(part, state, &group->support, matrices, used));
    }
    return REAS_OK;
}
