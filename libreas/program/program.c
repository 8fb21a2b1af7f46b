#include "program/program.h"

reas_status reas_program_copy(const reas_program *program, reas_program *copy) {
    copy->seed = program->seed;
    copy->set_size = program->set_size;
    REAS_TRY(REAS_APPEND(copy->code, program->code.items, program->code.count));
    REAS_TRY(reas_circuit_copy(program->variants, &copy->variants));
    REAS_TRY(REAS_APPEND(copy->steps, program->steps.items, program->steps.count));
    REAS_TRY(REAS_APPEND(copy->rules, program->rules.items, program->rules.count));
    REAS_TRY(REAS_APPEND(copy->rows, program->rows.items, program->rows.count));
    REAS_TRY(REAS_APPEND(copy->bundles, program->bundles.items, program->bundles.count));
    REAS_TRY(REAS_APPEND(copy->tables, program->tables.items, program->tables.count));
    REAS_TRY(REAS_APPEND(copy->symbolic, program->symbolic.items, program->symbolic.count));
    return REAS_APPEND(copy->frame_qubits, program->frame_qubits.items,
                       program->frame_qubits.count);
}

void reas_program_release(reas_program *program) {
    reas_circuit_free(program->variants);
    free(program->steps.items);
    free(program->rules.items);
    free(program->rows.items);
    free(program->bundles.items);
    free(program->tables.items);
    free(program->code.items);
    free(program->symbolic.items);
    free(program->frame_qubits.items);
    reas_insertions_release(&program->insertions);
    *program = (reas_program){0};
}

static int compare_qubits(const void *first, const void *second) {
    return *(const uint16_t *)first - *(const uint16_t *)second;
}

size_t reas_program_frame_of(const reas_program *program, uint16_t qubit) {
    const uint16_t *qubits = program->frame_qubits.items;
    const size_t count = program->frame_qubits.count;
    const uint16_t *found =
        count ? bsearch(&qubit, qubits, count, sizeof qubit, compare_qubits) : NULL;
    return found ? (size_t)(found - qubits) : count;
}

static const reas_op *acting_variant(const void *source, size_t step) {
    const reas_program *program = source;
    for (unsigned choice = 0; choice < program->steps.items[step].num_variants; choice++)
        if (reas_step_variant(program, step, choice)->gate != REAS_GATE_NONE)
            return reas_step_variant(program, step, choice);
    return NULL;
}

reas_sequence reas_program_sequence(const reas_program *program) {
    return (reas_sequence){program->variants, program->steps.count, acting_variant, program};
}
