#include "twirl/virtual/survey.h"

#include <math.h>

#include "base/number.h"

double reas_survey_ticks(const reas_survey *survey, const reas_op *op) {
    return round(reas_target_duration(survey->target, op) / survey->tick);
}

static double clock_ticks(const void *survey, const reas_op *op) {
    return reas_survey_ticks(survey, op);
}

static double drift_with(const reas_survey *survey, double links) {
    return sqrt(survey->detuning * survey->detuning + links * survey->zz * survey->zz);
}

double reas_drift_rate(const reas_survey *survey, uint32_t qubit) {
    return drift_with(survey, reas_graph_degree(&survey->coupling, qubit));
}

/* The gate's own link is tuned into it. Of the others, about half are decoupled or redrawn from
 * their far end. */
double reas_gate_phase(const reas_survey *survey, uint32_t qubit, double ticks) {
    const double other_links = reas_graph_degree(&survey->coupling, qubit) - 1.0;
    const double drift = ticks * drift_with(survey, other_links / 2);
    return sqrt(REAS_GATE_PHASE * REAS_GATE_PHASE + drift * drift);
}

/* A target that offers a gate everywhere has no map, so the options' links and the
 * circuit's own count too. */
static reas_status find_coupling(const reas_pulses *pulses, reas_survey *survey) {
    const reas_target *target = survey->target;
    for (size_t i = 0; i < target->offers.count; i++) {
        const reas_offer *offer = &target->offers.items[i];
        if (offer->num_qubits == 2)
            REAS_TRY(reas_graph_link(&survey->coupling, offer->qubits[0], offer->qubits[1]));
    }
    const uint32_t *ends = pulses->options->coupling.items;
    for (size_t i = 0; i < pulses->options->coupling.count; i += 2)
        if (REAS_MAX(ends[i], ends[i + 1]) < pulses->circuit->num_qubits)
            REAS_TRY(reas_graph_link(&survey->coupling, ends[i], ends[i + 1]));
    for (size_t i = 0; i < pulses->list.count; i++) {
        const reas_op *op = &pulses->list.items[i].op;
        if (reas_working_qubits(op) == 2)
            REAS_TRY(reas_graph_link(&survey->coupling, op->qubits[0], op->qubits[1]));
    }
    return reas_graph_finish(&survey->coupling,
                             REAS_MAX(target->num_qubits, pulses->circuit->num_qubits));
}

/* A qubit's stretch at the place that the survey has come to. */
typedef struct {
    uint32_t number;
    double start;
    bool has_worked; /* the qubit, in this stretch or before */
    double exposed_from;
} open_stretch;

static reas_status begin_stretch(reas_survey *survey, open_stretch *open, double start,
                                 bool is_classical) {
    *open = (open_stretch){(uint32_t)survey->stretches.count, start, open->has_worked, start};
    return REAS_PUSH(survey->stretches, (reas_stretch_survey){.is_classical = is_classical});
}

static reas_status survey_pulse(const reas_pulse *pulse, size_t position, unsigned end,
                                reas_survey *survey, open_stretch *open) {
    const reas_op *op = &pulse->op;
    const double start = survey->times.starts[position], ticks = survey->times.durations[position];
    reas_stretch_survey *stretch = &survey->stretches.items[open->number];
    survey->stretch_before[position][end] = open->number;
    stretch->length = start + ticks - open->start;
    if (!open->has_worked)
        open->exposed_from = start;
    open->has_worked |= reas_pulse_works(pulse);
    stretch->exposure = start - open->exposed_from;
    stretch->meets_fence = pulse->role == REAS_PULSE_FENCE;
    stretch->has_delay |= op->gate == REAS_GATE_DELAY;
    stretch->has_half_turn |= pulse->role == REAS_PULSE_PAULI && op->gate != REAS_GATE_ID &&
                              pulse->origin == REAS_ORIGIN_CIRCUIT && !op->condition;
    stretch->has_half_turn |= pulse->echo != REAS_ECHO_NONE;
    if (reas_gates[op->gate].num_qubits == 2)
        stretch->gate_phase += reas_gate_phase(survey, op->qubits[end], ticks);
    const bool collapses = reas_gate_is(op->gate, REAS_IS_FENCE);
    stretch->is_classical |= collapses;
    /* Phases add up only through gates that they commute with. */
    const unsigned letter = reas_pair_letter(reas_gates[op->gate].axis, end);
    const bool passes_phases =
        pulse->role == REAS_PULSE_ROTATION && !pulse->echo
            ? letter == REAS_Z
            : pulse->role != REAS_PULSE_FENCE && reas_pulse_x_change(pulse, end) == REAS_X_KEPT;
    if (passes_phases)
        return REAS_OK;
    REAS_TRY(begin_stretch(survey, open, start + ticks, collapses));
    survey->stretches.items[open->number].follows_fence = pulse->role == REAS_PULSE_FENCE;
    return REAS_OK;
}

static reas_status survey_stretches(const reas_pulses *pulses, reas_survey *survey,
                                    open_stretch *open) {
    REAS_TRY(REAS_NEW(survey->stretch_before, pulses->list.count));
    for (uint32_t qubit = 0; qubit < pulses->circuit->num_qubits; qubit++) {
        REAS_TRY(begin_stretch(survey, &open[qubit], 0, true));
        survey->stretches.items[open[qubit].number].is_first = true;
    }
    for (size_t i = 0; i < pulses->list.count; i++) {
        const reas_pulse *pulse = &pulses->list.items[i];
        for (unsigned end = 0; end < reas_gates[pulse->op.gate].num_qubits; end++)
            REAS_TRY(survey_pulse(pulse, i, end, survey, &open[pulse->op.qubits[end]]));
    }
    for (uint32_t qubit = 0; qubit < pulses->circuit->num_qubits; qubit++) {
        reas_stretch_survey *last = &survey->stretches.items[open[qubit].number];
        last->length = survey->times.end - open[qubit].start;
        last->ends_pinned = true;
    }
    for (size_t i = 0; i < pulses->final_measurements.count; i++) {
        const uint16_t qubit = pulses->final_measurements.items[i].qubits[0];
        reas_stretch_survey *last = &survey->stretches.items[open[qubit].number];
        last->is_classical = true;
        last->ends_pinned = !pulses->options->readout;
        if (open[qubit].has_worked)
            last->exposure =
                survey->times.starts[pulses->list.count + i] - open[qubit].exposed_from;
    }
    return REAS_OK;
}

reas_status reas_survey_make(const reas_pulses *pulses, reas_survey *survey) {
    survey->target = pulses->options->target;
    const double dt = survey->target->figures[REAS_FIGURE_DT];
    survey->tick = isnan(dt) ? 1e-9 : dt;
    REAS_TRY(reas_target_static_errors(survey->target, &survey->zz, &survey->detuning));
    survey->zz *= REAS_PI * survey->tick;
    survey->detuning *= 2 * REAS_PI * survey->tick;
    const reas_sequence sequence = reas_pulses_sequence(pulses);
    REAS_TRY(reas_timetable_make(&sequence, (reas_clock){clock_ticks, survey}, &survey->times));
    REAS_TRY(find_coupling(pulses, survey));
    open_stretch *open;
    REAS_TRY(REAS_NEW(open, pulses->circuit->num_qubits));
    const reas_status status = survey_stretches(pulses, survey, open);
    free(open);
    return status;
}

void reas_survey_release(reas_survey *survey) {
    reas_timetable_release(&survey->times);
    reas_graph_release(&survey->coupling);
    free(survey->stretches.items);
    free(survey->stretch_before);
}
