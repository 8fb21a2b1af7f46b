#include "sim/statevector/gate_queue.h"

#include <math.h>

#include "sim/statevector/statevector.h"

enum {
    RUN_QUBITS = 6, /* the lowest qubits are in every block, so that it is made of long runs */
    MAX_QUEUED = 4096,
    MAX_QUEUED_ENTRIES = 1 << 18,
    MAX_QUBITS = 64
};
_Static_assert(RUN_QUBITS + REAS_MAX_WIDTH <= REAS_CACHED_QUBITS, "any gate fits a block");

static reas_status enqueue(reas_gate_queue *queue, const reas_support *support,
                           reas_queued_kind kind, const reas_complex *entries) {
    const reas_queued_gate g = {*support, reas_support_mask(support), kind, queue->entries.count, 0,
                                0};
    REAS_TRY(REAS_APPEND(queue->entries, entries,
                         kind == REAS_QUEUED_ROTATION ? 1 : reas_matrix_entries(support->width)));
    return REAS_PUSH(queue->waiting, g);
}

/* A unitary is diag(p, q) [[1, -t], [t, 1]] diag(1, e), unless it is nearly a flip. */
static reas_status enqueue_one_qubit(reas_gate_queue *queue, const reas_kernels *kernels,
                                     const reas_support *support, const reas_complex *matrix) {
    const double tangent = cabs(matrix[2]) / cabs(matrix[0]);
    /* Rotations on all of a block's qubits grow the state by the product of their tangents, before
     * the diagonal gates shrink it again. That must not overflow. */
    const double largest = kernels->number_size == sizeof(float) ? 16 : 1e4;
    if (!(tangent > 1e-100 && tangent < largest))
        return enqueue(queue, support, REAS_QUEUED_DENSE, matrix);
    const reas_complex q = matrix[2] / tangent, e = matrix[3] / q;
    if (!(cabs(matrix[1] + matrix[0] * tangent * e) < 1e-14 * (cabs(matrix[2]) + cabs(q))))
        return enqueue(queue, support, REAS_QUEUED_DENSE, matrix);
    REAS_TRY(enqueue(queue, support, REAS_QUEUED_DIAGONAL, (reas_complex[]){1, 0, 0, e}));
    REAS_TRY(enqueue(queue, support, REAS_QUEUED_ROTATION, (reas_complex[]){tangent}));
    return enqueue(queue, support, REAS_QUEUED_DIAGONAL, (reas_complex[]){matrix[0], 0, 0, q});
}

reas_status reas_gate_queue_add(reas_gate_queue *queue, const reas_kernels *kernels,
                                const reas_support *support, const reas_complex *matrix) {
    if (reas_matrix_is_diagonal(matrix, support->width))
        return enqueue(queue, support, REAS_QUEUED_DIAGONAL, matrix);
    if (support->width == 1)
        return enqueue_one_qubit(queue, kernels, support, matrix);
    return enqueue(queue, support, REAS_QUEUED_DENSE, matrix);
}

bool reas_gate_queue_is_full(const reas_gate_queue *queue) {
    return queue->waiting.count >= MAX_QUEUED || queue->entries.count >= MAX_QUEUED_ENTRIES;
}

/* The qubits of the gates that stay behind. A later gate must wait for those that it does not
 * commute with. */
typedef struct held_qubits {
    uint64_t any, not_diagonal;
} held_qubits;

static bool must_wait(held_qubits behind, const reas_queued_gate *g) {
    return g->mask & (g->kind == REAS_QUEUED_DIAGONAL ? behind.not_diagonal : behind.any);
}

static void leave_behind(held_qubits *behind, const reas_queued_gate *g) {
    behind->any |= g->mask;
    if (g->kind != REAS_QUEUED_DIAGONAL)
        behind->not_diagonal |= g->mask;
}

/* How many qubits may be touched after the next stage. Each new one doubles the work of all later
 * gates, so they come in only when no gate can do without. */
static int touch_limit(const reas_gate_queue *queue, uint64_t touched, int block_qubits) {
    held_qubits behind = {0};
    int fewest = MAX_QUBITS;
    for (size_t i = 0; i < queue->waiting.count; i++) {
        const reas_queued_gate *g = &queue->waiting.items[i];
        const bool diagonal = g->kind == REAS_QUEUED_DIAGONAL, waits = must_wait(behind, g);
        if (!diagonal && !waits)
            fewest = REAS_MIN(fewest, __builtin_popcountll(touched | g->mask));
        if (!diagonal || waits)
            leave_behind(&behind, g);
    }
    return REAS_MAX(fewest, block_qubits);
}

/* Puts a gate in the earliest round that it can have. Odd rounds are for diagonal gates, which
 * commute with each other, and even ones for the rest. `rounds` has the latest on each qubit. */
static void assign_round(reas_queued_gate *g, uint32_t *rounds) {
    g->round = 0;
    for (unsigned k = 0; k < g->support.width; k++)
        g->round = REAS_MAX(g->round, rounds[g->support.qubits[k]]);
    if ((g->round % 2 == 1) != (g->kind == REAS_QUEUED_DIAGONAL))
        g->round++;
    for (unsigned k = 0; k < g->support.width; k++)
        rounds[g->support.qubits[k]] = g->round;
}

/* Within a round, diagonal gates go by their qubits, so that neighbours share a table. */
static int compare_gates(const void *a, const void *b) {
    const reas_queued_gate *first = a, *second = b;
    if (first->round != second->round)
        return first->round < second->round ? -1 : 1;
    if (first->kind == REAS_QUEUED_DIAGONAL && first->mask != second->mask)
        return first->mask < second->mask ? -1 : 1;
    return first->number < second->number ? -1 : 1;
}

reas_status reas_gate_queue_take_stage(reas_gate_queue *queue, uint64_t touched, int block_qubits) {
    const int most_touched = touch_limit(queue, touched, block_qubits);
    uint64_t local = (1U << RUN_QUBITS) - 1;
    held_qubits behind = {0};
    uint32_t rounds[MAX_QUBITS] = {0};
    size_t kept = 0;
    queue->stage.count = 0;
    for (size_t i = 0; i < queue->waiting.count; i++) {
        reas_queued_gate g = queue->waiting.items[i];
        const bool diagonal = g.kind == REAS_QUEUED_DIAGONAL;
        const bool fits = diagonal || (__builtin_popcountll(touched | g.mask) <= most_touched &&
                                       __builtin_popcountll(local | g.mask) <= block_qubits);
        if (!fits || must_wait(behind, &g)) {
            leave_behind(&behind, &g);
            queue->waiting.items[kept++] = g;
            continue;
        }
        if (!diagonal) {
            local |= g.mask;
            touched |= g.mask;
        }
        g.number = (uint32_t)i;
        assign_round(&g, rounds);
        REAS_TRY(REAS_PUSH(queue->stage, g));
    }
    queue->waiting.count = kept;
    while (__builtin_popcountll(local) < block_qubits)
        local |= local + 1; /* adds the lowest qubit that is missing */
    queue->stage_qubits = local;
    qsort(queue->stage.items, queue->stage.count, sizeof *queue->stage.items, compare_gates);
    return REAS_OK;
}

void reas_gate_queue_clear(reas_gate_queue *queue) {
    queue->waiting.count = 0;
    queue->entries.count = 0;
}

void reas_gate_queue_release(reas_gate_queue *queue) {
    free(queue->waiting.items);
    free(queue->stage.items);
    free(queue->entries.items);
}
