/* Time is cut into slices where two-qubit gates start. In each slice a waiting qubit is flipped for
 * half the time, which cancels its detuning, and its ZZ with a neighbour that is in a gate. Waiting
 * neighbours follow orthogonal patterns, so their ZZ cancels too.
 *
 * While no neighbour is in a gate, one echo serves a block of slices. Blocks have a power of two of
 * them and start at a multiple of it, which keeps the patterns of different sizes orthogonal. */
#include "twirl/virtual/decoupling.h"

#include <math.h>

#include <gsl/gsl_sort.h>

#include "twirl/virtual/native.h"
#include "twirl/virtual/survey.h"

enum { NUM_COLOURS = 3, NUM_QUARTERS = 4 };

/* By colour: whether a half turn ends each quarter of a block. */
static const bool patterns[NUM_COLOURS][NUM_QUARTERS] = {
    {true, false, true, false}, {false, true, false, true}, {true, true, true, true}};

typedef struct {
    bool started;             /* until then it is in |0>, and its wait harms nothing */
    bool is_stretched;        /* the device times its waits, which pulses must not fill */
    double free_from;         /* the end of its last operation */
    uint32_t stretch;         /* the last that it was seen in */
    REAS_VECTOR(double) busy; /* the start and the end of each of its gates, ascending */
} qubit_record;

typedef struct {
    const reas_pulses *pulses;
    reas_survey survey;
    reas_pulse_list list;
    uint8_t *colours;
    qubit_record *qubits;
    REAS_VECTOR(double) cuts; /* where slices end, ascending */
    double alignment;
} decoupler;

/* One wait of one qubit, as it is being filled. */
typedef struct {
    reas_op half_turn;
    double pulse_ticks, pulse_error;
    double stretch_length;
    double filled_to;
    bool has_pulses;
} window;

/* An echo in a slice shorter than this costs more than it cancels, or does not fit. */
static double shortest_slice(const decoupler *work) {
    const reas_survey *survey = &work->survey;
    double sum = 0, count = 0;
    for (size_t i = 0; i < work->pulses->list.count; i++) {
        const reas_op *op = &work->pulses->list.items[i].op;
        reas_op half_turn;
        if (reas_working_qubits(op) < 2 ||
            !reas_find_half_turn(work->pulses, op->qubits[0], &half_turn))
            continue;
        const double error = 2 * reas_target_error_chance(survey->target, &half_turn);
        const double break_even = 2 * sqrt(error) / reas_drift_rate(survey, op->qubits[0]);
        const double room = NUM_QUARTERS * reas_survey_ticks(survey, &half_turn);
        /* Gates that start at nearly the same time share a slice. */
        sum += fmax(fmax(fmin(break_even, survey->times.end), room),
                    0.75 * survey->times.durations[i]);
        count++;
    }
    return count > 0 ? sum / count : 0;
}

static reas_status cut_time(decoupler *work) {
    for (size_t i = 0; i < work->pulses->list.count; i++)
        if (reas_working_qubits(&work->pulses->list.items[i].op) == 2)
            REAS_TRY(REAS_PUSH(work->cuts, work->survey.times.starts[i]));
    if (work->cuts.count == 0)
        return REAS_OK;
    double *cuts = work->cuts.items;
    gsl_sort(cuts, 1, work->cuts.count);
    const double shortest = fmax(shortest_slice(work), 1);
    size_t kept = 1;
    for (size_t i = 1; i < work->cuts.count; i++)
        if (cuts[i] - cuts[kept - 1] >= shortest)
            cuts[kept++] = cuts[i];
    work->cuts.count = kept;
    return REAS_PUSH(work->cuts, work->survey.times.end);
}

static reas_status list_busy_times(decoupler *work) {
    const reas_timetable *times = &work->survey.times;
    for (size_t i = 0; i < work->pulses->list.count; i++) {
        const reas_op *op = &work->pulses->list.items[i].op;
        const double span[] = {times->starts[i], times->starts[i] + times->durations[i]};
        for (unsigned end = 0; times->durations[i] > 0 && end < reas_working_qubits(op); end++)
            REAS_TRY(REAS_APPEND(work->qubits[op->qubits[end]].busy, span, REAS_COUNT(span)));
    }
    return REAS_OK;
}

/* The index of the first of the ascending `times` after `time`, or `count`. */
static size_t first_after(const double *times, size_t count, double time) {
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (times[middle] <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* When a neighbour is next in a gate, from `time` on. */
static double quiet_until(const decoupler *work, uint16_t qubit, double time) {
    const reas_graph *coupling = &work->survey.coupling;
    double until = INFINITY;
    for (uint32_t i = 0; i < reas_graph_degree(coupling, qubit); i++) {
        const uint32_t number = reas_graph_neighbour(coupling, qubit, i);
        if (number >= work->pulses->circuit->num_qubits)
            continue;
        const qubit_record *neighbour = &work->qubits[number];
        const size_t next = first_after(neighbour->busy.items, neighbour->busy.count, time);
        if (next < neighbour->busy.count)
            until = fmin(until, next % 2 ? time : neighbour->busy.items[next]);
    }
    return until;
}

/* The end of the slice that `start` is in; or of the largest block from there. Both stop at `end`.
 */
static double end_of_block(const decoupler *work, uint16_t qubit, double start, double end) {
    const double *cuts = work->cuts.items;
    const size_t slice = first_after(cuts, work->cuts.count, start);
    if (slice == work->cuts.count)
        return end;
    /* Slice 0 is what comes before the first gate. */
    if (slice == 0)
        return fmin(cuts[0], end);
    const size_t number = slice - 1;
    size_t size = 1;
    if (start == cuts[number]) {
        const double quiet = quiet_until(work, qubit, start);
        while (number % (2 * size) == 0 && number + 2 * size < work->cuts.count &&
               cuts[number + 2 * size - 1] < end && fmin(cuts[number + 2 * size], end) <= quiet)
            size *= 2;
    }
    return fmin(cuts[number + size], end);
}

static double aligned(const decoupler *work, double ticks) {
    return work->alignment * floor(ticks / work->alignment);
}

static reas_status write_added(decoupler *work, reas_op op) {
    return reas_write_pulse((reas_pulse_writer){work->pulses, &work->list, REAS_ORIGIN_DECOUPLING},
                            op);
}

static reas_status wait_until(decoupler *work, window *wait, double time) {
    const bool has_dt = !isnan(work->survey.target->figures[REAS_FIGURE_DT]);
    const double ticks = aligned(work, time - wait->filled_to);
    if (ticks <= 0)
        return REAS_OK;
    wait->filled_to += ticks;
    return write_added(work, reas_op_gate(REAS_GATE_DELAY, wait->half_turn.qubits[0],
                                          has_dt ? REAS_UNIT_DT : REAS_UNIT_NS, ticks));
}

static reas_status fill_block(decoupler *work, window *wait, double start, double end) {
    const uint16_t qubit = wait->half_turn.qubits[0];
    const bool *pattern = patterns[work->colours[qubit]];
    const double length = end - start, count = pattern[0] && pattern[1] ? 4 : 2;
    /* The block's share of what the whole stretch would collect. */
    const double whole =
        reas_chance_from_angle(reas_drift_rate(&work->survey, qubit) * wait->stretch_length);
    if (length < count * wait->pulse_ticks ||
        whole * length <= count * wait->pulse_error * wait->stretch_length)
        return REAS_OK;
    /* Where a quarter is shorter than a pulse, the pattern starts late. */
    const double late = pattern[0] ? fmax(wait->pulse_ticks - length / NUM_QUARTERS, 0) : 0;
    for (unsigned quarter = 0; quarter < NUM_QUARTERS; quarter++) {
        if (!pattern[quarter])
            continue;
        const double pulse_end = start + late + length * (quarter + 1) / NUM_QUARTERS;
        REAS_TRY(wait_until(work, wait, pulse_end - wait->pulse_ticks));
        REAS_TRY(write_added(work, wait->half_turn));
        wait->filled_to += wait->pulse_ticks;
    }
    wait->has_pulses = true;
    return REAS_OK;
}

/* Writes nothing, and says so in `*filled`, unless some echo pays. */
static reas_status fill_wait(decoupler *work, uint16_t qubit, double start, double end,
                             bool *filled) {
    const reas_survey *survey = &work->survey;
    const reas_stretch_survey *stretch = &survey->stretches.items[work->qubits[qubit].stretch];
    window wait = {.stretch_length = fmax(stretch->length, end - start), .filled_to = start};
    *filled = false;
    if (end <= start || !work->qubits[qubit].started || work->qubits[qubit].is_stretched ||
        reas_has_echo(stretch) || !reas_find_half_turn(work->pulses, qubit, &wait.half_turn))
        return REAS_OK;
    wait.pulse_ticks = reas_survey_ticks(survey, &wait.half_turn);
    wait.pulse_error = reas_target_error_chance(survey->target, &wait.half_turn);
    /* A pulse with no published figures is not known to fit, or to pay. */
    if (wait.pulse_ticks == 0 || wait.pulse_error == 0)
        return REAS_OK;
    while (start < end) {
        const double block_end = end_of_block(work, qubit, start, end);
        REAS_TRY(fill_block(work, &wait, start, block_end));
        start = block_end;
    }
    *filled = wait.has_pulses;
    return *filled ? wait_until(work, &wait, end) : REAS_OK;
}

static reas_status decouple_before(decoupler *work, size_t position) {
    const reas_pulse *pulse = &work->pulses->list.items[position];
    const double start = work->survey.times.starts[position];
    const double end = start + work->survey.times.durations[position];
    uint32_t count;
    const uint16_t *qubits = reas_op_qubits(work->pulses->circuit, &pulse->op, &count);
    bool filled = false;
    for (uint32_t i = 0; i < count; i++) {
        qubit_record *qubit = &work->qubits[qubits[i]];
        if (pulse->op.gate != REAS_GATE_BARRIER)
            qubit->stretch = work->survey.stretch_before[position][i];
        REAS_TRY(fill_wait(work, qubits[i], qubit->free_from, start, &filled));
        qubit->free_from = end;
        qubit->started |= end > start && pulse->role != REAS_PULSE_WAIT;
    }
    /* A delay of the user's is a wait too. Its pieces take its place. */
    filled = false;
    if (pulse->op.gate == REAS_GATE_DELAY && !pulse->op.condition)
        REAS_TRY(fill_wait(work, qubits[0], start, end, &filled));
    return filled ? REAS_OK : reas_pulse_push(&work->list, *pulse);
}

static reas_status decouple(decoupler *work) {
    const reas_pulses *pulses = work->pulses;
    REAS_TRY(reas_survey_make(pulses, &work->survey));
    work->alignment = fmax(work->survey.target->figures[REAS_FIGURE_ALIGNMENT], 1);
    REAS_TRY(reas_graph_colour(&work->survey.coupling, NUM_COLOURS, &work->colours));
    REAS_TRY(REAS_NEW(work->qubits, pulses->circuit->num_qubits));
    for (size_t i = 0; i < pulses->list.count; i++)
        if (reas_op_is_stretched(&pulses->list.items[i].op))
            work->qubits[pulses->list.items[i].op.qubits[0]].is_stretched = true;
    REAS_TRY(cut_time(work));
    REAS_TRY(list_busy_times(work));
    for (size_t position = 0; position < pulses->list.count; position++)
        REAS_TRY(decouple_before(work, position));
    bool filled;
    for (uint32_t qubit = 0; qubit < pulses->circuit->num_qubits; qubit++)
        REAS_TRY(fill_wait(work, (uint16_t)qubit, work->qubits[qubit].free_from,
                           work->survey.times.end, &filled));
    return REAS_OK;
}

reas_status reas_add_decoupling(reas_pulses *pulses) {
    decoupler work = {.pulses = pulses};
    const reas_status status = decouple(&work);
    reas_survey_release(&work.survey);
    free(work.colours);
    for (size_t i = 0; work.qubits && i < pulses->circuit->num_qubits; i++)
        free(work.qubits[i].busy.items);
    free(work.qubits);
    free(work.cuts.items);
    return reas_pulses_replace(status, pulses, &work.list);
}
