#include "sim/compile/noisy_program.h"

#include <math.h>

#include "noise/drift.h"
#include "schedule/time_order.h"
#include "sim/memory_limit.h"

typedef struct operator_range {
    uint32_t first, count;
} operator_range;

typedef struct noise_compiler {
    reas_noisy_program *noisy;
    uint64_t memory_limit;
    reas_watch *watch;
    reas_errors errors;
    reas_keys ops;                      /* the distinct operations and drifts met so far */
    operator_range *by_variant;         /* with a count of 0 until it is looked up */
    REAS_VECTOR(operator_range) ranges; /* the operators of each */
    reas_sequence sequence;
    bool keeps_time;
    reas_clocks clocks;
} noise_compiler;

static reas_status add_operators(noise_compiler *c, const reas_op *op) {
    static const reas_complex projectors[] = {1, 0, 0, 0, 0, 0, 0, 1};
    reas_operators *operators = &c->noisy->operators;
    if (op->gate == REAS_GATE_MEASURE)
        return reas_operators_add(operators, (uint32_t[]){op->qubits[0]}, 1, projectors, 2);
    REAS_TRY(reas_errors_find(&c->errors, op));
    REAS_TRY(reas_errors_add_coherent(&c->errors, operators));
    return reas_errors_add_channels(&c->errors, operators);
}

static reas_status find_operators(noise_compiler *c, reas_op op, operator_range *range) {
    *range = (operator_range){0};
    if (op.gate == REAS_GATE_NONE)
        return REAS_OK;
    op.condition = 0;
    uint32_t number = 0;
    REAS_TRY(reas_keys_add(&c->ops, &op, sizeof op, &number));
    if (number == c->ranges.count) {
        const size_t first = c->noisy->operators.list.count;
        const reas_status status = add_operators(c, &op);
        if (status != REAS_OK) {
            reas_error_prefix("`%s` on qubit %u", reas_noise_gate_name(op.gate), op.qubits[0]);
            return status;
        }
        const size_t count = c->noisy->operators.list.count - first;
        REAS_TRY(REAS_PUSH(c->ranges, (operator_range){(uint32_t)first, (uint32_t)count}));
    }
    *range = c->ranges.items[number];
    return REAS_OK;
}

static reas_status push_action(noise_compiler *c, reas_action action) {
    reas_noisy_program *noisy = c->noisy;
    REAS_TRY(reas_watch_check(c->watch));
    if (noisy->actions.count == INT32_MAX)
        return REAS_FAIL(REAS_ERROR_LIMIT, "gates and errors pass the limit of 2^31");
    /* Each action has a few copies, once it is sorted into subsystems and fused. */
    const double bytes = 4.0 * (double)(noisy->actions.count * sizeof action) +
                         (double)(noisy->operators.entries.count * sizeof(reas_complex));
    REAS_TRY(reas_check_memory("the noisy circuit", bytes, c->memory_limit));
    return REAS_PUSH(noisy->actions, action);
}

static reas_status push_fixed(noise_compiler *c, uint32_t step, operator_range range) {
    for (uint32_t n = range.first; n < range.first + range.count; n++)
        REAS_TRY(push_action(c, (reas_action){.step = step, .operators = {n, n, n, n}}));
    return REAS_OK;
}

static reas_status push_drifts(noise_compiler *c, uint32_t step) {
    reas_operators *operators = &c->noisy->operators;
    for (size_t i = 0; i < c->clocks.drifts.count; i++) {
        const reas_drift *drift = &c->clocks.drifts.items[i];
        uint32_t number = 0;
        REAS_TRY(reas_keys_add(&c->ops, drift, sizeof *drift, &number));
        if (number == c->ranges.count) {
            REAS_TRY(REAS_PUSH(c->ranges, (operator_range){(uint32_t)operators->list.count, 1}));
            REAS_TRY(reas_drift_add_operator(c->noisy->noise, *drift, operators));
        }
        REAS_TRY(push_fixed(c, step, c->ranges.items[number]));
    }
    c->clocks.drifts.count = 0;
    return REAS_OK;
}

/* A turn about Z commutes with every drift. */
static bool is_phase(const reas_noisy_program *noisy, const reas_operator *op) {
    return op->width == 1 && op->count == 1 &&
           reas_matrix_is_diagonal(reas_noisy_matrix(noisy, op, 0), 1);
}

/* Adds the drift that is due before the operators of `range` can act at `step`. */
static reas_status catch_up(noise_compiler *c, uint32_t step, operator_range range) {
    if (!c->keeps_time)
        return REAS_OK;
    const double instant = reas_timetable_instant(&c->clocks.timetable, &c->sequence, step);
    for (uint32_t n = range.first; n < range.first + range.count; n++) {
        const reas_operator *op = &c->noisy->operators.list.items[n];
        for (unsigned i = 0; i < op->width && !is_phase(c->noisy, op); i++)
            REAS_TRY(reas_clocks_catch_up(&c->clocks, op->qubits[i], instant));
    }
    return push_drifts(c, step);
}

static bool alike(const reas_operator *a, const reas_operator *b) {
    bool same = a->width == b->width && (a->count > 1) == (b->count > 1);
    for (unsigned i = 0; same && i < a->width; i++)
        same = a->qubits[i] == b->qubits[i];
    return same;
}

/* Makes an action of the next operator of variant `lead`, and of those of the others that are like
 * it. Only one variant runs, so the order between variants is free. */
static void take_alike(const reas_noisy_program *noisy, operator_range *ranges, unsigned lead,
                       reas_action *action) {
    const reas_operator *list = noisy->operators.list.items, *shape = &list[ranges[lead].first];
    for (unsigned choice = 0; choice < REAS_MAX_VARIANTS; choice++) {
        operator_range *range = &ranges[choice];
        const bool taken = range->count && (choice == lead || alike(shape, &list[range->first]));
        action->operators[choice] = taken ? range->first : REAS_NOTHING;
        range->first += taken;
        range->count -= taken;
    }
}

static reas_status add_step(void *context, uint32_t step, const reas_op *op) {
    noise_compiler *c = context;
    const reas_program *program = c->noisy->program;
    const unsigned num_variants = program->steps.items[step].num_variants;
    operator_range ranges[REAS_MAX_VARIANTS] = {0};
    if (c->keeps_time)
        REAS_TRY(reas_clocks_enter_gate(&c->clocks, step, op));
    for (unsigned choice = 0; choice < num_variants; choice++) {
        operator_range *known = &c->by_variant[program->steps.items[step].variants + choice];
        if (known->count == 0)
            REAS_TRY(find_operators(c, *reas_step_variant(program, step, choice), known));
        ranges[choice] = *known;
        REAS_TRY(catch_up(c, step, *known));
    }
    reas_action action = {.step = step,
                          .choice_bits = num_variants / 2,
                          .conditioned = op->condition != 0,
                          .measures = op->gate == REAS_GATE_MEASURE};
    c->noisy->measures |= action.measures;
    for (unsigned lead = 0; lead < num_variants; lead++)
        while (ranges[lead].count) {
            take_alike(c->noisy, ranges, lead, &action);
            REAS_TRY(push_action(c, action));
        }
    return REAS_OK;
}

static reas_status add_wait(void *context, uint32_t step, uint32_t qubit, uint32_t layers) {
    operator_range range;
    REAS_TRY(find_operators(context, reas_op_gate(REAS_NOISE_IDLE, qubit, 0, 0), &range));
    REAS_TRY(catch_up(context, step, range));
    while (range.count && layers--)
        REAS_TRY(push_fixed(context, step, range));
    return REAS_OK;
}

static reas_status add_rest_of_wait(void *context, uint32_t step, const reas_op *delay) {
    operator_range range;
    REAS_TRY(find_operators(context, *delay, &range));
    return push_fixed(context, step, range);
}

static reas_status add_final(void *context, uint32_t step, const reas_op *op) {
    reas_noisy_program *noisy = ((noise_compiler *)context)->noisy;
    noisy->measures = true;
    return REAS_PUSH(noisy->finals, (reas_final_measurement){step, op->qubits[0], op->clbit});
}

static reas_status drop_overwritten_finals(reas_noisy_program *noisy) {
    bool *written;
    REAS_TRY(REAS_NEW(written, noisy->program->variants->num_clbits));
    for (size_t i = noisy->finals.count; i-- > 0;) {
        const uint32_t clbit = noisy->finals.items[i].clbit;
        if (written[clbit])
            noisy->finals.items[i].clbit = REAS_NOTHING;
        written[clbit] = true;
    }
    free(written);
    return REAS_OK;
}

static int compare_places(const void *a, const void *b) {
    const uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

uint32_t reas_noisy_qubit(const reas_noisy_program *noisy, uint32_t place) {
    const uint32_t *found = noisy->places.count
                                ? bsearch(&place, noisy->places.items, noisy->places.count,
                                          sizeof place, compare_places)
                                : NULL;
    return found ? (uint32_t)(found - noisy->places.items) : REAS_NOTHING;
}

static reas_status number_qubits(reas_noisy_program *noisy) {
    reas_operator *list = noisy->operators.list.items;
    const size_t count = noisy->operators.list.count;
    /* The operators of one gate's variants come in a row, and need be sorted only once. */
    for (size_t i = 0; i < count; i++)
        if (i == 0 || !alike(&list[i - 1], &list[i]))
            REAS_TRY(REAS_APPEND(noisy->places, list[i].qubits, list[i].width));
    if (count == 0)
        return REAS_OK;
    uint32_t *places = noisy->places.items;
    qsort(places, noisy->places.count, sizeof *places, compare_places);
    size_t distinct = 1;
    for (size_t i = 1; i < noisy->places.count; i++)
        if (places[i] != places[distinct - 1])
            places[distinct++] = places[i];
    noisy->places.count = distinct;
    for (size_t i = 0; i < count; i++)
        for (unsigned k = 0; k < list[i].width; k++)
            list[i].qubits[k] = reas_noisy_qubit(noisy, list[i].qubits[k]);
    return REAS_OK;
}

/* A lower bound on the eigenvalues of K†K, from Gershgorin's discs. */
static double min_probability(const reas_complex *kraus, unsigned width) {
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

static reas_status analyze_operators(reas_noisy_program *noisy) {
    REAS_TRY(REAS_NEW(noisy->kraus_info, noisy->operators.list.count));
    for (size_t i = 0; i < noisy->operators.list.count; i++) {
        const reas_operator *op = &noisy->operators.list.items[i];
        reas_kraus_info kraus_info = {.first = noisy->min_probabilities.count, .diagonal = true};
        double total = 0;
        for (unsigned k = 0; k < op->count; k++) {
            const reas_complex *matrix = reas_noisy_matrix(noisy, op, k);
            const double least = op->count == 1 ? 1 : min_probability(matrix, op->width);
            REAS_TRY(REAS_PUSH(noisy->min_probabilities, least));
            total += least;
            kraus_info.diagonal &= reas_matrix_is_diagonal(matrix, op->width);
        }
        kraus_info.mixed_unitary =
            total > 1 - 1e-13 && noisy->min_probabilities.items[kraus_info.first] > 0;
        noisy->kraus_info[i] = kraus_info;
    }
    return REAS_OK;
}

static void classify(const reas_noisy_program *noisy, reas_action *action) {
    action->state_dependent = action->conditioned;
    action->diagonal = true;
    for (unsigned choice = 0; choice < REAS_MAX_VARIANTS; choice++) {
        const uint32_t number = action->operators[choice];
        if (number == REAS_NOTHING)
            continue;
        action->random |= noisy->operators.list.items[number].count > 1;
        action->state_dependent |= !noisy->kraus_info[number].mixed_unitary;
        action->diagonal &= noisy->kraus_info[number].diagonal;
    }
}

static reas_status add_steps(noise_compiler *c) {
    static const reas_schedule_visitor visitor = {add_step, add_wait, add_final};
    const reas_noise *noise = c->noisy->noise;
    if (!c->keeps_time) {
        const reas_layer_length length = {reas_noise_layer_seconds(noise), noise->dt,
                                          add_rest_of_wait};
        return reas_schedule_walk_with_delays(&c->sequence, length, &visitor, c);
    }
    REAS_TRY(reas_clocks_start(&c->clocks, noise, &c->sequence));
    REAS_TRY(reas_schedule_walk_in_time(&c->sequence, &c->clocks.timetable, &visitor, c));
    REAS_TRY(reas_clocks_finish(&c->clocks));
    return push_drifts(c, (uint32_t)c->sequence.count);
}

static reas_status compile(noise_compiler *c) {
    reas_noisy_program *noisy = c->noisy;
    REAS_TRY(REAS_NEW(c->by_variant, noisy->program->variants->ops.count));
    REAS_TRY(reas_noise_add_preparation(noisy->noise, &noisy->operators));
    REAS_TRY(push_fixed(c, 0, (operator_range){0, (uint32_t)noisy->operators.list.count}));
    REAS_TRY(add_steps(c));
    REAS_TRY(drop_overwritten_finals(noisy));
    REAS_TRY(number_qubits(noisy));
    REAS_TRY(analyze_operators(noisy));
    for (size_t i = 0; i < noisy->actions.count; i++)
        classify(noisy, &noisy->actions.items[i]);
    return REAS_OK;
}

reas_status reas_noisy_program_compile(reas_noisy_program *noisy, const reas_program *program,
                                       const reas_noise *noise, uint64_t memory_limit,
                                       reas_watch *watch) {
    noisy->program = program;
    noisy->noise = noise;
    noisy->operators.memory_limit = memory_limit;
    noise_compiler c = {.noisy = noisy,
                        .memory_limit = memory_limit,
                        .watch = watch,
                        .errors = {.noise = noise},
                        .sequence = reas_program_sequence(program),
                        .keeps_time = reas_timing_is_set(&noise->timing)};
    const reas_status status = compile(&c);
    reas_errors_release(&c.errors);
    reas_clocks_release(&c.clocks);
    reas_keys_release(&c.ops);
    free(c.by_variant);
    free(c.ranges.items);
    return status;
}

void reas_noisy_program_release(reas_noisy_program *noisy) {
    reas_operators_release(&noisy->operators);
    free(noisy->kraus_info);
    free(noisy->min_probabilities.items);
    free(noisy->actions.items);
    free(noisy->finals.items);
    free(noisy->places.items);
    free(noisy->streams.items);
    free(noisy->draws.items);
}
