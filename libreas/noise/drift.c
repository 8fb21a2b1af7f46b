#include "noise/drift.h"

#include <math.h>

#include "base/number.h"
#include "noise/channels.h"
#include "schedule/final.h"

static double duration_of(const void *source, const reas_op *op) {
    const reas_noise *noise = source;
    if (op->gate == REAS_GATE_DELAY)
        return reas_delay_seconds(op, noise->dt);
    const double *seconds = reas_timing_duration(&noise->timing, op);
    return seconds ? *seconds : 0;
}

static reas_status check_delays(const reas_noise *noise, const reas_sequence *sequence) {
    for (size_t position = 0; position < sequence->count; position++) {
        const reas_op *op = reas_sequence_op(sequence, position);
        if (op && !noise->skips_stretches)
            REAS_TRY(reas_check_has_length(op));
        if (op && noise->dt == 0 && op->gate == REAS_GATE_DELAY && op->qubits[1] == REAS_UNIT_DT)
            return REAS_INVALID(
                "the delay on qubit %u is in units of dt, and the noise model has no \"dt\"",
                op->qubits[0]);
    }
    return REAS_OK;
}

static reas_status list_links(reas_clocks *clocks) {
    const reas_timing *timing = &clocks->noise->timing;
    for (size_t i = 0; i < timing->figures.count; i++) {
        const reas_timed_figure *figure = &timing->figures.items[i];
        const uint32_t *qubits = figure->key.qubits;
        if (figure->key.kind != REAS_TIMED_ZZ || figure->values[0] == 0)
            continue;
        REAS_TRY(REAS_PUSH(clocks->links, (reas_link_clock){.qubits = {qubits[0], qubits[1]},
                                                            .frequency = figure->values[0]}));
        clocks->num_qubits = REAS_MAX(clocks->num_qubits, qubits[1] + 1);
    }
    REAS_TRY(REAS_NEW(clocks->qubits, clocks->num_qubits));
    for (uint32_t i = 0; i < clocks->links.count; i++)
        for (unsigned end = 0; end < 2; end++) {
            reas_qubit_clock *qubit = &clocks->qubits[clocks->links.items[i].qubits[end]];
            clocks->links.items[i].next[end] = qubit->first_link;
            qubit->first_link = i + 1;
        }
    return REAS_OK;
}

reas_status reas_clocks_start(reas_clocks *clocks, const reas_noise *noise,
                              const reas_sequence *sequence) {
    const reas_timetable *timetable = &clocks->timetable;
    clocks->noise = noise;
    clocks->num_qubits = sequence->declarations->num_qubits;
    REAS_TRY(check_delays(noise, sequence));
    REAS_TRY(reas_timetable_make(sequence, (reas_clock){duration_of, noise}, &clocks->timetable));
    REAS_TRY(list_links(clocks));
    for (uint32_t qubit = 0; qubit < clocks->num_qubits; qubit++)
        clocks->qubits[qubit].stop = timetable->end;
    for (size_t position = sequence->count; position-- > 0;)
        if (timetable->finality[position] == REAS_REPEATED)
            clocks->qubits[reas_sequence_op(sequence, position)->qubits[0]].stop =
                timetable->starts[position];
    return REAS_OK;
}

void reas_clocks_release(reas_clocks *clocks) {
    reas_timetable_release(&clocks->timetable);
    free(clocks->qubits);
    free(clocks->links.items);
    free(clocks->drifts.items);
}

/* The link of `qubit` after `link`, or its first if that is NULL. */
static reas_link_clock *next_link(const reas_clocks *clocks, uint32_t qubit,
                                  const reas_link_clock *link) {
    const uint32_t number =
        link ? link->next[link->qubits[1] == qubit] : clocks->qubits[qubit].first_link;
    return number ? &clocks->links.items[number - 1] : NULL;
}

static reas_status catch_up_link(reas_clocks *clocks, reas_link_clock *link, double time) {
    if (time <= link->time)
        return REAS_OK;
    const double angle = REAS_PI * link->frequency * (time - link->time);
    reas_qubit_clock *first = &clocks->qubits[link->qubits[0]];
    reas_qubit_clock *second = &clocks->qubits[link->qubits[1]];
    link->time = time;
    if (first->awake && second->awake)
        return REAS_PUSH(clocks->drifts,
                         (reas_drift){{link->qubits[0], link->qubits[1]}, angle, 0});
    if (first->awake || second->awake)
        (first->awake ? first : second)->angle += angle;
    return REAS_OK;
}

reas_status reas_clocks_enter_gate(reas_clocks *clocks, size_t position, const reas_op *op) {
    if (reas_gates[op->gate].num_qubits != 2)
        return REAS_OK;
    const double start = clocks->timetable.starts[position];
    for (reas_link_clock *link = NULL; (link = next_link(clocks, op->qubits[0], link));)
        if (link->qubits[0] == op->qubits[1] || link->qubits[1] == op->qubits[1]) {
            REAS_TRY(catch_up_link(clocks, link, start));
            link->time = start + clocks->timetable.durations[position];
        }
    return REAS_OK;
}

reas_status reas_clocks_catch_up(reas_clocks *clocks, uint32_t place, double time) {
    if (place >= clocks->num_qubits)
        return REAS_OK;
    for (reas_link_clock *link = NULL; (link = next_link(clocks, place, link));)
        REAS_TRY(catch_up_link(clocks, link, time));

    const reas_timing *timing = &clocks->noise->timing;
    const double *detuning = reas_timing_of_qubit(timing, REAS_TIMED_DETUNING, place);
    reas_qubit_clock *clock = &clocks->qubits[place];
    time = fmin(time, clock->stop);
    const double seconds = clock->awake ? fmax(time - clock->time, 0) : 0;
    const reas_drift drift = {
        .qubits = {place, REAS_ANY_QUBIT},
        .angle = clock->angle + (detuning ? 2 * REAS_PI * *detuning * seconds : 0),
        .seconds = reas_timing_of_qubit(timing, REAS_TIMED_LIFETIMES, place) ? seconds : 0};
    clock->time = time;
    clock->angle = 0;
    clock->awake = true;
    return drift.angle == 0 && drift.seconds == 0 ? REAS_OK : REAS_PUSH(clocks->drifts, drift);
}

reas_status reas_clocks_finish(reas_clocks *clocks) {
    for (uint32_t qubit = 0; qubit < clocks->num_qubits; qubit++)
        if (clocks->qubits[qubit].awake)
            REAS_TRY(reas_clocks_catch_up(clocks, qubit, clocks->timetable.end));
    return REAS_OK;
}

static reas_status add_relaxation(const reas_noise *noise, reas_drift drift,
                                  const reas_complex *turn, reas_entries *kraus,
                                  reas_operators *operators) {
    const double *lifetimes =
        reas_timing_of_qubit(&noise->timing, REAS_TIMED_LIFETIMES, drift.qubits[0]);
    const double parameters[] = {lifetimes[0], lifetimes[1], drift.seconds};
    REAS_TRY(reas_channel_kraus(REAS_CHANNEL_THERMAL_RELAXATION, 1, parameters, 3, kraus));
    const size_t entries = reas_matrix_entries(1);
    for (size_t at = 0; at < kraus->count; at += entries)
        reas_matrix_compose(kraus->items + at, drift.qubits, 1, turn, drift.qubits, 1);
    return reas_operators_add(operators, drift.qubits, 1, kraus->items,
                              (unsigned)(kraus->count / entries));
}

reas_status reas_drift_add_operator(const reas_noise *noise, reas_drift drift,
                                    reas_operators *operators) {
    if (!isfinite(drift.angle))
        return REAS_FAIL(REAS_ERROR_NUMERIC,
                         "the detuning or the ZZ of qubit %u is too large for so long a circuit",
                         drift.qubits[0]);
    const unsigned width = drift.qubits[1] == REAS_ANY_QUBIT ? 1 : 2;
    reas_complex turn[16];
    reas_gate_matrix(width == 1 ? REAS_GATE_RZ : REAS_GATE_RZZ, drift.angle, turn);
    if (drift.seconds == 0)
        return reas_operators_add(operators, drift.qubits, width, turn, 1);
    reas_entries kraus = {0};
    const reas_status status = add_relaxation(noise, drift, turn, &kraus, operators);
    free(kraus.items);
    return status;
}
