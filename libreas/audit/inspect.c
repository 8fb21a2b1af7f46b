#include "audit/inspect.h"

#include <math.h>

#include "audit/buildup.h"
#include "noise/drift.h"
#include "schedule/time_order.h"
#include "twirl/rotation.h"

/* A long program is its own average, so fewer of its instances are followed. */
enum { STEPS_FOLLOWED = 1 << 17 };

typedef struct {
    bool used;
    reas_two_bits frame; /* after its latest step so far */
} qubit_record;

typedef struct {
    reas_inspection given;
    reas_error_totals totals;
    reas_sequence sequence;
    reas_frame_streams machine;
    reas_profiles profiles;
    reas_buildup buildup;
    qubit_record *qubits;
    uint8_t choices[REAS_NUM_STREAMS]; /* of the current event, in the instances followed */
    bool keeps_time;
    reas_clocks clocks;
    reas_pauli_sum drift_string;
    reas_keys corrected;             /* rotations as they are commanded */
    REAS_VECTOR(double) corrections; /* by how much the table has made each larger */
} inspector;

static bool has_fixed_x(reas_two_bits frame) {
    return reas_mean_sign(frame.bit[0]) != 0;
}

static bool is_virtual(const inspector *work) {
    return work->given.twirl && work->given.twirl->options.is_virtual;
}

/* An error P acts in the circuit as P or -P, by whether it commutes with the frame. */
static reas_status inspect_term(inspector *work, reas_event event, const reas_step_term *term) {
    reas_streams sign = {0};
    reas_factor factors[2];
    size_t count = 0;
    bool matters = false;
    for (reas_factor_walk walk = reas_walk_factors(term->string); reas_next_factor(&walk);
         count++) {
        if (count < REAS_COUNT(factors))
            factors[count] = walk.factor;
        if (walk.factor.qubit >= work->sequence.declarations->num_qubits ||
            !work->qubits[walk.factor.qubit].used)
            continue;
        matters = true;
        /* An X anticommutes with the frame's Z bit, and a Z with its X bit. */
        const reas_two_bits frame = work->qubits[walk.factor.qubit].frame;
        if (walk.factor.letter & REAS_X)
            sign ^= frame.bit[1];
        if (walk.factor.letter & REAS_Z)
            sign ^= frame.bit[0];
        event.at_edge |= is_virtual(work) && has_fixed_x(frame);
    }
    if (!matters)
        return REAS_OK;
    REAS_TRY(reas_buildup_add(&work->buildup, factors, count, term->weights, work->choices));
    if (!work->given.survivors)
        return REAS_OK;
    return reas_survivors_consider(work->given.survivors, &work->given.twirl->options, &event, term,
                                   sign);
}

static void begin_event(inspector *work, reas_event *event) {
    reas_weigh_choices(event->choice, (reas_streams){0}, event->chances);
    for (unsigned i = 0; i < work->buildup.num_instances; i++)
        work->choices[i] = (uint8_t)reas_value_in_stream(event->choice, i);
}

static reas_status inspect_drift(inspector *work, reas_drift drift) {
    if (!isfinite(drift.angle))
        return REAS_FAIL(REAS_ERROR_NUMERIC,
                         "the detuning or the ZZ of qubit %u is too large for so long a circuit",
                         drift.qubits[0]);
    const double *lifetimes =
        reas_timing_of_qubit(&work->given.noise->timing, REAS_TIMED_LIFETIMES, drift.qubits[0]);
    if (drift.seconds > 0)
        work->totals.stochastic +=
            1 - reas_relaxation_fidelity(lifetimes[0], lifetimes[1], drift.seconds);
    if (drift.angle == 0 || work->given.skips_coherent)
        return REAS_OK;
    const reas_factor factors[] = {{drift.qubits[0], REAS_Z}, {drift.qubits[1], REAS_Z}};
    reas_sum_truncate(&work->drift_string, 0);
    REAS_TRY(reas_sum_add_factors(&work->drift_string, 1, factors,
                                  drift.qubits[1] == REAS_ANY_QUBIT ? 1 : 2));
    const reas_op idle = reas_op_gate(REAS_NOISE_IDLE, drift.qubits[0], 0, 0);
    reas_event event = {.variants = &idle, .num_variants = 1, .pattern = reas_op_pattern(&idle)};
    begin_event(work, &event);
    const reas_step_term term = {reas_sum_string(&work->drift_string, 0), {drift.angle / 2}};
    return inspect_term(work, event, &term);
}

static reas_status inspect_drifts(inspector *work) {
    for (size_t i = 0; i < work->clocks.drifts.count; i++)
        REAS_TRY(inspect_drift(work, work->clocks.drifts.items[i]));
    work->clocks.drifts.count = 0;
    return REAS_OK;
}

/* Counts the time that has passed for the qubits of a step, unless it commutes with their drift. */
static reas_status catch_up(inspector *work, uint32_t step, const reas_op *op) {
    const bool is_phase = reas_gate_is(op->gate, REAS_IS_VIRTUAL) &&
                          work->given.program->steps.items[step].kind != REAS_STEP_PAULI;
    if (!work->keeps_time || is_phase || reas_gate_is(op->gate, REAS_IS_IDLE))
        return REAS_OK;
    const double instant = reas_timetable_instant(&work->clocks.timetable, &work->sequence, step);
    REAS_TRY(reas_clocks_enter_gate(&work->clocks, step, op));
    for (unsigned end = 0; end < reas_gates[op->gate].num_qubits; end++)
        REAS_TRY(reas_clocks_catch_up(&work->clocks, op->qubits[end], instant));
    return inspect_drifts(work);
}

static reas_status inspect_errors(inspector *work, reas_event event) {
    const reas_profile *profile = NULL;
    REAS_TRY(reas_profiles_find(&work->profiles, event.variants, event.num_variants, &profile));
    for (unsigned c = 0; c < event.num_variants; c++) {
        const double expected = event.chances[c] * profile->stochastic[c];
        work->totals.stochastic += expected;
        work->totals.of_paulis += event.kind == REAS_STEP_PAULI ? expected : 0;
    }
    for (size_t i = 0; !work->given.skips_coherent && i < profile->terms.count; i++)
        REAS_TRY(inspect_term(work, event, &profile->terms.items[i]));
    return REAS_OK;
}

static reas_status list_corrections(inspector *work) {
    const reas_twirl *twirl = work->given.twirl;
    for (size_t i = 0; twirl && i < twirl->rotations.count; i++) {
        const reas_rotation *rotation = &twirl->rotations.items[i];
        if (!(fabs(rotation->commanded - rotation->angle) > 0))
            continue;
        const reas_op key = reas_site_op(rotation->site, rotation->commanded);
        uint32_t number;
        REAS_TRY(reas_keys_add(&work->corrected, &key, sizeof key, &number));
        if (number == work->corrections.count)
            REAS_TRY(REAS_PUSH(work->corrections, rotation->commanded - rotation->angle));
    }
    return REAS_OK;
}

/* A correction is an error on the gate's axis, made on purpose to cancel the device's. */
static reas_status add_correction(inspector *work, const reas_event *event) {
    const reas_op *op = &event->variants[0];
    const reas_site site = reas_rotation_describe(&work->given.twirl->options, op).site;
    double weights[REAS_MAX_VARIANTS] = {0};
    for (unsigned c = 0; c < event->num_variants; c++) {
        const double angle = event->variants[c].angle;
        const reas_op key = reas_site_op(site, fabs(angle));
        const uint32_t number = reas_keys_find(&work->corrected, &key, sizeof key);
        if (number != REAS_NO_KEY)
            weights[c] = work->corrections.items[number] / (angle < 0 ? -2 : 2);
    }
    const reas_gate_info *info = &reas_gates[op->gate];
    const reas_factor axis[] = {{op->qubits[0], reas_pair_letter(info->axis, 0)},
                                {op->qubits[1], reas_pair_letter(info->axis, 1)}};
    return reas_buildup_add(&work->buildup, axis, info->num_qubits, weights, work->choices);
}

/* The first and last Paulis meet a frame that is fixed; a virtual twirl has a fixed x there. */
static bool is_edge(const inspector *work, reas_step_kind kind, reas_two_bits frame) {
    return has_fixed_x(frame) &&
           (is_virtual(work) || (kind == REAS_STEP_PAULI && reas_mean_sign(frame.bit[1])));
}

static reas_status inspect_step(void *context, uint32_t index, const reas_op *op) {
    inspector *work = context;
    const reas_step step = work->given.program->steps.items[index];
    REAS_TRY(catch_up(work, index, op));
    const reas_step_outcome outcome = reas_frame_streams_step(&work->machine, index);
    reas_event event = {.kind = step.kind,
                        .variants = reas_step_variant(work->given.program, index, 0),
                        .num_variants = step.num_variants,
                        .pattern = reas_op_pattern(op),
                        .choice = outcome.choice};
    for (unsigned end = 0; end < reas_gates[op->gate].num_qubits; end++) {
        reas_two_bits *frame = &work->qubits[op->qubits[end]].frame;
        event.at_edge |=
            is_edge(work, event.kind, *frame) || is_edge(work, event.kind, outcome.frames[end]);
        *frame = outcome.frames[end];
    }
    begin_event(work, &event);
    if (!work->given.skips_coherent)
        REAS_TRY(
            reas_buildup_pass(&work->buildup, event.variants, event.num_variants, work->choices));
    if (event.kind == REAS_STEP_ROTATION && work->corrections.count)
        REAS_TRY(add_correction(work, &event));
    return op->gate == REAS_GATE_MEASURE ? REAS_OK : inspect_errors(work, event);
}

/* `wait` is an idle layer, or a delay that stands for a part of one. */
static reas_status inspect_pause(void *context, uint32_t step, const reas_op *wait) {
    (void)step;
    reas_event event = {.variants = wait, .num_variants = 1, .pattern = reas_op_pattern(wait)};
    begin_event(context, &event);
    return inspect_errors(context, event);
}

static reas_status inspect_wait(void *context, uint32_t step, uint32_t qubit, uint32_t layers) {
    const reas_op idle = reas_op_gate(REAS_NOISE_IDLE, qubit, 0, 0);
    reas_errors *errors = &((inspector *)context)->profiles.errors;
    REAS_TRY(reas_noise_match(errors->noise, &idle, &errors->matches));
    while (errors->matches.count && layers--)
        REAS_TRY(inspect_pause(context, step, &idle));
    return REAS_OK;
}

static reas_status walk(inspector *work) {
    static const reas_schedule_visitor visitor = {inspect_step, inspect_wait, NULL};
    const reas_noise *noise = work->given.noise;
    if (!work->keeps_time) {
        const reas_layer_length length = {reas_noise_layer_seconds(noise), noise->dt,
                                          inspect_pause};
        return reas_schedule_walk_with_delays(&work->sequence, length, &visitor, work);
    }
    REAS_TRY(reas_clocks_start(&work->clocks, noise, &work->sequence));
    REAS_TRY(reas_schedule_walk_in_time(&work->sequence, &work->clocks.timetable, &visitor, work));
    REAS_TRY(reas_clocks_finish(&work->clocks));
    return inspect_drifts(work);
}

static reas_status run(inspector *work) {
    const reas_program *program = work->given.program;
    REAS_TRY(REAS_NEW(work->qubits, program->variants->num_qubits));
    for (size_t step = 0; step < program->steps.count; step++) {
        const reas_op *op = reas_sequence_op(&work->sequence, step);
        for (unsigned end = 0; op && end < reas_gates[op->gate].num_qubits; end++)
            work->qubits[op->qubits[end]].used = true;
    }
    const size_t affordable = 1 + STEPS_FOLLOWED / (program->steps.count + 1);
    if (!work->given.skips_coherent)
        work->buildup.num_instances =
            program->frame_qubits.count ? (unsigned)REAS_MIN(affordable, REAS_NUM_STREAMS) : 1;
    REAS_TRY(reas_frame_streams_start(&work->machine, program, !work->keeps_time));
    REAS_TRY(list_corrections(work));
    REAS_TRY(walk(work));
    work->totals.coherent = work->given.skips_coherent ? NAN : reas_buildup_total(&work->buildup);
    return REAS_OK;
}

reas_status reas_inspect(reas_inspection inspection, reas_error_totals *totals) {
    inspector work = {.given = inspection,
                      .sequence = reas_program_sequence(inspection.program),
                      .profiles = {.errors = {.noise = inspection.noise}},
                      .keeps_time = reas_timing_is_set(&inspection.noise->timing)};
    const reas_status status = run(&work);
    *totals = work.totals;
    reas_frame_streams_release(&work.machine);
    reas_profiles_release(&work.profiles);
    reas_buildup_release(&work.buildup);
    reas_clocks_release(&work.clocks);
    reas_sum_release(&work.drift_string);
    reas_keys_release(&work.corrected);
    free(work.corrections.items);
    free(work.qubits);
    return status;
}
