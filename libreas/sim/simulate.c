#include "sim/simulate.h"

#include <math.h>

#include "program/builder.h"
#include "sim/average/average.h"
#include "sim/cones/run.h"
#include "sim/input_doubts.h"
#include "sim/memory_limit.h"
#include "sim/pauli/pauli.h"
#include "sim/run_digest.h"
#include "sim/trajectory/instances.h"
#include "twirl/twirl.h"

static reas_status check_request(const reas_simulation *s, const reas_program *program) {
    const uint32_t num_qubits = program->variants->num_qubits;
    REAS_TRY(reas_observables_check_width(s->observables, num_qubits));
    for (uint32_t i = 0; i < s->options.num_state_qubits; i++)
        REAS_TRY(
            reas_check_index("the reduced state's qubit", s->options.state_qubits[i], num_qubits));
    const reas_sim_options *options = &s->options;
    const char *method = reas_method_name(options->method);
    if (program->insertions.cycle_layers.count && reas_method_gives_mean(options->method))
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "`%s` cannot follow inserted Paulis: simulate instances", method);
    if (options->shots && reas_method_gives_mean(options->method))
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED, "the `%s` method takes no `shots`", method);
    if (options->method != REAS_METHOD_PAULI && (options->max_weight || options->num_observables))
        return REAS_INVALID("%s is for the `pauli` method, not for `%s`",
                            options->max_weight ? "`max_weight`" : "a range of observables",
                            method);
    if (options->num_observables == 0)
        return REAS_OK;
    return reas_check_index("observable", options->first_observable + options->num_observables - 1,
                            s->observables->count);
}

static size_t num_wanted(const reas_sim_options *options, const reas_observables *observables) {
    return options->num_observables ? options->num_observables : observables->count;
}

static reas_status make_result(reas_simulation *s) {
    const reas_sim_options *options = &s->options;
    const bool average = reas_method_gives_mean(options->method);
    const reas_program *program = s->noisy.program;
    reas_result shape = {.run = reas_run_digest(program, s->noisy.noise, s->observables, options),
                         .method = average ? options->method : REAS_METHOD_STATEVECTOR,
                         .num_state_qubits =
                             options->first_observable ? 0 : options->num_state_qubits,
                         .exact = true,
                         .first_observable = options->first_observable,
                         .rows = average ? 1 : options->count,
                         .num_observables = num_wanted(options, s->observables)};
    for (size_t i = 0; !average && i < s->noisy.actions.count; i++)
        shape.exact &= !s->noisy.actions.items[i].random && !s->noisy.actions.items[i].choice_bits;

    const uint32_t num_clbits = program->variants->num_clbits;
    const double outcomes =
        (double)REAS_MIN(options->shots, UINT64_C(1) << REAS_MIN(num_clbits, 63));
    const double words = (double)(2 + shape.num_observables + reas_result_state_size(&shape)) +
                         (outcomes ? 32 + outcomes * (reas_outcome_words(num_clbits) + 1) : 0);
    const double bytes = (double)shape.rows * words * sizeof(uint64_t);
    REAS_TRY(reas_check_memory("the result", bytes, options->memory_limit));
    s->memory_left = options->memory_limit - (uint64_t)bytes;

    REAS_TRY(reas_result_new(&shape, &s->result));
    s->result->set_size = s->noisy.program->set_size;
    for (size_t row = 0; !average && row < shape.rows; row++)
        s->result->instances[row] = options->first + row;
    return options->shots ? reas_counts_new(num_clbits, shape.rows, &s->result->counts) : REAS_OK;
}

static reas_status check_finite(const reas_result *result) {
    for (size_t i = 0; i < result->rows * result->num_observables; i++)
        if (!isfinite(result->values[i]))
            return REAS_FAIL(REAS_ERROR_NUMERIC,
                             "observable %zu is not finite in instance %" PRIu64
                             ": a weight of it, or of the noise model, is too large",
                             i % result->num_observables,
                             result->instances[i / result->num_observables]);
    return REAS_OK;
}

static reas_status run_method(reas_simulation *s) {
    if (s->options.method == REAS_METHOD_PAULI) /* which finds each observable's cone itself */
        return reas_run_pauli(s);
    const bool average = s->options.method == REAS_METHOD_AVERAGE;
    return reas_run_in_cones(s, average ? reas_run_average : reas_run_instances);
}

static reas_status run(reas_simulation *s, const reas_program *program, const reas_circuit *source,
                       const reas_noise *noise) {
    REAS_TRY(check_request(s, program));
    REAS_TRY(
        reas_noisy_program_compile(&s->noisy, program, noise, s->options.memory_limit, s->watch));
    if (s->options.shots && !s->noisy.measures)
        return REAS_INVALID("the circuit measures nothing, so it has no shots: add measurements, "
                            "or ask for observables instead");
    REAS_TRY(reas_expectations_list(&s->expectations, s->observables, &s->options));
    REAS_TRY(make_result(s));
    if (source)
        REAS_TRY(reas_note_input_doubts(s, source));
    REAS_TRY(run_method(s));
    return check_finite(s->result);
}

reas_status reas_simulate_program(const reas_program *program, const reas_circuit *source,
                                  const reas_noise *noise, const reas_observables *observables,
                                  const reas_sim_options *options, reas_watch *watch,
                                  reas_result **out) {
    static const reas_noise no_noise;
    static const reas_observables no_observables;
    reas_simulation s = {.observables = observables ? observables : &no_observables,
                         .options = *options,
                         .watch = watch};
    const reas_status status = run(&s, program, source, noise ? noise : &no_noise);
    reas_noisy_program_release(&s.noisy);
    reas_expectations_release(&s.expectations);
    return REAS_HAND_OUT(status, s.result, out, reas_result_free);
}

typedef struct simulation_call {
    const reas_program *program;
    const reas_circuit *source;
    const reas_noise *noise;
    const reas_observables *observables;
    reas_sim_options options;
    reas_watch watch;
    reas_result *result;
} simulation_call;

static reas_status run_call(void *context) {
    simulation_call *c = context;
    return reas_simulate_program(c->program, c->source, c->noise, c->observables, &c->options,
                                 &c->watch, &c->result);
}

static reas_status supervise(const reas_program *program, const reas_circuit *source,
                             const reas_noise *noise, const reas_observables *observables,
                             const reas_sim_options *options, reas_result **out) {
    simulation_call c = {program, source, noise, observables,
                         .options = reas_sim_options_resolve(options)};
    if (c.options.count == 0 || reas_method_gives_mean(c.options.method))
        c.options.count = 1;
    c.watch.total = c.options.count;
    if (c.options.method == REAS_METHOD_PAULI && observables && observables->count)
        c.watch.total = num_wanted(&c.options, observables);
    const reas_status status =
        reas_supervise(&c.watch, c.options.progress, c.options.user, run_call, &c);
    return REAS_HAND_OUT(status, c.result, out, reas_result_free);
}

reas_status reas_simulate(const reas_twirl *twirl, const reas_noise *noise,
                          const reas_observables *observables, const reas_sim_options *options,
                          reas_result **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(out);
    REAS_TRY(reas_twirl_check_instances(twirl));
    return supervise(&twirl->program, twirl->circuit, noise, observables, options, out);
}

reas_status reas_simulate_circuit(const reas_circuit *circuit, const reas_noise *noise,
                                  const reas_observables *observables,
                                  const reas_sim_options *options, reas_result **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(out);
    reas_program program = {0};
    reas_status status = reas_program_from_circuit(circuit, &program);
    if (status == REAS_OK)
        status = supervise(&program, circuit, noise, observables, options, out);
    reas_program_release(&program);
    return status;
}
