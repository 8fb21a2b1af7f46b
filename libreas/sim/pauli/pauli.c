#include "sim/pauli/pauli.h"

#include <math.h>

#include "sim/pauli/cutoff.h"

/* A sum of some of the simulation's strings: an observable, or one string of the reduced state. */
typedef struct task {
    size_t first, end;
    reas_propagation_outcome outcome; /* what it dropped is relative to its own size */
} task;

typedef struct pauli_run {
    reas_simulation *simulation;
    reas_pauli_circuit circuit;
    reas_memory_pool pool;
    task *tasks; /* the result's observables, and then the strings of its state */
    size_t num_tasks;
    unsigned threads; /* within one task */
} pauli_run;

/* What one task holds. */
typedef struct observable {
    reas_letter_set *letters;
    reas_pauli_schedule schedule;
    reas_pooled_array terms;
} observable;

static reas_factor_walk factors_of(const pauli_run *r, size_t string) {
    return reas_walk_factors(reas_sum_string(&r->simulation->expectations.strings, string));
}

static reas_status make_schedule(const pauli_run *r, const task *t, observable *o) {
    REAS_TRY(REAS_NEW(o->letters, r->circuit.num_sites));
    memset(o->letters, REAS_ONLY_IDENTITY, r->circuit.num_sites);
    for (size_t string = t->first; string < t->end; string++)
        for (reas_factor_walk walk = factors_of(r, string); reas_next_factor(&walk);) {
            const uint32_t qubit = reas_noisy_qubit(&r->simulation->noisy, walk.factor.qubit);
            if (qubit != REAS_NOTHING)
                o->letters[qubit] |= 1U << walk.factor.letter;
        }
    return reas_pauli_schedule_make(&o->schedule, &r->circuit, o->letters);
}

/* Lists the terms but for the identity, and gives its weight. A qubit that nothing touches is read
 * off at once. */
static reas_status list_terms(pauli_run *r, const task *t, observable *o, double *constant) {
    o->terms =
        (reas_pooled_array){.pool = &r->pool, .item_size = reas_term_size(o->schedule.num_words)};
    REAS_TRY(reas_pooled_reserve(&o->terms, t->end - t->first));
    for (size_t string = t->first; string < t->end; string++) {
        reas_term *term = reas_term_at(reas_terms_in(&o->terms, o->terms.count, 1), 0);
        memset(term, 0, o->terms.item_size);
        term->coefficient = reas_sum_weight(&r->simulation->expectations.strings, string);
        bool is_identity = true;
        for (reas_factor_walk walk = factors_of(r, string); reas_next_factor(&walk);) {
            const uint32_t qubit = reas_noisy_qubit(&r->simulation->noisy, walk.factor.qubit);
            is_identity &= qubit == REAS_NOTHING;
            if (qubit != REAS_NOTHING)
                reas_string_multiply(term->string, o->schedule.site_of[qubit] - 1,
                                     walk.factor.letter);
            else if (walk.factor.letter != REAS_Z)
                term->coefficient = 0;
        }
        if (is_identity)
            *constant += term->coefficient;
        else if (term->coefficient != 0)
            o->terms.count++;
    }
    return REAS_OK;
}

/* Scales the terms so that the largest is 1, and gives the factor that undoes it. */
static double normalize(reas_terms terms, double *sum_of_squares) {
    double largest = 0;
    for (size_t i = 0; i < terms.count; i++)
        largest = fmax(largest, fabs(reas_term_at(terms, i)->coefficient));
    for (size_t i = 0; i < terms.count; i++) {
        const double coefficient = reas_term_at(terms, i)->coefficient /= largest;
        *sum_of_squares += coefficient * coefficient;
    }
    return largest;
}

/* The share of the observable's summed sizes that is below the cutoff from the start. Such terms
 * often have values of one sign, as a Hamiltonian's many small ZZ do, and then add up to far more
 * than the root of their summed squares. */
static double share_below(reas_terms terms, double cutoff) {
    double below = 0, total = 0;
    for (size_t i = 0; i < terms.count; i++) {
        const double size = fabs(reas_term_at(terms, i)->coefficient);
        total += size;
        if (size < cutoff)
            below += size;
    }
    return below / total;
}

static reas_status evaluate(pauli_run *r, task *t, observable *o) {
    const reas_sim_options *options = &r->simulation->options;
    REAS_TRY(reas_watch_check(r->simulation->watch));
    REAS_TRY(make_schedule(r, t, o));
    double constant = 0, sum_of_squares = 0;
    REAS_TRY(list_terms(r, t, o, &constant));
    if (o->terms.count > 0) {
        const reas_terms terms = reas_terms_in(&o->terms, 0, o->terms.count);
        const double scale = normalize(terms, &sum_of_squares);
        const reas_propagation_setup setup = {.schedule = &o->schedule,
                                              .cutoff = options->cutoff,
                                              .max_weight = options->max_weight,
                                              .work_limit = options->work_limit,
                                              .threads = r->threads,
                                              .pool = &r->pool,
                                              .watch = r->simulation->watch};
        REAS_TRY(options->has_cutoff
                     ? reas_propagate(&setup, terms, &t->outcome)
                     : reas_propagate_with_effort(setup, terms, options->effort, &t->outcome));
        t->outcome.value *= scale;
        t->outcome.dropped_weight /= sum_of_squares;
        t->outcome.dropped_norm /= sqrt(sum_of_squares);
        if (t->outcome.dropped_weight > 0)
            t->outcome.dropped_norm =
                fmax(t->outcome.dropped_norm, share_below(terms, t->outcome.cutoff));
    }
    t->outcome.value += constant;
    return REAS_OK;
}

static reas_status run_task(void *context, unsigned worker, uint64_t index) {
    (void)worker;
    pauli_run *r = context;
    observable o = {0};
    const reas_status status = evaluate(r, &r->tasks[index], &o);
    free(o.letters);
    reas_pauli_schedule_release(&o.schedule);
    reas_pooled_release(&o.terms);
    r->simulation->watch->done +=
        status == REAS_OK && index < r->simulation->result->num_observables;
    return status;
}

static reas_status list_tasks(pauli_run *r) {
    const reas_observables *observables = r->simulation->observables;
    const reas_result *result = r->simulation->result;
    const size_t num_terms = observables->sum.terms.count;
    r->num_tasks = result->num_observables + reas_result_state_size(result);
    REAS_TRY(REAS_NEW(r->tasks, r->num_tasks));
    for (size_t term = 0; term < num_terms; term++) {
        const size_t number = observables->observable_of.items[term];
        if (number < result->first_observable ||
            number - result->first_observable >= result->num_observables)
            continue;
        task *t = &r->tasks[number - result->first_observable];
        t->first = t->end ? t->first : term;
        t->end = term + 1;
    }
    for (size_t i = 0; i < reas_result_state_size(result); i++)
        r->tasks[result->num_observables + i] =
            (task){.first = num_terms + i, .end = num_terms + i + 1};
    return REAS_OK;
}

static void write_row(const pauli_run *r) {
    reas_result *result = r->simulation->result;
    for (size_t i = 0; i < r->num_tasks; i++) {
        const reas_propagation_outcome *outcome = &r->tasks[i].outcome;
        result->discarded[0] = fmax(result->discarded[0], outcome->dropped_weight);
        if (i < result->num_observables) {
            result->values[i] = outcome->value;
            result->dropped_norms[i] = outcome->dropped_norm;
        } else {
            result->states[i - result->num_observables] = outcome->value;
            double *of_state = &result->dropped_norms[result->num_observables];
            *of_state = fmax(*of_state, outcome->dropped_norm);
        }
    }
}

static reas_status run(pauli_run *r) {
    const reas_simulation *s = r->simulation;
    REAS_TRY(reas_pauli_circuit_make(&r->circuit, &s->noisy, s->memory_left, s->watch));
    r->pool.limit = s->memory_left - r->circuit.library.bytes;
    REAS_TRY(list_tasks(r));
    /* Threads take whole tasks if there are enough to even out their sizes. */
    const bool side_by_side = r->num_tasks >= 4 * (size_t)s->options.threads;
    r->threads = side_by_side ? 1 : s->options.threads;
    REAS_TRY(reas_parallel_for(side_by_side ? s->options.threads : 1, r->num_tasks, run_task, r));
    write_row(r);
    s->watch->done += s->result->num_observables == 0;
    return REAS_OK;
}

reas_status reas_run_pauli(reas_simulation *simulation) {
    pauli_run r = {.simulation = simulation};
    const reas_status status = run(&r);
    reas_pauli_circuit_release(&r.circuit);
    free(r.tasks);
    return status;
}
