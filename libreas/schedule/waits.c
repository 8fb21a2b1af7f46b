#include "schedule/waits.h"

#include <math.h>

#include "schedule/final.h"
#include "schedule/layers.h"
#include "schedule/times.h"

/* Of a layer. */
#define ROUNDING 1e-9

typedef struct {
    const reas_sequence *sequence;
    const reas_schedule_visitor *visitor;
    void *context;
    uint8_t *finality;
    bool *used; /* by qubit; one that the circuit never uses does not wait */
    reas_layering layering;
    reas_layer_length length;
    double *free_at, end; /* in layers, delays included; the first by qubit */
} walker;

static reas_status find_used_qubits(walker *walk) {
    REAS_TRY(REAS_NEW(walk->used, walk->sequence->declarations->num_qubits));
    for (size_t position = 0; position < walk->sequence->count; position++) {
        const reas_op *op = reas_sequence_op(walk->sequence, position);
        if (op && op->symbolic)
            return REAS_INVALID("`%s` on qubit %u has a symbolic angle: bind first",
                                reas_gates[op->gate].name, op->qubits[0]);
        for (unsigned i = 0; op && i < reas_gates[op->gate].num_qubits; i++)
            walk->used[op->qubits[i]] = true;
    }
    return REAS_OK;
}

static reas_status wait_until(walker *walk, uint32_t position, uint32_t qubit, uint32_t layer,
                              double time) {
    const double wait = time - walk->free_at[qubit];
    if (wait == 0 || !walk->used[qubit] || !walk->visitor->wait)
        return REAS_OK;
    const uint32_t layers =
        (uint32_t)fmin(layer - walk->layering.next_layer[qubit], wait + ROUNDING);
    if (layers > 0)
        REAS_TRY(walk->visitor->wait(walk->context, position, qubit, layers));
    if (wait - layers <= ROUNDING)
        return REAS_OK;
    const reas_op rest =
        reas_op_gate(REAS_GATE_DELAY, qubit, REAS_UNIT_S, (wait - layers) * walk->length.seconds);
    return walk->length.rest(walk->context, position, &rest);
}

static double layers_taken(const walker *walk, const reas_op *op) {
    if (op->gate == REAS_GATE_DELAY && walk->length.seconds > 0 && !op->condition)
        return reas_delay_seconds(op, walk->length.dt) / walk->length.seconds;
    return reas_gates[op->gate].num_qubits == 2;
}

static reas_status visit_operation(walker *walk, uint32_t position, const reas_op *op) {
    const uint32_t layer = reas_layering_earliest(&walk->layering, op);
    uint32_t count;
    const uint16_t *qubits = reas_op_qubits(walk->sequence->declarations, op, &count);
    double start = 0;
    for (uint32_t i = 0; i < count; i++)
        start = REAS_MAX(start, walk->free_at[qubits[i]]);
    const double end = start + layers_taken(walk, op);
    if (isinf(end))
        return REAS_FAIL(REAS_ERROR_LIMIT, "the delays on qubit %u are too long", op->qubits[0]);
    for (uint32_t i = 0; i < count; i++) {
        REAS_TRY(wait_until(walk, position, qubits[i], layer, start));
        walk->free_at[qubits[i]] = end;
    }
    walk->end = REAS_MAX(walk->end, end);
    reas_layering_occupy(&walk->layering, op, layer, reas_gates[op->gate].num_qubits == 2);
    if (op->gate == REAS_GATE_BARRIER)
        return REAS_OK;
    return walk->visitor->operation(walk->context, position, op);
}

static reas_status visit_all(walker *walk) {
    const reas_sequence *sequence = walk->sequence;
    const uint32_t end = (uint32_t)sequence->count;
    REAS_TRY(find_used_qubits(walk));
    REAS_TRY(reas_find_final_measurements(sequence, &walk->finality));
    REAS_TRY(REAS_NEW(walk->free_at, sequence->declarations->num_qubits));
    REAS_TRY(reas_layering_start(&walk->layering, sequence->declarations));
    for (uint32_t position = 0; position < end; position++) {
        const reas_op *op = reas_sequence_op(sequence, position);
        if (op && walk->finality[position] == REAS_MID_CIRCUIT)
            REAS_TRY(visit_operation(walk, position, op));
    }
    for (uint32_t qubit = 0; qubit < sequence->declarations->num_qubits; qubit++)
        REAS_TRY(wait_until(walk, end, qubit, walk->layering.num_layers, walk->end));
    for (uint32_t position = 0; walk->visitor->last_measurement && position < end; position++) {
        if (walk->finality[position] == REAS_MID_CIRCUIT)
            continue;
        const reas_op *op = reas_sequence_op(sequence, position);
        if (op->gate == REAS_GATE_MEASURE)
            REAS_TRY(walk->visitor->last_measurement(walk->context, position, op));
    }
    return REAS_OK;
}

reas_status reas_schedule_walk_with_delays(const reas_sequence *sequence, reas_layer_length length,
                                           const reas_schedule_visitor *visitor, void *context) {
    walker walk = {.sequence = sequence, .visitor = visitor, .context = context, .length = length};
    const reas_status status = visit_all(&walk);
    free(walk.finality);
    free(walk.used);
    free(walk.free_at);
    reas_layering_release(&walk.layering);
    return status;
}

reas_status reas_schedule_walk(const reas_sequence *sequence, const reas_schedule_visitor *visitor,
                               void *context) {
    return reas_schedule_walk_with_delays(sequence, (reas_layer_length){0}, visitor, context);
}
