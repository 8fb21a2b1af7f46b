#include "audit/weigh.h"

#include <math.h>

#include "noise/drift.h"
#include "noise/from_target.h"
#include "twirl/echoes.h"
#include "twirl/virtual/lower.h"

static bool is_pulse(const reas_op *op) {
    return reas_gate_is(op->gate, REAS_IS_UNITARY) && !reas_gate_is(op->gate, REAS_IS_VIRTUAL);
}

static double count_pulses(const reas_program *program) {
    const reas_sequence sequence = reas_program_sequence(program);
    double count = 0;
    for (size_t step = 0; step < sequence.count; step++) {
        const reas_op *op = reas_sequence_op(&sequence, step);
        count += op && is_pulse(op);
    }
    return count;
}

static bool lacks_figure(reas_weighing weighing, const reas_op *op) {
    const reas_timing *timing = &weighing.noise->timing;
    if (weighing.survivors)
        return reas_timing_is_set(timing) && !reas_timing_duration(timing, op);
    const reas_offer *offer = reas_offer_or_stand_in(weighing.target, *op);
    return !offer || isnan(offer->duration) || isnan(offer->error);
}

static reas_op find_unweighed(reas_weighing weighing) {
    const reas_circuit *variants = weighing.twirl->program.variants;
    for (size_t i = 0; weighing.noise && i < variants->ops.count; i++) {
        const reas_op *op = &variants->ops.items[i];
        if (is_pulse(op) && op->gate != REAS_GATE_ID && lacks_figure(weighing, op))
            return *op;
    }
    return reas_op_gate(REAS_GATE_NONE, 0, 0, 0);
}

static bool is_symbolic(const reas_twirl *twirl) {
    return !twirl->bound && twirl->program.symbolic.count > 0;
}

/* Where the twirl rewrites one-qubit gates, a device would need the bare circuit rewritten too. */
static reas_status make_bare_program(reas_weighing weighing, reas_program *bare) {
    const reas_twirl *twirl = weighing.twirl;
    const reas_twirl_options for_target = {.is_virtual = true,
                                           .target = (reas_target *)weighing.target};
    reas_circuit *bound = NULL, *lowered = NULL;
    reas_status status = REAS_OK;
    const reas_circuit *circuit = twirl->circuit;
    if (weighing.target && reas_has_free_phases(&twirl->options)) {
        status = reas_lowered_circuit(
            circuit, twirl->options.target ? &twirl->options : &for_target, false, &lowered);
        circuit = lowered;
    }
    if (status == REAS_OK && twirl->bound) {
        status =
            reas_circuit_bind(circuit, twirl->values.items, (uint32_t)twirl->values.count, &bound);
        circuit = bound;
    }
    if (status == REAS_OK)
        status = reas_program_from_circuit(circuit, bare);
    reas_circuit_free(bound);
    reas_circuit_free(lowered);
    return status;
}

static reas_status find_seconds(const reas_program *program, const reas_noise *noise,
                                double *seconds) {
    const reas_sequence sequence = reas_program_sequence(program);
    reas_clocks clocks = {0};
    const reas_status status = reas_clocks_start(&clocks, noise, &sequence);
    *seconds = clocks.timetable.end;
    reas_clocks_release(&clocks);
    return status;
}

static reas_status weigh_errors(reas_weighing weighing, const reas_program *bare,
                                reas_report *report) {
    const reas_twirl *twirl = weighing.twirl;
    reas_error_totals before, after;
    REAS_TRY(reas_inspect((reas_inspection){&twirl->program, weighing.noise,
                                            weighing.survivors ? twirl : NULL, weighing.survivors,
                                            weighing.skips_coherent},
                          &after));
    REAS_TRY(reas_inspect((reas_inspection){.program = bare,
                                            .noise = weighing.noise,
                                            .skips_coherent = weighing.skips_coherent},
                          &before));
    /* Merged pulses and added time belong to no one step, so they show only in the difference. */
    const double excess = after.stochastic - before.stochastic;
    const bool is_rounding = excess - after.of_paulis < 1e-9 * after.stochastic;
    report->inserted_errors = is_rounding ? after.of_paulis : excess;
    report->own_errors = after.stochastic - report->inserted_errors;
    report->circuit_coherent = before.coherent;
    report->instance_coherent = after.coherent;
    return REAS_OK;
}

static reas_status compare(reas_weighing weighing, const reas_program *bare, reas_report *report) {
    const reas_twirl *twirl = weighing.twirl;
    report->circuit_pulses = count_pulses(bare);
    report->added_pulses = count_pulses(&twirl->program) - report->circuit_pulses;
    if (!weighing.noise)
        return REAS_OK;
    if (reas_timing_is_set(&weighing.noise->timing)) {
        REAS_TRY(find_seconds(bare, weighing.noise, &report->circuit_seconds));
        REAS_TRY(find_seconds(&twirl->program, weighing.noise, &report->instance_seconds));
    }
    /* A report can do without errors. An audit cannot, and its inspection says to bind. */
    return report->is_symbolic && !weighing.survivors ? REAS_OK
                                                      : weigh_errors(weighing, bare, report);
}

reas_status reas_weigh(reas_weighing weighing, reas_report *report) {
    const reas_twirl *twirl = weighing.twirl;
    *report = (reas_report){.circuit_seconds = NAN,
                            .instance_seconds = NAN,
                            .own_errors = NAN,
                            .inserted_errors = NAN,
                            .circuit_coherent = NAN,
                            .instance_coherent = NAN,
                            .is_virtual = twirl->options.is_virtual,
                            .chooses_pulses = twirl->options.target != NULL,
                            .is_symbolic = is_symbolic(twirl),
                            .unweighed = find_unweighed(weighing),
                            .is_guess = weighing.noise && !weighing.survivors};
    memcpy(report->pulses_by_origin, twirl->pulses_by_origin, sizeof report->pulses_by_origin);
    if (weighing.target)
        REAS_TRY(reas_target_static_errors(weighing.target, &report->zz, &report->detuning));
    REAS_TRY(reas_twirl_undoes_echo(twirl, &report->undoes_echo));
    reas_program bare = {0};
    reas_status status = make_bare_program(weighing, &bare);
    if (status == REAS_OK)
        status = compare(weighing, &bare, report);
    reas_program_release(&bare);
    return status;
}
