#include "sim/trajectory/work_plan.h"

#include "program/sample.h"
#include "sim/compile/engine_choice.h"
#include "sim/memory_limit.h"
#include "sim/mps/mps.h"
#include "sim/statevector/cached.h"
#include "sim/statevector/statevector.h"
#include "sim/trajectory/runner.h"

enum { MAX_CACHE_BYTES = 1 << 26, CACHE_LINE = 64 };

/* Plans the subsystems, and gives the bytes of the largest state vector among them. */
static reas_status plan_subsystems(reas_work_plan *plan, double *largest, bool *all_cached) {
    reas_simulation *s = plan->simulation;
    const size_t cache_limit = REAS_MIN(s->memory_left / 8, MAX_CACHE_BYTES);
    for (uint32_t i = 0; i < plan->partition.count; i++) {
        reas_subsystem *subsystem = &plan->partition.subsystems[i];
        REAS_TRY(reas_watch_check(s->watch));
        if (!reas_work_is_needed(plan, i))
            continue;
        REAS_TRY(reas_subsystem_plan(&plan->partition, subsystem, &s->options, cache_limit));
        /* Chunks spare small states some overhead, and fill their lanes. */
        *all_cached &=
            subsystem->engine == &reas_engine_ensemble || subsystem->engine == &reas_engine_single;
        if (subsystem->engine == &reas_engine_mps) {
            s->result->method = REAS_METHOD_MPS;
            continue;
        }
        const double bytes = reas_statevector_bytes(s->options.kernels, subsystem->num_qubits);
        const reas_status status = reas_check_memory("its state vector", bytes, s->memory_left);
        if (status != REAS_OK) {
            reas_error_prefix("%u qubits are connected", subsystem->num_qubits);
            return status;
        }
        *largest = REAS_MAX(*largest, bytes);
    }
    return REAS_OK;
}

/* Shares out threads and memory: between chunks where both suffice, else within a state. */
static reas_status share_out(reas_work_plan *plan) {
    reas_simulation *s = plan->simulation;
    const reas_sim_options *options = &s->options;
    double state = 0;
    bool all_cached = true;
    REAS_TRY(plan_subsystems(plan, &state, &all_cached));
    const size_t rows = s->result->rows, paulis = s->expectations.paulis.count;
    plan->chunk_size = all_cached ? REAS_MIN((rows - 1) / options->threads + 1, REAS_MAX_CHUNK) : 1;
    /* Counting a chunk's outcomes takes a few times their size. */
    const double buffers = (double)reas_runner_bytes(&plan->partition, options->kernels) +
                           (double)(plan->chunk_size * plan->choices_size +
                                    (plan->chunk_size + REAS_MAX_CHUNK) * paulis * sizeof(double)) +
                           (double)(plan->chunk_size + 4) * (double)options->shots *
                               (double)(plan->words * sizeof(uint64_t));
    REAS_TRY(reas_check_memory("one thread's state and shots", state + buffers, s->memory_left));

    const double affordable = (double)s->memory_left / (state + buffers);
    const size_t wanted = REAS_MIN(options->threads, (rows - 1) / plan->chunk_size + 1);
    plan->num_workers = (unsigned)REAS_MAX(1, REAS_MIN((double)wanted, affordable));
    plan->setup =
        (reas_engine_setup){.kernels = options->kernels,
                            .bond_limit = options->bond_limit,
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
    plan->choices_size =
        (reas_program_choices_size(program) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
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
