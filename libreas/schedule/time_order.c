#include "schedule/time_order.h"

typedef enum { OPERATION, WAIT, LAST_MEASUREMENT } visit_kind;

/* A call to the visitor, put off until all are sorted. */
typedef struct {
    double instant;
    size_t number; /* as written, which settles ties */
    visit_kind kind;
    uint32_t position, qubit, layers;
} visit;

typedef struct {
    const reas_sequence *sequence;
    const reas_timetable *timetable;
    REAS_VECTOR(visit) visits;
} recorder;

double reas_timetable_instant(const reas_timetable *timetable, const reas_sequence *sequence,
                              size_t position) {
    if (position == sequence->count)
        return timetable->end;
    const bool measures = reas_sequence_op(sequence, position)->gate == REAS_GATE_MEASURE;
    return timetable->starts[position] + (measures ? 0 : timetable->durations[position] / 2);
}

static reas_status record(recorder *r, visit call) {
    call.instant = call.kind == LAST_MEASUREMENT
                       ? r->timetable->end
                       : reas_timetable_instant(r->timetable, r->sequence, call.position);
    call.number = r->visits.count;
    return REAS_PUSH(r->visits, call);
}

static reas_status record_operation(void *context, uint32_t position, const reas_op *op) {
    (void)op;
    return record(context, (visit){.kind = OPERATION, .position = position});
}

static reas_status record_wait(void *context, uint32_t position, uint32_t qubit, uint32_t layers) {
    return record(context,
                  (visit){.kind = WAIT, .position = position, .qubit = qubit, .layers = layers});
}

static reas_status record_last_measurement(void *context, uint32_t position, const reas_op *op) {
    (void)op;
    return record(context, (visit){.kind = LAST_MEASUREMENT, .position = position});
}

static int compare_visits(const void *left, const void *right) {
    const visit *first = left, *second = right;
    if (first->instant != second->instant)
        return first->instant < second->instant ? -1 : 1;
    return (first->number > second->number) - (first->number < second->number);
}

static reas_status replay(const reas_sequence *sequence, visit call,
                          const reas_schedule_visitor *visitor, void *context) {
    if (call.kind == WAIT)
        return visitor->wait ? visitor->wait(context, call.position, call.qubit, call.layers)
                             : REAS_OK;
    const reas_op *op = reas_sequence_op(sequence, call.position);
    if (call.kind == OPERATION)
        return visitor->operation(context, call.position, op);
    return visitor->last_measurement ? visitor->last_measurement(context, call.position, op)
                                     : REAS_OK;
}

reas_status reas_schedule_walk_in_time(const reas_sequence *sequence,
                                       const reas_timetable *timetable,
                                       const reas_schedule_visitor *visitor, void *context) {
    static const reas_schedule_visitor recording = {record_operation, record_wait,
                                                    record_last_measurement};
    recorder r = {.sequence = sequence, .timetable = timetable};
    reas_status status = reas_schedule_walk(sequence, &recording, &r);
    if (status == REAS_OK && r.visits.count > 1)
        qsort(r.visits.items, r.visits.count, sizeof *r.visits.items, compare_visits);
    for (size_t i = 0; status == REAS_OK && i < r.visits.count; i++)
        status = replay(sequence, r.visits.items[i], visitor, context);
    free(r.visits.items);
    return status;
}
