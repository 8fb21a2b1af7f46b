/* Adding steps to a program, so that equal rules and variants are stored once. */
#ifndef REAS_PROGRAM_BUILDER_H
#define REAS_PROGRAM_BUILDER_H

#include "program/rules.h"

typedef struct reas_program_builder {
    reas_program *program;
    reas_keys rule_specs, variant_sets;
    REAS_VECTOR(uint32_t) variant_starts; /* by set */
} reas_program_builder;

reas_status reas_program_add_rule(reas_program_builder *builder, reas_rule_spec spec,
                                  uint16_t *rule);
/* Sets the `variants` and `num_variants` of `step`. */
reas_status reas_program_add_variants(reas_program_builder *builder, const reas_op *variants,
                                      unsigned count, reas_step *step);
/* Gives `step` the rule of `spec`, and appends it. */
reas_status reas_program_add_step(reas_program_builder *builder, reas_step step,
                                  reas_rule_spec spec);
/* Appends a step with one variant, which leaves the frame alone. */
reas_status reas_program_add_fixed(reas_program_builder *builder, reas_op op);
void reas_program_builder_release(reas_program_builder *builder);

/* A program whose every instance is `circuit`. The caller releases it either way. */
reas_status reas_program_from_circuit(const reas_circuit *circuit, reas_program *program);

#endif
