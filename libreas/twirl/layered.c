/* Walking the placement, and deciding where each qubit's frame changes. */
#include "twirl/layered.h"

#include "twirl/frames.h"
#include "twirl/gates.h"

static reas_status assign_frames(reas_compiler *compiler) {
    const reas_placement *placement = &compiler->placement;
    for (size_t i = 0; i < placement->items.count; i++) {
        const reas_op *op = &placement->items.items[i].op;
        for (unsigned j = 0; j < reas_working_qubits(op); j++)
            compiler->qubits[op->qubits[j]].operations_left++;
    }
    for (size_t i = 0; i < placement->final_measurements.count; i++)
        compiler->qubits[placement->final_measurements.items[i].qubits[0]].measured_last = true;
    for (uint32_t number = 0; number < compiler->twirl->circuit->num_qubits; number++) {
        reas_qubit_state *qubit = &compiler->qubits[number];
        qubit->run = REAS_SU2_IDENTITY;
        qubit->used = qubit->operations_left > 0 || qubit->measured_last;
    }
    return reas_number_frames(compiler);
}

static void mark_done(reas_compiler *compiler, const reas_op *op) {
    for (unsigned i = 0; i < reas_working_qubits(op); i++) {
        reas_qubit_state *qubit = &compiler->qubits[op->qubits[i]];
        qubit->operations_left--;
        qubit->fresh_for = 0;
        qubit->finished =
            op->gate == REAS_GATE_MEASURE && qubit->operations_left == 0 && !qubit->measured_last;
    }
}

/* Asks for a random frame, unless the qubit has one that no gate has used yet. */
static void request_fresh_frame(reas_compiler *compiler, uint16_t number) {
    const reas_qubit_state *qubit = &compiler->qubits[number];
    const bool fresh = qubit->fresh_for == compiler->layer + 1 && !qubit->has_run;
    if (qubit->used && !qubit->finished && (!fresh || qubit->positive_gate))
        reas_request_frame(compiler, number, REAS_TO_RANDOM);
}

static void request_no_frame(reas_compiler *compiler, uint16_t number) {
    if (compiler->qubits[number].has_frame || compiler->qubits[number].has_run)
        reas_request_frame(compiler, number, REAS_TO_IDENTITY);
}

static void request_last_frame(reas_compiler *compiler, uint16_t number) {
    if (compiler->options->readout && compiler->qubits[number].measured_last)
        request_fresh_frame(compiler, number);
    else
        request_no_frame(compiler, number);
}

/* A barrier or a delay ends a merged run. After the last layer that run can end the qubit too. */
static void request_end_of_run(reas_compiler *compiler, uint16_t number) {
    const reas_qubit_state *qubit = &compiler->qubits[number];
    if (!qubit->has_run)
        return;
    if (qubit->operations_left == 0 && compiler->layer == compiler->placement.num_layers)
        request_last_frame(compiler, number);
    else
        request_fresh_frame(compiler, number);
}

/* The higher qubit of a `positive` gate is drawn later, so it settles the direction. */
static void note_positive_gate(reas_compiler *compiler, const reas_op *op) {
    if (reas_gate_in(compiler->options->positive, op->gate))
        compiler->qubits[REAS_MAX(op->qubits[0], op->qubits[1])].positive_gate = op;
}

static reas_status compile_between_layers(reas_compiler *compiler, const reas_placed_op *item) {
    const reas_op *op = &item->op;
    if (item->role == REAS_ROLE_MERGED) {
        reas_qubit_state *qubit = &compiler->qubits[op->qubits[0]];
        qubit->run = reas_su2_then(qubit->run, op);
        qubit->has_run = true;
        return REAS_OK;
    }
    uint32_t count;
    const uint16_t *qubits = reas_op_qubits(compiler->twirl->circuit, op, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (reas_gate_is(op->gate, REAS_IS_IDLE)) {
            request_end_of_run(compiler, qubits[i]);
        } else if (item->role == REAS_ROLE_FENCE) {
            request_no_frame(compiler, qubits[i]);
        } else {
            note_positive_gate(compiler, op);
            request_fresh_frame(compiler, qubits[i]);
        }
    }
    REAS_TRY(reas_emit_frames(compiler));
    return item->role == REAS_ROLE_FENCE ? reas_emit_fence(compiler, op)
                                         : reas_emit_gate(compiler, op);
}

typedef struct {
    const reas_placed_op *items;
    size_t count;
} item_range;

/* The layers' own qubits, each once. Inside a block only those that cannot go on as they are. */
static void request_own_frames(reas_compiler *compiler, item_range range, bool starts_block) {
    for (const reas_placed_op *item = range.items; item < range.items + range.count; item++) {
        const unsigned count = reas_is_in_layer(item) ? reas_gates[item->op.gate].num_qubits : 0;
        for (unsigned i = 0; i < count; i++) {
            reas_qubit_state *qubit = &compiler->qubits[item->op.qubits[i]];
            const bool due = starts_block || qubit->has_run || !qubit->has_frame;
            if (due && qubit->listed_in != compiler->layer + 1)
                request_fresh_frame(compiler, item->op.qubits[i]);
            qubit->listed_in = compiler->layer + 1;
        }
    }
}

/* `rest` is the block from this layer on; returns how many of its items the layer has. */
static size_t request_layer_frames(reas_compiler *compiler, item_range rest, bool starts_block) {
    item_range layer = {rest.items, 0};
    for (; layer.count < rest.count && rest.items[layer.count].layer == compiler->layer;
         layer.count++)
        if (rest.items[layer.count].role == REAS_ROLE_GATE)
            note_positive_gate(compiler, &rest.items[layer.count].op);
    const reas_program *program = &compiler->twirl->program;
    if (starts_block && compiler->options->idle)
        for (size_t frame = 0; frame < program->frame_qubits.count; frame++)
            request_fresh_frame(compiler, program->frame_qubits.items[frame]);
    else
        /* A merged run that is still to come will draw a frame anyway. */
        request_own_frames(compiler, starts_block && !compiler->options->merge ? rest : layer,
                           starts_block);
    return layer.count;
}

/* The block whose first layer starts at item `first`. */
static item_range find_block(const reas_compiler *compiler, size_t first) {
    const reas_placed_op *items = compiler->placement.items.items;
    const uint32_t start = items[first].layer;
    size_t layer_start = first, end = first;
    bool alone = false;
    for (; end < compiler->placement.items.count; end++) {
        if (items[end].layer != items[layer_start].layer) {
            if (alone || items[end].layer - start >= compiler->options->block)
                break;
            layer_start = end;
        }
        if (items[end].own_block && layer_start != first)
            return (item_range){items + first, layer_start - first};
        alone = alone || items[end].own_block;
    }
    return (item_range){items + first, end - first};
}

static reas_status compile_block(reas_compiler *compiler, item_range block) {
    for (size_t at = 0; at < block.count;) {
        if (!reas_is_in_layer(&block.items[at])) {
            REAS_TRY(compile_between_layers(compiler, &block.items[at]));
            mark_done(compiler, &block.items[at++].op);
            continue;
        }
        const item_range rest = {block.items + at, block.count - at};
        const size_t end = at + request_layer_frames(compiler, rest, at == 0);
        REAS_TRY(reas_emit_frames(compiler));
        for (; at < end; at++) {
            const reas_placed_op *item = &block.items[at];
            REAS_TRY(item->role == REAS_ROLE_OUTER ? reas_emit_outer_gate(compiler, &item->op)
                                                   : reas_emit_gate(compiler, &item->op));
            mark_done(compiler, &item->op);
        }
        compiler->layer++;
    }
    return REAS_OK;
}

/* The next block, or one item between blocks. */
static item_range next_range(const reas_compiler *compiler, size_t first) {
    const reas_placed_op *item = &compiler->placement.items.items[first];
    return reas_is_in_layer(item) ? find_block(compiler, first) : (item_range){item, 1};
}

/* Frames on idle qubits can make a small circuit's instances huge; refuse before building one. */
static reas_status check_size(const reas_compiler *compiler) {
    const uint64_t per_block = compiler->twirl->program.frame_qubits.count *
                               (compiler->options->merge ? UINT64_C(5) : UINT64_C(1));
    uint64_t inserted = 0;
    for (size_t at = 0; compiler->options->idle && at < compiler->placement.items.count;) {
        const item_range range = next_range(compiler, at);
        inserted += reas_is_in_layer(range.items) ? per_block : 0;
        at += range.count;
    }
    if (inserted <= REAS_MAX_OPERATIONS)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_LIMIT,
                     "an instance would have about %" PRIu64
                     " inserted gates, past the limit of 50 "
                     "million operations: use a larger `block`, or turn `idle` off",
                     inserted);
}

reas_status reas_compile_layered(reas_compiler *compiler) {
    const reas_circuit *circuit = compiler->twirl->circuit;
    const reas_program *program = &compiler->twirl->program;
    const reas_placement *placement = &compiler->placement;
    REAS_TRY(reas_placement_make(circuit, compiler->options, &compiler->placement));
    REAS_TRY(REAS_RESERVE(compiler->changes, circuit->num_qubits));
    REAS_TRY(assign_frames(compiler));
    REAS_TRY(check_size(compiler));
    for (size_t at = 0; at < placement->items.count;) {
        const item_range range = next_range(compiler, at);
        REAS_TRY(compile_block(compiler, range));
        at += range.count;
    }
    for (size_t frame = 0; frame < program->frame_qubits.count; frame++)
        request_last_frame(compiler, program->frame_qubits.items[frame]);
    REAS_TRY(reas_emit_frames(compiler));
    for (size_t i = 0; i < placement->final_measurements.count; i++)
        REAS_TRY(reas_emit_final_measurement(compiler, &placement->final_measurements.items[i]));
    return REAS_OK;
}
