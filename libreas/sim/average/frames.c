#include "sim/average/frames.h"

#include "program/rules.h"

enum { CHOICE_BITS = 3 << 4 }; /* of a rule's entry */

typedef struct frame_tracer {
    const reas_noisy_program *noisy;
    bool *chosen;      /* by step: whether its choice matters */
    uint8_t *needed;   /* by frame: the bits that later steps need */
    uint32_t *numbers; /* by frame: one plus its new number, or 0 */
} frame_tracer;

/* The bits of a step's frames on which these bits of its entry depend. */
static unsigned inputs_of(const reas_frame_rule *rule, unsigned outputs) {
    unsigned inputs = 0;
    for (unsigned bit = 1; bit < 1U << 4; bit *= 2)
        if ((rule->entries[0] ^ rule->entries[bit]) & outputs) /* a rule is affine */
            inputs |= bit;
    return inputs;
}

static bool changes(const reas_frame_rule *rule, unsigned bits) {
    for (unsigned input = 0; input < REAS_COUNT(rule->entries); input++)
        if ((rule->entries[input] ^ input) & bits)
            return true;
    return false;
}

/* Carries the needed bits back through a step, and tells whether the step is needed. */
static bool trace_step(const frame_tracer *t, size_t index) {
    const reas_program *program = t->noisy->program;
    const reas_step step = program->steps.items[index];
    const reas_frame_rule *rule = &program->rules.items[step.rule];
    uint8_t *first = &t->needed[step.frames[0]], *second = &t->needed[step.frames[1]];
    const unsigned bits = first == second ? *first : *first | *second << 2;
    if (!t->chosen[index] && !changes(rule, bits))
        return false;
    const unsigned inputs = inputs_of(rule, bits | (t->chosen[index] ? CHOICE_BITS : 0));
    *first = 0;
    *second = (uint8_t)(inputs >> 2);
    *first |= inputs & 3;
    return true;
}

static void mark_choices(const frame_tracer *t) {
    const reas_noisy_program *noisy = t->noisy;
    for (size_t i = 0; i < noisy->actions.count; i++)
        if (noisy->actions.items[i].choice_bits)
            t->chosen[noisy->actions.items[i].step] = true;
    for (size_t i = 0; i < noisy->finals.count; i++) {
        const reas_final_measurement *final = &noisy->finals.items[i];
        t->chosen[final->step] =
            noisy->program->steps.items[final->step].kind == REAS_STEP_READOUT &&
            reas_noisy_qubit(noisy, final->place) != REAS_NOTHING;
    }
}

static reas_status renumber(const frame_tracer *t, uint16_t *frame, reas_program *program) {
    if (t->numbers[*frame] == 0) {
        REAS_TRY(REAS_PUSH(program->frame_qubits, *frame));
        t->numbers[*frame] = (uint32_t)program->frame_qubits.count;
    }
    *frame = (uint16_t)(t->numbers[*frame] - 1);
    return REAS_OK;
}

static reas_status keep_needed(frame_tracer *t, reas_program *program) {
    const reas_program *source = t->noisy->program;
    REAS_TRY(REAS_NEW(t->chosen, source->steps.count));
    REAS_TRY(REAS_NEW(t->needed, source->frame_qubits.count));
    REAS_TRY(REAS_NEW(t->numbers, source->frame_qubits.count));
    REAS_TRY(REAS_APPEND(program->steps, source->steps.items, source->steps.count));
    REAS_TRY(REAS_APPEND(program->rules, source->rules.items, source->rules.count));
    const reas_step nothing = {.rule = (uint16_t)program->rules.count, .num_variants = 1};
    REAS_TRY(
        REAS_PUSH(program->rules, reas_rule_tabulate((reas_rule_spec){.kind = REAS_RULE_KEEP})));
    mark_choices(t);
    for (size_t index = source->steps.count; index-- > 0;) {
        reas_step *step = &program->steps.items[index];
        if (!trace_step(t, index)) {
            *step = nothing;
            continue;
        }
        REAS_TRY(renumber(t, &step->frames[0], program));
        REAS_TRY(renumber(t, &step->frames[1], program));
    }
    return REAS_OK;
}

reas_status reas_keep_needed_frames(const reas_noisy_program *noisy, reas_program *program) {
    frame_tracer t = {.noisy = noisy};
    const reas_status status = keep_needed(&t, program);
    free(t.chosen);
    free(t.needed);
    free(t.numbers);
    return status;
}
