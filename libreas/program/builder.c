#include "program/builder.h"

#include "program/bundles.h"

reas_status reas_program_add_rule(reas_program_builder *builder, reas_rule_spec spec,
                                  uint16_t *rule) {
    uint32_t number;
    REAS_TRY(reas_keys_add(&builder->rule_specs, &spec, sizeof spec, &number));
    *rule = (uint16_t)number;
    if (number < builder->program->rules.count)
        return REAS_OK;
    return REAS_PUSH(builder->program->rules, reas_rule_tabulate(spec));
}

reas_status reas_program_add_variants(reas_program_builder *builder, const reas_op *variants,
                                      unsigned count, reas_step *step) {
    reas_circuit *store = builder->program->variants;
    uint32_t number;
    REAS_TRY(reas_keys_add(&builder->variant_sets, variants, count * sizeof *variants, &number));
    if (number == builder->variant_starts.count) {
        REAS_TRY(REAS_PUSH(builder->variant_starts, (uint32_t)store->ops.count));
        REAS_TRY(REAS_APPEND(store->ops, variants, count));
    }
    step->variants = builder->variant_starts.items[number];
    step->num_variants = (uint8_t)count;
    return REAS_OK;
}

reas_status reas_program_add_step(reas_program_builder *builder, reas_step step,
                                  reas_rule_spec spec) {
    REAS_TRY(reas_check_num_operations(builder->program->steps.count + 1));
    REAS_TRY(reas_program_add_rule(builder, spec, &step.rule));
    return REAS_PUSH(builder->program->steps, step);
}

reas_status reas_program_add_fixed(reas_program_builder *builder, reas_op op) {
    reas_step step = {.kind = REAS_STEP_FIXED};
    REAS_TRY(reas_program_add_variants(builder, &op, 1, &step));
    return reas_program_add_step(builder, step, (reas_rule_spec){.kind = REAS_RULE_KEEP});
}

void reas_program_builder_release(reas_program_builder *builder) {
    reas_keys_release(&builder->rule_specs);
    reas_keys_release(&builder->variant_sets);
    free(builder->variant_starts.items);
}

reas_status reas_program_from_circuit(const reas_circuit *circuit, reas_program *program) {
    *program = (reas_program){0};
    reas_program_builder builder = {.program = program};
    reas_status status = reas_circuit_copy_declarations(circuit, &program->variants);
    for (size_t i = 0; status == REAS_OK && i < circuit->ops.count; i++)
        status = reas_program_add_fixed(&builder, circuit->ops.items[i]);
    reas_program_builder_release(&builder);
    return status == REAS_OK ? reas_program_group_steps(program) : status;
}
