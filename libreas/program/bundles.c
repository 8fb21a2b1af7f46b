#include "program/bundles.h"

/* More tables than this would not stay in a cache. Past it, a new kind of bundle has one step. */
enum { MOST_TABLES = 512 };

/* A bundle's steps, with its own two frames numbered 0 and 1. It has no padding, to serve as a key.
 */
typedef struct {
    struct {
        uint16_t rule;
        uint8_t frames[2];
    } steps[REAS_STEPS_PER_BUNDLE];
    uint32_t count;
} bundle_kind;

typedef struct {
    reas_program *program;
    reas_keys kinds; /* numbered like the tables */
    bool *idle_rules;
} bundler;

static reas_status find_rows(reas_program *program) {
    const reas_step *steps = program->steps.items;
    for (uint32_t first = 0, count; first < program->steps.count; first += count) {
        const unsigned width = reas_row_width(&steps[first]);
        for (count = 1; width && first + count < program->steps.count; count++) {
            const reas_step *step = &steps[first + count];
            if (step->rule != steps[first].rule || reas_row_width(step) != width ||
                step->frames[0] != steps[first].frames[0] + width * count)
                break;
        }
        if (count >= REAS_STEPS_PER_WORD)
            REAS_TRY(REAS_PUSH(program->rows,
                               (reas_step_row){first, count - count % REAS_STEPS_PER_WORD}));
    }
    return REAS_OK;
}

/* Whether it leaves every frame alone and always chooses 0, so that its frames do not matter. */
static bool is_idle(const reas_frame_rule *rule) {
    for (unsigned input = 0; input < sizeof rule->entries; input++)
        if (rule->entries[input] != (input & 15))
            return false;
    return true;
}

/* Gives an entry of a table. `digits` has two bits for each step. */
static uint64_t run_bundle(const reas_program *program, const bundle_kind *kind, unsigned pair,
                           unsigned digits) {
    uint8_t frames[] = {(uint8_t)reas_pair_letter(pair, 0), (uint8_t)reas_pair_letter(pair, 1)};
    uint64_t choices = 0;
    for (unsigned i = 0; i < kind->count; i++) {
        const reas_step step = {.rule = kind->steps[i].rule,
                                .frames = {kind->steps[i].frames[0], kind->steps[i].frames[1]}};
        const uint64_t choice =
            reas_step_advance(program->rules.items, step, digits >> 2 * i & 3, frames);
        choices |= choice << 8 * i;
    }
    return choices | (uint64_t)frames[0] << 32 | (uint64_t)frames[1] << 40;
}

static reas_bundle_table tabulate(const reas_program *program, const bundle_kind *kind) {
    reas_bundle_table table;
    const uint64_t constant = run_bundle(program, kind, 0, 0);
    for (unsigned input = 0; input < REAS_COUNT(table.by_frames); input++) {
        table.by_frames[input] = run_bundle(program, kind, input, 0);
        for (unsigned half = 0; half < 2; half++)
            table.by_digits[half][input] =
                run_bundle(program, kind, 0, input << 4 * half) ^ constant;
    }
    return table;
}

/* Takes as many steps from `first` on as fit, but none from `end` on. */
static bundle_kind gather(const bundler *work, size_t first, size_t end, reas_bundle *bundle) {
    bundle_kind kind = {0};
    unsigned num_frames = 0;
    *bundle = (reas_bundle){0};
    for (; kind.count < REAS_STEPS_PER_BUNDLE && first + kind.count < end; kind.count++) {
        const reas_step *step = &work->program->steps.items[first + kind.count];
        uint16_t frames[] = {bundle->frames[0], bundle->frames[1], 0, 0};
        uint8_t local[2] = {0, 0};
        unsigned needed = num_frames;
        for (unsigned i = 0; i < 2 && !work->idle_rules[step->rule]; i++) {
            while (local[i] < needed && frames[local[i]] != step->frames[i])
                local[i]++;
            if (local[i] == needed)
                frames[needed++] = step->frames[i];
        }
        if (needed > 2)
            break;
        num_frames = needed;
        bundle->frames[0] = frames[0];
        bundle->frames[1] = frames[num_frames == 2];
        kind.steps[kind.count].rule = step->rule;
        memcpy(kind.steps[kind.count].frames, local, sizeof local);
    }
    bundle->count = (uint8_t)kind.count;
    return kind;
}

static reas_status add_bundle(bundler *work, size_t *next, size_t end) {
    reas_program *program = work->program;
    reas_bundle bundle;
    bundle_kind kind = gather(work, *next, end, &bundle);
    if (program->tables.count >= MOST_TABLES &&
        reas_keys_find(&work->kinds, &kind, sizeof kind) == REAS_NO_KEY)
        kind = gather(work, *next, *next + 1, &bundle);
    uint32_t number;
    REAS_TRY(reas_keys_add(&work->kinds, &kind, sizeof kind, &number));
    if (number == program->tables.count)
        REAS_TRY(REAS_PUSH(program->tables, tabulate(program, &kind)));
    bundle.table = (uint16_t)number;
    *next += bundle.count;
    return REAS_PUSH(program->bundles, bundle);
}

static reas_status bundle_other_steps(bundler *work) {
    const reas_program *program = work->program;
    REAS_TRY(REAS_NEW(work->idle_rules, program->rules.count));
    for (size_t rule = 0; rule < program->rules.count; rule++)
        work->idle_rules[rule] = is_idle(&program->rules.items[rule]);
    for (size_t i = 0, next = 0; i <= program->rows.count; i++) {
        const reas_step_row row = reas_program_row(program, i);
        while (next < row.first)
            REAS_TRY(add_bundle(work, &next, row.first));
        next += row.count;
    }
    return REAS_OK;
}

reas_status reas_program_group_steps(reas_program *program) {
    program->rows.count = program->bundles.count = program->tables.count = 0;
    REAS_TRY(find_rows(program));
    bundler work = {.program = program};
    const reas_status status = bundle_other_steps(&work);
    reas_keys_release(&work.kinds);
    free(work.idle_rules);
    return status;
}
