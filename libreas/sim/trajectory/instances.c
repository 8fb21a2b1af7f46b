/* Runs instances in batches, on several threads. Whatever is random about an instance comes from
 * streams that carry its index, so neither batches nor threads can change it. */
#include "sim/compile/engine_choice.h"
#include "sim/memory_limit.h"
#include "sim/mps/mps.h"
#include "sim/simulation.h"
#include "sim/statevector/cached.h"
#include "sim/statevector/statevector.h"
#include "sim/trajectory/runner.h"

enum { MAX_BATCH = REAS_MAX_LANES, MAX_CACHE_BYTES = 1 << 26 };

typedef struct worker {
    reas_runner runner;
    uint8_t *choices;   /* by instance of the batch, and step */
    double *means;      /* by instance and local Pauli string */
    uint64_t *outcomes; /* by instance, shot and word */
    double *values;     /* by local Pauli string and lane */
    uint8_t *bits;      /* by qubit of a subsystem */
    uint8_t *frames;    /* by qubit of the circuit */
    reas_random shots[MAX_BATCH];
} worker;

typedef struct job {
    reas_simulation *simulation;
    reas_partition partition;
    size_t batch, choices_size, words;
    uint64_t *final_bits; /* the classical bits that a final measurement writes */
    unsigned num_workers;
    worker *workers;
    reas_engine_setup setup;
} job;

/* Some instances, while one subsystem of them runs. */
typedef struct batch {
    const job *job;
    worker *worker;
    size_t first_row, count;
    uint32_t subsystem;
    uint64_t trajectories;
    reas_state *state;
} batch;

static size_t num_paulis(const job *j, uint32_t subsystem) {
    const size_t *first = j->simulation->expectations.first_pauli;
    return first[subsystem + 1] - first[subsystem];
}

static bool has_shots(const job *j, uint32_t subsystem) {
    const reas_subsystem *p = &j->partition.subsystems[subsystem];
    return j->simulation->options.shots && (p->measured.count || p->classical);
}

static bool is_needed(const job *j, uint32_t subsystem) {
    return num_paulis(j, subsystem) > 1 || has_shots(j, subsystem);
}

static uint64_t *outcome_of(const batch *b, size_t instance, uint64_t shot) {
    const job *j = b->job;
    return b->worker->outcomes + (instance * j->simulation->options.shots + shot) * j->words;
}

static reas_status take_shots(const batch *b, unsigned lane, size_t instance, uint64_t trajectory) {
    const job *j = b->job;
    const reas_subsystem *subsystem = &j->partition.subsystems[b->subsystem];
    worker *w = b->worker;
    REAS_TRY(subsystem->engine->start_sampling(b->state, lane));
    for (uint64_t shot = trajectory; shot < j->simulation->options.shots; shot += b->trajectories) {
        REAS_TRY(reas_watch_check(j->simulation->watch));
        uint64_t *outcome = outcome_of(b, instance, shot);
        subsystem->engine->sample(b->state, lane, &w->shots[instance], w->bits);
        for (size_t i = 0; i < subsystem->measured.count; i++) {
            const reas_measured_qubit measured = subsystem->measured.items[i];
            outcome[measured.clbit / 64] |= (uint64_t)w->bits[measured.qubit]
                                            << measured.clbit % 64;
        }
        for (size_t i = 0; subsystem->classical && i < j->words; i++)
            outcome[i] |= w->runner.lanes[lane].clbits[i] & ~j->final_bits[i];
    }
    return REAS_OK;
}

/* Runs `used` trajectories side by side; they are numbered through the batch. */
static reas_status run_lanes(const batch *b, uint64_t first, unsigned used) {
    const job *j = b->job;
    const reas_simulation *s = j->simulation;
    const reas_subsystem *subsystem = &j->partition.subsystems[b->subsystem];
    worker *w = b->worker;
    for (unsigned lane = 0; lane < used; lane++) {
        const size_t instance = (first + lane) / b->trajectories;
        const uint64_t stream =
            (uint64_t)b->subsystem << REAS_TRAJECTORY_BITS | (first + lane) % b->trajectories;
        reas_runner_load(&w->runner, lane, subsystem, w->choices + instance * j->choices_size,
                         reas_random_stream(s->options.seed, REAS_FOR_TRAJECTORIES,
                                            s->result->instances[b->first_row + instance], stream));
    }
    REAS_TRY(reas_runner_run(&w->runner, subsystem, b->state, used));

    const size_t first_pauli = s->expectations.first_pauli[b->subsystem],
                 count = num_paulis(j, b->subsystem);
    if (count > 1)
        REAS_TRY(subsystem->engine->expect(b->state, s->expectations.paulis.items + first_pauli,
                                           count, w->values));
    for (unsigned lane = 0; lane < used; lane++) {
        const size_t instance = (first + lane) / b->trajectories;
        const uint64_t trajectory = (first + lane) % b->trajectories;
        double *means = w->means + instance * s->expectations.paulis.count + first_pauli;
        for (size_t i = 1; i < count; i++)
            means[i] +=
                w->values[i * b->state->lanes + lane] / w->values[lane] / (double)b->trajectories;
        s->result->discarded[b->first_row + instance] +=
            b->state->discarded / (double)b->trajectories;
        if (has_shots(j, b->subsystem) && trajectory < s->options.shots)
            REAS_TRY(take_shots(b, lane, instance, trajectory));
    }
    return REAS_OK;
}

static reas_status run_subsystem(batch *b) {
    const reas_simulation *s = b->job->simulation;
    const reas_subsystem *subsystem = &b->job->partition.subsystems[b->subsystem];
    const uint64_t wanted = s->options.trajectories ? s->options.trajectories : s->options.shots;
    b->trajectories = subsystem->num_draws && wanted ? wanted : 1;
    for (size_t i = 0; i < b->count; i++)
        b->worker->shots[i] = reas_random_stream(
            s->options.seed, REAS_FOR_SHOTS, s->result->instances[b->first_row + i], b->subsystem);
    reas_engine_setup setup = b->job->setup;
    setup.num_qubits = subsystem->num_qubits;
    setup.widest = subsystem->widest;
    setup.site_order = subsystem->site_order;
    b->state = NULL;
    reas_status status = subsystem->engine->open(&setup, &b->state);
    const uint64_t total = b->count * b->trajectories;
    for (uint64_t first = 0; status == REAS_OK && first < total; first += b->state->lanes) {
        if (first)
            subsystem->engine->reset(b->state);
        status = run_lanes(b, first, (unsigned)REAS_MIN(total - first, b->state->lanes));
    }
    if (b->state)
        subsystem->engine->close(b->state);
    return status;
}

static void write_values(const batch *b, size_t instance) {
    const reas_simulation *s = b->job->simulation;
    const reas_expectations *q = &s->expectations;
    const worker *w = b->worker;
    const uint8_t *choices = w->choices + instance * b->job->choices_size;
    const double *means = w->means + instance * q->paulis.count;
    for (size_t i = 0; i < s->noisy.finals.count; i++) {
        const reas_final_measurement *final = &s->noisy.finals.items[i];
        if (s->noisy.program->steps.items[final->step].kind == REAS_STEP_READOUT)
            w->frames[final->place] = choices[final->step];
    }
    for (size_t i = 0; i < q->strings.terms.count; i++) {
        double value = 1;
        for (size_t k = q->starts.items[i]; k < q->starts.items[i + 1]; k++)
            value *= q->pieces.items[k] == REAS_NOTHING ? 0 : means[q->pieces.items[k]];
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(&q->strings, i));
             reas_next_factor(&walk);) {
            const reas_factor factor = walk.factor;
            value = reas_pairs_anticommute(factor.letter, w->frames[factor.qubit]) ? -value : value;
        }
        reas_expectations_record(s->observables, i, value, s->result, b->first_row + instance);
    }
}

static void misread(const batch *b, size_t instance) {
    const reas_simulation *s = b->job->simulation;
    reas_random random = reas_random_stream(s->options.seed, REAS_FOR_READOUT,
                                            s->result->instances[b->first_row + instance], 0);
    for (size_t i = 0; i < s->noisy.finals.count; i++) {
        const reas_final_measurement *final = &s->noisy.finals.items[i];
        const double *flip = reas_noise_readout(s->noisy.noise, final->place)->flip;
        if (final->clbit == REAS_NOTHING || (flip[0] == 0 && flip[1] == 0))
            continue;
        for (uint64_t shot = 0; shot < s->options.shots; shot++) {
            uint64_t *word = outcome_of(b, instance, shot) + final->clbit / 64;
            const bool wrong = reas_random_uniform(&random) < flip[*word >> final->clbit % 64 & 1];
            *word ^= (uint64_t)wrong << final->clbit % 64;
        }
    }
}

/* Adds each distinct outcome once, in the order in which they first came. */
static reas_status write_counts(const batch *b, size_t instance) {
    const reas_simulation *s = b->job->simulation;
    const size_t size = b->job->words * sizeof(uint64_t);
    reas_keys seen = {0};
    REAS_VECTOR(uint64_t) tallies = {0};
    reas_status status = REAS_OK;
    for (uint64_t shot = 0; status == REAS_OK && shot < s->options.shots; shot++) {
        uint32_t row = 0;
        status = reas_keys_add(&seen, outcome_of(b, instance, shot), size, &row);
        if (status == REAS_OK && row < tallies.count) {
            tallies.items[row]++;
        } else if (status == REAS_OK) {
            memmove(outcome_of(b, instance, row), outcome_of(b, instance, shot), size);
            status = REAS_PUSH(tallies, 1);
        }
    }
    if (status == REAS_OK)
        status = reas_counts_add_rows(s->result->counts, b->first_row + instance,
                                      outcome_of(b, instance, 0), tallies.items, tallies.count);
    reas_keys_release(&seen);
    free(tallies.items);
    return status;
}

static reas_status run_batch(void *context, unsigned number, uint64_t index) {
    const job *j = context;
    reas_simulation *s = j->simulation;
    worker *w = &j->workers[number];
    batch b = {.job = j, .worker = w, .first_row = index * j->batch};
    b.count = REAS_MIN(j->batch, s->result->rows - b.first_row);
    REAS_TRY(reas_watch_check(s->watch));
    for (size_t i = 0; i < b.count; i++)
        reas_program_choose(s->noisy.program, s->result->instances[b.first_row + i],
                            w->choices + i * j->choices_size);
    memset(w->means, 0, b.count * s->expectations.paulis.count * sizeof *w->means);
    memset(w->outcomes, 0, b.count * s->options.shots * j->words * sizeof *w->outcomes);
    for (b.subsystem = 0; b.subsystem < j->partition.count; b.subsystem++)
        if (is_needed(j, b.subsystem))
            REAS_TRY(run_subsystem(&b));
    for (size_t i = 0; i < b.count; i++) {
        write_values(&b, i);
        if (s->options.shots) {
            misread(&b, i);
            REAS_TRY(write_counts(&b, i));
        }
    }
    s->watch->done += b.count;
    return REAS_OK;
}

/* Plans the subsystems, and gives the bytes of the largest state vector among them. */
static reas_status plan_subsystems(job *j, double *largest, bool *light) {
    reas_simulation *s = j->simulation;
    const size_t cache_limit = REAS_MIN(s->memory_left / 8, MAX_CACHE_BYTES);
    for (uint32_t i = 0; i < j->partition.count; i++) {
        reas_subsystem *subsystem = &j->partition.subsystems[i];
        REAS_TRY(reas_watch_check(s->watch));
        if (!is_needed(j, i))
            continue;
        REAS_TRY(reas_subsystem_plan(&j->partition, subsystem, &s->options, cache_limit));
        /* Batches spare small states some overhead, and fill their lanes. */
        *light &=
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

/* Shares out threads and memory: between batches where both suffice, else within a state. */
static reas_status plan(job *j) {
    reas_simulation *s = j->simulation;
    const reas_sim_options *options = &s->options;
    double state = 0;
    bool light = true;
    REAS_TRY(plan_subsystems(j, &state, &light));
    const size_t rows = s->result->rows, paulis = s->expectations.paulis.count;
    j->batch = light ? REAS_MIN((rows - 1) / options->threads + 1, MAX_BATCH) : 1;
    /* Counting a batch's outcomes takes a few times their size. */
    const double buffers =
        (double)reas_runner_bytes(&j->partition, options->kernels) +
        (double)(j->batch * j->choices_size + (j->batch + MAX_BATCH) * paulis * sizeof(double)) +
        (double)(j->batch + 4) * (double)options->shots * (double)(j->words * sizeof(uint64_t));
    REAS_TRY(reas_check_memory("one thread's state and shots", state + buffers, s->memory_left));

    const double affordable = (double)s->memory_left / (state + buffers);
    const size_t wanted = REAS_MIN(options->threads, (rows - 1) / j->batch + 1);
    j->num_workers = (unsigned)REAS_MAX(1, REAS_MIN((double)wanted, affordable));
    j->setup = (reas_engine_setup){.kernels = options->kernels,
                                   .bond_limit = options->bond_limit,
                                   .cutoff = options->cutoff,
                                   .watch = s->watch,
                                   .threads = options->threads / j->num_workers,
                                   .memory = s->memory_left / j->num_workers - (uint64_t)buffers};
    return REAS_OK;
}

static reas_status start_worker(const job *j, worker *w) {
    const reas_simulation *s = j->simulation;
    const size_t paulis = s->expectations.paulis.count;
    REAS_TRY(reas_runner_start(&w->runner, &j->partition, s->options.kernels));
    REAS_TRY(REAS_NEW(w->choices, j->batch * j->choices_size));
    REAS_TRY(REAS_NEW(w->means, j->batch * paulis));
    REAS_TRY(REAS_NEW(w->outcomes, j->batch * s->options.shots * j->words));
    REAS_TRY(REAS_NEW(w->values, paulis * REAS_MAX_LANES));
    REAS_TRY(REAS_NEW(w->bits, s->noisy.places.count));
    return REAS_NEW(w->frames, s->noisy.program->variants->num_qubits);
}

static void stop_worker(worker *w) {
    free(w->runner.block);
    free(w->choices);
    free(w->means);
    free(w->outcomes);
    free(w->values);
    free(w->bits);
    free(w->frames);
}

static reas_status run(job *j) {
    reas_simulation *s = j->simulation;
    REAS_TRY(reas_partition_split(&j->partition, &s->noisy));
    REAS_TRY(reas_expectations_split(&s->expectations, &j->partition));
    REAS_TRY(plan(j));
    REAS_TRY(REAS_NEW(j->final_bits, j->words));
    for (size_t i = 0; i < s->noisy.finals.count; i++) {
        const uint32_t clbit = s->noisy.finals.items[i].clbit;
        if (clbit != REAS_NOTHING)
            j->final_bits[clbit / 64] |= UINT64_C(1) << clbit % 64;
    }
    REAS_TRY(REAS_NEW(j->workers, j->num_workers));
    for (unsigned i = 0; i < j->num_workers; i++)
        REAS_TRY(start_worker(j, &j->workers[i]));
    return reas_parallel_for(j->num_workers, (s->result->rows - 1) / j->batch + 1, run_batch, j);
}

reas_status reas_run_instances(reas_simulation *simulation) {
    const reas_program *program = simulation->noisy.program;
    job j = {.simulation = simulation,
             .choices_size = (reas_program_choices_size(program) + 63) / 64 * 64,
             .words = reas_outcome_words(program->variants->num_clbits)};
    const reas_status status = run(&j);
    for (unsigned i = 0; j.workers && i < j.num_workers; i++)
        stop_worker(&j.workers[i]);
    free(j.workers);
    free(j.final_bits);
    reas_partition_release(&j.partition);
    return status;
}
