#include "schedule/times.h"

#include <math.h>

#include "schedule/final.h"

/* What overwritten_at() gave, and after how many measurements. */
typedef struct {
    double time;
    size_t num_writes;
} last_answer;

/* Time is counted back from the end while the operations are placed. */
typedef struct {
    const reas_circuit *circuit;
    double *qubits; /* the earliest that each is in use */
    double *clbits; /* the earliest that a measurement or a condition needs each to be written */
    double *conditions;       /* the same for each condition, so that none is walked needlessly */
    double *writes;           /* the earliest that each bit is measured into */
    last_answer *overwritten; /* by condition */
    size_t num_writes;
} later_uses;

/* `number` is a condition as an operation holds it. */
static void need_bits_by(later_uses *later, uint32_t number, double time) {
    if (number == 0 || later->conditions[number - 1] >= time)
        return;
    later->conditions[number - 1] = time;
    const reas_condition *condition = &later->circuit->conditions.items[number - 1];
    if (reas_is_comparison(condition->kind)) {
        for (uint32_t bit = condition->left; bit < condition->left + condition->right; bit++)
            later->clbits[bit] = fmax(later->clbits[bit], time);
        return;
    }
    need_bits_by(later, condition->left, time);
    if (condition->kind != REAS_IF_NOT)
        need_bits_by(later, condition->right, time);
}

/* The earliest that a later measurement overwrites a bit that the condition reads. */
static double overwritten_at(later_uses *later, uint32_t number) {
    if (number == 0)
        return 0;
    last_answer *answer = &later->overwritten[number - 1];
    if (answer->num_writes == later->num_writes)
        return answer->time;
    answer->num_writes = later->num_writes;
    const reas_condition *condition = &later->circuit->conditions.items[number - 1];
    if (reas_is_comparison(condition->kind)) {
        for (uint32_t bit = condition->left; bit < condition->left + condition->right; bit++)
            answer->time = fmax(answer->time, later->writes[bit]);
        return answer->time;
    }
    answer->time = overwritten_at(later, condition->left);
    if (condition->kind != REAS_IF_NOT)
        answer->time = fmax(answer->time, overwritten_at(later, condition->right));
    return answer->time;
}

/* Returns how long before the end `op` starts. */
static double place(later_uses *later, const reas_op *op, double duration) {
    uint32_t count;
    const uint16_t *qubits = reas_op_qubits(later->circuit, op, &count);
    double time = op->gate == REAS_GATE_MEASURE ? later->clbits[op->clbit] : 0;
    time = fmax(time, overwritten_at(later, op->condition));
    for (uint32_t i = 0; i < count; i++)
        time = fmax(time, later->qubits[qubits[i]]);
    time += duration;
    for (uint32_t i = 0; i < count; i++)
        later->qubits[qubits[i]] = time;
    if (op->gate == REAS_GATE_MEASURE) {
        later->clbits[op->clbit] = later->writes[op->clbit] = time;
        later->num_writes++;
    }
    need_bits_by(later, op->condition, time);
    return time;
}

static void place_all(const reas_sequence *sequence, reas_clock clock, later_uses *later,
                      reas_timetable *timetable) {
    for (size_t position = sequence->count; position-- > 0;) {
        const reas_op *op = reas_sequence_op(sequence, position);
        if (!op)
            continue;
        if (op->gate != REAS_GATE_BARRIER)
            timetable->durations[position] = clock.duration(clock.source, op);
        if (timetable->finality[position] != REAS_FINAL)
            timetable->starts[position] = place(later, op, timetable->durations[position]);
        timetable->end = fmax(timetable->end, timetable->starts[position]);
    }
    for (size_t position = 0; position < sequence->count; position++)
        timetable->starts[position] = timetable->end - timetable->starts[position];
}

reas_status reas_timetable_make(const reas_sequence *sequence, reas_clock clock,
                                reas_timetable *timetable) {
    const reas_circuit *circuit = sequence->declarations;
    REAS_TRY(reas_find_final_measurements(sequence, &timetable->finality));
    REAS_TRY(REAS_NEW(timetable->starts, sequence->count));
    REAS_TRY(REAS_NEW(timetable->durations, sequence->count));
    later_uses later = {
        .circuit = circuit,
        .qubits = reas_allocate(circuit->num_qubits, sizeof *later.qubits),
        .clbits = reas_allocate(circuit->num_clbits, sizeof *later.clbits),
        .conditions = reas_allocate(circuit->conditions.count, sizeof *later.conditions),
        .writes = reas_allocate(circuit->num_clbits, sizeof *later.writes),
        .overwritten = reas_allocate(circuit->conditions.count, sizeof *later.overwritten)};
    const bool allocated =
        later.qubits && later.clbits && later.conditions && later.writes && later.overwritten;
    if (allocated)
        place_all(sequence, clock, &later, timetable);
    free(later.qubits);
    free(later.clbits);
    free(later.conditions);
    free(later.writes);
    free(later.overwritten);
    if (!allocated)
        return REAS_OUT_OF_MEMORY();
    return isinf(timetable->end) ? REAS_FAIL(REAS_ERROR_LIMIT, "the circuit takes too long to time")
                                 : REAS_OK;
}

void reas_timetable_release(reas_timetable *timetable) {
    free(timetable->starts);
    free(timetable->durations);
    free(timetable->finality);
    *timetable = (reas_timetable){0};
}

double reas_delay_seconds(const reas_op *delay, double dt) {
    const double units[] = {dt, 1e-9, 1e-6, 1e-3, 1};
    return reas_op_is_stretched(delay) ? 0 : delay->duration * units[delay->qubits[1]];
}

reas_status reas_check_has_length(const reas_op *op) {
    if (!reas_op_is_stretched(op))
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                     "the delay on qubit %u is a `stretch`, and its noise depends on a length that "
                     "it does not have yet: schedule the circuit first",
                     op->qubits[0]);
}
