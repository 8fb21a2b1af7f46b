#include "sim/statevector/sweep.h"

#include "base/cpu.h"

enum {
    TABLE_QUBITS = 7,    /* of a table of phases, beside those in lanes */
    PASS_BYTES = 1 << 18 /* the matrices and tables of one sweep */
};

static size_t amplitude_size(const reas_sweeper *sweeper) {
    return 2 * sweeper->vector->kernels->number_size;
}

reas_status reas_sweeper_start(reas_sweeper *sweeper, reas_statevector *vector) {
    const reas_engine_setup *setup = &vector->base.setup;
    const size_t table = reas_pack_size(vector->kernels) << TABLE_QUBITS;
    const size_t largest_pass = REAS_MAX(table, reas_prepared_size(vector->kernels, setup->widest));
    sweeper->vector = vector;
    sweeper->block_qubits = (int)reas_block_qubits(setup->num_qubits);
    sweeper->room = reas_cpu_allocate(PASS_BYTES + largest_pass, &sweeper->room_memory);
    sweeper->buffers =
        reas_cpu_allocate(setup->threads * amplitude_size(sweeper) << sweeper->block_qubits,
                          &sweeper->buffers_memory);
    return sweeper->room && sweeper->buffers ? REAS_OK : REAS_OUT_OF_MEMORY();
}

void reas_sweeper_release(reas_sweeper *sweeper) {
    free(sweeper->passes.items);
    free(sweeper->room_memory);
    free(sweeper->buffers_memory);
}

/* The low bits of `value`, moved to the places of the bits of `mask`. */
static uint64_t scatter_bits(uint64_t value, uint64_t mask) {
    uint64_t scattered = 0;
    for (; mask; mask &= mask - 1, value >>= 1)
        scattered |= value & 1 ? mask & -mask : 0;
    return scattered;
}

/* Gathers a block into `buffer`, or puts it `back`. It lies in the state as runs of neighbouring
 * amplitudes. */
static void copy_block(const reas_sweeper *sweeper, char *start, char *buffer, bool back) {
    const uint64_t run = (sweeper->local + 1) & ~sweeper->local, rest = sweeper->local & -run;
    const size_t size = amplitude_size(sweeper), bytes = run * size;
    uint64_t offset = 0;
    do {
        memcpy(back ? start + size * offset : buffer, back ? buffer : start + size * offset, bytes);
        buffer += bytes;
        offset = reas_next_subset(offset, rest);
    } while (offset);
}

/* `first` is the index in the state of the block's first amplitude. */
static void run_pass(const reas_sweeper *sweeper, const reas_pass *p, uint64_t first, void *block) {
    const reas_statevector *v = sweeper->vector;
    const size_t packs = (size_t)1 << (sweeper->block_qubits - v->lane_qubits);
    if (p->kind == REAS_QUEUED_DENSE) {
        v->kernels->apply(block, packs, p->targets, p->data);
    } else if (p->kind == REAS_QUEUED_ROTATION) {
        v->kernels->rotate(block, packs, p->targets, p->data);
    } else {
        const size_t part = reas_pack_size(v->kernels) << __builtin_popcountll(p->targets.packs);
        v->kernels->scale(block, packs, p->targets.packs,
                          p->data + part * reas_gather_bits(first, p->outer));
    }
}

static reas_status run_block(void *context, unsigned worker, uint64_t index) {
    const reas_sweeper *sweeper = context;
    const reas_statevector *v = sweeper->vector;
    const uint64_t first = scatter_bits(index, sweeper->touched & ~sweeper->local);
    const bool scattered = sweeper->local >> sweeper->block_qubits;
    char *start = v->amplitudes + first * amplitude_size(sweeper);
    char *block =
        scattered ? sweeper->buffers + (worker * amplitude_size(sweeper) << sweeper->block_qubits)
                  : start;
    REAS_TRY(reas_watch_check(v->base.setup.watch));
    if (scattered)
        copy_block(sweeper, start, block, false);
    for (size_t i = 0; i < sweeper->passes.count; i++)
        run_pass(sweeper, &sweeper->passes.items[i], first, block);
    if (scattered)
        copy_block(sweeper, start, block, true);
    return REAS_OK;
}

static reas_status sweep(reas_sweeper *sweeper) {
    const uint64_t blocks = UINT64_C(1) << __builtin_popcountll(sweeper->touched & ~sweeper->local);
    if (sweeper->passes.count)
        REAS_TRY(
            reas_parallel_for(sweeper->vector->base.setup.threads, blocks, run_block, sweeper));
    sweeper->passes.count = 0;
    sweeper->room_used = 0;
    return REAS_OK;
}

/* Adds a pass on `mask`, and gives room for its `bytes` of data. */
static reas_status add_pass(reas_sweeper *sweeper, uint64_t mask, reas_queued_kind kind,
                            size_t bytes, void **data) {
    const unsigned lane_qubits = sweeper->vector->lane_qubits;
    if (sweeper->room_used > PASS_BYTES)
        REAS_TRY(sweep(sweeper));
    *data = sweeper->room + sweeper->room_used;
    sweeper->room_used += bytes;
    const reas_pack_targets targets =
        reas_split_mask(reas_gather_bits(mask, sweeper->local), lane_qubits);
    sweeper->touched |= kind == REAS_QUEUED_DIAGONAL ? 0 : mask;
    return REAS_PUSH(sweeper->passes, (reas_pass){targets, kind, mask & ~sweeper->local, *data});
}

static reas_status add_dense(reas_sweeper *sweeper, const reas_queued_gate *g) {
    const reas_kernels *kernels = sweeper->vector->kernels;
    void *data = NULL;
    REAS_TRY(add_pass(sweeper, g->mask, REAS_QUEUED_DENSE,
                      reas_statevector_prepared_size(kernels, &g->support), &data));
    reas_statevector_prepare(kernels, &g->support, sweeper->entries + g->matrix, data);
    return REAS_OK;
}

static reas_status add_rotations(reas_sweeper *sweeper, const reas_queued_gate *gates, size_t count,
                                 uint64_t mask) {
    const reas_kernels *kernels = sweeper->vector->kernels;
    void *tangents = NULL;
    REAS_TRY(add_pass(sweeper, mask, REAS_QUEUED_ROTATION,
                      REAS_MAX_ROTATIONS * reas_pack_size(kernels), &tangents));
    for (const reas_queued_gate *g = gates; g < gates + count; g++)
        reas_set_number(kernels, tangents, (size_t)__builtin_popcountll(mask & (g->mask - 1)),
                        creal(sweeper->entries[g->matrix]));
    return REAS_OK;
}

/* Multiplies the table on `mask` by a diagonal gate. An index into that table has the block's
 * qubits first, then the others. */
static void multiply_table(reas_sweeper *sweeper, const reas_queued_gate *g, uint64_t mask,
                           void *table) {
    const unsigned lane_bits = sweeper->vector->lane_qubits, width = g->support.width;
    uint64_t bits[REAS_MAX_WIDTH], all = (1U << lane_bits) - 1;
    for (unsigned k = 0; k < width; k++) {
        const uint64_t own = UINT64_C(1) << g->support.qubits[k];
        const uint64_t before =
            own & sweeper->local ? sweeper->local & (own - 1) : sweeper->local | (own - 1);
        bits[k] = UINT64_C(1) << __builtin_popcountll(mask & before);
        all |= bits[k];
    }
    void *phases = sweeper->vector->gate;
    const uint64_t num_phases = UINT64_C(1) << __builtin_popcountll(all);
    for (uint64_t i = 0, index = 0; i < num_phases; i++, index = reas_next_subset(index, all)) {
        size_t row = 0;
        for (unsigned k = 0; k < width; k++)
            row |= (size_t)((index & bits[k]) != 0) << k;
        reas_set_amplitude(sweeper->vector->kernels, phases, i,
                           sweeper->entries[g->matrix + (row << width | row)]);
    }
    sweeper->vector->kernels->scale(table, (size_t)1 << __builtin_popcountll(mask >> lane_bits),
                                    all >> lane_bits, phases);
}

static reas_status add_table(reas_sweeper *sweeper, const reas_queued_gate *gates, size_t count,
                             uint64_t mask) {
    const reas_kernels *kernels = sweeper->vector->kernels;
    const size_t num_phases = (size_t)1 << __builtin_popcountll(mask);
    void *table = NULL;
    REAS_TRY(add_pass(sweeper, mask, REAS_QUEUED_DIAGONAL, num_phases * amplitude_size(sweeper),
                      &table));
    for (size_t i = 0; i < num_phases; i++)
        reas_set_amplitude(kernels, table, i, 1);
    for (const reas_queued_gate *g = gates; g < gates + count; g++)
        multiply_table(sweeper, g, mask, table);
    return REAS_OK;
}

/* Whether `next` can join the pass that starts with `first` and is on `mask` so far. */
static bool can_join(const reas_sweeper *sweeper, const reas_queued_gate *first, uint64_t mask,
                     const reas_queued_gate *next) {
    const reas_pack_targets joint =
        reas_split_mask(mask | next->mask, sweeper->vector->lane_qubits);
    const int width = __builtin_popcountll(joint.packs);
    if (next->kind != first->kind || first->kind == REAS_QUEUED_DENSE)
        return false;
    return first->kind == REAS_QUEUED_DIAGONAL
               ? width <= TABLE_QUBITS
               : !(mask & next->mask) && width <= (joint.lanes ? 0 : REAS_MAX_ROTATIONS);
}

reas_status reas_sweeper_run_stage(reas_sweeper *sweeper, const reas_gate_queue *queue) {
    sweeper->local = queue->stage_qubits;
    sweeper->entries = queue->entries.items;
    const reas_queued_gate *first = queue->stage.items, *end = first + queue->stage.count;
    for (size_t count; first < end; first += count) {
        uint64_t mask = first->mask;
        for (count = 1; first + count < end && can_join(sweeper, first, mask, first + count);
             count++)
            mask |= first[count].mask;
        if (first->kind == REAS_QUEUED_DENSE)
            REAS_TRY(add_dense(sweeper, first));
        else if (first->kind == REAS_QUEUED_ROTATION)
            REAS_TRY(add_rotations(sweeper, first, count, mask));
        else
            REAS_TRY(add_table(sweeper, first, count,
                               mask | ((1U << sweeper->vector->lane_qubits) - 1)));
    }
    return sweep(sweeper);
}
