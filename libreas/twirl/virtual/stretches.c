/* x is 0 at the start, at a fence and at the end, and a `positive` rzz or a whole gate fixes the
 * sum of two qubits' x. These ties sort the stretches into classes, each with one free bit or none.
 *
 * The pass goes backwards, with a union-find that keeps parities. When it comes to the pulse that
 * starts a stretch, it knows every tie on that stretch. If another qubit is then in a stretch of
 * the same class, x is copied from that qubit; if none is, x is random. So an instance needs no
 * memory but its frames. A tie that contradicts the others closes an odd cycle, and costs a pulse.
 */
#include "twirl/virtual/stretches.h"

#include "base/random.h"
#include "shifts/reduce.h"
#include "twirl/virtual/native.h"

#define NOBODY UINT32_MAX

/* A sum of x's. Bit 0 is its value. The other bits are the sum of a hash of each symbolic angle
 * that it depends on, so they are 0 if it is the same for all values. */
typedef uint64_t parity;

typedef struct {
    parity to_parent;
    uint32_t parent; /* itself, for the root of a class */
    uint32_t size;   /* a root's: of its class */
    /* A root's: the qubit that `readout` flips by this class's bit, or NOBODY. */
    uint32_t reader;
} stretch;

/* A qubit, at the place that the pass has come to. */
typedef struct {
    parity offset; /* its x, plus that of its stretch */
    uint32_t stretch;
    uint32_t next, previous; /* a ring of the wires that are now in the same class */
    bool needs_own_flip;     /* `readout` needs a redraw on it */
} wire;

typedef struct {
    reas_pulses *pulses;
    reas_pulse_list reversed, scratch;
    REAS_VECTOR(stretch) stretches;
    wire *wires;
    uint32_t zero; /* one more wire, whose x is always 0 */
} solver;

typedef struct {
    uint32_t root;
    parity x; /* plus the root's */
} membership;

static membership class_of(solver *work, uint32_t qubit) {
    stretch *stretches = work->stretches.items;
    membership found = {work->wires[qubit].stretch, work->wires[qubit].offset};
    while (stretches[found.root].parent != found.root) {
        /* Each step skips a parent, which keeps later searches short. */
        stretch *own = &stretches[found.root];
        own->to_parent ^= stretches[own->parent].to_parent;
        own->parent = stretches[own->parent].parent;
        found = (membership){own->parent, found.x ^ own->to_parent};
    }
    return found;
}

static bool are_tied(solver *work, uint32_t first, uint32_t second) {
    return class_of(work, first).root == class_of(work, second).root;
}

/* Of two wires that are tied. */
static parity sum_of(solver *work, uint32_t first, uint32_t second) {
    return class_of(work, first).x ^ class_of(work, second).x;
}

/* Joins two rings, or takes `second` out of the ring in which it follows `first`. */
static void exchange_successors(wire *wires, uint32_t first, uint32_t second) {
    const uint32_t after_first = wires[first].next, after_second = wires[second].next;
    wires[first].next = after_second;
    wires[after_second].previous = first;
    wires[second].next = after_first;
    wires[after_first].previous = second;
}

/* Goes on to the qubit's stretch before, on which there is no tie yet. */
static reas_status open_stretch(solver *work, uint32_t qubit) {
    wire *own = &work->wires[qubit];
    exchange_successors(work->wires, own->previous, qubit);
    own->stretch = (uint32_t)work->stretches.count;
    own->offset = 0;
    return REAS_PUSH(work->stretches, (stretch){0, own->stretch, 1, NOBODY});
}

/* The class's bit can no longer serve as a readout flip. */
static void drop_reader(solver *work, stretch *root) {
    if (root->reader != NOBODY)
        work->wires[root->reader].needs_own_flip = true;
    root->reader = NOBODY;
}

/* Ties two wires of different classes. */
static void join(solver *work, uint32_t first, uint32_t second, parity sum) {
    const membership one = class_of(work, first), other = class_of(work, second);
    stretch *large = &work->stretches.items[one.root], *small = &work->stretches.items[other.root];
    if (large->size < small->size) {
        large = small;
        small = &work->stretches.items[one.root];
    }
    small->parent = large->parent;
    small->to_parent = one.x ^ other.x ^ sum;
    large->size += small->size;
    if (large->reader == NOBODY)
        large->reader = small->reader;
    else
        drop_reader(work, small);
    if (are_tied(work, first, work->zero))
        drop_reader(work, large);
    exchange_successors(work->wires, first, second);
}

static reas_status start_stretch(solver *work, uint32_t qubit, reas_x_source *source) {
    const uint32_t model = are_tied(work, qubit, work->zero) ? work->zero : work->wires[qubit].next;
    *source = (reas_x_source){.kind = model == qubit        ? REAS_X_RANDOM
                                      : model == work->zero ? REAS_X_ZERO
                                                            : REAS_X_OF_QUBIT,
                              .inverted = sum_of(work, qubit, model) & 1,
                              .qubit = (uint16_t)model};
    return open_stretch(work, qubit);
}

/* What a `positive` rotation's angle says: whether it is negative, and has a half turn. */
static void read_angle(const solver *work, const reas_pulse *pulse, parity *negative,
                       parity *half_turn) {
    const reas_reduced_angle reduced =
        reas_reduce_angle(reas_pulse_evaluate(work->pulses, pulse).angle, true);
    *negative = reduced.negative;
    *half_turn = reduced.half_turn;
    if (pulse->op.symbolic) {
        reas_random hashes = reas_random_stream(0, REAS_FOR_FRAMES, pulse->op.expression, 1);
        *negative |= reas_random_word(&hashes) << 1;
        *half_turn |= reas_random_word(&hashes) << 1;
    }
}

/* Makes the qubit's x before this place differ by `change` from its x after it. */
static reas_status repair(solver *work, uint16_t qubit, parity change) {
    reas_pulse flip = {.role = REAS_PULSE_FLIP, .origin = REAS_ORIGIN_POSITIVE};
    if (change == 1 && reas_find_half_turn(work->pulses, qubit, &flip.op)) {
        work->wires[qubit].offset ^= 1;
        return reas_pulse_push(&work->reversed, flip);
    }
    work->scratch.count = 0;
    REAS_TRY(reas_write_redraw(
        (reas_pulse_writer){work->pulses, &work->scratch, REAS_ORIGIN_POSITIVE}, qubit));
    for (size_t i = work->scratch.count; i-- > 0;) {
        reas_pulse pulse = work->scratch.items[i];
        if (reas_pulse_x_change(&pulse, 0) == REAS_X_SET)
            REAS_TRY(start_stretch(work, qubit, &pulse.source));
        REAS_TRY(reas_pulse_push(&work->reversed, pulse));
    }
    return REAS_OK;
}

static reas_status tie(solver *work, uint16_t qubit, uint32_t other, parity sum) {
    if (are_tied(work, qubit, other) && sum_of(work, qubit, other) != sum)
        REAS_TRY(repair(work, qubit, sum_of(work, qubit, other) ^ sum));
    if (!are_tied(work, qubit, other))
        join(work, qubit, other, sum);
    return REAS_OK;
}

static reas_status pass_positive(solver *work, const reas_pulse *pulse) {
    const reas_op *op = &pulse->op;
    parity negative, half_turn;
    read_angle(work, pulse, &negative, &half_turn);
    for (unsigned end = 0; end < 2; end++)
        if (reas_pair_letter(reas_gates[op->gate].axis, end) & REAS_X)
            work->wires[op->qubits[end]].offset ^= half_turn;
    /* About any other axis a z sets the direction, and z is free. */
    const bool has_direction = op->symbolic || reas_reduce_angle(op->angle, true).size > 0;
    if (op->gate != REAS_GATE_RZZ || !has_direction)
        return REAS_OK;
    return tie(work, op->qubits[0], op->qubits[1], negative);
}

/* After the gate the x of `target` is the sum of both before it. A tie on that sum would involve
 * three stretches, so where need be the control's x is made 0. */
static reas_status pass_sum(solver *work, uint32_t control, uint32_t target) {
    stretch *root = &work->stretches.items[class_of(work, target).root];
    drop_reader(work, root);
    if (work->wires[target].next == target)
        return open_stretch(work, target);
    if (!are_tied(work, control, work->zero)) {
        const bool with_control = are_tied(work, target, control);
        if (with_control || are_tied(work, target, work->zero)) {
            const parity sum = sum_of(work, target, with_control ? control : work->zero);
            REAS_TRY(open_stretch(work, target));
            join(work, target, with_control ? work->zero : control, sum);
            return REAS_OK;
        }
        join(work, control, work->zero, 0);
    }
    work->wires[target].offset ^= sum_of(work, control, work->zero);
    return REAS_OK;
}

/* Takes a wire out of its ring, and returns another wire of that ring, or NOBODY. */
static uint32_t leave_ring(wire *wires, uint32_t qubit) {
    const uint32_t previous = wires[qubit].previous;
    exchange_successors(wires, previous, qubit);
    return previous == qubit ? NOBODY : previous;
}

static void pass_swap(solver *work, uint32_t first, uint32_t second) {
    wire *wires = work->wires;
    if (!are_tied(work, first, second)) {
        const uint32_t with_first = leave_ring(wires, first);
        const uint32_t with_second = leave_ring(wires, second);
        if (with_first != NOBODY)
            exchange_successors(wires, with_first, second);
        if (with_second != NOBODY)
            exchange_successors(wires, with_second, first);
    }
    const wire kept = wires[first];
    wires[first].stretch = wires[second].stretch;
    wires[first].offset = wires[second].offset;
    wires[second].stretch = kept.stretch;
    wires[second].offset = kept.offset;
}

static reas_status pass_gate(solver *work, reas_pulse *pulse) {
    const uint16_t *qubits = pulse->op.qubits;
    for (unsigned end = 0; end < reas_working_qubits(&pulse->op); end++) {
        const reas_x_change change = reas_pulse_x_change(pulse, end);
        if (change == REAS_X_SET)
            REAS_TRY(start_stretch(work, qubits[end], &pulse->source));
        else if (change == REAS_X_SUMMED)
            REAS_TRY(pass_sum(work, qubits[!end], qubits[end]));
        else if (change == REAS_X_SWAPPED && end == 0)
            pass_swap(work, qubits[0], qubits[1]);
    }
    return REAS_OK;
}

static reas_status pass_pulse(solver *work, reas_pulse pulse) {
    if (pulse.role == REAS_PULSE_FENCE)
        for (unsigned end = 0; end < reas_working_qubits(&pulse.op); end++)
            REAS_TRY(tie(work, pulse.op.qubits[end], work->zero, 0));
    else if (pulse.role == REAS_PULSE_WHOLE)
        REAS_TRY(tie(work, pulse.op.qubits[0], pulse.op.qubits[1], 0));
    else if (reas_pulse_is_positive(work->pulses, &pulse))
        REAS_TRY(pass_positive(work, &pulse));
    else
        REAS_TRY(pass_gate(work, &pulse));
    return reas_pulse_push(&work->reversed, pulse);
}

static reas_status start_at_the_end(solver *work) {
    const reas_pulses *pulses = work->pulses;
    REAS_TRY(REAS_NEW(work->wires, (size_t)work->zero + 1));
    for (uint32_t qubit = 0; qubit <= work->zero; qubit++) {
        work->wires[qubit].next = work->wires[qubit].previous = qubit;
        REAS_TRY(open_stretch(work, qubit));
    }
    /* So far each qubit's stretch has its number. */
    for (size_t i = 0; pulses->options->readout && i < pulses->final_measurements.count; i++) {
        const uint16_t qubit = pulses->final_measurements.items[i].qubits[0];
        work->stretches.items[qubit].reader = qubit;
    }
    for (uint32_t qubit = 0; qubit < work->zero; qubit++)
        if (work->stretches.items[qubit].reader == NOBODY)
            join(work, qubit, work->zero, 0);
    return REAS_OK;
}

static reas_status solve(solver *work) {
    const reas_pulses *pulses = work->pulses;
    REAS_TRY(start_at_the_end(work));
    REAS_TRY(REAS_RESERVE(work->reversed, pulses->list.count));
    for (size_t i = pulses->list.count; i-- > 0;)
        REAS_TRY(pass_pulse(work, pulses->list.items[i]));
    for (uint32_t qubit = 0; qubit < work->zero; qubit++)
        REAS_TRY(tie(work, (uint16_t)qubit, work->zero, 0));

    reas_pulse *items = work->reversed.items;
    for (size_t front = 0, back = work->reversed.count; front + 1 < back; front++) {
        const reas_pulse kept = items[front];
        items[front] = items[--back];
        items[back] = kept;
    }
    const reas_pulse_writer writer = {pulses, &work->reversed, REAS_ORIGIN_READOUT};
    for (uint32_t qubit = 0; qubit < work->zero; qubit++)
        if (work->wires[qubit].needs_own_flip)
            REAS_TRY(reas_write_redraw(writer, (uint16_t)qubit));
    return REAS_OK;
}

reas_status reas_settle_stretches(reas_pulses *pulses) {
    solver work = {.pulses = pulses, .zero = pulses->circuit->num_qubits};
    const reas_status status = solve(&work);
    free(work.scratch.items);
    free(work.stretches.items);
    free(work.wires);
    return reas_pulses_replace(status, pulses, &work.reversed);
}
