/* Short pieces keep the added noise near where the circuit's own is, so that it acts alike. */
#include <math.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/random.h"
#include "circuit/builder.h"
#include "reas/mitigate.h"
#include "twirl/placement.h"

/* Unless the gain is odd, an instance folds whole pieces or not. With few pieces its gain is far
 * from the mean one, and a mixture of decays is not the decay at their mean gain. */
enum { LAYERS_PER_PIECE = 6, FEWEST_PIECES = 8 };

typedef struct {
    reas_builder builder;
    double folds;                     /* of a piece, on average */
    double remainder;                 /* of the folds due so far, which starts at random */
    const reas_placed_op **first_use; /* by qubit: the item that takes it out of |0>, or NULL */
} folder;

/* A device has sx, but seldom its inverse. */
static void append_inverse(reas_builder *builder, reas_op op) {
    if (op.gate != REAS_GATE_SX && op.gate != REAS_GATE_SXDG) {
        reas_build_inverse(builder, op);
        return;
    }
    const reas_op half_turn = reas_op_gate(REAS_GATE_RZ, op.qubits[0], 0, REAS_PI);
    reas_build_op(builder, half_turn);
    reas_build_op(builder, op);
    reas_build_op(builder, half_turn);
}

static void append_all(reas_builder *builder, const reas_placed_op *items, size_t count) {
    for (size_t i = 0; i < count; i++)
        reas_build_op(builder, items[i].op);
}

static reas_status find_first_uses(folder *work, const reas_placement *placement,
                                   uint32_t num_qubits) {
    REAS_TRY(REAS_NEW(work->first_use, num_qubits));
    for (size_t i = placement->items.count; i-- > 0;) {
        const reas_placed_op *item = &placement->items.items[i];
        for (unsigned end = 0;
             !reas_gate_is(item->op.gate, REAS_IS_VIRTUAL) && end < reas_working_qubits(&item->op);
             end++)
            work->first_use[item->op.qubits[end]] = item;
    }
    return REAS_OK;
}

/* A wait in |0> does no harm, but a twirled copy of it would. */
static bool is_repeated(const folder *work, const reas_placed_op *item) {
    if (item->op.gate != REAS_GATE_DELAY)
        return true;
    const reas_placed_op *first_use = work->first_use[item->op.qubits[0]];
    return first_use && first_use < item;
}

static void append_piece(folder *work, const reas_placed_op *items, size_t count) {
    work->remainder += count > 0 ? work->folds : 0;
    const uint64_t folds = (uint64_t)work->remainder;
    work->remainder -= (double)folds;
    append_all(&work->builder, items, count);
    for (uint64_t fold = 0; fold < folds && work->builder.status == REAS_OK; fold++) {
        for (size_t i = count; i-- > 0;)
            if (is_repeated(work, &items[i]))
                append_inverse(&work->builder, items[i].op);
        for (size_t i = 0; i < count; i++)
            if (is_repeated(work, &items[i]))
                reas_build_op(&work->builder, items[i].op);
    }
}

static bool is_pulse_on(const reas_op *op, unsigned num_qubits) {
    return reas_gate_is(op->gate, REAS_IS_UNITARY) && !reas_gate_is(op->gate, REAS_IS_VIRTUAL) &&
           !op->condition && reas_gates[op->gate].num_qubits >= num_qubits;
}

/* Of the layers that have a pulse on at least so many qubits. */
typedef struct {
    unsigned num_qubits;
    size_t count;
    uint32_t after_last;
} layer_count;

static void count_layer(layer_count *layers, const reas_placed_op *item) {
    if (is_pulse_on(&item->op, layers->num_qubits) && item->layer + 1 != layers->after_last) {
        layers->count++;
        layers->after_last = item->layer + 1;
    }
}

/* Two-qubit gates have most of the noise, so if there are any, their layers are shared out. */
static layer_count count_noisy_layers(const reas_placement *placement) {
    layer_count pairs = {.num_qubits = 2}, all = {.num_qubits = 1};
    for (size_t i = 0; i < placement->items.count; i++) {
        count_layer(&pairs, &placement->items.items[i]);
        count_layer(&all, &placement->items.items[i]);
    }
    return pairs.count > 0 ? pairs : all;
}

static void append_pieces(folder *work, const reas_placement *placement) {
    const reas_placed_op *items = placement->items.items;
    size_t first = 0;
    const layer_count total = count_noisy_layers(placement);
    const size_t most_noisy =
        work->folds == floor(work->folds) ? SIZE_MAX : REAS_MAX(total.count / FEWEST_PIECES, 1);
    layer_count noisy = {.num_qubits = total.num_qubits};
    unsigned layers = 0;
    uint32_t last_layer = UINT32_MAX;
    for (size_t i = 0; i < placement->items.count; i++) {
        const reas_op *op = &items[i].op;
        const bool is_fence = op->condition || reas_gate_is(op->gate, REAS_IS_FENCE);
        const bool opens_layer = is_pulse_on(op, 1) && items[i].layer != last_layer;
        if (is_fence ||
            (opens_layer && (layers == LAYERS_PER_PIECE || noisy.count == most_noisy))) {
            append_piece(work, items + first, i - first);
            append_all(&work->builder, items + i, is_fence);
            first = i + is_fence;
            layers = 0;
            noisy.count = 0;
        }
        count_layer(&noisy, &items[i]);
        if (opens_layer) {
            layers++;
            last_layer = items[i].layer;
        }
    }
    if (first < placement->items.count)
        append_piece(work, items + first, placement->items.count - first);
    for (size_t i = 0; i < placement->final_measurements.count; i++)
        reas_build_op(&work->builder, placement->final_measurements.items[i]);
}

reas_status reas_circuit_fold(const reas_circuit *circuit, double gain, uint64_t seed,
                              reas_circuit **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(out);
    if (!(gain >= 1) || isinf(gain))
        return REAS_INVALID("a gain must be finite and at least 1, not %g", gain);
    if (gain * (double)REAS_MAX(circuit->ops.count, 1) > REAS_MAX_OPERATIONS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a gain of %g passes the limit of 50 million operations",
                         gain);
    reas_random random = reas_random_stream(seed, REAS_FOR_FOLDS, 0, 0);
    folder work = {.folds = (gain - 1) / 2, .remainder = reas_random_uniform(&random)};
    reas_placement placement = {0};
    reas_twirl_options options = reas_default_twirl_options;
    options.is_virtual = true; /* which keeps the parts of a whole gate together */
    reas_status status = reas_placement_make(circuit, &options, &placement);
    if (status == REAS_OK)
        status = find_first_uses(&work, &placement, circuit->num_qubits);
    if (status == REAS_OK)
        status = reas_circuit_copy_declarations(circuit, &work.builder.circuit);
    if (status == REAS_OK) {
        append_pieces(&work, &placement);
        status = work.builder.status;
    }
    free((void *)work.first_use);
    reas_placement_release(&placement);
    return REAS_HAND_OUT(status, work.builder.circuit, out, reas_circuit_free);
}
