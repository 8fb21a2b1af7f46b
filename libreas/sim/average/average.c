/* The exact mean over all instances: one density matrix for each value of the frame, weighted by
 * its chance, taken through the program's own rules. A density matrix runs on the state vector
 * kernels, with its row in the low qubits and its column in the high ones. */
#include <math.h>

#include "base/cpu.h"
#include "sim/memory_limit.h"
#include "sim/simulation.h"
#include "sim/statevector/statevector.h"

enum { NUM_DIGITS = 4, LOCAL_FRAMES = 16, PARALLEL_DOUBLES = 1 << 17 };

/* An operator as one or two gates on a density matrix. */
typedef struct superoperator {
    unsigned count;
    reas_pack_targets targets[2];
    double *gates[2];
    void *blocks[2];
} superoperator;

typedef struct averager {
    reas_simulation *simulation;
    const reas_kernels *kernels;
    uint32_t num_qubits;
    size_t num_frames, doubles; /* of each density matrix */
    superoperator *superoperators;
    double *now, *next, *scratch;
    bool *live, *next_live; /* by frame */
    unsigned threads;
    void *block;

    /* The step being taken. */
    reas_step step;
    const reas_action *actions;
    size_t num_actions;
    uint32_t undone; /* the qubit on which its choice is a Pauli to undo, or REAS_NOTHING */
    /* The chance of each new frame on the step's qubits, with each choice, from each old one. */
    double probabilities[LOCAL_FRAMES][REAS_MAX_VARIANTS][LOCAL_FRAMES];
    superoperator paulis[REAS_MAX_VARIANTS];
} averager;

static reas_status add_gate(const averager *a, const reas_support *support,
                            const reas_complex *matrix, superoperator *s) {
    const unsigned at = s->count++;
    s->targets[at] = reas_split_mask(reas_support_mask(support), a->kernels->lane_bits);
    s->gates[at] =
        reas_cpu_allocate(reas_prepared_size(a->kernels, support->width), &s->blocks[at]);
    if (!s->gates[at])
        return REAS_OUT_OF_MEMORY();
    reas_statevector_prepare(a->kernels, support, matrix, s->gates[at]);
    return REAS_OK;
}

static reas_status make_superoperator(const averager *a, const uint32_t *qubits, unsigned width,
                                      const reas_complex *kraus, unsigned count, superoperator *s) {
    const size_t size = (size_t)1 << width, entries = size * size;
    reas_support rows = {.width = width}, columns = rows;
    for (unsigned i = 0; i < width; i++)
        columns.qubits[i] = (rows.qubits[i] = qubits[i]) + a->num_qubits;
    reas_complex *matrix;
    REAS_TRY(REAS_NEW(matrix, count == 1 ? entries : entries * entries));
    reas_status status = REAS_OK;
    if (count == 1) {
        for (size_t i = 0; i < entries; i++)
            matrix[i] = conj(kraus[i]);
        status = add_gate(a, &rows, kraus, s);
    } else {
        for (const reas_complex *k = kraus; k < kraus + count * entries; k += entries)
            for (size_t to = 0; to < entries; to++)
                for (size_t from = 0; from < entries; from++)
                    matrix[to * entries + from] += reas_times(
                        k[to % size * size + from % size], conj(k[to / size * size + from / size]));
        reas_qubits_join(columns.qubits, &columns.width, rows.qubits, width, REAS_MAX_WIDTH);
    }
    if (status == REAS_OK)
        status = add_gate(a, &columns, matrix, s);
    free(matrix);
    return status;
}

static void release_superoperator(superoperator *s) {
    free(s->blocks[0]);
    free(s->blocks[1]);
    *s = (superoperator){0};
}

static void apply(const averager *a, const superoperator *s, double *density) {
    for (unsigned i = 0; i < s->count; i++)
        a->kernels->apply(density, a->doubles >> (a->kernels->lane_bits + 1), s->targets[i],
                          s->gates[i]);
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

static reas_status take_step(averager *a, size_t index) {
    const reas_program *program = a->simulation->noisy.program;
    const reas_step step = a->step = program->steps.items[index];
    const uint8_t *entries = program->rules.items[step.rule].entries;
    const bool single = step.frames[0] == step.frames[1];
    bool moves = false;
    memset(a->probabilities, 0, sizeof a->probabilities);
    for (unsigned from = 0; from < LOCAL_FRAMES; from += single ? 5 : 1)
        for (unsigned digit = 0; digit < NUM_DIGITS; digit++) {
            const unsigned entry = entries[from | digit << 4];
            const unsigned to = single ? (entry & 3) * 5 : entry & 15;
            a->probabilities[to][entry >> 4][from] += 1.0 / NUM_DIGITS;
            moves |= to != from;
        }
    if (!moves && a->num_actions == 0 && a->undone == REAS_NOTHING)
        return REAS_OK;
    REAS_TRY(reas_parallel_for(a->threads, a->num_frames, fill_frame, a));
    double *densities = a->now;
    a->now = a->next;
    a->next = densities;
    memcpy(a->live, a->next_live, a->num_frames);
    return REAS_OK;
}

/* Takes a step that leaves a frame on a final measurement, and undoes that frame. */
static reas_status take_readout(averager *a, const reas_final_measurement *final) {
    a->num_actions = 0;
    a->undone = reas_noisy_qubit(&a->simulation->noisy, final->place);
    for (unsigned letter = 0; a->undone != REAS_NOTHING && letter < REAS_MAX_VARIANTS; letter++) {
        release_superoperator(&a->paulis[letter]);
        REAS_TRY(make_superoperator(a, &a->undone, 1, reas_gates[reas_pauli_gate(letter)].matrix, 1,
                                    &a->paulis[letter]));
    }
    return take_step(a, final->step);
}

static reas_status take_all_steps(averager *a) {
    const reas_noisy_program *noisy = &a->simulation->noisy;
    const reas_step *steps = noisy->program->steps.items;
    const size_t num_steps = noisy->program->steps.count;
    for (size_t step = 0, next = 0; step <= num_steps; step++) {
        a->actions = noisy->actions.count ? noisy->actions.items + next : NULL;
        for (a->num_actions = 0;
             next < noisy->actions.count && noisy->actions.items[next].step == step; next++)
            a->num_actions++;
        if (step < num_steps && steps[step].kind != REAS_STEP_READOUT) {
            REAS_TRY(take_step(a, step));
            continue;
        }
        for (size_t frame = 0; a->num_actions && frame < a->num_frames; frame++)
            if (a->live[frame])
                apply_choice(a, 0, a->now + frame * a->doubles);
    }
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

static reas_status prepare(averager *a) {
    const reas_simulation *s = a->simulation;
    const reas_noisy_program *noisy = &s->noisy;
    for (size_t i = 0; i < noisy->actions.count; i++)
        if (noisy->actions.items[i].conditioned)
            return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                             "the `average` method cannot follow conditions: use `statevector`");
    const size_t frame_bits = 2 * REAS_MAX(1, noisy->program->frame_qubits.count);
    const size_t entry_bits = REAS_MAX(2 * noisy->places.count, REAS_MAX_LANE_BITS);
    double bytes = ldexp(2 * sizeof(reas_complex), (int)entry_bits) *
                   (ldexp(1, (int)frame_bits) + s->options.threads);
    for (size_t i = 0; i < noisy->operators.list.count; i++) {
        const reas_operator *op = &noisy->operators.list.items[i];
        bytes += 2.0 * (double)reas_prepared_size(a->kernels, op->width << (op->count > 1));
    }
    REAS_TRY(reas_check_memory("`average`, which is for a few qubits,", bytes,
                               REAS_MIN(s->memory_left, UINT64_C(1) << 60)));

    a->num_qubits = (uint32_t)noisy->places.count;
    a->num_frames = (size_t)1 << frame_bits;
    a->doubles = (size_t)2 << entry_bits;
    a->threads = a->num_frames * a->doubles >= PARALLEL_DOUBLES ? s->options.threads : 1;
    a->now = reas_cpu_allocate((2 * a->num_frames + a->threads) * a->doubles * sizeof(double),
                               &a->block);
    if (!a->now)
        return REAS_OUT_OF_MEMORY();
    a->next = a->now + a->num_frames * a->doubles;
    a->scratch = a->next + a->num_frames * a->doubles;
    REAS_TRY(REAS_NEW(a->live, 2 * a->num_frames));
    a->next_live = a->live + a->num_frames;
    a->now[0] = a->live[0] = true;
    REAS_TRY(REAS_NEW(a->superoperators, noisy->operators.list.count));
    for (size_t i = 0; i < noisy->operators.list.count; i++) {
        const reas_operator *op = &noisy->operators.list.items[i];
        REAS_TRY(make_superoperator(a, op->qubits, op->width, reas_noisy_matrix(noisy, op, 0),
                                    op->count, &a->superoperators[i]));
    }
    return REAS_OK;
}

static reas_status run(averager *a) {
    reas_simulation *s = a->simulation;
    REAS_TRY(prepare(a));
    REAS_TRY(take_all_steps(a));
    double *mean = memset(a->scratch, 0, a->doubles * sizeof *mean);
    for (size_t frame = 0; frame < a->num_frames; frame++)
        if (a->live[frame])
            a->kernels->accumulate(mean, a->now + frame * a->doubles, a->doubles, 1, true);
    for (size_t i = 0; i < s->expectations.strings.terms.count; i++)
        reas_expectations_record(s->observables, i, expectation(a, mean, i), s->result, 0);
    s->watch->done++;
    return REAS_OK;
}

reas_status reas_run_average(reas_simulation *simulation) {
    averager a = {
        .simulation = simulation, .kernels = simulation->options.kernels, .undone = REAS_NOTHING};
    const reas_status status = run(&a);
    for (size_t i = 0; a.superoperators && i < simulation->noisy.operators.list.count; i++)
        release_superoperator(&a.superoperators[i]);
    for (size_t i = 0; i < REAS_MAX_VARIANTS; i++)
        release_superoperator(&a.paulis[i]);
    free(a.superoperators);
    free(a.live);
    free(a.block);
    return status;
}
