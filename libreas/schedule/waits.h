/* When qubits wait. Time goes in layers of two-qubit gates, so it is the same in every instance of
 * a twirl. */
#ifndef REAS_SCHEDULE_WAITS_H
#define REAS_SCHEDULE_WAITS_H

#include "schedule/sequence.h"

typedef struct reas_schedule_visitor {
    /* An operation in mid-circuit, other than a barrier. */
    reas_status (*operation)(void *context, uint32_t position, const reas_op *op);
    /* A wait just before `position`, which is past the last one at the end. May be NULL. */
    reas_status (*wait)(void *context, uint32_t position, uint32_t qubit, uint32_t layers);
    /* A final or a repeated measurement; these come last, in order. May be NULL. */
    reas_status (*last_measurement)(void *context, uint32_t position, const reas_op *op);
} reas_schedule_visitor;

/* Tells the visitor what happens, in order. Refuses a symbolic angle. */
reas_status reas_schedule_walk(const reas_sequence *sequence, const reas_schedule_visitor *visitor,
                               void *context);

/* Lets delays take time too, so that one which fills a wait leaves less of it. */
typedef struct reas_layer_length {
    double seconds, dt; /* with 0 seconds, delays take none */
    /* The part of a wait that is no whole layer of gates, as a delay in seconds. */
    reas_status (*rest)(void *context, uint32_t position, const reas_op *delay);
} reas_layer_length;

reas_status reas_schedule_walk_with_delays(const reas_sequence *sequence, reas_layer_length length,
                                           const reas_schedule_visitor *visitor, void *context);

#endif
