/* Results merge and resume only if their digests agree, so the fields below, with their order and
 * sizes, are part of the reas-result format. The structs that they come from may change. A new
 * field must add nothing while it has its default. */
#include "sim/run_digest.h"

#include "base/digest.h"

static void add_op(reas_digest *digest, const reas_op *op) {
    reas_digest_add(digest, (uint64_t)op->gate | op->symbolic << 6 | (uint64_t)op->condition << 7,
                    4);
    reas_digest_add(digest, op->qubits[0], 2);
    reas_digest_add(digest, op->qubits[1], 2);
    if (op->symbolic) {
        reas_digest_add(digest, op->expression, 8);
    } else if (op->gate == REAS_GATE_MEASURE) {
        reas_digest_add(digest, op->clbit, 8);
    } else if (op->gate == REAS_GATE_BARRIER) {
        reas_digest_add(digest, op->span.first, 4);
        reas_digest_add(digest, op->span.count, 4);
    } else {
        reas_digest_add_double(digest, op->gate == REAS_GATE_DELAY ? op->duration : op->angle);
    }
}

static void add_condition(reas_digest *digest, const reas_condition *condition) {
    reas_digest_add(digest, condition->kind, 2);
    reas_digest_add(digest, condition->depth, 2);
    reas_digest_add(digest, condition->size, 4);
    reas_digest_add(digest, condition->left, 4);
    reas_digest_add(digest, condition->right, 4);
    reas_digest_add(digest, condition->value, 8);
}

static void add_step(reas_digest *digest, const reas_step *step) {
    reas_digest_add(digest, step->variants, 4);
    reas_digest_add(digest, step->frames[0], 2);
    reas_digest_add(digest, step->frames[1], 2);
    reas_digest_add(digest, step->rule, 2);
    reas_digest_add(digest, step->num_variants, 1);
    reas_digest_add(digest, step->kind, 1);
}

static void add_insertions(reas_digest *digest, const reas_insertions *insertions) {
    for (size_t i = 0; i < insertions->choices.count; i++) {
        const reas_insertion *choice = &insertions->choices.items[i];
        reas_digest_add(digest, choice->pauli.qubits[0], 2);
        reas_digest_add(digest, choice->pauli.qubits[1], 2);
        reas_digest_add(digest, choice->pauli.pair, 4);
        reas_digest_add_double(digest, choice->running_rate);
    }
    for (size_t i = 0; i < insertions->cycle_layers.count; i++)
        reas_digest_add(digest, insertions->layer_ends.items[insertions->cycle_layers.items[i]], 4);
}

static void add_program(reas_digest *digest, const reas_program *program) {
    const reas_circuit *variants = program->variants;
    reas_digest_add(digest, variants->num_clbits, 4);
    reas_digest_end_list(digest);
    for (size_t i = 0; i < variants->ops.count; i++)
        add_op(digest, &variants->ops.items[i]);
    reas_digest_end_list(digest);
    for (size_t i = 0; i < variants->conditions.count; i++)
        add_condition(digest, &variants->conditions.items[i]);
    reas_digest_end_list(digest);
    for (size_t i = 0; i < program->steps.count; i++)
        add_step(digest, &program->steps.items[i]);
    reas_digest_end_list(digest);
    for (size_t i = 0; i < program->code.count; i++)
        reas_digest_add(digest, program->code.items[i], sizeof *program->code.items);
    for (size_t i = 0; i < program->rules.count; i++)
        for (size_t input = 0; input < REAS_COUNT(program->rules.items[i].entries); input++)
            reas_digest_add(digest, program->rules.items[i].entries[input], 1);
    reas_digest_end_list(digest);
    for (size_t i = 0; i < variants->barrier_qubits.count; i++)
        reas_digest_add(digest, variants->barrier_qubits.items[i], 2);
    add_insertions(digest, &program->insertions);
    reas_digest_end_list(digest);
}

static void add_doubles(reas_digest *digest, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        reas_digest_add_double(digest, numbers[i]);
    reas_digest_end_list(digest);
}

static void add_factors(reas_digest *digest, reas_pauli_view string) {
    for (reas_factor_walk walk = reas_walk_factors(string); reas_next_factor(&walk);) {
        reas_digest_add(digest, walk.factor.qubit, 4);
        reas_digest_add(digest, walk.factor.letter, 4);
    }
}

static void add_terms(reas_digest *digest, const reas_pauli_sum *sum, size_t first, size_t count) {
    for (size_t i = first; i < first + count; i++) {
        add_doubles(digest, &sum->terms.items[i].weight, 1);
        add_factors(digest, reas_sum_string(sum, i));
        reas_digest_end_list(digest);
    }
    reas_digest_end_list(digest);
}

static void add_noise_rule(reas_digest *digest, const reas_noise *noise,
                           const reas_noise_rule *rule) {
    const reas_pattern *pattern = &rule->pattern;
    const uint32_t fields[] = {pattern->gate,      pattern->qubits[0], pattern->qubits[1],
                               pattern->direction, rule->flags,        rule->channel,
                               rule->num_targets,  rule->targets[0],   rule->targets[1]};
    for (size_t i = 0; i < REAS_COUNT(fields); i++)
        reas_digest_add(digest, fields[i], 4);
    reas_digest_end_list(digest);
    add_terms(digest, &noise->terms, rule->first_term, rule->num_terms);
    add_doubles(digest, noise->parameters.items + rule->first_parameter, rule->num_parameters);
}

static void add_timed_figure(reas_digest *digest, const reas_timed_figure *figure) {
    reas_digest_add(digest, figure->key.kind, 4);
    reas_digest_add(digest, figure->key.gate, 4);
    reas_digest_add(digest, figure->key.qubits[0], 4);
    reas_digest_add(digest, figure->key.qubits[1], 4);
    add_doubles(digest, figure->values, 2);
}

static void add_noise(reas_digest *digest, const reas_noise *noise) {
    for (size_t i = 0; i < noise->rules.count; i++)
        add_noise_rule(digest, noise, &noise->rules.items[i]);
    /* The qubit past the last has the readout that all others share. */
    for (uint32_t qubit = 0; qubit <= noise->readouts.count; qubit++)
        add_doubles(digest, reas_noise_readout(noise, qubit)->flip, 2);
    add_terms(digest, &noise->environment_hamiltonian, 0,
              noise->environment_hamiltonian.terms.count);
    add_terms(digest, &noise->environment_state, 0, noise->environment_state.terms.count);
    digest->value += noise->has_environment_state;
    add_doubles(digest, &noise->dt, 1);
    for (size_t i = 0; i < noise->timing.figures.count; i++)
        add_timed_figure(digest, &noise->timing.figures.items[i]);
}

static void add_observables(reas_digest *digest, const reas_observables *observables) {
    const reas_pauli_sum *sum = &observables->sum;
    size_t factors_before = 0;
    for (size_t term = 0; term < sum->terms.count; term++) {
        const size_t num_factors = reas_view_num_factors(reas_sum_string(sum, term));
        reas_digest_add_double(digest, reas_sum_weight(sum, term));
        reas_digest_add(digest, observables->observable_of.items[term], 8);
        reas_digest_add(digest, factors_before, 8);
        reas_digest_add(digest, num_factors, 8);
        factors_before += num_factors;
    }
    reas_digest_end_list(digest);
    for (size_t term = 0; term < sum->terms.count; term++)
        add_factors(digest, reas_sum_string(sum, term));
    reas_digest_end_list(digest);
}

static void add_options(reas_digest *digest, const reas_sim_options *options,
                        uint64_t num_observables) {
    for (uint32_t i = 0; i < options->num_state_qubits; i++)
        reas_digest_add(digest, options->state_qubits[i], 4);
    reas_digest_end_list(digest);
    const uint64_t settings[] = {options->method, options->shots,      options->trajectories,
                                 options->seed,   options->bond_limit, num_observables};
    for (size_t i = 0; i < REAS_COUNT(settings); i++)
        reas_digest_add(digest, settings[i], 8);
    reas_digest_end_list(digest);
    add_doubles(digest, &options->cutoff, 1);
    if (options->method == REAS_METHOD_PAULI) {
        reas_digest_add(digest, options->max_weight, 4);
        reas_digest_add(digest, options->has_cutoff, 4);
        reas_digest_end_list(digest);
    }
    if (options->precision != REAS_PRECISION_DOUBLE) {
        reas_digest_add(digest, options->precision, 8);
        reas_digest_end_list(digest);
    }
}

uint64_t reas_run_digest(const reas_program *program, const reas_noise *noise,
                         const reas_observables *observables, const reas_sim_options *options) {
    reas_digest digest = {.value = program->seed};
    add_program(&digest, program);
    add_noise(&digest, noise);
    add_observables(&digest, observables);
    add_options(&digest, options, observables->count);
    return digest.value;
}
