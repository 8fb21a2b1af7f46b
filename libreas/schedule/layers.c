#include "schedule/layers.h"

reas_status reas_layering_start(reas_layering *layering, const reas_circuit *declarations) {
    *layering = (reas_layering){.declarations = declarations};
    REAS_TRY(REAS_NEW(layering->next_layer, declarations->num_qubits));
    return REAS_NEW(layering->written_layer, declarations->num_clbits);
}

void reas_layering_release(reas_layering *layering) {
    free(layering->next_layer);
    free(layering->written_layer);
}

uint32_t reas_layering_earliest(const reas_layering *layering, const reas_op *op) {
    uint32_t count, layer = 0;
    const uint16_t *qubits = reas_op_qubits(layering->declarations, op, &count);
    for (uint32_t i = 0; i < count; i++)
        layer = REAS_MAX(layer, layering->next_layer[qubits[i]]);
    return layer;
}

void reas_layering_occupy(reas_layering *layering, const reas_op *op, uint32_t layer,
                          bool in_layer) {
    uint32_t count;
    const uint16_t *qubits = reas_op_qubits(layering->declarations, op, &count);
    for (uint32_t i = 0; i < count; i++)
        layering->next_layer[qubits[i]] = layer + in_layer;
    layering->num_layers = REAS_MAX(layering->num_layers, layer + in_layer);
}

static uint32_t after_classical_work(reas_layering *layering, const reas_op *op, uint32_t layer) {
    if (op->condition)
        layer = REAS_MAX(layer, layering->last_write);
    if (op->gate == REAS_GATE_MEASURE) {
        layer = REAS_MAX(layer, REAS_MAX(layering->last_read, layering->written_layer[op->clbit]));
        layering->written_layer[op->clbit] = layer;
        layering->last_write = REAS_MAX(layering->last_write, layer);
    }
    if (op->condition)
        layering->last_read = REAS_MAX(layering->last_read, layer);
    return layer;
}

uint32_t reas_layering_place(reas_layering *layering, const reas_op *op, bool in_layer) {
    const uint32_t layer = after_classical_work(layering, op, reas_layering_earliest(layering, op));
    reas_layering_occupy(layering, op, layer, in_layer);
    return layer;
}
