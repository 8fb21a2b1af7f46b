#include "sim/average/average.h"

#include <math.h>

#include "base/cpu.h"
#include "sim/average/frames.h"
#include "sim/average/superoperator.h"
#include "sim/compile/moves.h"
#include "sim/memory_limit.h"
#include "sim/statevector/statevector.h"

enum { NUM_DIGITS = 4, LOCAL_FRAMES = 16, PARALLEL_DOUBLES = 1 << 17 };

typedef struct averager {
    reas_simulation *simulation;
    const reas_kernels *kernels;
    uint32_t num_qubits;
    size_t num_frames, doubles; /* of each density matrix */
    reas_superoperator *superoperators;
    reas_moves moves;
    double *now, *next;     /* density matrices by frame, before and after a step */
    double *scratch;        /* one for each thread */
    bool *live, *next_live; /* by frame: whether it can occur */
    unsigned threads;
    void *memory[3]; /* of the densities, to free */

    /* The step being taken. */
    reas_step step;
    const reas_action *actions;
    size_t num_actions;
    uint32_t spare;  /* the frame that is to keep its choice, or REAS_NOTHING */
    uint32_t undone; /* the qubit on which its choice is a Pauli to undo, or REAS_NOTHING */
    /* The probability of each new frame on the step's qubits, with each choice, from each old one.
     */
    double probabilities[LOCAL_FRAMES][REAS_MAX_VARIANTS][LOCAL_FRAMES];
    reas_superoperator paulis[REAS_MAX_VARIANTS];
} averager;

static void apply(const averager *a, const reas_superoperator *superoperator, double *density) {
    reas_superoperator_apply(superoperator, density, a->doubles);
}

static void apply_choice(const averager *a, unsigned choice, double *density) {
    if (a->undone != REAS_NOTHING)
        apply(a, &a->paulis[choice], density);
    for (const reas_action *action = a->actions; action < a->actions + a->num_actions; action++)
        if (action->operators[choice] != REAS_NOTHING)
            apply(a, &a->superoperators[action->operators[choice]], density);
}

/* A frame has two bits for each qubit. This one has the step's own replaced by `local`. */
static size_t with_local(reas_step step, size_t frame, size_t local) {
    for (unsigned i = 2; i-- > 0;) {
        const unsigned shift = 2U * step.frames[i];
        frame = (frame & ~((size_t)3 << shift)) | (local >> 2 * i & 3) << shift;
    }
    return frame;
}

static size_t local_of(reas_step step, size_t frame) {
    return (frame >> 2 * step.frames[0] & 3) | (frame >> 2 * step.frames[1] & 3) << 2;
}

/* Sets `sum` to the mixture that reaches `frame` with `choice`; false if there is none. */
static bool gather(const averager *a, size_t frame, unsigned choice, double *sum) {
    const double *probabilities = a->probabilities[local_of(a->step, frame)][choice];
    if (a->spare != REAS_NOTHING) {
        if ((frame >> 2 * a->spare & 3) != choice)
            return false;
        frame &= ~((size_t)3 << 2 * a->spare);
    }
    bool any = false;
    for (size_t local = 0; local < LOCAL_FRAMES; local++) {
        const size_t source = with_local(a->step, frame, local);
        if (probabilities[local] == 0 || !a->live[source])
            continue;
        a->kernels->accumulate(sum, a->now + source * a->doubles, a->doubles, probabilities[local],
                               any);
        any = true;
    }
    return any;
}

static reas_status fill_frame(void *context, unsigned worker, uint64_t frame) {
    averager *a = context;
    double *target = a->next + frame * a->doubles;
    bool any = false;
    for (unsigned choice = 0; choice < a->step.num_variants; choice++) {
        double *sum = any ? a->scratch + worker * a->doubles : target;
        if (!gather(a, frame, choice, sum))
            continue;
        apply_choice(a, choice, sum);
        if (any)
            a->kernels->accumulate(target, sum, a->doubles, 1, true);
        any = true;
    }
    a->next_live[frame] = any;
    return reas_watch_check(a->simulation->watch);
}

/* Reads the step's `probabilities` from its rule. Tells whether it ever changes a frame. */
static bool tabulate_transitions(averager *a, const reas_frame_rule *rule) {
    /* A step on one qubit names it twice, so the two halves of its local frame agree. */
    const bool single = a->step.frames[0] == a->step.frames[1];
    bool moves = false;
    memset(a->probabilities, 0, sizeof a->probabilities);
    for (unsigned from = 0; from < LOCAL_FRAMES; from++) {
        if (single && (from & 3) != from >> 2)
            continue;
        for (unsigned digit = 0; digit < NUM_DIGITS; digit++) {
            const unsigned entry = rule->entries[from | digit << 4], choice = entry >> 4;
            const unsigned first = entry & 3, second = single ? first : entry >> 2 & 3;
            const unsigned to = first | second << 2;
            a->probabilities[to][choice][from] += 1.0 / NUM_DIGITS;
            moves |= to != from;
        }
    }
    return moves;
}

static reas_status follow_rule(averager *a, reas_step step, const reas_frame_rule *rule) {
    a->step = step;
    const bool moves = tabulate_transitions(a, rule);
    if (!moves && a->num_actions == 0 && a->undone == REAS_NOTHING && a->spare == REAS_NOTHING)
        return REAS_OK;
    REAS_TRY(reas_parallel_for(a->threads, a->num_frames, fill_frame, a));
    double *densities = a->now;
    a->now = a->next;
    a->next = densities;
    memcpy(a->live, a->next_live, a->num_frames);
    return REAS_OK;
}

static reas_status take_step(averager *a, size_t index) {
    const reas_program *program = a->simulation->noisy.program;
    const reas_step step = program->steps.items[index];
    return follow_rule(a, step, &program->rules.items[step.rule]);
}

/* Takes the step whose choice is what a spare frame holds, and which clears that frame. */
static reas_status recall(averager *a, uint16_t spare) {
    reas_frame_rule rule;
    for (unsigned input = 0; input < REAS_COUNT(rule.entries); input++)
        rule.entries[input] = (uint8_t)((input & 3) << 4);
    return follow_rule(a, (reas_step){.frames = {spare, spare}, .num_variants = REAS_MAX_VARIANTS},
                       &rule);
}

/* Takes a step that leaves a frame on a final measurement, and undoes that frame. */
static reas_status take_readout(averager *a, const reas_final_measurement *final) {
    a->num_actions = 0;
    a->spare = REAS_NOTHING;
    a->undone = reas_noisy_qubit(&a->simulation->noisy, final->place);
    for (unsigned letter = 0; a->undone != REAS_NOTHING && letter < REAS_MAX_VARIANTS; letter++) {
        reas_superoperator_release(&a->paulis[letter]);
        REAS_TRY(reas_superoperator_make(&a->paulis[letter], a->kernels, a->num_qubits,
                                         &(reas_support){.qubits = {a->undone}, .width = 1},
                                         reas_gates[reas_pauli_gate(letter)].matrix, 1));
    }
    return take_step(a, final->step);
}

static reas_status make_move(averager *a, reas_move move) {
    a->actions = move.num_actions ? a->simulation->noisy.actions.items + move.first_action : NULL;
    a->num_actions = move.num_actions;
    a->spare = move.kind == REAS_MOVE_DRAW_AHEAD ? move.spare : REAS_NOTHING;
    if (move.kind == REAS_MOVE_RECALL)
        return recall(a, (uint16_t)move.spare);
    if (move.kind != REAS_MOVE_APPLY)
        return take_step(a, move.step);
    for (size_t frame = 0; frame < a->num_frames; frame++)
        if (a->live[frame])
            apply_choice(a, 0, a->now + frame * a->doubles);
    return reas_watch_check(a->simulation->watch);
}

static reas_status take_readouts(averager *a) {
    const reas_noisy_program *noisy = &a->simulation->noisy;
    const reas_step *steps = noisy->program->steps.items;
    /* Undoing a frame twice would put it back. */
    uint64_t undone = 0;
    for (size_t i = 0; i < noisy->finals.count; i++) {
        const reas_final_measurement *final = &noisy->finals.items[i];
        const uint32_t qubit = reas_noisy_qubit(noisy, final->place);
        if (steps[final->step].kind != REAS_STEP_READOUT || qubit == REAS_NOTHING ||
            undone >> qubit & 1)
            continue;
        REAS_TRY(take_readout(a, final));
        undone |= UINT64_C(1) << qubit;
    }
    return REAS_OK;
}

static double expectation(const averager *a, const double *density, size_t string) {
    const reas_pauli_sum *strings = &a->simulation->expectations.strings;
    const unsigned lane_bits = a->kernels->lane_bits;
    reas_masks masks = {0};
    for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(strings, string));
         reas_next_factor(&walk);) {
        const reas_factor factor = walk.factor;
        const uint32_t qubit = reas_noisy_qubit(&a->simulation->noisy, factor.qubit);
        if (qubit != REAS_NOTHING)
            reas_masks_add(&masks, qubit, factor.letter);
        else if (factor.letter != REAS_Z)
            return 0;
    }
    double sum = 0;
    for (size_t row = 0; row < (size_t)1 << a->num_qubits; row++) {
        const double *real =
            density + reas_real_part((row ^ masks.x) << a->num_qubits | row, lane_bits);
        const reas_complex entry = reas_masks_entry(masks, row);
        sum += creal(entry) * real[0] - cimag(entry) * real[1 << lane_bits];
    }
    return sum;
}

static reas_status allocate_densities(const averager *a, double **densities, size_t count,
                                      void **memory) {
    *densities = reas_cpu_allocate(count * a->doubles * sizeof(double), memory);
    return *densities ? REAS_OK : REAS_OUT_OF_MEMORY();
}

static reas_status make_superoperators(averager *a) {
    const reas_noisy_program *noisy = &a->simulation->noisy;
    REAS_TRY(REAS_NEW(a->superoperators, noisy->operators.list.count));
    for (size_t i = 0; i < noisy->operators.list.count; i++) {
        const reas_operator *op = &noisy->operators.list.items[i];
        reas_support support = {.width = op->width};
        memcpy(support.qubits, op->qubits, sizeof support.qubits);
        REAS_TRY(reas_superoperator_make(&a->superoperators[i], a->kernels, a->num_qubits, &support,
                                         reas_noisy_matrix(noisy, op, 0), op->count));
    }
    return REAS_OK;
}

static reas_status prepare(averager *a) {
    const reas_simulation *s = a->simulation;
    const reas_noisy_program *noisy = &s->noisy;
    for (size_t i = 0; i < noisy->actions.count; i++)
        if (noisy->actions.items[i].conditioned)
            return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                             "the `average` method cannot follow conditions: use `statevector`");
    REAS_TRY(reas_moves_plan(noisy, &a->moves));
    const size_t frame_bits = 2 * (size_t)a->moves.num_frames;
    const size_t entry_bits = REAS_MAX(2 * noisy->places.count, REAS_MAX_LANE_BITS);
    double bytes = ldexp(2 * sizeof(reas_complex), (int)entry_bits) *
                   (ldexp(1, (int)frame_bits) + s->options.threads);
    for (size_t i = 0; i < noisy->operators.list.count; i++) {
        const reas_operator *op = &noisy->operators.list.items[i];
        const unsigned width = op->count > 1 ? 2 * op->width : op->width;
        bytes += 2.0 * (double)reas_prepared_size(a->kernels, width);
    }
    REAS_TRY(reas_check_memory("`average`, which is for a few qubits,", bytes,
                               REAS_MIN(s->memory_left, UINT64_C(1) << 60)));

    a->num_qubits = (uint32_t)noisy->places.count;
    a->num_frames = (size_t)1 << frame_bits;
    a->doubles = (size_t)2 << entry_bits;
    a->threads = a->num_frames * a->doubles >= PARALLEL_DOUBLES ? s->options.threads : 1;
    REAS_TRY(allocate_densities(a, &a->now, a->num_frames, &a->memory[0]));
    REAS_TRY(allocate_densities(a, &a->next, a->num_frames, &a->memory[1]));
    REAS_TRY(allocate_densities(a, &a->scratch, a->threads, &a->memory[2]));
    REAS_TRY(REAS_NEW(a->live, a->num_frames));
    REAS_TRY(REAS_NEW(a->next_live, a->num_frames));
    /* The start: |0…0><0…0|, under the identity. */
    a->now[0] = 1;
    a->live[0] = true;
    return make_superoperators(a);
}

static reas_status run(averager *a) {
    reas_simulation *s = a->simulation;
    REAS_TRY(prepare(a));
    for (size_t i = 0; i < a->moves.list.count; i++)
        REAS_TRY(make_move(a, a->moves.list.items[i]));
    REAS_TRY(take_readouts(a));
    double *mean = memset(a->scratch, 0, a->doubles * sizeof *mean);
    for (size_t frame = 0; frame < a->num_frames; frame++)
        if (a->live[frame])
            a->kernels->accumulate(mean, a->now + frame * a->doubles, a->doubles, 1, true);
    for (size_t i = 0; i < s->expectations.strings.terms.count; i++)
        reas_expectations_record(s->observables, i, expectation(a, mean, i), s->result, 0);
    s->watch->done++;
    return REAS_OK;
}

static reas_status average(reas_simulation *simulation) {
    averager a = {
        .simulation = simulation, .kernels = simulation->options.kernels, .undone = REAS_NOTHING};
    const reas_status status = run(&a);
    for (size_t i = 0; a.superoperators && i < simulation->noisy.operators.list.count; i++)
        reas_superoperator_release(&a.superoperators[i]);
    for (size_t i = 0; i < REAS_MAX_VARIANTS; i++)
        reas_superoperator_release(&a.paulis[i]);
    free(a.superoperators);
    free(a.moves.list.items);
    free(a.live);
    free(a.next_live);
    for (size_t i = 0; i < REAS_COUNT(a.memory); i++)
        free(a.memory[i]);
    return status;
}

reas_status reas_run_average(reas_simulation *simulation) {
    reas_program program = {0};
    reas_status status = reas_keep_needed_frames(&simulation->noisy, &program);
    reas_simulation with_fewer_frames = *simulation;
    with_fewer_frames.noisy.program = &program;
    if (status == REAS_OK)
        status = average(&with_fewer_frames);
    reas_program_release(&program);
    return status;
}
