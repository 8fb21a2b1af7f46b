/* A state vector too large for the cache. Gates wait in a queue. A stage takes as many as fit on a
 * block's worth of qubits, and runs them all on each block while it is in the cache. Diagonal gates
 * fit any stage, and those that can run together become one table of phases. A
 * one-qubit gate is a real turn between two of those, and several turns share a pass. */
#include "sim/statevector/blocked.h"

#include <math.h>

#include "base/cpu.h"
#include "sim/statevector/pauli_expectation.h"
#include "sim/statevector/sampling.h"
#include "sim/statevector/statevector.h"

enum {
    RUN_QUBITS = 6,   /* the lowest qubits are in every block, so that it is made of long runs */
    TABLE_QUBITS = 7, /* of a table of phases, beside those in lanes */
    MAX_QUEUED = 4096,
    MAX_QUEUED_ENTRIES = 1 << 18,
    PASS_BYTES = 1 << 18, /* the matrices and tables of one sweep */
    MAX_QUBITS = 64
};
_Static_assert(RUN_QUBITS + REAS_MAX_WIDTH <= REAS_CACHED_QUBITS, "any gate fits a block");

typedef enum gate_kind { DENSE, DIAGONAL, TURN } gate_kind;

typedef struct gate {
    reas_support support;
    uint64_t mask;
    gate_kind kind;
    size_t matrix;          /* in `entries`; a turn has only its tangent there */
    uint32_t round, number; /* the order in its stage */
} gate;

/* One trip through a block. */
typedef struct pass {
    reas_pack_targets targets;
    gate_kind kind;
    uint64_t outer; /* the qubits outside the block that choose a part of the table */
    const double *data;
} pass;

typedef struct blocked {
    reas_statevector vector;
    int block_qubits;
    REAS_VECTOR(gate) queue, stage;
    REAS_VECTOR(reas_complex) entries;
    uint64_t touched; /* the other qubits are still |0>, so most blocks may be all zeros */
    uint64_t local;   /* the qubits of a block, in this stage */
    REAS_VECTOR(pass) passes;
    char *room; /* for their data */
    size_t room_used;
    double *buffers; /* a block for each thread */
    void *blocks[2];
} blocked;

static size_t room_size(const reas_statevector *v) {
    const size_t table = sizeof(reas_complex) << (TABLE_QUBITS + v->lane_qubits);
    return PASS_BYTES + REAS_MAX(table, reas_prepared_size(v->kernels, v->base.setup.widest));
}

static reas_status open_blocked(const reas_engine_setup *setup, reas_state **state) {
    REAS_TRY(reas_statevector_open(setup, false, sizeof(blocked), state));
    blocked *b = (blocked *)*state;
    b->block_qubits = (int)reas_block_qubits(setup->num_qubits);
    b->room = reas_cpu_allocate(room_size(&b->vector), &b->blocks[0]);
    b->buffers =
        reas_cpu_allocate(setup->threads * sizeof(reas_complex) << b->block_qubits, &b->blocks[1]);
    return b->room && b->buffers ? REAS_OK : REAS_OUT_OF_MEMORY();
}

static void close_blocked(reas_state *state) {
    blocked *b = (blocked *)state;
    free(b->queue.items);
    free(b->stage.items);
    free(b->entries.items);
    free(b->passes.items);
    free(b->blocks[0]);
    free(b->blocks[1]);
    reas_statevector_close(state);
}

static void reset(reas_state *state) {
    blocked *b = (blocked *)state;
    b->queue.count = b->entries.count = b->touched = 0;
    reas_statevector_reset(state);
}

static uint64_t scatter_bits(uint64_t value, uint64_t mask) {
    uint64_t scattered = 0;
    for (; mask; mask &= mask - 1, value >>= 1)
        scattered |= value & 1 ? mask & -mask : 0;
    return scattered;
}

static void copy_block(const blocked *b, double *start, double *buffer, bool back) {
    const uint64_t run = (b->local + 1) & ~b->local, rest = b->local & -run;
    const size_t bytes = run * sizeof(reas_complex);
    uint64_t offset = 0;
    do {
        memcpy(back ? start + 2 * offset : buffer, back ? buffer : start + 2 * offset, bytes);
        buffer += 2 * run;
        offset = reas_next_subset(offset, rest);
    } while (offset);
}

static reas_status run_block(void *context, unsigned worker, uint64_t index) {
    const blocked *b = context;
    const reas_statevector *v = &b->vector;
    const uint64_t first = scatter_bits(index, b->touched & ~b->local);
    const size_t packs = (size_t)1 << (b->block_qubits - v->lane_qubits);
    const bool scattered = b->local >> b->block_qubits;
    double *start = v->amplitudes + 2 * first;
    double *block = scattered ? b->buffers + ((size_t)worker * 2 << b->block_qubits) : start;
    REAS_TRY(reas_watch_check(v->base.setup.watch));
    if (scattered)
        copy_block(b, start, block, false);
    for (const pass *p = b->passes.items; p < b->passes.items + b->passes.count; p++) {
        if (p->kind != DIAGONAL) {
            (p->kind == TURN ? v->kernels->turn : v->kernels->apply)(block, packs, p->targets,
                                                                     p->data);
            continue;
        }
        const size_t part = (size_t)2 << (v->lane_qubits + __builtin_popcountll(p->targets.packs));
        v->kernels->scale(block, packs, p->targets.packs,
                          p->data + part * reas_gather_bits(first, p->outer));
    }
    if (scattered)
        copy_block(b, start, block, true);
    return REAS_OK;
}

static reas_status sweep(blocked *b) {
    const uint64_t blocks = UINT64_C(1) << __builtin_popcountll(b->touched & ~b->local);
    if (b->passes.count)
        REAS_TRY(reas_parallel_for(b->vector.base.setup.threads, blocks, run_block, b));
    b->passes.count = b->room_used = 0;
    return REAS_OK;
}

/* Adds a pass on `mask`, and gives room for its `packs`. */
static reas_status add_pass(blocked *b, uint64_t mask, gate_kind kind, size_t packs,
                            double **data) {
    const unsigned lane_qubits = b->vector.lane_qubits;
    if (b->room_used > PASS_BYTES)
        REAS_TRY(sweep(b));
    *data = (double *)(b->room + b->room_used);
    b->room_used += packs * sizeof(reas_complex) << lane_qubits;
    const reas_pack_targets targets =
        reas_split_mask(reas_gather_bits(mask, b->local), lane_qubits);
    b->touched |= kind == DIAGONAL ? 0 : mask;
    return REAS_PUSH(b->passes, (pass){targets, kind, mask & ~b->local, *data});
}

static reas_status add_dense(blocked *b, const gate *g) {
    double *data = NULL;
    const uint64_t in_lanes = reas_split_mask(g->mask, b->vector.lane_qubits).lanes;
    REAS_TRY(add_pass(b, g->mask, DENSE,
                      reas_matrix_entries(g->support.width) >> __builtin_popcountll(in_lanes),
                      &data));
    reas_statevector_prepare(b->vector.kernels, &g->support, b->entries.items + g->matrix, data);
    return REAS_OK;
}

static reas_status add_turns(blocked *b, const gate *gates, size_t count, uint64_t mask) {
    double *tangents = NULL;
    REAS_TRY(add_pass(b, mask, TURN, REAS_MAX_ROTATIONS, &tangents));
    for (const gate *g = gates; g < gates + count; g++)
        tangents[__builtin_popcountll(mask & (g->mask - 1))] = creal(b->entries.items[g->matrix]);
    return REAS_OK;
}

/* Multiplies the table on `mask` by a diagonal gate. An index into that table has the block's
 * qubits first, then the others. */
static void multiply_table(blocked *b, const gate *g, uint64_t mask, double *table) {
    const unsigned lane_bits = b->vector.lane_qubits, width = g->support.width;
    uint64_t bits[REAS_MAX_WIDTH], all = (1U << lane_bits) - 1;
    for (unsigned k = 0; k < width; k++) {
        const uint64_t own = UINT64_C(1) << g->support.qubits[k];
        const uint64_t before = own & b->local ? b->local & (own - 1) : b->local | (own - 1);
        all |= bits[k] = UINT64_C(1) << __builtin_popcountll(mask & before);
    }
    double *phases = b->vector.gate;
    for (uint64_t i = 0, index = 0; i == 0 || index; i++, index = reas_next_subset(index, all)) {
        size_t row = 0;
        for (unsigned k = 0; k < width; k++)
            row |= (size_t)((index & bits[k]) != 0) << k;
        const reas_complex phase = b->entries.items[g->matrix + (row << width | row)];
        phases[reas_real_part(i, lane_bits)] = creal(phase);
        phases[reas_real_part(i, lane_bits) + (1U << lane_bits)] = cimag(phase);
    }
    b->vector.kernels->scale(table, (size_t)1 << __builtin_popcountll(mask >> lane_bits),
                             all >> lane_bits, phases);
}

static reas_status add_table(blocked *b, const gate *gates, size_t count, uint64_t mask) {
    const unsigned lane_bits = b->vector.lane_qubits;
    const size_t packs = (size_t)1 << __builtin_popcountll(mask >> lane_bits);
    double *table = NULL;
    REAS_TRY(add_pass(b, mask, DIAGONAL, packs, &table));
    for (size_t i = 0; i < 2 * packs << lane_bits; i++)
        table[i] = !(i >> lane_bits & 1);
    for (const gate *g = gates; g < gates + count; g++)
        multiply_table(b, g, mask, table);
    return REAS_OK;
}

/* How many qubits may be touched after the next stage. Each new one doubles the work of all later
 * gates, so they come in only when no gate can do without. */
static int touch_limit(const blocked *b) {
    uint64_t behind = 0, behind_dense = 0;
    int fewest = MAX_QUBITS;
    for (const gate *g = b->queue.items; g < b->queue.items + b->queue.count; g++) {
        if (g->kind != DIAGONAL && !(g->mask & behind))
            fewest = REAS_MIN(fewest, __builtin_popcountll(b->touched | g->mask));
        behind |= g->kind != DIAGONAL || g->mask & behind_dense ? g->mask : 0;
        behind_dense |= g->kind != DIAGONAL ? g->mask : 0;
    }
    return REAS_MAX(fewest, b->block_qubits);
}

/* Moves from the queue to the stage every gate that fits and waits for none left behind. Rounds
 * alternate between diagonal gates, which commute with each other, and the rest. */
static reas_status take_stage(blocked *b) {
    const int most_touched = touch_limit(b);
    uint64_t touched = b->touched;
    uint64_t local = (1U << RUN_QUBITS) - 1, behind_dense = 0, behind_any = 0;
    uint32_t rounds[MAX_QUBITS] = {0};
    size_t kept = 0;
    b->stage.count = 0;
    for (size_t i = 0; i < b->queue.count; i++) {
        gate g = b->queue.items[i];
        const bool diagonal = g.kind == DIAGONAL;
        const uint64_t needed = diagonal ? local : local | g.mask;
        if (g.mask & (diagonal ? behind_dense : behind_any) ||
            (!diagonal && __builtin_popcountll(touched | g.mask) > most_touched) ||
            __builtin_popcountll(needed) > b->block_qubits) {
            behind_any |= g.mask;
            behind_dense |= diagonal ? 0 : g.mask;
            b->queue.items[kept++] = g;
            continue;
        }
        local = needed;
        touched |= diagonal ? 0 : g.mask;
        g.round = 0;
        g.number = (uint32_t)i;
        for (unsigned k = 0; k < g.support.width; k++)
            g.round = REAS_MAX(g.round, rounds[g.support.qubits[k]]);
        g.round += g.round % 2 != diagonal;
        for (unsigned k = 0; k < g.support.width; k++)
            rounds[g.support.qubits[k]] = g.round;
        REAS_TRY(REAS_PUSH(b->stage, g));
    }
    b->queue.count = kept;
    while (__builtin_popcountll(local) < b->block_qubits)
        local |= local + 1;
    b->local = local;
    return REAS_OK;
}

/* Within a round, diagonal gates go by their qubits, so that neighbours share a table. */
static int compare_gates(const void *a, const void *b) {
    const gate *first = a, *second = b;
    if (first->round != second->round)
        return first->round < second->round ? -1 : 1;
    if (first->kind == DIAGONAL && first->mask != second->mask)
        return first->mask < second->mask ? -1 : 1;
    return first->number < second->number ? -1 : 1;
}

/* Whether `next` can join the pass that starts with `first` and is on `mask` so far. */
static bool can_join(const blocked *b, const gate *first, uint64_t mask, const gate *next) {
    const reas_pack_targets joint = reas_split_mask(mask | next->mask, b->vector.lane_qubits);
    const int width = __builtin_popcountll(joint.packs);
    if (next->kind != first->kind || first->kind == DENSE)
        return false;
    return first->kind == DIAGONAL
               ? width <= TABLE_QUBITS
               : !(mask & next->mask) && width <= (joint.lanes ? 0 : REAS_MAX_ROTATIONS);
}

static reas_status run_stage(blocked *b) {
    const gate *first = b->stage.items, *end = first + b->stage.count;
    qsort(b->stage.items, b->stage.count, sizeof *first, compare_gates);
    for (size_t count; first < end; first += count) {
        uint64_t mask = first->mask;
        for (count = 1; first + count < end && can_join(b, first, mask, first + count); count++)
            mask |= first[count].mask;
        if (first->kind == DENSE)
            REAS_TRY(add_dense(b, first));
        else if (first->kind == TURN)
            REAS_TRY(add_turns(b, first, count, mask));
        else
            REAS_TRY(add_table(b, first, count, mask | ((1U << b->vector.lane_qubits) - 1)));
    }
    return sweep(b);
}

static reas_status flush(blocked *b) {
    while (b->queue.count) {
        REAS_TRY(take_stage(b));
        REAS_TRY(run_stage(b));
    }
    b->entries.count = 0;
    return REAS_OK;
}

static reas_status enqueue(blocked *b, const reas_support *support, gate_kind kind,
                           const reas_complex *entries) {
    const gate g = {*support, reas_support_mask(support), kind, b->entries.count, 0, 0};
    REAS_TRY(
        REAS_APPEND(b->entries, entries, kind == TURN ? 1 : reas_matrix_entries(support->width)));
    return REAS_PUSH(b->queue, g);
}

/* A unitary is diag(p, q) [[1, -t], [t, 1]] diag(1, e), unless it is nearly a flip. */
static reas_status enqueue_one_qubit(blocked *b, const reas_support *support,
                                     const reas_complex *matrix) {
    const double tangent = cabs(matrix[2]) / cabs(matrix[0]);
    if (!(tangent > 1e-100 && tangent < 1e4))
        return enqueue(b, support, DENSE, matrix);
    const reas_complex q = matrix[2] / tangent, e = matrix[3] / q;
    if (!(cabs(matrix[1] + matrix[0] * tangent * e) < 1e-14 * (cabs(matrix[2]) + cabs(q))))
        return enqueue(b, support, DENSE, matrix);
    REAS_TRY(enqueue(b, support, DIAGONAL, (reas_complex[]){1, 0, 0, e}));
    REAS_TRY(enqueue(b, support, TURN, (reas_complex[]){tangent}));
    return enqueue(b, support, DIAGONAL, (reas_complex[]){matrix[0], 0, 0, q});
}

static reas_status apply(reas_state *state, const reas_support *support,
                         const void *const *matrices) {
    blocked *b = (blocked *)state;
    if (reas_matrix_is_diagonal(matrices[0], support->width))
        REAS_TRY(enqueue(b, support, DIAGONAL, matrices[0]));
    else if (support->width == 1)
        REAS_TRY(enqueue_one_qubit(b, support, matrices[0]));
    else
        REAS_TRY(enqueue(b, support, DENSE, matrices[0]));
    const bool full = b->queue.count >= MAX_QUEUED || b->entries.count >= MAX_QUEUED_ENTRIES;
    return full ? flush(b) : REAS_OK;
}

static reas_status expect(reas_state *state, const reas_local_pauli *paulis, size_t count,
                          double *values) {
    REAS_TRY(flush((blocked *)state));
    return reas_statevector_expect(state, paulis, count, values);
}

static reas_status start_sampling(reas_state *state, unsigned lane) {
    REAS_TRY(flush((blocked *)state));
    return reas_statevector_start_sampling(state, lane);
}

const reas_engine reas_engine_blocked = {.open = open_blocked,
                                         .close = close_blocked,
                                         .reset = reset,
                                         .apply = apply,
                                         .expect = expect,
                                         .start_sampling = start_sampling,
                                         .sample = reas_statevector_sample};
