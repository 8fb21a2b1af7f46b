#include "sim/compile/noisy_program.h"

#include <math.h>

#include "noise/schedule.h"
#include "sim/options.h"

typedef struct stretch {
    uint32_t first, count;
} stretch;

typedef struct compiler {
    reas_script *script;
    uint64_t memory_limit;
    reas_watch *watch;
    reas_errors errors;
    reas_keys ops;                /* the distinct operations met so far */
    stretch *by_variant;          /* with a count of 0 until it is looked up */
    REAS_VECTOR(stretch) effects; /* the operators of each */
} compiler;

static reas_status add_operators(compiler *c, const reas_op *op) {
    static const reas_complex projectors[] = {1, 0, 0, 0, 0, 0, 0, 1};
    reas_operators *operators = &c->script->operators;
    if (op->gate == REAS_GATE_MEASURE)
        return reas_operators_add(operators, (uint32_t[]){op->qubits[0]}, 1, projectors, 2);
    REAS_TRY(reas_errors_find(&c->errors, op));
    REAS_TRY(reas_errors_add_coherent(&c->errors, operators));
    return reas_errors_add_channels(&c->errors, operators);
}

static reas_status find_effect(compiler *c, reas_op op, stretch *effect) {
    *effect = (stretch){0};
    if (op.gate == REAS_GATE_NONE)
        return REAS_OK;
    op.condition = 0;
    uint32_t number = 0;
    REAS_TRY(reas_keys_add(&c->ops, &op, sizeof op, &number));
    if (number == c->effects.count) {
        const size_t first = c->script->operators.list.count;
        const reas_status status = add_operators(c, &op);
        if (status != REAS_OK) {
            reas_error_prefix("`%s` on qubit %u", reas_noise_gate_name(op.gate), op.qubits[0]);
            return status;
        }
        const size_t count = c->script->operators.list.count - first;
        REAS_TRY(REAS_PUSH(c->effects, (stretch){(uint32_t)first, (uint32_t)count}));
    }
    *effect = c->effects.items[number];
    return REAS_OK;
}

static reas_status push_action(compiler *c, reas_action action) {
    reas_script *script = c->script;
    REAS_TRY(reas_watch_check(c->watch));
    if (script->actions.count == INT32_MAX)
        return REAS_FAIL(REAS_ERROR_LIMIT, "gates and errors pass the limit of 2^31");
    /* Each action has a few copies, once it is sorted into parts and fused. */
    const double bytes = 4.0 * (double)(script->actions.count * sizeof action) +
                         (double)(script->operators.entries.count * sizeof(reas_complex));
    REAS_TRY(reas_check_memory("the noisy circuit", bytes, c->memory_limit));
    return REAS_PUSH(script->actions, action);
}

static reas_status push_fixed(compiler *c, uint32_t step, stretch effect) {
    for (uint32_t n = effect.first; n < effect.first + effect.count; n++)
        REAS_TRY(push_action(c, (reas_action){.step = step, .operators = {n, n, n, n}}));
    return REAS_OK;
}

static bool alike(const reas_operator *a, const reas_operator *b) {
    return a->width == b->width && (a->count > 1) == (b->count > 1) &&
           memcmp(a->qubits, b->qubits, a->width * sizeof *a->qubits) == 0;
}

/* Makes an action of the next operator of variant `lead`, and of those of the others that are like
 * it. Only one variant runs, so the order between variants is free. */
static void take_alike(const reas_script *script, stretch *effects, unsigned lead,
                       reas_action *action) {
    const reas_operator *list = script->operators.list.items, *shape = &list[effects[lead].first];
    for (unsigned choice = 0; choice < REAS_MAX_VARIANTS; choice++) {
        stretch *effect = &effects[choice];
        const bool taken = effect->count && alike(shape, &list[effect->first]);
        action->operators[choice] = taken ? effect->first : REAS_NOTHING;
        effect->first += taken;
        effect->count -= taken;
    }
}

static reas_status add_step(void *context, uint32_t step, const reas_op *op) {
    compiler *c = context;
    const reas_program *program = c->script->program;
    const unsigned num_variants = program->steps.items[step].num_variants;
    stretch effects[REAS_MAX_VARIANTS] = {0};
    for (unsigned choice = 0; choice < num_variants; choice++) {
        stretch *known = &c->by_variant[program->steps.items[step].variants + choice];
        if (known->count == 0)
            REAS_TRY(find_effect(c, *reas_step_variant(program, step, choice), known));
        effects[choice] = *known;
    }
    reas_action action = {.step = step,
                          .choice_bits = num_variants / 2,
                          .conditioned = op->condition != 0,
                          .measures = op->gate == REAS_GATE_MEASURE};
    c->script->measures |= action.measures;
    for (unsigned lead = 0; lead < num_variants; lead++)
        while (effects[lead].count) {
            take_alike(c->script, effects, lead, &action);
            REAS_TRY(push_action(c, action));
        }
    return REAS_OK;
}

static reas_status add_wait(void *context, uint32_t step, uint32_t qubit, uint32_t layers) {
    stretch effect;
    REAS_TRY(find_effect(context, reas_op_gate(REAS_NOISE_IDLE, qubit, 0, 0), &effect));
    while (effect.count && layers--)
        REAS_TRY(push_fixed(context, step, effect));
    return REAS_OK;
}

static reas_status add_final(void *context, uint32_t step, const reas_op *op) {
    reas_script *script = ((compiler *)context)->script;
    script->measures = true;
    return REAS_PUSH(script->finals, (reas_final){step, op->qubits[0], op->clbit});
}

static reas_status drop_overwritten_finals(reas_script *script) {
    bool *written;
    REAS_TRY(REAS_NEW(written, script->program->variants->num_clbits));
    for (size_t i = script->finals.count; i-- > 0;) {
        const uint32_t clbit = script->finals.items[i].clbit;
        if (written[clbit])
            script->finals.items[i].clbit = REAS_NOTHING;
        written[clbit] = true;
    }
    free(written);
    return REAS_OK;
}

static int compare_places(const void *a, const void *b) {
    const uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

uint32_t reas_script_qubit(const reas_script *script, uint32_t place) {
    const uint32_t *found = script->places.count
                                ? bsearch(&place, script->places.items, script->places.count,
                                          sizeof place, compare_places)
                                : NULL;
    return found ? (uint32_t)(found - script->places.items) : REAS_NOTHING;
}

static reas_status number_qubits(reas_script *script) {
    reas_operator *list = script->operators.list.items;
    const size_t count = script->operators.list.count;
    for (size_t i = 0; i < count; i++)
        REAS_TRY(REAS_APPEND(script->places, list[i].qubits, list[i].width));
    if (count == 0)
        return REAS_OK;
    uint32_t *places = script->places.items;
    qsort(places, script->places.count, sizeof *places, compare_places);
    size_t distinct = 1;
    for (size_t i = 1; i < script->places.count; i++)
        if (places[i] != places[distinct - 1])
            places[distinct++] = places[i];
    script->places.count = distinct;
    for (size_t i = 0; i < count; i++)
        for (unsigned k = 0; k < list[i].width; k++)
            list[i].qubits[k] = reas_script_qubit(script, list[i].qubits[k]);
    return REAS_OK;
}

/* A lower bound on the eigenvalues of K†K, from Gershgorin's discs. */
static double least_chance(const reas_complex *kraus, unsigned width) {
    reas_complex gram[16] = {0};
    reas_matrix_add_gram(kraus, width, gram);
    double least = 1;
    for (unsigned row = 0; row < 1U << width; row++) {
        double bound = 0;
        for (unsigned column = 0; column < 1U << width; column++)
            bound += (row == column ? 1 : -1) * sqrt(reas_squared(gram[row << width | column]));
        least = fmin(least, bound);
    }
    return fmax(least, 0);
}

static reas_status find_odds(reas_script *script) {
    REAS_TRY(REAS_NEW(script->odds, script->operators.list.count));
    for (size_t i = 0; i < script->operators.list.count; i++) {
        const reas_operator *op = &script->operators.list.items[i];
        reas_odds odds = {.first = script->floors.count, .diagonal = true};
        double total = 0;
        for (unsigned k = 0; k < op->count; k++) {
            const reas_complex *matrix = reas_script_matrix(script, op, k);
            const double least = op->count == 1 ? 1 : least_chance(matrix, op->width);
            REAS_TRY(REAS_PUSH(script->floors, least));
            total += least;
            odds.diagonal &= reas_matrix_is_diagonal(matrix, op->width);
        }
        odds.mixture = total > 1 - 1e-13 && script->floors.items[odds.first] > 0;
        script->odds[i] = odds;
    }
    return REAS_OK;
}

static void classify(const reas_script *script, reas_action *action) {
    action->fence = action->conditioned;
    action->diagonal = true;
    for (unsigned choice = 0; choice < REAS_MAX_VARIANTS; choice++) {
        const uint32_t number = action->operators[choice];
        if (number == REAS_NOTHING)
            continue;
        action->random |= script->operators.list.items[number].count > 1;
        action->fence |= !script->odds[number].mixture;
        action->diagonal &= script->odds[number].diagonal;
    }
}

static reas_status compile(compiler *c) {
    static const reas_schedule_visitor visitor = {add_step, add_wait, add_final};
    reas_script *script = c->script;
    REAS_TRY(REAS_NEW(c->by_variant, script->program->variants->ops.count));
    REAS_TRY(reas_noise_add_preparation(script->noise, &script->operators));
    REAS_TRY(push_fixed(c, 0, (stretch){0, (uint32_t)script->operators.list.count}));
    REAS_TRY(reas_schedule_walk(script->program, &visitor, c));
    REAS_TRY(drop_overwritten_finals(script));
    REAS_TRY(number_qubits(script));
    REAS_TRY(find_odds(script));
    for (size_t i = 0; i < script->actions.count; i++)
        classify(script, &script->actions.items[i]);
    return REAS_OK;
}

reas_status reas_script_compile(reas_script *script, const reas_program *program,
                                const reas_noise *noise, uint64_t memory_limit, reas_watch *watch) {
    script->program = program;
    script->noise = noise;
    script->operators.memory_limit = memory_limit;
    compiler c = {
        .script = script, .memory_limit = memory_limit, .watch = watch, .errors = {.noise = noise}};
    const reas_status status = compile(&c);
    reas_errors_release(&c.errors);
    reas_keys_release(&c.ops);
    free(c.by_variant);
    free(c.effects.items);
    return status;
}

void reas_script_release(reas_script *script) {
    reas_operators_release(&script->operators);
    free(script->odds);
    free(script->floors.items);
    free(script->actions.items);
    free(script->finals.items);
    free(script->places.items);
}
