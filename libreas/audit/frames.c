#include "audit/frames.h"

enum { FRAME_BITS = 4, RULE_BITS = 6 };

/* Returns the choice. */
static reas_two_bits run_rule(reas_frame_streams *machine, reas_step step) {
    const uint8_t *entries = machine->program->rules.items[step.rule].entries;
    reas_two_bits *first = &machine->frames[step.frames[0]];
    reas_two_bits *second = &machine->frames[step.frames[1]];
    reas_streams in[RULE_BITS] = {first->bit[0], first->bit[1], second->bit[0], second->bit[1]};
    reas_streams out[RULE_BITS];
    for (unsigned i = FRAME_BITS; i < RULE_BITS; i++)
        for (unsigned word = 0; word < 2; word++)
            in[i][word] = reas_random_word(&machine->random);
    for (unsigned bit = 0; bit < RULE_BITS; bit++) {
        out[bit] = (reas_streams){0} - (uint64_t)(entries[0] >> bit & 1);
        for (unsigned i = 0; i < RULE_BITS; i++)
            out[bit] ^= in[i] & -(uint64_t)((entries[1 << i] ^ entries[0]) >> bit & 1);
    }
    *second = (reas_two_bits){{out[2], out[3]}};
    *first = (reas_two_bits){{out[0], out[1]}};
    return (reas_two_bits){{out[4], out[5]}};
}

static reas_step_outcome take_next_step(reas_frame_streams *machine) {
    const size_t index = machine->steps_taken++;
    const reas_step step = machine->program->steps.items[index];
    reas_step_outcome outcome = {0};
    if (step.kind == REAS_STEP_READOUT)
        return outcome;
    outcome.choice = run_rule(machine, step);
    const reas_op *op = reas_step_variant(machine->program, index, step.num_variants - 1U);
    for (unsigned end = 0; op->gate != REAS_GATE_NONE && end < reas_gates[op->gate].num_qubits;
         end++)
        if (machine->frame_of[op->qubits[end]])
            outcome.frames[end] = machine->frames[machine->frame_of[op->qubits[end]] - 1];
    return outcome;
}

reas_status reas_frame_streams_start(reas_frame_streams *machine, const reas_program *program,
                                     bool in_order) {
    machine->program = program;
    machine->random = reas_random_stream(0, REAS_FOR_NOISE_MODELS, UINT64_MAX, 0);
    REAS_TRY(REAS_NEW(machine->frames, program->frame_qubits.count));
    REAS_TRY(REAS_NEW(machine->frame_of, program->variants->num_qubits));
    for (uint32_t frame = 0; frame < program->frame_qubits.count; frame++)
        machine->frame_of[program->frame_qubits.items[frame]] = frame + 1;
    if (in_order)
        return REAS_OK;
    REAS_TRY(REAS_NEW(machine->outcomes, program->steps.count));
    for (size_t step = 0; step < program->steps.count; step++)
        machine->outcomes[step] = take_next_step(machine);
    return REAS_OK;
}

void reas_frame_streams_release(reas_frame_streams *machine) {
    free(machine->frames);
    free(machine->frame_of);
    free(machine->outcomes);
}

reas_step_outcome reas_frame_streams_step(reas_frame_streams *machine, size_t step) {
    if (machine->outcomes)
        return machine->outcomes[step];
    while (machine->steps_taken < step)
        take_next_step(machine);
    return take_next_step(machine);
}

void reas_weigh_choices(reas_two_bits choice, reas_streams sign, double means[REAS_MAX_VARIANTS]) {
    const int with[] = {reas_mean_sign(sign), reas_mean_sign(sign ^ choice.bit[0]),
                        reas_mean_sign(sign ^ choice.bit[1]),
                        reas_mean_sign(sign ^ choice.bit[0] ^ choice.bit[1])};
    for (unsigned c = 0; c < REAS_MAX_VARIANTS; c++) {
        means[c] = 0;
        for (unsigned k = 0; k < REAS_MAX_VARIANTS; k++)
            means[c] += (__builtin_parity(c & k) ? -with[k] : with[k]) / 4.0;
    }
}
