#include "program/instance.h"

#include "program/sample.h"

/* Copies every variant and keeps those that do something: a branch here would be a coin toss. */
static size_t gather(const reas_program *program, const uint8_t *choices, reas_op *ops) {
    const reas_step *steps = program->steps.items;
    const reas_op *variants = program->variants->ops.items;
    reas_op *next = ops;
#pragma GCC unroll 4
    for (size_t i = 0, count = program->steps.count; i < count; i++) {
        const reas_op *variant = &variants[steps[i].variants + choices[i]];
        const bool kept = variant->gate != REAS_GATE_NONE;
        *next = *variant;
        next += kept;
    }
    return (size_t)(next - ops);
}

reas_status reas_program_instance(const reas_program *program, uint64_t index, reas_circuit **out) {
    uint8_t *choices = NULL;
    REAS_TRY(reas_program_draw(program, index, &choices));
    reas_circuit *instance = NULL;
    reas_status status = reas_circuit_copy_declarations(program->variants, &instance);
    if (status == REAS_OK)
        status = REAS_RESERVE(instance->ops, program->steps.count);
    if (status == REAS_OK)
        instance->ops.count = gather(program, choices, instance->ops.items);
    free(choices);
    return REAS_HAND_OUT(status, instance, out, reas_circuit_free);
}

reas_status reas_program_flips(const reas_program *program, uint64_t index, uint64_t *words,
                               size_t num_words) {
    uint8_t *choices = NULL;
    REAS_TRY(reas_program_draw(program, index, &choices));
    memset(words, 0, num_words * sizeof *words);
    for (size_t step = 0; step < program->steps.count; step++) {
        if (program->steps.items[step].kind != REAS_STEP_READOUT)
            continue;
        const uint32_t clbit = reas_step_variant(program, step, 0)->clbit;
        words[clbit / 64] |= (uint64_t)(choices[step] & REAS_X) << clbit % 64;
    }
    free(choices);
    return REAS_OK;
}
