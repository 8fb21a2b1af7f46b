#include "sim/statevector/gate_queue.h"

#include <math.h>

#include "sim/statevector/statevector.h"

enum {
    /* The lowest qubits are in every block, so that it is made of long runs. */
    MIN_RUN_QUBITS = 6,
    FREE_QUBITS = 9, /* the others, in a large block */
    MAX_QUEUED = 4096,
    MAX_QUEUED_ENTRIES = 1 << 18,
    MAX_QUBITS = 64,
    MIN_SEARCHED_QUBITS = 20,
    LOOK_AHEAD = 256
};
_Static_assert(MIN_RUN_QUBITS + REAS_MAX_WIDTH <= REAS_CACHED_QUBITS &&
                   FREE_QUBITS >= (int)REAS_MAX_WIDTH,
               "any gate fits a block");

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

/* A stage in the making. */
typedef struct stage_draft {
    uint64_t local, touched;
    int block_qubits, most_touched;
    held_qubits behind;
} stage_draft;

/* Whether the stage takes the next gate of the queue, and with it any qubits that it lacks. */
static bool admit(stage_draft *stage, const reas_queued_gate *g) {
    const uint64_t needed = g->kind == REAS_QUEUED_DIAGONAL ? 0 : g->mask;
    if (must_wait(stage->behind, g) ||
        __builtin_popcountll(stage->touched | needed) > stage->most_touched ||
        __builtin_popcountll(stage->local | needed) > stage->block_qubits) {
        leave_behind(&stage->behind, g);
        return false;
    }
    stage->local |= needed;
    stage->touched |= needed;
    return true;
}

/* Lets the stage take what it can of the next gates, and counts those that are not diagonal. */
static size_t count_admitted(const reas_gate_queue *queue, stage_draft *stage) {
    size_t count = 0;
    for (size_t i = 0; i < REAS_MIN(queue->waiting.count, LOOK_AHEAD); i++) {
        const reas_queued_gate *g = &queue->waiting.items[i];
        count += admit(stage, g) && g->kind != REAS_QUEUED_DIAGONAL;
    }
    return count;
}

/* Each stage is a trip through memory, so on a large state it pays to search for the qubits that
 * let most gates run. This starts from those of the first gates, and goes on while exchanging one
 * of them for another helps. */
static uint64_t search_block(const reas_gate_queue *queue, stage_draft empty) {
    stage_draft best = empty;
    size_t most = count_admitted(queue, &best), before = 0;
    while (most > before) {
        before = most;
        const uint64_t local = best.local, others = empty.touched & ~local;
        for (uint64_t out = local & ~empty.local; out; out &= out - 1)
            for (uint64_t in = others; in; in &= in - 1) {
                stage_draft trial = empty;
                trial.local = (local ^ (out & -out)) | (in & -in);
                const size_t count = count_admitted(queue, &trial);
                if (count > most) {
                    most = count;
                    best = trial;
                }
            }
    }
    return best.local;
}

reas_status reas_gate_queue_take_stage(reas_gate_queue *queue, uint64_t touched, int block_qubits) {
    stage_draft stage = {.local = (1U << REAS_MAX(block_qubits - FREE_QUBITS, MIN_RUN_QUBITS)) - 1,
                         .touched = touched,
                         .block_qubits = block_qubits,
                         .most_touched = touch_limit(queue, touched, block_qubits)};
    if (__builtin_popcountll(touched) >= MIN_SEARCHED_QUBITS)
        stage.local = search_block(queue, stage);
    uint32_t rounds[MAX_QUBITS] = {0};
    size_t kept = 0;
    queue->stage.count = 0;
    for (size_t i = 0; i < queue->waiting.count; i++) {
        reas_queued_gate g = queue->waiting.items[i];
        if (!admit(&stage, &g)) {
            queue->waiting.items[kept++] = g;
            continue;
        }
        g.number = (uint32_t)i;
        assign_round(&g, rounds);
        REAS_TRY(REAS_PUSH(queue->stage, g));
    }
    queue->waiting.count = kept;
    /* The lowest qubits fill the block up; one that is still |0> would only add zeros to it. */
    while (__builtin_popcountll(stage.local) < block_qubits) {
        const uint64_t missing =
            stage.touched & ~stage.local ? stage.touched & ~stage.local : ~stage.local;
        stage.local |= missing & -missing;
    }
    queue->stage_qubits = stage.local;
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
