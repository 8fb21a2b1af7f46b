/* Putting each gate as early as it can go gives the fewest cycles. But at the edge of a lattice
 * some gates then run ahead of their layer, and every layer that comes of that has to be learned.
 * So each gate also has a *class*, the layer in which it first occurs, and a second try keeps
 * classes apart. That one wins if it has fewer distinct layers, and is not much deeper. */
#include "learn/layering.h"

#include "schedule/layers.h"

#define DEEPER_ALLOWED 1.25

static uint16_t lower_qubit(const reas_op *op) {
    return REAS_MIN(op->qubits[0], op->qubits[1]);
}

reas_op reas_gate_shape(const reas_op *op) {
    const bool swaps = reas_gate_is(op->gate, REAS_IS_SYMMETRIC) && op->qubits[0] > op->qubits[1];
    return reas_op_gate(op->gate, op->qubits[swaps], op->qubits[!swaps], 0);
}

bool reas_same_layer(reas_gate_layer first, reas_gate_layer second) {
    for (size_t i = 0; first.count == second.count && i < first.count; i++) {
        const reas_op one = reas_gate_shape(&first.gates[i]);
        const reas_op other = reas_gate_shape(&second.gates[i]);
        if (one.gate != other.gate || memcmp(one.qubits, other.qubits, sizeof one.qubits) != 0)
            return false;
    }
    return first.count == second.count;
}

static int compare_gates(const void *first, const void *second) {
    return lower_qubit(first) - lower_qubit(second);
}

void reas_sort_layer(reas_op *gates, size_t count) {
    qsort(gates, count, sizeof *gates, compare_gates);
}

static bool takes_part(const reas_op *op) {
    return reas_is_entangler(op) || op->gate == REAS_GATE_BARRIER;
}

static reas_status place_early(const reas_circuit *circuit, uint32_t *cycle_of,
                               uint32_t *num_cycles) {
    reas_layering layering;
    const reas_status status = reas_layering_start(&layering, circuit);
    for (size_t i = 0; status == REAS_OK && i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (takes_part(op))
            cycle_of[i] = reas_layering_place(&layering, op, reas_is_entangler(op));
    }
    *num_cycles = layering.num_layers;
    reas_layering_release(&layering);
    return status;
}

typedef struct {
    const reas_circuit *circuit;
    /* Each operation's number, below the latest time that it can have. So the gates that hold the
     * circuit up open the cycles, in whatever order a compiler has listed independent ones. */
    REAS_VECTOR(uint64_t) order;
    reas_layering backwards, first_occurrences, all;
    reas_keys shapes;
    REAS_VECTOR(uint32_t) shape_classes, cycle_classes;
} classifier;

static int compare_words(const void *first, const void *second) {
    const uint64_t one = *(const uint64_t *)first, other = *(const uint64_t *)second;
    return (one > other) - (one < other);
}

static reas_status find_class(classifier *work, const reas_op *op, uint32_t *class) {
    const reas_op shape = reas_gate_shape(op);
    uint32_t number;
    REAS_TRY(reas_keys_add(&work->shapes, &shape, sizeof shape, &number));
    if (number == work->shape_classes.count)
        REAS_TRY(REAS_PUSH(work->shape_classes,
                           reas_layering_place(&work->first_occurrences, op, true)));
    *class = work->shape_classes.items[number];
    return REAS_OK;
}

static reas_status order_by_urgency(classifier *work) {
    const reas_circuit *circuit = work->circuit;
    REAS_TRY(reas_layering_start(&work->backwards, circuit));
    REAS_TRY(REAS_RESERVE(work->order, 1));
    for (size_t i = circuit->ops.count; i-- > 0;) {
        const reas_op *op = &circuit->ops.items[i];
        if (!takes_part(op))
            continue;
        const bool is_gate = reas_is_entangler(op);
        const uint32_t to_the_end =
            2 * reas_layering_place(&work->backwards, op, is_gate) + is_gate;
        REAS_TRY(REAS_PUSH(work->order, (uint64_t)(UINT32_MAX - to_the_end) << 32 | i));
    }
    qsort(work->order.items, work->order.count, sizeof *work->order.items, compare_words);
    return REAS_OK;
}

/* Gives up once it has more than `most` cycles. */
static reas_status place_by_class(classifier *work, uint32_t most, uint32_t *cycle_of) {
    const reas_circuit *circuit = work->circuit;
    REAS_TRY(reas_layering_start(&work->first_occurrences, circuit));
    REAS_TRY(reas_layering_start(&work->all, circuit));
    REAS_TRY(order_by_urgency(work));
    for (size_t next = 0; next < work->order.count && work->cycle_classes.count <= most; next++) {
        const uint32_t number = (uint32_t)work->order.items[next];
        const reas_op *op = &circuit->ops.items[number];
        uint32_t cycle = reas_layering_earliest(&work->all, op), class = 0;
        if (reas_is_entangler(op)) {
            REAS_TRY(find_class(work, op, &class));
            while (cycle < work->cycle_classes.count && work->cycle_classes.items[cycle] != class)
                cycle++;
            if (cycle == work->cycle_classes.count)
                REAS_TRY(REAS_PUSH(work->cycle_classes, class));
        }
        reas_layering_occupy(&work->all, op, cycle, reas_is_entangler(op));
        cycle_of[number] = cycle;
    }
    return REAS_OK;
}

static reas_status name_layers(reas_gate_layers *layers, reas_keys *known, reas_op *shapes) {
    for (uint32_t cycle = 0; cycle < layers->uses.count; cycle++) {
        reas_layer_use *use = &layers->uses.items[cycle];
        reas_op *gates = layers->gates.items + use->first_gate;
        reas_sort_layer(gates, use->num_gates);
        for (uint32_t i = 0; i < use->num_gates; i++)
            shapes[i] = reas_gate_shape(&gates[i]);
        REAS_TRY(reas_keys_add(known, shapes, use->num_gates * sizeof *shapes, &use->layer));
        if (use->layer == layers->first_uses.count)
            REAS_TRY(REAS_PUSH(layers->first_uses, cycle));
    }
    return REAS_OK;
}

/* Fills in the rest of `layers` from its `cycle_of`. */
static reas_status gather(const reas_circuit *circuit, uint32_t num_cycles,
                          reas_gate_layers *layers) {
    REAS_TRY(REAS_NEW(layers->uses.items, num_cycles));
    layers->uses.count = layers->uses.capacity = num_cycles;
    reas_layer_use *uses = layers->uses.items;
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (reas_is_entangler(&circuit->ops.items[i]))
            uses[layers->cycle_of[i]].num_gates++;
    uint32_t total = 0;
    for (uint32_t cycle = 0; cycle < num_cycles; cycle++) {
        uses[cycle].first_gate = total;
        total += uses[cycle].num_gates;
        uses[cycle].num_gates = 0;
    }
    REAS_TRY(REAS_RESERVE(layers->gates, total));
    layers->gates.count = total;
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (reas_is_entangler(&circuit->ops.items[i])) {
            reas_layer_use *use = &uses[layers->cycle_of[i]];
            layers->gates.items[use->first_gate + use->num_gates++] = circuit->ops.items[i];
        }
    reas_keys known = {0};
    reas_op *shapes;
    REAS_TRY(REAS_NEW(shapes, circuit->num_qubits));
    const reas_status status = name_layers(layers, &known, shapes);
    reas_keys_release(&known);
    free(shapes);
    return status;
}

/* Leaves `other` without cycles if it would be too deep. */
static reas_status layer_by_class(const reas_circuit *circuit, const reas_gate_layers *early,
                                  reas_gate_layers *other) {
    const uint32_t most = (uint32_t)(DEEPER_ALLOWED * (double)early->uses.count);
    classifier work = {.circuit = circuit};
    REAS_TRY(REAS_NEW(other->cycle_of, circuit->ops.count));
    reas_status status = place_by_class(&work, most, other->cycle_of);
    if (status == REAS_OK && work.cycle_classes.count <= most)
        status = gather(circuit, (uint32_t)work.cycle_classes.count, other);
    free(work.order.items);
    reas_layering_release(&work.first_occurrences);
    reas_layering_release(&work.backwards);
    reas_layering_release(&work.all);
    reas_keys_release(&work.shapes);
    free(work.shape_classes.items);
    free(work.cycle_classes.items);
    return status;
}

reas_status reas_gate_layers_make(const reas_circuit *circuit, reas_gate_layers *layers) {
    uint32_t num_cycles = 0;
    REAS_TRY(REAS_NEW(layers->cycle_of, circuit->ops.count));
    REAS_TRY(place_early(circuit, layers->cycle_of, &num_cycles));
    REAS_TRY(gather(circuit, num_cycles, layers));
    reas_gate_layers other = {0};
    const reas_status status = layer_by_class(circuit, layers, &other);
    if (other.uses.count > 0 && other.first_uses.count < layers->first_uses.count) {
        const reas_gate_layers early = *layers;
        *layers = other;
        other = early;
    }
    reas_gate_layers_release(&other);
    return status;
}

void reas_gate_layers_release(reas_gate_layers *layers) {
    free(layers->gates.items);
    free(layers->uses.items);
    free(layers->first_uses.items);
    free(layers->cycle_of);
    *layers = (reas_gate_layers){0};
}
