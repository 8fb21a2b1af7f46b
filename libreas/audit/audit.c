/* Finds the errors whose mean over all instances is not zero.
 *
 * An error P after a step acts in the circuit as P or -P, by whether it commutes with the frame.
 * Its coefficient depends on the step's choice. Sign and choice are affine functions of the random
 * digits, so each product of them is either constant or has mean zero. The frame machine runs here
 * on 128 streams of digits at once, one in each bit: a function that is constant on all of them is
 * constant, but for a chance of 2^-127. */
#include "audit/audit.h"

#include <math.h>

#include "base/random.h"
#include "noise/effect.h"
#include "schedule/waits.h"
#include "twirl/twirl.h"

enum { RULE_BITS = 6 };

typedef uint64_t streams __attribute__((vector_size(16), aligned(8)));

/* The two bits of a letter or a choice. */
typedef struct two_bits {
    streams bit[2];
} two_bits;

/* One error term of a step, under each choice. */
typedef struct term {
    reas_pauli_view string;
    double weights[REAS_MAX_VARIANTS];
} term;

/* The first-order errors of one set of variants; steps that repeat share them. */
typedef struct step_errors {
    reas_pauli_sum sum;
    REAS_VECTOR(term) terms;
    double stochastic[REAS_MAX_VARIANTS];
} step_errors;

typedef struct auditor {
    const reas_twirl *twirl;
    reas_audit *audit;
    reas_errors errors;
    reas_operators channels;
    reas_random random;
    two_bits *frames;
    uint32_t *frame_of; /* by qubit: one plus its frame, or 0 if the circuit does not use it */
    size_t steps_taken;
    two_bits choice;
    bool at_edge; /* the last step began or ended in a fixed frame */
    reas_keys known_profiles, known_findings;
    REAS_VECTOR(step_errors) profiles;
    reas_text text;
} auditor;

/* 1 or -1 if the bits are 0, or 1, in every stream; else 0. This is the mean of (-1)^bit. */
static int mean_sign(streams bits) {
    return (bits[0] | bits[1]) == 0 ? 1 : (bits[0] & bits[1]) == UINT64_MAX ? -1 : 0;
}

static bool is_fixed(two_bits frame) {
    return mean_sign(frame.bit[0]) && mean_sign(frame.bit[1]);
}

static void take_step(auditor *work, reas_step step) {
    const uint8_t *entries = work->twirl->program.rules.items[step.rule].entries;
    two_bits *first = &work->frames[step.frames[0]], *second = &work->frames[step.frames[1]];
    streams in[RULE_BITS] = {first->bit[0], first->bit[1], second->bit[0], second->bit[1]};
    streams out[RULE_BITS];
    for (unsigned i = 4; i < RULE_BITS; i++)
        for (unsigned word = 0; word < 2; word++)
            in[i][word] = reas_random_word(&work->random);
    for (unsigned bit = 0; bit < RULE_BITS; bit++) {
        out[bit] = (streams){0} - (uint64_t)(entries[0] >> bit & 1);
        for (unsigned i = 0; i < RULE_BITS; i++)
            out[bit] ^= in[i] & -(uint64_t)((entries[1 << i] ^ entries[0]) >> bit & 1);
    }
    work->at_edge = is_fixed(*first);
    *second = (two_bits){{out[2], out[3]}};
    *first = (two_bits){{out[0], out[1]}};
    work->choice = (two_bits){{out[4], out[5]}};
    work->at_edge |= is_fixed(*first);
}

static void advance_to(auditor *work, size_t end) {
    for (; work->steps_taken < end; work->steps_taken++)
        if (work->twirl->program.steps.items[work->steps_taken].kind != REAS_STEP_READOUT)
            take_step(work, work->twirl->program.steps.items[work->steps_taken]);
}

/* Gives for each choice the mean of (-1)^`sign` where it is made, and of 0 where it is not. */
static void weigh_choices(two_bits choice, streams sign, double means[REAS_MAX_VARIANTS]) {
    const int with[] = {mean_sign(sign), mean_sign(sign ^ choice.bit[0]),
                        mean_sign(sign ^ choice.bit[1]),
                        mean_sign(sign ^ choice.bit[0] ^ choice.bit[1])};
    for (unsigned c = 0; c < REAS_MAX_VARIANTS; c++) {
        means[c] = 0;
        for (unsigned k = 0; k < REAS_MAX_VARIANTS; k++)
            means[c] += (__builtin_parity(c & k) ? -with[k] : with[k]) / 4.0;
    }
}

/* The chance that the channels of the current errors do anything: 1 - their process fidelity. */
static reas_status find_error_chance(auditor *work, double *chance) {
    work->channels.list.count = work->channels.entries.count = 0;
    REAS_TRY(reas_errors_add_channels(&work->errors, &work->channels));
    for (size_t i = 0; i < work->channels.list.count; i++) {
        const reas_operator *op = &work->channels.list.items[i];
        const size_t size = (size_t)1 << op->width;
        const reas_complex *kraus = work->channels.entries.items + op->first;
        double fidelity = 0;
        for (unsigned k = 0; k < op->count; k++, kraus += size * size) {
            reas_complex trace = 0;
            for (size_t row = 0; row < size; row++)
                trace += kraus[row * size + row];
            fidelity += reas_squared(trace) / (double)(size * size);
        }
        *chance += op->qubits[0] < REAS_ENVIRONMENT ? fmax(0, 1 - fidelity) : 0;
    }
    return REAS_OK;
}

static reas_status add_variant(auditor *work, const reas_op *op, unsigned choice, reas_keys *seen,
                               step_errors *errors) {
    REAS_TRY(reas_errors_find(&work->errors, op));
    REAS_TRY(reas_errors_to_first_order(&work->errors));
    const reas_pauli_sum *after = &work->errors.after;
    for (size_t i = 0; i < after->terms.count; i++) {
        const reas_pauli_view string = reas_sum_string(after, i);
        uint32_t number = 0;
        REAS_TRY(reas_keys_add(seen, string.words, reas_view_bytes(string), &number));
        if (number == errors->terms.count) {
            REAS_TRY(reas_sum_add(&errors->sum, 0, string));
            REAS_TRY(REAS_PUSH(errors->terms, (term){0}));
        }
        errors->terms.items[number].weights[choice] += after->terms.items[i].weight;
    }
    return find_error_chance(work, &errors->stochastic[choice]);
}

static reas_status find_step_errors(auditor *work, const reas_op *variants, unsigned count,
                                    const step_errors **found) {
    uint32_t number = 0;
    REAS_TRY(reas_keys_add(&work->known_profiles, variants, count * sizeof *variants, &number));
    const bool fresh = number == work->profiles.count;
    if (fresh)
        REAS_TRY(REAS_PUSH(work->profiles, (step_errors){0}));
    step_errors *errors = &work->profiles.items[number];
    reas_keys seen = {0};
    reas_status status = REAS_OK;
    for (unsigned choice = 0; fresh && status == REAS_OK && choice < count; choice++)
        if (variants[choice].gate != REAS_GATE_NONE)
            status = add_variant(work, &variants[choice], choice, &seen, errors);
    reas_keys_release(&seen);
    for (size_t i = 0; fresh && i < errors->terms.count; i++)
        errors->terms.items[i].string = reas_sum_string(&errors->sum, i);
    *found = errors;
    return status;
}

static reas_status record(auditor *work, reas_finding_source source, const term *error,
                          double size) {
    reas_audit *audit = work->audit;
    reas_finding finding = {.source = source};
    work->text.count = 0;
    reas_places_write_term(error->string, &work->text);
    REAS_TRY(work->text.status);
    REAS_TRY(reas_keys_add(&audit->terms, work->text.items, work->text.count, &finding.term));
    uint32_t number = 0;
    REAS_TRY(reas_keys_add(&work->known_findings, &finding, sizeof source + sizeof finding.term,
                           &number));
    if (number == audit->findings.count)
        REAS_TRY(REAS_PUSH(audit->findings, finding));
    audit->findings.items[number].count++;
    audit->findings.items[number].total += size;
    return REAS_OK;
}

/* What is being audited: a step, or a wait. */
typedef struct event {
    reas_step_kind kind;
    const reas_op *variants, *op;
    unsigned num_variants;
    two_bits choice;
    double chances[REAS_MAX_VARIANTS];
} event;

static reas_status classify(auditor *work, const event *at, const term *error, double mean) {
    reas_finding_source source = {.kind = REAS_FINDING_COHERENT,
                                  .pattern = reas_op_pattern(at->op)};
    source.pattern.direction = REAS_DIRECTION_ANY;
    if (at->kind == REAS_STEP_PAULI)
        source.pattern.gate = REAS_GATE_ID;
    else if (at->kind != REAS_STEP_EULER && reas_gate_is_rotation(at->op->gate))
        source.angle = fabs(at->op->angle);
    const bool on_axis = at->kind == REAS_STEP_ROTATION && reas_is_axis(at->op, error->string);
    const reas_twirl_options *options = &work->twirl->options;
    const bool exempt = on_axis && reas_gate_in(options->exempt, at->op->gate);
    double size = fabs(mean);
    if (at->kind == REAS_STEP_PAULI && work->at_edge) {
        source.kind = REAS_FINDING_EDGE;
    } else if (reas_names_environment(error->string)) {
        source.kind = REAS_FINDING_COUPLING;
        if (on_axis && reas_gates[at->op->gate].num_qubits == 1 && !exempt && !options->spt)
            source.remedy = REAS_REMEDY_SPT;
    } else if (on_axis) {
        source.kind = REAS_FINDING_SHIFT;
        source.remedy = exempt ? REAS_REMEDY_NONE : REAS_REMEDY_CALIBRATION;
        size = 0;
        for (unsigned c = 0; c < at->num_variants; c++)
            size += (at->variants[c].angle < 0 ? -2 : 2) * at->chances[c] * error->weights[c];
    }
    return record(work, source, error, size);
}

static reas_status audit_term(auditor *work, const event *at, const term *error) {
    streams sign = {0};
    bool matters = false;
    for (reas_factor_walk walk = reas_walk_factors(error->string);
         reas_next_factor(&walk) && walk.factor.qubit < work->twirl->circuit->num_qubits;) {
        if (work->frame_of[walk.factor.qubit] == 0)
            continue;
        matters = true;
        /* An X anticommutes with the frame's Z bit, and a Z with its X bit. */
        const two_bits *frame = &work->frames[work->frame_of[walk.factor.qubit] - 1];
        if (walk.factor.letter & REAS_X)
            sign ^= frame->bit[1];
        if (walk.factor.letter & REAS_Z)
            sign ^= frame->bit[0];
    }
    double means[REAS_MAX_VARIANTS], mean = 0, scale = 0;
    weigh_choices(at->choice, sign, means);
    for (unsigned c = 0; c < at->num_variants; c++) {
        mean += means[c] * error->weights[c];
        scale += fabs(error->weights[c]);
    }
    return matters && fabs(mean) > 1e-10 * scale ? classify(work, at, error, mean) : REAS_OK;
}

static reas_status audit_event(auditor *work, event at) {
    const step_errors *errors = NULL;
    REAS_TRY(find_step_errors(work, at.variants, at.num_variants, &errors));
    weigh_choices(at.choice, (streams){0}, at.chances);
    double *expected =
        at.kind == REAS_STEP_PAULI ? &work->audit->inserted_errors : &work->audit->own_errors;
    for (unsigned c = 0; c < at.num_variants; c++)
        *expected += at.chances[c] * errors->stochastic[c];
    for (size_t i = 0; i < errors->terms.count; i++)
        REAS_TRY(audit_term(work, &at, &errors->terms.items[i]));
    return REAS_OK;
}

static reas_status audit_step(void *context, uint32_t index, const reas_op *op) {
    auditor *work = context;
    const reas_program *program = &work->twirl->program;
    const reas_step step = program->steps.items[index];
    advance_to(work, index + 1);
    if (op->gate == REAS_GATE_MEASURE)
        return REAS_OK;
    return audit_event(work, (event){.kind = step.kind,
                                     .variants = reas_step_variant(program, index, 0),
                                     .op = op,
                                     .num_variants = step.num_variants,
                                     .choice = work->choice});
}

static reas_status audit_wait(void *context, uint32_t step, uint32_t qubit, uint32_t layers) {
    const reas_op idle = reas_op_gate(REAS_NOISE_IDLE, qubit, 0, 0);
    auditor *work = context;
    advance_to(work, step);
    REAS_TRY(reas_noise_match(work->errors.noise, &idle, &work->errors.matches));
    while (work->errors.matches.count && layers--)
        REAS_TRY(audit_event(work, (event){.variants = &idle, .op = &idle, .num_variants = 1}));
    return REAS_OK;
}

static int compare_findings(const void *left, const void *right) {
    const reas_finding *first = left, *second = right;
    if (first->source.kind != second->source.kind)
        return first->source.kind < second->source.kind ? -1 : 1;
    if (fabs(first->total) != fabs(second->total))
        return fabs(first->total) > fabs(second->total) ? -1 : 1;
    return memcmp(first, second, sizeof first->source + sizeof first->term);
}

static reas_status run(auditor *work) {
    static const reas_schedule_visitor visitor = {audit_step, audit_wait, NULL};
    const reas_program *program = &work->twirl->program;
    REAS_TRY(REAS_NEW(work->audit, 1));
    REAS_TRY(REAS_NEW(work->frames, program->frame_qubits.count));
    REAS_TRY(REAS_NEW(work->frame_of, work->twirl->circuit->num_qubits));
    for (uint32_t frame = 0; frame < program->frame_qubits.count; frame++)
        work->frame_of[program->frame_qubits.items[frame]] = frame + 1;
    work->audit->corrected = work->twirl->options.calibration != NULL;
    const reas_sequence sequence = reas_program_sequence(program);
    REAS_TRY(reas_schedule_walk(&sequence, &visitor, work));
    if (work->audit->findings.count > 1)
        qsort(work->audit->findings.items, work->audit->findings.count, sizeof(reas_finding),
              compare_findings);
    return REAS_OK;
}

reas_status reas_audit_new(const reas_twirl *twirl, const reas_noise *noise, reas_audit **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(noise);
    REAS_REQUIRE(out);
    auditor work = {.twirl = twirl,
                    .errors = {.noise = noise},
                    .random = reas_random_stream(0, REAS_FOR_NOISE_MODELS, UINT64_MAX, 0)};
    const reas_status status = run(&work);
    for (size_t i = 0; i < work.profiles.count; i++) {
        reas_sum_release(&work.profiles.items[i].sum);
        free(work.profiles.items[i].terms.items);
    }
    free(work.profiles.items);
    free(work.frames);
    free(work.frame_of);
    reas_errors_release(&work.errors);
    reas_operators_release(&work.channels);
    reas_keys_release(&work.known_profiles);
    reas_keys_release(&work.known_findings);
    reas_text_release(&work.text);
    return REAS_HAND_OUT(status, work.audit, out, reas_audit_free);
}

void reas_audit_free(reas_audit *audit) {
    if (!audit)
        return;
    free(audit->findings.items);
    reas_keys_release(&audit->terms);
    free(audit);
}
