#include "twirl/virtual/redraws.h"

#include <math.h>

#include "twirl/virtual/native.h"
#include "twirl/virtual/survey.h"

typedef struct {
    uint32_t stretch;
    double passed, held; /* of the stretch's gate phase: all so far, and since the last redraw */
    double free_from;    /* the end of its last operation that took time */
    double slack;        /* how long it waited before that */
    uint32_t weighed;    /* 1 more than the last stretch that consider_freeing() has weighed */
    bool is_freed;       /* and whether that paid */
} qubit_record;

typedef struct {
    const reas_pulses *pulses;
    reas_survey survey;
    reas_pulse_list list;
    qubit_record *qubits;
    /* Time added to a busy qubit is added to so many, since the others wait for it. */
    double qubits_held_up;
} chooser;

static double count_qubits_held_up(const chooser *work) {
    const reas_timetable *times = &work->survey.times;
    double busy = 0, used = 0;
    for (size_t i = 0; i < work->pulses->list.count; i++) {
        const reas_op *op = &work->pulses->list.items[i].op;
        for (unsigned end = 0; end < reas_working_qubits(op); end++) {
            qubit_record *qubit = &work->qubits[op->qubits[end]];
            used += qubit->stretch == 0;
            qubit->stretch = UINT32_MAX;
            busy += times->durations[i];
        }
    }
    return busy > 0 ? used * times->end / busy : 1;
}

/* Of the pulses from `first` on. */
static double error_of_pulses(const chooser *work, size_t first) {
    double chance = 0;
    for (size_t i = first; i < work->list.count; i++)
        chance += reas_target_error_chance(work->survey.target, &work->list.items[i].op);
    return chance;
}

/* The same, with the time that they make other qubits wait. */
static double error_of_redraw(const chooser *work, uint16_t qubit, size_t first) {
    const reas_survey *survey = &work->survey;
    double ticks = 0;
    for (size_t i = first; i < work->list.count; i++)
        ticks += reas_survey_ticks(survey, &work->list.items[i].op);
    const double added_time = fmax(ticks - work->qubits[qubit].slack, 0) * survey->tick;
    /* The pulses' own error has their own qubit's decay. */
    return error_of_pulses(work, first) +
           added_time * reas_target_decay_rate(survey->target, qubit) * (work->qubits_held_up - 1);
}

static reas_status consider_redraw(chooser *work, size_t position, unsigned end) {
    const reas_survey *survey = &work->survey;
    const uint16_t number = work->pulses->list.items[position].op.qubits[end];
    qubit_record *qubit = &work->qubits[number];
    if (qubit->stretch != survey->stretch_before[position][end]) {
        qubit->stretch = survey->stretch_before[position][end];
        qubit->passed = qubit->held = 0;
    }
    const reas_stretch_survey *stretch = &survey->stretches.items[qubit->stretch];
    if (qubit->held > 0 && !stretch->is_classical && !reas_has_echo(stretch)) {
        /* A cut between phases a and b saves the cross term of (a + b)². Further cuts will keep b
         * from growing much past a. */
        const double ahead = fmin(stretch->gate_phase - qubit->passed, qubit->held);
        const double saved = reas_chance_from_angle(qubit->held + ahead) -
                             reas_chance_from_angle(qubit->held) - reas_chance_from_angle(ahead);
        const size_t first = work->list.count;
        REAS_TRY(reas_write_redraw(
            (reas_pulse_writer){work->pulses, &work->list, REAS_ORIGIN_REDRAW}, number));
        const double cost = error_of_redraw(work, number, first);
        /* A pulse with no published error is not known to pay. */
        if (cost > 0 && saved > 2 * cost)
            qubit->held = 0;
        else
            work->list.count = first;
    }
    const double phase = reas_gate_phase(survey, number, survey->times.durations[position]);
    qubit->passed += phase;
    qubit->held += phase;
    return REAS_OK;
}

/* Next to a fence the state may be anything, and a wait is decoupled unless it is an echo. */
static bool relaxes_untwirled(const reas_stretch_survey *stretch) {
    if (stretch->ends_pinned)
        return false;
    return stretch->follows_fence || stretch->meets_fence ? reas_has_echo(stretch)
                                                          : stretch->is_first;
}

/* Where x is 0, a qubit relaxes from |1> at twice the twirled rate, and from |0> not at all. The
 * stretch's folded copies are twirled, so they would not amplify that noise by their gain. */
static reas_status consider_freeing(chooser *work, size_t position, unsigned end) {
    const reas_survey *survey = &work->survey;
    const reas_pulse *pulse = &work->pulses->list.items[position];
    const uint16_t number = pulse->op.qubits[end];
    const uint32_t place = survey->stretch_before[position][end];
    const reas_stretch_survey *stretch = &survey->stretches.items[place];
    const bool is_exposed =
        reas_pulse_works(pulse) || (!stretch->is_first && pulse->op.gate == REAS_GATE_DELAY);
    if (!is_exposed || !relaxes_untwirled(stretch))
        return REAS_OK;
    const reas_pulse_writer writer = {work->pulses, &work->list, REAS_ORIGIN_REDRAW};
    qubit_record *qubit = &work->qubits[number];
    if (qubit->weighed == place + 1)
        return qubit->is_freed && pulse->role == REAS_PULSE_FENCE
                   ? reas_write_redraw(writer, number)
                   : REAS_OK;
    qubit->weighed = place + 1;
    qubit->is_freed = false;
    /* Without a T1 this is NaN. */
    const double saved =
        stretch->exposure * survey->tick / survey->target->lifetimes[number].t1 / 2;
    if (!(saved > 0))
        return REAS_OK;
    const bool starts_pinned = stretch->is_first || stretch->follows_fence;
    const size_t first = work->list.count;
    REAS_TRY(reas_write_redraw(writer, number));
    const double cost = error_of_pulses(work, first) * (starts_pinned + stretch->meets_fence);
    qubit->is_freed = cost > 0 && saved > 2 * cost;
    if (!qubit->is_freed || !starts_pinned)
        work->list.count = first;
    return REAS_OK;
}

static reas_status choose(chooser *work) {
    const reas_pulses *pulses = work->pulses;
    const reas_timetable *times = &work->survey.times;
    REAS_TRY(reas_survey_make(pulses, &work->survey));
    REAS_TRY(REAS_NEW(work->qubits, pulses->circuit->num_qubits));
    work->qubits_held_up = count_qubits_held_up(work);
    for (size_t i = 0; i < pulses->list.count; i++) {
        const reas_pulse *pulse = &pulses->list.items[i];
        const unsigned count = reas_gates[pulse->op.gate].num_qubits;
        for (unsigned end = 0; times->durations[i] > 0 && end < count; end++) {
            qubit_record *qubit = &work->qubits[pulse->op.qubits[end]];
            qubit->slack = times->starts[i] - qubit->free_from;
            qubit->free_from = times->starts[i] + times->durations[i];
        }
        for (unsigned end = 0; end < count; end++)
            REAS_TRY(consider_freeing(work, i, end));
        for (unsigned end = 0; count == 2 && pulse->role != REAS_PULSE_FENCE && end < 2; end++)
            REAS_TRY(consider_redraw(work, i, end));
        REAS_TRY(reas_pulse_push(&work->list, *pulse));
    }
    return REAS_OK;
}

reas_status reas_add_redraws(reas_pulses *pulses) {
    chooser work = {.pulses = pulses};
    const reas_status status = choose(&work);
    reas_survey_release(&work.survey);
    free(work.qubits);
    return reas_pulses_replace(status, pulses, &work.list);
}

static reas_status list_probes(const reas_pulses *pulses, reas_pulse_list *list) {
    const reas_pulse_writer writer = {pulses, list, REAS_ORIGIN_REDRAW};
    for (size_t i = 0; i < pulses->list.count; i++) {
        reas_pulse pulse = pulses->list.items[i];
        for (unsigned end = 0; reas_working_qubits(&pulse.op) == 2 && end < 2; end++)
            REAS_TRY(reas_write_redraw(writer, pulse.op.qubits[end]));
        if (pulse.role == REAS_PULSE_TURN)
            pulse.role = REAS_PULSE_ROTATION;
        REAS_TRY(reas_pulse_push(list, pulse));
    }
    return REAS_OK;
}

reas_status reas_prepare_probes(reas_pulses *pulses) {
    reas_pulse_list list = {0};
    return reas_pulses_replace(list_probes(pulses, &list), pulses, &list);
}
