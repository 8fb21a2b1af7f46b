#include "sim/trajectory/instances.h"

#include "program/sample.h"
#include "sim/trajectory/evolve.h"
#include "sim/trajectory/rows.h"

static reas_status take_shots(const reas_chunk *chunk, unsigned lane, size_t instance,
                              uint64_t trajectory) {
    const reas_work_plan *plan = chunk->plan;
    const reas_subsystem *subsystem = &plan->partition.subsystems[chunk->subsystem];
    reas_worker *w = chunk->worker;
    REAS_TRY(subsystem->engine->start_sampling(chunk->state, lane));
    for (uint64_t shot = trajectory; shot < plan->simulation->options.shots;
         shot += chunk->trajectories) {
        REAS_TRY(reas_watch_check(plan->simulation->watch));
        uint64_t *outcome = reas_chunk_outcome(chunk, instance, shot);
        subsystem->engine->sample(chunk->state, lane, &w->shots[instance], w->bits);
        for (size_t i = 0; i < subsystem->measured.count; i++) {
            const reas_measured_qubit measured = subsystem->measured.items[i];
            outcome[measured.clbit / 64] |= (uint64_t)w->bits[measured.qubit]
                                            << measured.clbit % 64;
        }
        for (size_t i = 0; subsystem->classical && i < plan->words; i++)
            outcome[i] |= w->runner.lanes[lane].clbits[i] & ~plan->final_bits[i];
    }
    return REAS_OK;
}

/* Runs `used` trajectories side by side; they are numbered through the chunk. */
static reas_status run_lanes(const reas_chunk *chunk, uint64_t first, unsigned used) {
    const reas_work_plan *plan = chunk->plan;
    const reas_simulation *s = plan->simulation;
    const reas_subsystem *subsystem = &plan->partition.subsystems[chunk->subsystem];
    reas_worker *w = chunk->worker;
    for (unsigned lane = 0; lane < used; lane++) {
        const size_t instance = (first + lane) / chunk->trajectories;
        const uint64_t stream = (uint64_t)subsystem->stream << REAS_TRAJECTORY_BITS |
                                (first + lane) % chunk->trajectories;
        reas_runner_load(&w->runner, lane, subsystem, w->choices + instance * plan->choices_size,
                         reas_random_stream(s->options.seed, REAS_FOR_TRAJECTORIES,
                                            s->result->instances[chunk->first_row + instance],
                                            stream));
    }
    REAS_TRY(reas_runner_run(&w->runner, subsystem, chunk->state, used));

    const size_t first_pauli = s->expectations.first_pauli[chunk->subsystem],
                 count = reas_work_num_paulis(plan, chunk->subsystem);
    if (count > 1)
        REAS_TRY(subsystem->engine->expect(chunk->state, s->expectations.paulis.items + first_pauli,
                                           count, w->values));
    for (unsigned lane = 0; lane < used; lane++) {
        const size_t instance = (first + lane) / chunk->trajectories;
        const uint64_t trajectory = (first + lane) % chunk->trajectories;
        double *means = w->means + instance * s->expectations.paulis.count + first_pauli;
        for (size_t i = 1; i < count; i++)
            means[i] += w->values[i * chunk->state->lanes + lane] / w->values[lane] /
                        (double)chunk->trajectories;
        s->result->discarded[chunk->first_row + instance] +=
            chunk->state->discarded / (double)chunk->trajectories;
        if (reas_work_has_shots(plan, chunk->subsystem) && trajectory < s->options.shots)
            REAS_TRY(take_shots(chunk, lane, instance, trajectory));
    }
    return REAS_OK;
}

static reas_status run_subsystem(reas_chunk *chunk) {
    const reas_simulation *s = chunk->plan->simulation;
    const reas_subsystem *subsystem = &chunk->plan->partition.subsystems[chunk->subsystem];
    chunk->trajectories = subsystem->num_draws ? reas_work_trajectories(chunk->plan) : 1;
    for (size_t i = 0; i < chunk->count; i++)
        chunk->worker->shots[i] =
            reas_random_stream(s->options.seed, REAS_FOR_SHOTS,
                               s->result->instances[chunk->first_row + i], chunk->subsystem);
    reas_engine_setup setup = chunk->plan->setup;
    const uint64_t total = chunk->count * chunk->trajectories;
    setup.kernels = subsystem->kernels;
    setup.most_lanes = (unsigned)reas_even_share(total, chunk->plan->lanes);
    setup.num_qubits = subsystem->num_qubits;
    setup.widest = subsystem->widest;
    setup.site_order = subsystem->site_order;
    chunk->state = NULL;
    reas_status status = subsystem->engine->open(&setup, &chunk->state);
    for (uint64_t first = 0; status == REAS_OK && first < total; first += chunk->state->lanes) {
        if (first)
            subsystem->engine->reset(chunk->state);
        status = run_lanes(chunk, first, (unsigned)REAS_MIN(total - first, chunk->state->lanes));
    }
    if (chunk->state)
        subsystem->engine->close(chunk->state);
    return status;
}

typedef struct worker_pool {
    reas_work_plan plan;
    reas_worker *workers;
} worker_pool;

static reas_status run_chunk(void *context, unsigned number, uint64_t index) {
    const worker_pool *pool = context;
    const reas_work_plan *plan = &pool->plan;
    reas_simulation *s = plan->simulation;
    reas_worker *w = &pool->workers[number];
    reas_chunk chunk = {.plan = plan, .worker = w, .first_row = index * plan->chunk_size};
    chunk.count = REAS_MIN(plan->chunk_size, s->result->rows - chunk.first_row);
    REAS_TRY(reas_watch_check(s->watch));
    for (size_t i = 0; i < chunk.count; i++)
        reas_program_choose(s->noisy.program, s->result->instances[chunk.first_row + i],
                            w->choices + i * plan->choices_size);
    memset(w->means, 0, chunk.count * s->expectations.paulis.count * sizeof *w->means);
    memset(w->outcomes, 0, chunk.count * s->options.shots * plan->words * sizeof *w->outcomes);
    for (chunk.subsystem = 0; chunk.subsystem < plan->partition.count; chunk.subsystem++)
        if (reas_work_is_needed(plan, chunk.subsystem))
            REAS_TRY(run_subsystem(&chunk));
    for (size_t i = 0; i < chunk.count; i++)
        REAS_TRY(reas_chunk_write_row(&chunk, i));
    s->watch->done += chunk.count;
    return REAS_OK;
}

static reas_status run(worker_pool *pool, reas_simulation *simulation) {
    REAS_TRY(reas_work_plan_make(&pool->plan, simulation));
    REAS_TRY(REAS_NEW(pool->workers, pool->plan.num_workers));
    for (unsigned i = 0; i < pool->plan.num_workers; i++)
        REAS_TRY(reas_worker_start(&pool->plan, &pool->workers[i]));
    const size_t num_chunks = (simulation->result->rows - 1) / pool->plan.chunk_size + 1;
    return reas_parallel_for(pool->plan.num_workers, num_chunks, run_chunk, pool);
}

reas_status reas_run_instances(reas_simulation *simulation) {
    worker_pool pool = {0};
    const reas_status status = run(&pool, simulation);
    for (unsigned i = 0; pool.workers && i < pool.plan.num_workers; i++)
        reas_worker_release(&pool.workers[i]);
    free(pool.workers);
    reas_work_plan_release(&pool.plan);
    return status;
}
