/* Giving a compiled twirl the values of its parameters. */
#include "circuit/prune.h"
#include "program/bundles.h"
#include "twirl/compile.h"
#include "twirl/rotation.h"

static reas_status copy(const reas_twirl *twirl, reas_twirl *bound) {
    REAS_TRY(reas_program_copy(&twirl->program, &bound->program));
    REAS_TRY(reas_circuit_copy(twirl->circuit, &bound->circuit));
    REAS_TRY(reas_twirl_options_copy(&twirl->options, &bound->options));
    REAS_TRY(reas_keys_copy(&twirl->rule_specs, &bound->rule_specs));
    REAS_TRY(REAS_APPEND(bound->rotations, twirl->rotations.items, twirl->rotations.count));
    return REAS_APPEND(bound->bindings, twirl->bindings.items, twirl->bindings.count);
}

static reas_status check_angle(const reas_op *op, double angle) {
    if (isfinite(angle))
        return REAS_OK;
    return REAS_INVALID("with these values the angle of `%s` on qubit %u is %g",
                        reas_gates[op->gate].name, op->qubits[0], angle);
}

static reas_status bind_step(reas_twirl *twirl, reas_program_builder *builder,
                             const reas_symbolic_step *symbolic, const reas_binding *binding,
                             double angle) {
    reas_op op = symbolic->op;
    op.symbolic = 0;
    op.angle = angle;
    reas_rotation *rotation = &twirl->rotations.items[binding->rotation];
    const uint64_t uses = rotation->uses;
    *rotation = reas_rotation_describe(&twirl->options, &op);
    rotation->uses = uses;
    reas_rotation_correct(&twirl->options, rotation);

    reas_step *steps = twirl->program.steps.items, *step = &steps[symbolic->step];
    reas_op *stored = &twirl->program.variants->ops.items[step->variants];
    if (op.condition) {
        *stored = op;
        return REAS_OK;
    }
    reas_op variants[2];
    reas_rule_spec spec;
    reas_rotation_variants(&twirl->options, &op, rotation->commanded, variants, &spec);
    memcpy(stored, variants, step->num_variants * sizeof *stored);
    REAS_TRY(reas_program_add_rule(builder, spec, &step->rule));
    for (unsigned i = 0; i < 2 && binding->draws[i] != REAS_NO_STEP; i++) {
        spec = binding->draw_specs[i];
        spec.goal = (uint8_t)reas_rotation_goal(&op);
        REAS_TRY(reas_program_add_rule(builder, spec, &steps[binding->draws[i]].rule));
    }
    return REAS_OK;
}

static reas_status bind_steps(reas_twirl *twirl, const double *angles) {
    reas_program_builder builder = {.program = &twirl->program, .rule_specs = twirl->rule_specs};
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < twirl->program.symbolic.count; i++) {
        const reas_symbolic_step *symbolic = &twirl->program.symbolic.items[i];
        status = bind_step(twirl, &builder, symbolic, &twirl->bindings.items[i],
                           angles[symbolic->op.expression]);
    }
    twirl->rule_specs = builder.rule_specs;
    REAS_TRY(status);
    return twirl->options.positive ? reas_program_group_steps(&twirl->program) : REAS_OK;
}

static reas_status bind(const reas_twirl *twirl, const double *angles, reas_twirl *bound) {
    for (size_t i = 0; i < twirl->program.symbolic.count; i++) {
        const reas_op *op = &twirl->program.symbolic.items[i].op;
        REAS_TRY(check_angle(op, angles[op->expression]));
    }
    if (twirl->options.is_virtual) {
        /* One angle's sign can reach stretches far from it, so this compiles again. */
        REAS_TRY(reas_insertions_copy(&twirl->program.insertions, &bound->program.insertions));
        REAS_TRY(reas_twirl_compile(bound, twirl->circuit, &twirl->options, twirl->program.seed,
                                    angles));
    } else {
        REAS_TRY(copy(twirl, bound));
        REAS_TRY(bind_steps(bound, angles));
    }
    reas_drop_parameters(bound->program.variants);
    bound->bound = true;
    return REAS_OK;
}

reas_status reas_twirl_bind(const reas_twirl *twirl, const double *values, uint32_t num_values,
                            reas_twirl **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE_ARRAY(values, num_values);
    REAS_REQUIRE(out);
    const reas_keys *names = &twirl->circuit->parameter_names;
    if (num_values != reas_keys_count(names))
        return REAS_INVALID("the circuit has %u parameters, but %u values were given",
                            reas_keys_count(names), num_values);
    for (uint32_t i = 0; i < num_values; i++)
        if (!isfinite(values[i]))
            return REAS_INVALID("the value of `%s` is %g", reas_keys_at(names, i), values[i]);
    reas_twirl *bound;
    REAS_TRY(REAS_NEW(bound, 1));
    double *angles = NULL;
    reas_status status = REAS_APPEND(bound->values, values, num_values);
    if (status == REAS_OK)
        status = reas_circuit_evaluate(twirl->circuit, values, &angles);
    if (status == REAS_OK)
        status = bind(twirl, angles, bound);
    free(angles);
    return REAS_HAND_OUT(status, bound, out, reas_twirl_free);
}
