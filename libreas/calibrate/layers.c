#include "calibrate/layers.h"

#include "twirl/placement.h"
#include "twirl/rotation.h"
#include "twirl/virtual/lower.h"

/* One use of a rotation that needs calibrating. */
typedef struct {
    reas_site site;
    double size; /* infinite if symbolic, to sort last */
    const reas_placed_op *item;
} use;

typedef struct {
    reas_plan *plan;
    const reas_plan_options *options;
    reas_placement placement;
    REAS_VECTOR(use) uses;
    uint32_t *rotation_of; /* for each item: 0, or one plus the rotation that stands for it */
    bool must_pack;        /* some rotation is in no layer of the circuit */
} planner;

static int by_site_and_size(const void *left, const void *right) {
    const use *a = left, *b = right;
    if (a->site != b->site)
        return a->site < b->site ? -1 : 1;
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

static reas_status list_uses(planner *work, bool *used) {
    for (size_t i = 0; i < work->placement.final_measurements.count; i++)
        used[work->placement.final_measurements.items[i].qubits[0]] = true;
    for (size_t i = 0; i < work->placement.items.count; i++) {
        const reas_placed_op *item = &work->placement.items.items[i];
        const reas_gate_info *info = &reas_gates[item->op.gate];
        for (unsigned j = 0; !reas_gate_is(item->op.gate, REAS_IS_IDLE) && j < info->num_qubits;
             j++)
            used[item->op.qubits[j]] = true;
        if (!reas_is_correctable(item))
            continue;
        const reas_rotation rotation = reas_rotation_describe(&work->plan->options, &item->op);
        if (rotation.correction != REAS_CORRECTION_NOT_NEEDED)
            REAS_TRY(
                REAS_PUSH(work->uses, (use){rotation.site,
                                            item->op.symbolic ? INFINITY : rotation.angle, item}));
    }
    if (work->uses.count > 1)
        qsort(work->uses.items, work->uses.count, sizeof(use), by_site_and_size);
    return REAS_OK;
}

/* In the order of qubits, and the direction, that the circuit first has. */
static reas_status add_rotation(planner *work, const reas_op *like, double size) {
    const bool negative = !like->symbolic && like->angle < 0 && work->plan->options.untwirled &&
                          !reas_gate_in(work->plan->options.positive, like->gate);
    const reas_op op =
        reas_op_gate(like->gate, like->qubits[0], like->qubits[1], negative ? -size : size);
    return REAS_PUSH(work->plan->rotations, (reas_probed_rotation){.op = op});
}

/* At the middles of equal parts of the range. The table reaches its ends by extrapolation, and an
 * end near 0 would be a poor angle to measure. */
static reas_status spread_angles(planner *work, const use *uses, size_t count) {
    const reas_op *like = &uses[0].item->op;
    double low = uses[0].size, high = 0;
    for (size_t i = 0; i < count; i++) {
        const bool symbolic = isinf(uses[i].size);
        low = symbolic ? 0 : low;
        high = fmax(high, symbolic ? work->options->symbolic_range : uses[i].size);
    }
    if (reas_gate_in(work->plan->options.positive, like->gate))
        high = fmin(high, REAS_PI / 2);
    else if (reas_adds_half_turns(&work->plan->options, like->gate) && low == 0)
        high = REAS_PI;
    const uint32_t parts = work->options->max_angles;
    for (uint32_t i = 0; i < parts; i++)
        REAS_TRY(add_rotation(work, like, low + (high - low) * (i + 0.5) / parts));
    work->must_pack = true;
    return REAS_OK;
}

static reas_status choose_angles(planner *work, const use *uses, size_t count) {
    const size_t before = work->plan->rotations.count;
    double last = -1;
    for (size_t i = 0; i < count; i++) {
        if (uses[i].size > last + REAS_SAME_ANGLE) {
            if (isinf(uses[i].size) ||
                work->plan->rotations.count - before == work->options->max_angles) {
                work->plan->rotations.count = before;
                return spread_angles(work, uses, count);
            }
            last = uses[i].size;
            REAS_TRY(add_rotation(work, &uses[i].item->op, last));
        }
        work->rotation_of[uses[i].item - work->placement.items.items] =
            (uint32_t)work->plan->rotations.count;
    }
    return REAS_OK;
}

/* The circuit's own layers, but for those that bring no new rotation. */
static reas_status keep_own_layers(planner *work, bool *seen) {
    reas_plan *plan = work->plan;
    const reas_placed_op *items = work->placement.items.items;
    for (size_t i = 0; i < work->placement.items.count;) {
        const size_t start = plan->members.count;
        bool brings_new = false;
        for (const uint32_t layer = items[i].layer;
             i < work->placement.items.count && items[i].layer == layer; i++) {
            if (!work->rotation_of[i])
                continue;
            const uint32_t rotation = work->rotation_of[i] - 1;
            brings_new = brings_new || !seen[rotation];
            seen[rotation] = true;
            REAS_TRY(REAS_PUSH(plan->members, rotation));
        }
        if (brings_new)
            REAS_TRY(REAS_PUSH(plan->layer_ends, (uint32_t)plan->members.count));
        else
            plan->members.count = start;
    }
    return REAS_OK;
}

typedef struct {
    reas_keys taken;      /* pairs of a qubit and a layer */
    uint32_t *first_free; /* for each qubit */
} packing;

static bool is_taken(const packing *layers, uint32_t qubit, uint32_t layer) {
    const uint32_t key[] = {qubit, layer};
    return reas_keys_find(&layers->taken, key, sizeof key) != REAS_NO_KEY;
}

static reas_status pack_one(packing *layers, reas_probed_rotation *rotation) {
    const uint16_t *qubits = rotation->op.qubits;
    const uint32_t ends[] = {qubits[0], qubits[reas_gates[rotation->op.gate].num_qubits - 1]};
    uint32_t layer = REAS_MAX(layers->first_free[ends[0]], layers->first_free[ends[1]]), number;
    while (is_taken(layers, ends[0], layer) || is_taken(layers, ends[1], layer))
        layer++;
    rotation->layer = layer;
    for (unsigned i = 0; i < 2; i++) {
        const uint32_t key[] = {ends[i], layer};
        REAS_TRY(reas_keys_add(&layers->taken, key, sizeof key, &number));
        while (is_taken(layers, ends[i], layers->first_free[ends[i]]))
            layers->first_free[ends[i]]++;
    }
    return REAS_OK;
}

/* Gives each rotation the first layer with room. Two-qubit gates, which sort last, go first. */
static reas_status pack(reas_plan *plan, uint32_t num_qubits, uint32_t *num_layers) {
    packing layers = {0};
    reas_status status = REAS_NEW(layers.first_free, num_qubits);
    for (size_t i = plan->rotations.count; status == REAS_OK && i-- > 0;) {
        status = pack_one(&layers, &plan->rotations.items[i]);
        *num_layers = REAS_MAX(*num_layers, plan->rotations.items[i].layer + 1);
    }
    reas_keys_release(&layers.taken);
    free(layers.first_free);
    return status;
}

static reas_status use_packed_layers(reas_plan *plan, uint32_t num_layers) {
    plan->members.count = plan->layer_ends.count = 0;
    REAS_TRY(REAS_RESERVE(plan->members, plan->rotations.count));
    REAS_TRY(REAS_RESERVE(plan->layer_ends, num_layers + 1));
    plan->members.count = plan->rotations.count;
    plan->layer_ends.count = num_layers;
    /* Each layer's start, which becomes its end as it fills. */
    uint32_t *next = memset(plan->layer_ends.items, 0, (num_layers + 1) * sizeof *next);
    for (size_t i = 0; i < plan->rotations.count; i++)
        next[plan->rotations.items[i].layer + 1]++;
    for (uint32_t layer = 1; layer < num_layers; layer++)
        next[layer] += next[layer - 1];
    for (uint32_t i = 0; i < plan->rotations.count; i++)
        plan->members.items[next[plan->rotations.items[i].layer]++] = i;
    return REAS_OK;
}

static reas_status choose(planner *work, const reas_circuit *circuit, bool *used) {
    reas_plan *plan = work->plan;
    REAS_TRY(reas_placement_make(circuit, &plan->options, &work->placement));
    REAS_TRY(REAS_NEW(work->rotation_of, work->placement.items.count));
    REAS_TRY(list_uses(work, used));
    const use *uses = work->uses.items;
    for (size_t first = 0, end = 0; first < work->uses.count; first = end) {
        while (end < work->uses.count && uses[end].site == uses[first].site)
            end++;
        REAS_TRY(choose_angles(work, uses + first, end - first));
        REAS_TRY(reas_check_num_operations(plan->rotations.count));
    }
    uint32_t num_packed = 0;
    REAS_TRY(pack(plan, circuit->num_qubits, &num_packed));
    if (work->must_pack)
        return use_packed_layers(plan, num_packed);
    bool *seen;
    REAS_TRY(REAS_NEW(seen, plan->rotations.count));
    const reas_status status = keep_own_layers(work, seen);
    free(seen);
    REAS_TRY(status);
    /* The circuit's own layers have its crosstalk, which is worth one layer more. */
    return plan->layer_ends.count <= num_packed + 1 ? REAS_OK : use_packed_layers(plan, num_packed);
}

reas_status reas_plan_choose_layers(reas_plan *plan, const reas_circuit *circuit,
                                    const reas_plan_options *options, bool *used) {
    planner work = {.plan = plan, .options = options};
    reas_circuit *lowered = NULL;
    reas_status status = plan->options.is_virtual
                             ? reas_lowered_circuit(circuit, &plan->options, true, &lowered)
                             : REAS_OK;
    if (status == REAS_OK)
        status = choose(&work, lowered ? lowered : circuit, used);
    reas_circuit_free(lowered);
    reas_placement_release(&work.placement);
    free(work.uses.items);
    free(work.rotation_of);
    return status;
}
