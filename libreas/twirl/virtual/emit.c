#include "twirl/virtual/emit.h"

#include "circuit/whole.h"
#include "twirl/gates.h"
#include "twirl/virtual/decoupling.h"
#include "twirl/virtual/half_turns.h"
#include "twirl/virtual/lower.h"
#include "twirl/virtual/redraws.h"
#include "twirl/virtual/stretches.h"

typedef struct {
    reas_compiler *compiler;
    const reas_pulses *pulses;
    double *phases;  /* by qubit: the turn about Z that its next rz has to make */
    size_t barriers; /* so far */
} emitter;

static const reas_rule_spec fresh_z = {.kind = REAS_RULE_FIRST_RZ};
static const reas_rule_spec no_z = {.kind = REAS_RULE_FIRST_RZ, .goal = REAS_TO_PARITY};
static const reas_rule_spec same_z = {
    .kind = REAS_RULE_FIRST_RZ, .goal = REAS_TO_PARITY, .summed = REAS_Z};

static reas_status assign_frames(emitter *work) {
    reas_qubit_state *qubits = work->compiler->qubits;
    const reas_sequence sequence = reas_pulses_sequence(work->pulses);
    for (size_t i = 0; i < sequence.count; i++) {
        const reas_op *op = reas_sequence_op(&sequence, i);
        for (unsigned end = 0; end < reas_working_qubits(op); end++) {
            qubits[op->qubits[end]].used = true;
            qubits[op->qubits[end]].measured_last = i >= work->pulses->list.count;
        }
    }
    return reas_number_frames(work->compiler);
}

/* An rz that makes the qubit's phase, and sets its z by a rule that may read `other` too. */
static reas_status emit_phase(emitter *work, uint16_t qubit, uint16_t other, reas_rule_spec spec) {
    reas_qubit_state *qubits = work->compiler->qubits;
    reas_op variants[4];
    reas_euler_variants(qubit, work->phases[qubit], variants);
    work->phases[qubit] = 0;
    qubits[qubit].has_frame = true;
    reas_step step = {.kind = REAS_STEP_EULER,
                      .frames = {qubits[qubit].frame, qubits[other].frame}};
    REAS_TRY(reas_program_add_variants(&work->compiler->builder, variants, 4, &step));
    return reas_program_add_step(&work->compiler->builder, step, spec);
}

/* Takes the frame off a qubit whose x is 0. */
static reas_status clear_frame(emitter *work, uint16_t qubit) {
    if (work->phases[qubit] != 0 || work->compiler->qubits[qubit].has_frame)
        REAS_TRY(emit_phase(work, qubit, qubit, no_z));
    work->compiler->qubits[qubit].has_frame = false;
    return REAS_OK;
}

static reas_status flush_phase(emitter *work, uint16_t qubit) {
    return work->phases[qubit] == 0 ? REAS_OK : emit_phase(work, qubit, qubit, fresh_z);
}

/* The phase before a Clifford pulse whose new x is to come from its source. */
static reas_status emit_steering_phase(emitter *work, const reas_pulse *pulse, unsigned end) {
    const uint16_t qubit = pulse->op.qubits[end];
    const unsigned inputs = reas_pulse_x_inputs(pulse, end);
    const unsigned own = reas_pair_letter(inputs, end) & REAS_X;
    const unsigned partners = reas_pair_letter(inputs, !end);
    reas_rule_spec spec = {.kind = REAS_RULE_FIRST_RZ,
                           .goal = REAS_TO_PARITY,
                           .summed = (uint8_t)reas_pair(own, partners),
                           .inverted = pulse->source.inverted};
    if (pulse->source.kind == REAS_X_ZERO)
        return emit_phase(work, qubit, partners ? pulse->op.qubits[!end] : qubit, spec);
    if (partners && pulse->source.qubit != pulse->op.qubits[!end]) {
        /* A rule reads two frames, and this needs three. */
        REAS_TRY(emit_phase(work, qubit, pulse->op.qubits[!end], spec));
        spec.summed = REAS_Z;
        spec.inverted = false;
    }
    spec.summed ^= (uint8_t)reas_pair(REAS_I, REAS_X);
    return emit_phase(work, qubit, pulse->source.qubit, spec);
}

/* The phase whose z gives a `positive` rotation its direction. */
static reas_status emit_directing_phase(emitter *work, const reas_pulse *pulse, unsigned end) {
    const reas_op op = reas_pulse_evaluate(work->pulses, pulse);
    const reas_gate_info *info = &reas_gates[op.gate];
    const unsigned axis = end ? reas_pair_swapped(info->axis) : info->axis;
    const bool negative = reas_reduce_angle(op.angle, true).negative;
    const reas_rule_spec spec = {.kind = REAS_RULE_THIRD_RZ,
                                 .goal = negative ? REAS_TO_ANTICOMMUTING : REAS_TO_COMMUTING,
                                 .axis = (uint8_t)axis};
    return emit_phase(work, op.qubits[end], op.qubits[info->num_qubits == 2 ? !end : end], spec);
}

/* Each qubit of a gate gets an rz. All are random but at most one, which comes last. */
static reas_status emit_phases_before(emitter *work, const reas_pulse *pulse) {
    const reas_gate_info *info = &reas_gates[pulse->op.gate];
    if (pulse->echo == REAS_ECHO_SECOND_QUARTER)
        return emit_phase(work, pulse->op.qubits[0], pulse->op.qubits[0], same_z);
    const bool positive = reas_pulse_is_positive(work->pulses, pulse);
    const bool steers = pulse->role == REAS_PULSE_CLIFFORD && pulse->source.kind != REAS_X_RANDOM;
    unsigned settling = info->num_qubits;
    for (unsigned end = 0; end < info->num_qubits; end++)
        if (positive ? (reas_pair_letter(info->axis, end) & REAS_X) != 0
                     : steers && reas_pulse_x_change(pulse, end) == REAS_X_SET)
            settling = end;
    for (unsigned end = 0; end < info->num_qubits; end++)
        if (end != settling)
            REAS_TRY(emit_phase(work, pulse->op.qubits[end], pulse->op.qubits[end], fresh_z));
    if (settling == info->num_qubits)
        return REAS_OK;
    return positive ? emit_directing_phase(work, pulse, settling)
                    : emit_steering_phase(work, pulse, settling);
}

/* The operation that instances have: its angle stays symbolic until the twirl is bound. */
static reas_op as_run(const emitter *work, const reas_pulse *pulse) {
    return pulse->op.symbolic && !work->pulses->angles ? pulse->op
                                                       : reas_pulse_evaluate(work->pulses, pulse);
}

/* By choice: the turn, its reverse, and both with π added. */
static reas_status list_numeric_turns(reas_compiler *compiler, const reas_op *op,
                                      reas_op variants[4]) {
    reas_euler_variants(op->qubits[0], op->angle, variants);
    for (unsigned added = 0; added < 4; added += 2) {
        reas_op *pair = variants + added;
        pair[0].gate = pair[1].gate = op->gate;
        uint32_t number;
        REAS_TRY(reas_use_rotation(compiler, &pair[0], &number));
        const double size = compiler->twirl->rotations.items[number].commanded;
        for (unsigned i = 0; i < 2; i++)
            pair[i].angle = pair[i].angle < 0 ? 0 - size : size;
    }
    return REAS_OK;
}

static reas_status list_symbolic_turns(reas_compiler *compiler, const reas_op *op,
                                       reas_op variants[4]) {
    reas_circuit *store = compiler->twirl->program.variants;
    uint32_t number, pi;
    REAS_TRY(reas_use_rotation(compiler, op, &number));
    REAS_TRY(reas_note_symbolic(compiler, op, number));
    variants[0] = variants[1] = variants[2] = variants[3] = *op;
    REAS_TRY(reas_negate_angle(compiler, &variants[1]));
    REAS_TRY(reas_circuit_push_node(
        store, (reas_node){.kind = REAS_NODE_CONSTANT, .value = REAS_PI}, &pi));
    const reas_node less = {.kind = REAS_NODE_SUBTRACT, .left = op->expression, .right = pi};
    const reas_node reversed = {.kind = REAS_NODE_SUBTRACT, .left = pi, .right = op->expression};
    REAS_TRY(reas_circuit_push_node(store, less, &variants[2].expression));
    return reas_circuit_push_node(store, reversed, &variants[3].expression);
}

static reas_status emit_turn(emitter *work, const reas_pulse *pulse, const reas_op *op) {
    reas_compiler *compiler = work->compiler;
    reas_op variants[4];
    REAS_TRY(op->symbolic ? list_symbolic_turns(compiler, op, variants)
                          : list_numeric_turns(compiler, op, variants));
    const bool copies = pulse->source.kind == REAS_X_OF_QUBIT;
    const reas_rule_spec spec = {.kind = REAS_RULE_TURN,
                                 .goal = pulse->source.kind == REAS_X_RANDOM ? REAS_TO_RANDOM
                                                                             : REAS_TO_PARITY,
                                 .axis = reas_gates[op->gate].axis,
                                 .summed = (uint8_t)reas_pair(REAS_I, copies ? REAS_X : REAS_I),
                                 .inverted = pulse->source.inverted};
    reas_step step = {
        .kind = REAS_STEP_ROTATION,
        .frames = {compiler->qubits[op->qubits[0]].frame,
                   compiler->qubits[copies ? pulse->source.qubit : op->qubits[0]].frame}};
    REAS_TRY(reas_program_add_variants(&compiler->builder, variants, 4, &step));
    return reas_program_add_step(&compiler->builder, step, spec);
}

static reas_status emit_gate(emitter *work, const reas_pulse *pulse) {
    reas_compiler *compiler = work->compiler;
    const reas_op op = as_run(work, pulse);
    /* A bound twirl keeps the template that it had before. */
    if (pulse->op.symbolic && !op.symbolic) {
        reas_program *program = &compiler->twirl->program;
        REAS_TRY(REAS_PUSH(program->symbolic,
                           (reas_symbolic_step){pulse->op, (uint32_t)program->steps.count}));
    }
    switch ((reas_pulse_role)pulse->role) {
    case REAS_PULSE_PAULI:
        return reas_program_add_fixed(&compiler->builder, op);
    case REAS_PULSE_FLIP: {
        const reas_rule_spec flip = {
            .kind = REAS_RULE_POSITIVE, .axis = reas_gates[op.gate].axis, .half_turn = true};
        return reas_emit_on_frames(compiler, &op, REAS_STEP_FIXED, &op, 1, flip);
    }
    case REAS_PULSE_TURN:
        return emit_turn(work, pulse, &op);
    case REAS_PULSE_FENCE:
        return reas_emit_fence(compiler, &op);
    default:
        return pulse->role == REAS_PULSE_CLIFFORD && reas_gate_is(op.gate, REAS_IS_ROTATION)
                   ? reas_emit_outer_gate(compiler, &op)
                   : reas_emit_gate(compiler, &op);
    }
}

/* Its parts commute with II, XX, YY and ZZ, so those frames leave every angle as it is. The two x
 * are equal already. */
static reas_status emit_equal_phases(emitter *work, const uint16_t *qubits) {
    const reas_rule_spec others_z = {.kind = REAS_RULE_FIRST_RZ,
                                     .goal = REAS_TO_PARITY,
                                     .summed = (uint8_t)reas_pair(REAS_I, REAS_Z)};
    REAS_TRY(emit_phase(work, qubits[0], qubits[0], fresh_z));
    return emit_phase(work, qubits[1], qubits[0], others_z);
}

static reas_status emit_part(emitter *work, const reas_op *part) {
    reas_compiler *compiler = work->compiler;
    reas_program *program = &compiler->twirl->program;
    reas_op op = *part;
    if (op.symbolic && work->pulses->angles) {
        REAS_TRY(
            REAS_PUSH(program->symbolic, (reas_symbolic_step){op, (uint32_t)program->steps.count}));
        op.symbolic = 0;
        op.angle = work->pulses->angles[part->expression];
    } else if (op.symbolic) {
        uint32_t number;
        REAS_TRY(reas_use_rotation(compiler, &op, &number));
        REAS_TRY(reas_note_symbolic(compiler, &op, number));
    }
    return reas_program_add_fixed(&compiler->builder, op);
}

static reas_status emit_whole_gate(emitter *work, const reas_op *parts) {
    for (unsigned i = 0; i < REAS_WHOLE_LENGTH; i++)
        REAS_TRY(emit_part(work, &parts[i]));
    return REAS_OK;
}

/* After each second barrier, if the twirl inserts Paulis. */
static reas_status emit_insertions(emitter *work) {
    reas_program_builder *builder = &work->compiler->builder;
    reas_program *program = builder->program;
    reas_insertions *insertions = &program->insertions;
    if (++work->barriers % 2 || insertions->first_steps.count == insertions->cycle_layers.count)
        return REAS_OK;
    REAS_TRY(REAS_PUSH(insertions->first_steps, (uint32_t)program->steps.count));
    for (size_t frame = 0; frame < program->frame_qubits.count; frame++) {
        const reas_op nothing = {.gate = REAS_GATE_NONE};
        reas_step step = {.kind = REAS_STEP_FIXED, .frames = {(uint16_t)frame, (uint16_t)frame}};
        REAS_TRY(reas_program_add_variants(builder, &nothing, 1, &step));
        REAS_TRY(reas_program_add_step(builder, step, (reas_rule_spec){.kind = REAS_RULE_INSERT}));
    }
    return REAS_OK;
}

static reas_status emit_pulse(emitter *work, const reas_pulse *pulse) {
    const reas_op *op = &pulse->op;
    uint32_t count;
    const uint16_t *qubits = reas_op_qubits(work->pulses->circuit, op, &count);
    if (pulse->role == REAS_PULSE_PHASE) {
        /* Reduced first, so that a huge angle costs the others no digits. */
        work->phases[qubits[0]] += remainder(op->angle, 2 * REAS_PI);
        return REAS_OK;
    }
    if (pulse->role == REAS_PULSE_WAIT) {
        for (uint32_t i = 0; i < count; i++)
            REAS_TRY(flush_phase(work, qubits[i]));
        REAS_TRY(reas_program_add_fixed(&work->compiler->builder, *op));
        return op->gate == REAS_GATE_BARRIER ? emit_insertions(work) : REAS_OK;
    }
    if (pulse->role == REAS_PULSE_FENCE)
        for (uint32_t i = 0; i < count; i++)
            REAS_TRY(clear_frame(work, qubits[i]));
    else if (pulse->role == REAS_PULSE_WHOLE)
        REAS_TRY(emit_equal_phases(work, qubits));
    else if (op->gate != REAS_GATE_RZ)
        REAS_TRY(emit_phases_before(work, pulse));
    return pulse->whole ? emit_whole_gate(work, &work->pulses->circuit->ops.items[pulse->whole - 1])
                        : emit_gate(work, pulse);
}

static reas_status emit_all(emitter *work) {
    const reas_pulses *pulses = work->pulses;
    reas_compiler *compiler = work->compiler;
    const reas_program *program = &compiler->twirl->program;
    REAS_TRY(REAS_NEW(work->phases, pulses->circuit->num_qubits));
    REAS_TRY(assign_frames(work));
    for (size_t i = 0; i < pulses->list.count; i++) {
        const reas_pulse *pulse = &pulses->list.items[i];
        REAS_TRY(emit_pulse(work, pulse));
        compiler->twirl->pulses_by_origin[pulse->origin] +=
            reas_gate_is(pulse->op.gate, REAS_IS_UNITARY) && pulse->op.gate != REAS_GATE_RZ;
    }
    for (size_t frame = 0; frame < program->frame_qubits.count; frame++) {
        const uint16_t qubit = program->frame_qubits.items[frame];
        const bool keeps_frame = pulses->options->readout && compiler->qubits[qubit].measured_last;
        REAS_TRY(keeps_frame ? flush_phase(work, qubit) : clear_frame(work, qubit));
    }
    for (size_t i = 0; i < pulses->final_measurements.count; i++)
        REAS_TRY(reas_emit_final_measurement(compiler, &pulses->final_measurements.items[i]));
    return REAS_OK;
}

static reas_status run_passes(reas_pulses *pulses) {
    const bool chooses_pulses = pulses->options->target && !pulses->options->probing;
    REAS_TRY(reas_lower(pulses));
    REAS_TRY(reas_keep_half_turns(pulses));
    if (pulses->options->probing)
        REAS_TRY(reas_prepare_probes(pulses));
    if (chooses_pulses)
        REAS_TRY(reas_add_redraws(pulses));
    REAS_TRY(reas_settle_stretches(pulses));
    return chooses_pulses ? reas_add_decoupling(pulses) : REAS_OK;
}

reas_status reas_compile_virtual(reas_compiler *compiler, const double *angles) {
    reas_pulses pulses = {
        .circuit = compiler->twirl->circuit, .options = compiler->options, .angles = angles};
    emitter work = {.compiler = compiler, .pulses = &pulses};
    reas_status status = run_passes(&pulses);
    if (status == REAS_OK)
        status = emit_all(&work);
    free(work.phases);
    reas_pulses_release(&pulses);
    return status;
}
