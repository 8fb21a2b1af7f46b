#include "twirl/compile.h"

#include "program/balance.h"
#include "program/bundles.h"
#include "twirl/layered.h"
#include "twirl/virtual/emit.h"
#include "twirl/virtual/lower.h"

static reas_status compile(reas_compiler *compiler, const double *angles) {
    const reas_circuit *circuit = compiler->twirl->circuit;
    reas_program *program = &compiler->twirl->program;
    REAS_TRY(reas_circuit_copy_declarations(circuit, &program->variants));
    REAS_TRY(REAS_NEW(compiler->qubits, circuit->num_qubits));
    REAS_TRY(REAS_NEW(compiler->negated_nodes, circuit->nodes.count));
    REAS_TRY(compiler->options->is_virtual ? reas_compile_virtual(compiler, angles)
                                           : reas_compile_layered(compiler));
    return reas_program_group_steps(program);
}

static reas_status leave_untwirled(reas_twirl *twirl) {
    /* Binding revisits only the steps that the compiler notes. */
    if (twirl->circuit->nodes.count)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED, "the options of a conventional calibration take "
                                                 "no symbolic angles: bind the circuit first");
    if (!twirl->options.target)
        return reas_program_from_circuit(twirl->circuit, &twirl->program);
    reas_circuit *lowered = NULL;
    REAS_TRY(reas_lowered_circuit(twirl->circuit, &twirl->options, false, &lowered));
    const reas_status status = reas_program_from_circuit(lowered, &twirl->program);
    reas_circuit_free(lowered);
    return status;
}

static reas_status make_program(reas_twirl *twirl, const double *angles) {
    if (twirl->options.untwirled)
        return leave_untwirled(twirl);
    reas_compiler compiler = {
        .twirl = twirl, .options = &twirl->options, .builder = {.program = &twirl->program}};
    const reas_status status = compile(&compiler, angles);
    /* Binding may need more rules. */
    twirl->rule_specs = compiler.builder.rule_specs;
    compiler.builder.rule_specs = (reas_keys){0};
    reas_program_builder_release(&compiler.builder);
    reas_placement_release(&compiler.placement);
    reas_keys_release(&compiler.rotation_keys);
    free(compiler.qubits);
    free(compiler.negated_nodes);
    free(compiler.changes.items);
    return status;
}

reas_status reas_twirl_compile(reas_twirl *twirl, const reas_circuit *circuit,
                               const reas_twirl_options *options, uint64_t seed,
                               const double *angles) {
    REAS_TRY(reas_twirl_options_copy(options, &twirl->options));
    REAS_TRY(reas_twirl_options_check(&twirl->options));
    REAS_TRY(reas_circuit_copy(circuit, &twirl->circuit));
    REAS_TRY(make_program(twirl, angles));
    twirl->program.seed = seed;
    return twirl->options.balance ? reas_program_balance(&twirl->program, twirl->options.balance)
                                  : REAS_OK;
}

static reas_status check_compiled_insertions(const reas_program *program) {
    const reas_insertions *insertions = &program->insertions;
    if (insertions->first_steps.count != insertions->cycle_layers.count)
        return REAS_INVALID("insertions need a virtual twirl with two barriers for each cycle");
    for (size_t i = 0; i < insertions->choices.count; i++)
        for (unsigned end = 0; end < 2; end++) {
            const uint16_t qubit = insertions->choices.items[i].pauli.qubits[end];
            if (reas_program_frame_of(program, qubit) == program->frame_qubits.count)
                return REAS_INVALID("a Pauli is inserted on qubit %u, which is not in use", qubit);
        }
    return reas_insertions_check(insertions);
}

reas_status reas_twirl_new_inserting(const reas_circuit *circuit, const reas_twirl_options *options,
                                     const reas_insertions *insertions, uint64_t seed,
                                     reas_twirl **out) {
    reas_twirl *twirl;
    REAS_TRY(REAS_NEW(twirl, 1));
    reas_status status = reas_insertions_copy(insertions, &twirl->program.insertions);
    if (status == REAS_OK)
        status = reas_twirl_compile(twirl, circuit, options, seed, NULL);
    if (status == REAS_OK)
        status = check_compiled_insertions(&twirl->program);
    return REAS_HAND_OUT(status, twirl, out, reas_twirl_free);
}

reas_status reas_twirl_new(const reas_circuit *circuit, const reas_twirl_options *options,
                           uint64_t seed, reas_twirl **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(out);
    return reas_twirl_new_inserting(circuit, options, &(reas_insertions){0}, seed, out);
}
