#include "twirl/gates.h"

reas_status reas_emit_on_frames(reas_compiler *compiler, const reas_op *op, reas_step_kind kind,
                                const reas_op *variants, unsigned count, reas_rule_spec spec) {
    const unsigned last = reas_gates[op->gate].num_qubits - 1;
    reas_step step = {.kind = (uint8_t)kind,
                      .frames = {compiler->qubits[op->qubits[0]].frame,
                                 compiler->qubits[op->qubits[last]].frame}};
    REAS_TRY(reas_program_add_variants(&compiler->builder, variants, count, &step));
    return reas_program_add_step(&compiler->builder, step, spec);
}

reas_status reas_use_rotation(reas_compiler *compiler, const reas_op *op, uint32_t *number) {
    reas_twirl *twirl = compiler->twirl;
    reas_rotation rotation = reas_rotation_describe(compiler->options, op);
    reas_op key = reas_site_op(rotation.site, op->symbolic ? 0 : rotation.angle);
    key.condition = op->condition != 0;
    key.symbolic = op->symbolic;
    if (op->symbolic)
        key.expression = op->expression;
    REAS_TRY(reas_keys_add(&compiler->rotation_keys, &key, sizeof key, number));
    if (*number == twirl->rotations.count) {
        reas_rotation_correct(compiler->options, &rotation);
        REAS_TRY(REAS_PUSH(twirl->rotations, rotation));
    }
    twirl->rotations.items[*number].uses++;
    return REAS_OK;
}

reas_status reas_note_symbolic(reas_compiler *compiler, const reas_op *op, uint32_t rotation) {
    reas_program *program = &compiler->twirl->program;
    reas_binding binding = {.rotation = rotation, .draws = {REAS_NO_STEP, REAS_NO_STEP}};
    if (reas_gate_in(compiler->options->positive, op->gate)) {
        const reas_qubit_state *qubit = &compiler->qubits[REAS_MAX(op->qubits[0], op->qubits[1])];
        memcpy(binding.draws, qubit->draws, sizeof binding.draws);
        memcpy(binding.draw_specs, qubit->draw_specs, sizeof binding.draw_specs);
    }
    REAS_TRY(REAS_PUSH(compiler->twirl->bindings, binding));
    return REAS_PUSH(program->symbolic, (reas_symbolic_step){*op, (uint32_t)program->steps.count});
}

reas_status reas_negate_angle(reas_compiler *compiler, reas_op *op) {
    reas_circuit *store = compiler->twirl->program.variants;
    const reas_node node = store->nodes.items[op->expression];
    uint32_t *known = &compiler->negated_nodes[op->expression];
    if (*known == 0) {
        uint32_t negated = node.left;
        if (node.kind != REAS_NODE_NEGATE)
            REAS_TRY(reas_circuit_push_node(
                store, (reas_node){.kind = REAS_NODE_NEGATE, .left = op->expression}, &negated));
        *known = negated + 1;
    }
    op->expression = *known - 1;
    return REAS_OK;
}

static reas_status emit_rotation(reas_compiler *compiler, const reas_op *op) {
    uint32_t number;
    REAS_TRY(reas_use_rotation(compiler, op, &number));
    const reas_op numeric =
        reas_op_gate(op->gate, op->qubits[0], op->qubits[1], op->symbolic ? 0 : op->angle);
    reas_op variants[2];
    reas_rule_spec spec;
    const unsigned count =
        reas_rotation_variants(compiler->options, &numeric,
                               compiler->twirl->rotations.items[number].commanded, variants, &spec);
    if (op->symbolic) {
        variants[0] = variants[1] = *op;
        REAS_TRY(reas_negate_angle(compiler, &variants[1]));
        REAS_TRY(reas_note_symbolic(compiler, op, number));
    }
    return reas_emit_on_frames(compiler, op, REAS_STEP_ROTATION, variants, count, spec);
}

reas_status reas_emit_gate(reas_compiler *compiler, const reas_op *op) {
    if (reas_gate_is(op->gate, REAS_IS_ROTATION))
        return emit_rotation(compiler, op);
    if (reas_gate_is(op->gate, REAS_IS_IDLE))
        return reas_program_add_fixed(&compiler->builder, *op);
    const reas_rule_spec spec = {.kind = REAS_RULE_CLIFFORD, .gate = (uint8_t)op->gate};
    return reas_emit_on_frames(compiler, op, REAS_STEP_FIXED, op, 1, spec);
}

reas_status reas_emit_outer_gate(reas_compiler *compiler, const reas_op *op) {
    const reas_rule_spec spec = {.kind = REAS_RULE_QUARTER,
                                 .axis = reas_gates[op->gate].axis,
                                 .half_turn = op->angle < 0 &&
                                              reas_gate_in(compiler->options->positive, op->gate)};
    reas_op fixed = *op;
    fixed.angle = spec.half_turn ? -op->angle : op->angle;
    return reas_emit_on_frames(compiler, op, REAS_STEP_FIXED, &fixed, 1, spec);
}

/* The Paulis `pair` on the qubits of `op`, under its condition, and in a merged circuit's gates. */
static reas_status emit_conditioned_paulis(reas_compiler *compiler, const reas_op *op,
                                           unsigned pair) {
    for (unsigned end = 0; end < 2; end++) {
        const unsigned letter = reas_pair_letter(pair, end);
        reas_op x = reas_op_gate(REAS_GATE_X, op->qubits[end], 0, 0);
        reas_op z = compiler->options->merge
                        ? reas_op_gate(REAS_GATE_RZ, op->qubits[end], 0, REAS_PI)
                        : reas_op_gate(REAS_GATE_Z, op->qubits[end], 0, 0);
        x.condition = z.condition = op->condition;
        if (letter & REAS_X)
            REAS_TRY(reas_program_add_fixed(&compiler->builder, x));
        if (letter & REAS_Z)
            REAS_TRY(reas_program_add_fixed(&compiler->builder, z));
    }
    return REAS_OK;
}

static reas_status emit_conditioned_positive(reas_compiler *compiler, const reas_op *op) {
    reas_folded_rotation folded;
    REAS_TRY(reas_fold_conditioned(op, &folded));
    REAS_TRY(emit_conditioned_paulis(compiler, op, folded.before));
    if (folded.gate.angle > 0)
        REAS_TRY(reas_program_add_fixed(&compiler->builder, folded.gate));
    return emit_conditioned_paulis(compiler, op, folded.after);
}

reas_status reas_emit_fence(reas_compiler *compiler, const reas_op *op) {
    if (reas_gate_is(op->gate, REAS_IS_ROTATION)) {
        uint32_t number;
        REAS_TRY(reas_use_rotation(compiler, op, &number));
        if (reas_gate_in(compiler->options->positive, op->gate))
            return emit_conditioned_positive(compiler, op);
        if (op->symbolic)
            REAS_TRY(reas_note_symbolic(compiler, op, number));
    }
    return reas_program_add_fixed(&compiler->builder, *op);
}

reas_status reas_emit_final_measurement(reas_compiler *compiler, const reas_op *op) {
    if (!compiler->options->readout || op->gate == REAS_GATE_DELAY)
        return reas_program_add_fixed(&compiler->builder, *op);
    const reas_op variants[] = {*op, *op, *op, *op};
    return reas_emit_on_frames(compiler, op, REAS_STEP_READOUT, variants, 4,
                               (reas_rule_spec){.kind = REAS_RULE_READ});
}

reas_status reas_number_frames(reas_compiler *compiler) {
    reas_program *program = &compiler->twirl->program;
    for (uint32_t number = 0; number < compiler->twirl->circuit->num_qubits; number++) {
        compiler->qubits[number].frame = (uint16_t)program->frame_qubits.count;
        if (compiler->qubits[number].used)
            REAS_TRY(REAS_PUSH(program->frame_qubits, (uint16_t)number));
    }
    return REAS_OK;
}
