#include "sim/trajectory/work_plan.h"

#include "program/sample.h"
#include "sim/compile/engine_choice.h"
#include "sim/memory_limit.h"
#include "sim/mps/mps.h"
#include "sim/statevector/blocked.h"
#include "sim/statevector/sorted.h"
#include "sim/statevector/statevector.h"
#include "sim/trajectory/runner.h"

enum {
    MAX_CACHE_BYTES = 1 << 26,
    MAX_SORTED_BYTES = 1 << 23, /* what a thread spends on running many trajectories side by side */
    MIN_CHUNK = 8,
    FEW_LANES = 32,
    CACHE_LINE = 64
};

/* What the subsystems' engines ask of a thread. */
typedef struct demands {
    double state;           /* the bytes of the largest state vector */
    size_t sorted_state;    /* those of the largest in the sorted engine, or 0 */
    unsigned lanes;         /* of the widest kernels */
    uint32_t num_qubits;    /* of the largest state vector */
    unsigned widest_sorted; /* the most qubits of a gate in the sorted engine */
    bool random;            /* an instance may be many trajectories */
    bool slow;              /* some state is a chain, or too large for the cache */
} demands;

static reas_status plan_subsystems(reas_work_plan *plan, demands *d) {
    reas_simulation *s = plan->simulation;
    const size_t cache_limit = REAS_MIN(s->memory_left / 8, MAX_CACHE_BYTES);
    for (uint32_t i = 0; i < plan->partition.count; i++) {
        reas_subsystem *subsystem = &plan->partition.subsystems[i];
        REAS_TRY(reas_watch_check(s->watch));
        if (!reas_work_is_needed(plan, i))
            continue;
        REAS_TRY(reas_subsystem_plan(&plan->partition, subsystem, &s->options, cache_limit));
        d->slow |=
            subsystem->engine == &reas_engine_mps || subsystem->engine == &reas_engine_blocked;
        if (subsystem->engine == &reas_engine_mps) {
            s->result->method = REAS_METHOD_MPS;
            continue;
        }
        const double bytes = reas_statevector_bytes(subsystem->kernels, subsystem->num_qubits);
        const reas_status status = reas_check_memory("its state vector", bytes, s->memory_left);
        if (status != REAS_OK) {
            reas_error_prefix("%u qubits are connected", subsystem->num_qubits);
            return status;
        }
        d->state = REAS_MAX(d->state, bytes);
        d->lanes = REAS_MAX(d->lanes, 1U << subsystem->kernels->lane_bits);
        d->num_qubits = REAS_MAX(d->num_qubits, subsystem->num_qubits);
        d->random |= subsystem->num_draws > 0;
        if (subsystem->engine == &reas_engine_sorted) {
            const size_t size = 2 * subsystem->kernels->number_size << subsystem->num_qubits;
            d->sorted_state = REAS_MAX(d->sorted_state, size);
            d->widest_sorted = REAS_MAX(d->widest_sorted, subsystem->widest);
        }
    }
    return REAS_OK;
}

/* The bytes that a thread takes beside its largest state vector. */
static double buffer_bytes(const reas_work_plan *plan, const demands *d) {
    const reas_simulation *s = plan->simulation;
    const size_t values = s->expectations.paulis.count * sizeof(double);
    /* Counting a chunk's outcomes takes a few times their size. */
    const double outcomes = (double)(plan->chunk_size + 4) * (double)s->options.shots *
                            (double)(plan->words * sizeof(uint64_t));
    return (double)(reas_runner_bytes(&plan->partition, plan->lanes) + plan->choices_scratch +
                    plan->lanes * (values + d->sorted_state) +
                    plan->chunk_size * (values + plan->choices_size + sizeof(reas_random))) +
           outcomes;
}

/* Chunks spare small states some overhead, and fill their lanes. No result depends on either. */
static void set_lanes(reas_work_plan *plan, const demands *d, unsigned lanes) {
    const reas_simulation *s = plan->simulation;
    const size_t share = (s->result->rows - 1) / s->options.threads + 1;
    const uint64_t trajectories = d->random ? reas_work_trajectories(plan) : 1;
    const uint64_t instances = d->slow ? 1 : lanes / trajectories;
    plan->lanes = lanes;
    /* Equal chunks fill many lanes best, and few are filled by a whole number of vectors. */
    if (instances > REAS_MAX_LANES)
        plan->chunk_size = reas_even_share(share, instances);
    else
        plan->chunk_size = d->slow ? 1 : REAS_MIN(share, REAS_MAX(instances, MIN_CHUNK));
}

/* The sorted engine gets as many lanes as a little spare memory allows. */
static void choose_lanes(reas_work_plan *plan, const demands *d) {
    const reas_simulation *s = plan->simulation;
    set_lanes(plan, d, d->lanes);
    const double least = buffer_bytes(plan, d);
    const double spare = (double)s->memory_left / s->options.threads - d->state - least;
    /* Progress is reported by the chunk, so a large one needs wide gates and no slower part. */
    const bool many = d->widest_sorted >= REAS_MIN_SHARED_WIDTH &&
                      d->num_qubits <= REAS_MAX_SHARED_WIDTH && !d->slow;
    for (unsigned lanes = many ? REAS_MAX_SORTED_STATES : FEW_LANES;
         d->sorted_state && lanes >= d->lanes; lanes /= 2) {
        set_lanes(plan, d, lanes);
        if (buffer_bytes(plan, d) - least <= REAS_MIN(spare / 2, MAX_SORTED_BYTES))
            break;
    }
}

/* Shares out threads and memory: between chunks where both suffice, else within a state. */
static reas_status share_out(reas_work_plan *plan) {
    reas_simulation *s = plan->simulation;
    const reas_sim_options *options = &s->options;
    demands d = {.lanes = 1};
    REAS_TRY(plan_subsystems(plan, &d));
    choose_lanes(plan, &d);
    const size_t rows = s->result->rows;
    const double state = d.state, buffers = buffer_bytes(plan, &d);
    REAS_TRY(reas_check_memory("one thread's state and shots", state + buffers, s->memory_left));

    const double affordable = (double)s->memory_left / (state + buffers);
    const size_t wanted = REAS_MIN(options->threads, (rows - 1) / plan->chunk_size + 1);
    plan->num_workers = (unsigned)REAS_MAX(1, REAS_MIN((double)wanted, affordable));
    plan->setup =
        (reas_engine_setup){.bond_limit = options->bond_limit,
                            .fails_at_bond_limit = options->fails_at_bond_limit,
                            .cutoff = options->cutoff,
                            .watch = s->watch,
                            .threads = options->threads / plan->num_workers,
                            .memory = s->memory_left / plan->num_workers - (uint64_t)buffers};
    return REAS_OK;
}

static reas_status mark_final_bits(reas_work_plan *plan) {
    const reas_noisy_program *noisy = &plan->simulation->noisy;
    REAS_TRY(REAS_NEW(plan->final_bits, plan->words));
    for (size_t i = 0; i < noisy->finals.count; i++) {
        const uint32_t clbit = noisy->finals.items[i].clbit;
        if (clbit != REAS_NOTHING)
            plan->final_bits[clbit / 64] |= UINT64_C(1) << clbit % 64;
    }
    return REAS_OK;
}

reas_status reas_work_plan_make(reas_work_plan *plan, reas_simulation *simulation) {
    const reas_program *program = simulation->noisy.program;
    plan->simulation = simulation;
    /* An instance's choices overwrite the scratch of the one before. An odd number of cache lines
     * apart, those of one step do not compete for a place in the cache. */
    plan->choices_size = ((program->steps.count / CACHE_LINE + 1) | 1) * CACHE_LINE;
    plan->choices_scratch = reas_program_choices_size(program);
    plan->words = reas_outcome_words(program->variants->num_clbits);
    REAS_TRY(reas_partition_split(&plan->partition, &simulation->noisy));
    REAS_TRY(reas_expectations_split(&simulation->expectations, &plan->partition));
    REAS_TRY(share_out(plan));
    return mark_final_bits(plan);
}

void reas_work_plan_release(reas_work_plan *plan) {
    free(plan->final_bits);
    reas_partition_release(&plan->partition);
}
