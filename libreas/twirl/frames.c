#include "twirl/frames.h"

#include "twirl/gates.h"

static int by_qubit(const void *left, const void *right) {
    return ((const reas_frame_change *)left)->qubit - ((const reas_frame_change *)right)->qubit;
}

/* Pushes a step that moves the frame of a qubit towards its goal. The frame of a `positive` gate's
 * other qubit must be final by now. `slot` says which of two such steps this is. */
static reas_status push_draw(reas_compiler *compiler, reas_frame_change change, reas_step step,
                             reas_rule_kind kind, unsigned slot) {
    reas_qubit_state *qubit = &compiler->qubits[change.qubit];
    reas_rule_spec spec = {.kind = (uint8_t)kind, .goal = change.goal};
    step.frames[0] = step.frames[1] = qubit->frame;
    const reas_op *gate = qubit->positive_gate;
    if (gate && kind != REAS_RULE_FIRST_RZ) {
        const unsigned axis = reas_gates[gate->gate].axis;
        const bool is_first = gate->qubits[0] == change.qubit;
        spec.goal = (uint8_t)reas_rotation_goal(gate);
        spec.axis = (uint8_t)(is_first ? axis : reas_pair_swapped(axis));
        if (reas_gates[gate->gate].num_qubits == 2)
            step.frames[1] = compiler->qubits[gate->qubits[is_first]].frame;
        qubit->draws[slot] = (uint32_t)compiler->twirl->program.steps.count;
        qubit->draw_specs[slot] = spec;
    }
    return reas_program_add_step(&compiler->builder, step, spec);
}

static reas_status emit_pauli(reas_compiler *compiler, reas_frame_change change) {
    reas_qubit_state *qubit = &compiler->qubits[change.qubit];
    if (qubit->pauli_step.num_variants == 0) {
        reas_op variants[4];
        for (unsigned letter = 0; letter < 4; letter++)
            variants[letter] =
                reas_op_gate(letter ? reas_pauli_gate(letter) : REAS_GATE_NONE, change.qubit, 0, 0);
        qubit->pauli_step.kind = REAS_STEP_PAULI;
        REAS_TRY(reas_program_add_variants(&compiler->builder, variants, 4, &qubit->pauli_step));
    }
    qubit->draws[1] = REAS_NO_STEP;
    return push_draw(compiler, change, qubit->pauli_step, REAS_RULE_PAULI, 0);
}

/* The gates of a merged run, in time order. */
typedef enum { FIRST_RZ, FIRST_SX, SECOND_RZ, SECOND_SX, THIRD_RZ, NUM_RUN_PARTS } run_part;

static reas_status emit_rz(reas_compiler *compiler, reas_frame_change change, double angle,
                           reas_rule_kind rule) {
    reas_op variants[4];
    reas_euler_variants(change.qubit, angle, variants);
    reas_step step = {.kind = REAS_STEP_EULER};
    REAS_TRY(reas_program_add_variants(&compiler->builder, variants, 4, &step));
    return push_draw(compiler, change, step, rule, rule == REAS_RULE_THIRD_RZ);
}

static reas_status emit_part_of_run(reas_compiler *compiler, reas_frame_change change,
                                    run_part part, const double angles[3]) {
    const reas_op sx = reas_op_gate(REAS_GATE_SX, change.qubit, 0, 0);
    switch (part) {
    case FIRST_RZ:
        return emit_rz(compiler, change, angles[0], REAS_RULE_FIRST_RZ);
    case SECOND_RZ:
        return emit_rz(compiler, change, angles[1], REAS_RULE_SECOND_RZ);
    case THIRD_RZ:
        return emit_rz(compiler, change, angles[2], REAS_RULE_THIRD_RZ);
    default:
        return reas_emit_gate(compiler, &sx);
    }
}

/* Emits the runs of the qubits that settle a direction, or those of the others. It goes part by
 * part across the qubits, which lets the sampler take them a word at a time. */
static reas_status emit_some_runs(reas_compiler *compiler, double (*angles)[3], bool settling) {
    const reas_frame_change *changes = compiler->changes.items;
    for (run_part part = FIRST_RZ; part < NUM_RUN_PARTS; part++)
        for (size_t i = 0; i < compiler->changes.count; i++)
            if ((compiler->qubits[changes[i].qubit].positive_gate != NULL) == settling)
                REAS_TRY(emit_part_of_run(compiler, changes[i], part, angles[i]));
    return REAS_OK;
}

static reas_status emit_runs(reas_compiler *compiler) {
    double(*angles)[3];
    REAS_TRY(REAS_NEW(angles, compiler->changes.count));
    for (size_t i = 0; i < compiler->changes.count; i++)
        reas_euler_angles(compiler->qubits[compiler->changes.items[i].qubit].run, angles[i]);
    reas_status status = emit_some_runs(compiler, angles, false);
    /* A qubit can settle a direction only once its neighbour's frame is final. */
    if (status == REAS_OK)
        status = emit_some_runs(compiler, angles, true);
    free(angles);
    return status;
}

reas_status reas_emit_frames(reas_compiler *compiler) {
    reas_frame_change *changes = compiler->changes.items;
    const size_t count = compiler->changes.count;
    if (count == 0)
        return REAS_OK;
    size_t in_order = 1;
    while (in_order < count && changes[in_order - 1].qubit < changes[in_order].qubit)
        in_order++;
    if (in_order < count)
        qsort(changes, count, sizeof *changes, by_qubit);

    if (compiler->options->merge)
        REAS_TRY(emit_runs(compiler));
    else
        for (size_t i = 0; i < count; i++)
            REAS_TRY(emit_pauli(compiler, changes[i]));

    for (size_t i = 0; i < count; i++) {
        reas_qubit_state *qubit = &compiler->qubits[changes[i].qubit];
        qubit->run = REAS_SU2_IDENTITY;
        qubit->has_run = false;
        qubit->positive_gate = NULL;
        qubit->has_frame = changes[i].goal != REAS_TO_IDENTITY;
        qubit->fresh_for = qubit->has_frame ? compiler->layer + 1 : 0;
    }
    compiler->changes.count = 0;
    return REAS_OK;
}
