#include "sim/trajectory/runner.h"

#include "base/cpu.h"
#include "estimate/counts.h"
#include "sim/compile/matrix_tables.h"

enum { ALIGNMENT = 64 };

/* The sizes of a runner's arrays, each a whole number of cache lines. */
typedef struct runner_sizes {
    size_t plain, matrix, draws, clbits, slot_filled, lanes, matrices, total;
} runner_sizes;

static size_t aligned(size_t bytes) {
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static size_t clbit_bytes(const reas_partition *partition) {
    return reas_outcome_words(partition->noisy->program->variants->num_clbits) * sizeof(uint64_t);
}

static runner_sizes sizes_of(const reas_partition *partition, unsigned lanes) {
    runner_sizes sizes = {.clbits = aligned(clbit_bytes(partition)),
                          .slot_filled = aligned(partition->num_slots),
                          .lanes = aligned(lanes * sizeof(reas_lane)),
                          .matrices = aligned(lanes * sizeof(void *))};
    for (uint32_t i = 0; i < partition->count; i++) {
        const reas_subsystem *subsystem = &partition->subsystems[i];
        sizes.plain = REAS_MAX(
            sizes.plain, aligned(reas_matrix_entries(subsystem->widest) * sizeof(reas_complex)));
        sizes.draws = REAS_MAX(sizes.draws, aligned(subsystem->num_draws * sizeof(double)));
        for (size_t k = 0; k < subsystem->gates.count; k++) {
            const reas_fused_gate *gate = &subsystem->gates.items[k];
            if (gate->first_slot == REAS_NOTHING || gate->random || gate->state_dependent)
                sizes.matrix =
                    REAS_MAX(sizes.matrix, reas_subsystem_matrix_size(subsystem, &gate->support));
        }
    }
    sizes.total = partition->cache_size + sizes.slot_filled + 2 * sizes.plain + sizes.lanes +
                  sizes.matrices + lanes * (sizes.matrix + sizes.draws + sizes.clbits);
    return sizes;
}

size_t reas_runner_bytes(const reas_partition *partition, unsigned lanes) {
    return sizes_of(partition, lanes).total;
}

/* The arrays share one allocation, in whole cache lines, so that no two threads write to one. */
static void *take(char **next, size_t bytes) {
    *next += bytes;
    return *next - bytes;
}

reas_status reas_runner_start(reas_runner *runner, const reas_partition *partition,
                              const reas_dense_kernels *dense, unsigned lanes) {
    const runner_sizes sizes = sizes_of(partition, lanes);
    *runner = (reas_runner){.partition = partition, .dense = dense};
    char *next = reas_cpu_allocate(sizes.total, &runner->memory);
    if (!next)
        return REAS_OUT_OF_MEMORY();
    runner->tables = take(&next, partition->cache_size);
    runner->slot_filled = take(&next, sizes.slot_filled);
    runner->plain = take(&next, sizes.plain);
    runner->product = take(&next, sizes.plain);
    runner->lanes = take(&next, sizes.lanes);
    runner->matrices = take(&next, sizes.matrices);
    for (unsigned i = 0; i < lanes; i++) {
        runner->lanes[i].matrix = take(&next, sizes.matrix);
        runner->lanes[i].draws = take(&next, sizes.draws);
        runner->lanes[i].clbits = take(&next, sizes.clbits);
    }
    return REAS_OK;
}

void reas_runner_load(reas_runner *runner, unsigned lane, const reas_subsystem *subsystem,
                      const uint8_t *choices, reas_random random) {
    reas_lane *l = &runner->lanes[lane];
    l->choices = choices;
    for (uint32_t i = 0; i < subsystem->num_draws; i++) {
        if (subsystem->draw_places.count)
            reas_random_seek(&random, subsystem->draw_places.items[i]);
        l->draws[i] = reas_random_uniform(&random);
    }
    if (subsystem->classical)
        memset(l->clbits, 0, clbit_bytes(runner->partition));
}
