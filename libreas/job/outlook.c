#include "job/outlook.h"

#include "audit/weigh.h"
#include "circuit/light_cone.h"
#include "job/shares.h"
#include "learn/apply.h"
#include "learn/guess.h"
#include "schedule/final.h"
#include "schedule/target.h"

/* The most operations that are walked for all light cones together. */
#define MOST_WALKED 2e8
/* The variance of a value between instances, for each unit of its chance of an inserted Pauli. */
#define INSERTED_VARIANCE 0.1
/* The part of its correction by which learned rates put a value off, times the root of their shots.
 */
#define LEARNING_SPREAD 8.0
/* What extrapolating leaves, for each unit of the loss of signal and of its square. Like the two
 * above, these come from simulated chains of six qubits. */
#define GAIN_ERROR 0.01
#define BEND_ERROR 0.15

typedef struct {
    reas_job *job;
    bool *in_cone;
    /* By operation: a reset of a qubit that is still in 0, or a measurement at the end. */
    bool *is_harmless;
    reas_op_numbers cone;
} cone_walk;

/* The errors in a term's light cone. */
typedef struct {
    double folded, unfolded;
    double filled; /* the part of its qubits that the term has a letter on */
    bool has_fence;
} cone_errors;

static reas_status walk_cone(cone_walk *work, reas_pauli_view string, cone_errors *errors) {
    const reas_circuit *circuit = work->job->plain->twirls.items[0]->circuit;
    const reas_target *target = work->job->options.target;
    const size_t count = work->job->plain->body_length;
    memset(work->in_cone, false, circuit->num_qubits);
    for (reas_factor_walk walk = reas_walk_factors(string); reas_next_factor(&walk);)
        work->in_cone[walk.factor.qubit] = true;
    REAS_TRY(reas_light_cone(circuit->ops.items, count, work->in_cone, &work->cone));
    double width = 0;
    for (uint32_t qubit = 0; qubit < circuit->num_qubits; qubit++)
        width += work->in_cone[qubit];
    *errors = (cone_errors){.filled = (double)reas_view_num_factors(string) / width};
    for (size_t i = 0; i < work->cone.count; i++) {
        const reas_op *op = &circuit->ops.items[work->cone.items[i]];
        if (work->is_harmless[work->cone.items[i]])
            continue;
        if (op->condition || reas_gate_is(op->gate, REAS_IS_FENCE)) {
            errors->has_fence = true;
            errors->unfolded += target ? reas_target_error_chance(target, op) : 0;
        } else {
            errors->folded += reas_guess_error_chance(target, op);
        }
    }
    return REAS_OK;
}

static reas_status find_harmless_operations(cone_walk *work) {
    const reas_circuit *circuit = work->job->plain->twirls.items[0]->circuit;
    const reas_sequence sequence = reas_circuit_sequence(circuit);
    uint8_t *finality = NULL;
    REAS_TRY(reas_find_final_measurements(&sequence, &finality));
    bool *used = work->in_cone;
    for (size_t i = 0; i < work->job->plain->body_length; i++) {
        const reas_op *op = &circuit->ops.items[i];
        work->is_harmless[i] =
            op->gate == REAS_GATE_RESET ? !used[op->qubits[0]] : finality[i] != REAS_MID_CIRCUIT;
        for (unsigned end = 0; op->gate != REAS_GATE_RESET && end < reas_working_qubits(op); end++)
            used[op->qubits[end]] = true;
    }
    free(finality);
    return REAS_OK;
}

/* About half the errors in a term's light cone reach it. In a deep and wide circuit fewer do. Of
 * very many terms only some are walked, and each stands for those after it. */
static reas_status survey_observables(cone_walk *work) {
    const reas_job *job = work->job;
    reas_outlook *outlook = &work->job->outlook;
    const reas_pauli_sum *sum = &job->observables->sum;
    const size_t stride =
        1 + (size_t)((double)sum->terms.count * (double)job->plain->body_length / MOST_WALKED);
    cone_errors errors = {0};
    REAS_TRY(find_harmless_operations(work));
    for (size_t term = 0, walked = 0; term < sum->terms.count; term++) {
        const double size = fabs(reas_sum_weight(sum, term));
        if (reas_sum_string(sum, term).count == 0 || size == 0)
            continue;
        if (walked++ % stride == 0)
            REAS_TRY(walk_cone(work, reas_sum_string(sum, term), &errors));
        reas_observable_outlook *own = &outlook->each[job->observables->observable_of.items[term]];
        own->range += size;
        own->spread = hypot(own->spread, size);
        /* A string on all its cone's qubits is flipped by most errors. */
        const double decay = errors.folded * fmax(0.5, 1.25 * errors.filled);
        own->decay += size / own->range * (decay - own->decay);
        const double factors = (double)reas_view_num_factors(reas_sum_string(sum, term));
        own->num_factors += size / own->range * (factors - own->num_factors);
        own->unfolded_error += size * fmin(2 * errors.unfolded, 1);
        own->has_fence |= errors.has_fence;
        outlook->decay += (errors.folded / 2 - outlook->decay) / (double)walked;
        outlook->range = fmax(outlook->range, own->range);
        outlook->spread = fmax(outlook->spread, own->spread);
    }
    return REAS_OK;
}

static double weight_of_basis(const reas_job *job, uint32_t basis) {
    double norm = 0;
    for (size_t term = reas_job_first_term(job, basis); term < reas_job_end_term(job, basis);
         term++)
        norm = hypot(norm, reas_sum_weight(&job->plain->bases.sum, term));
    return norm;
}

/* Bases get shots by their weights, so a term's variance is its weight squared over that share. */
static reas_status find_basis_cost(reas_job *job) {
    double *variances, total = 0, largest = 0;
    REAS_TRY(REAS_NEW(variances, job->observables->count));
    for (uint32_t basis = 0; basis < reas_job_num_bases(job); basis++) {
        const double weight = weight_of_basis(job, basis);
        total += weight;
        for (size_t term = reas_job_first_term(job, basis);
             weight > 0 && term < reas_job_end_term(job, basis); term++) {
            double *own = &variances[reas_job_observable_of(job, term)];
            *own += pow(reas_sum_weight(&job->plain->bases.sum, term) / job->outlook.spread, 2) /
                    weight;
            largest = fmax(largest, *own);
        }
    }
    free(variances);
    job->outlook.basis_cost = fmax(largest * total, 1);
    return REAS_OK;
}

/* A target tells how long the circuit takes, and what its waits and added pulses cost too. */
static reas_status consult_target(reas_job *job) {
    reas_outlook *outlook = &job->outlook;
    reas_instance_figures instance;
    REAS_TRY(reas_weigh_instance(job->plain->twirls.items[0], &instance));
    outlook->length = instance.seconds;
    double of_gates = 0;
    for (size_t i = 0; i < job->circuit->ops.count; i++)
        of_gates += reas_guess_error_chance(job->options.target, &job->circuit->ops.items[i]);
    const double factor = of_gates > 0 ? fmax(instance.errors / of_gates, 1) : 1;
    outlook->decay *= factor;
    for (size_t i = 0; i < job->observables->count; i++)
        outlook->each[i].decay *= factor;
    return REAS_OK;
}

reas_status reas_outlook_of_circuit(reas_job *job) {
    REAS_TRY(REAS_NEW(job->outlook.each, job->observables->count));
    cone_walk work = {.job = job,
                      .in_cone = reas_allocate(job->circuit->num_qubits, sizeof(bool)),
                      .is_harmless = reas_allocate(job->plain->body_length, sizeof(bool))};
    const reas_status status =
        work.in_cone && work.is_harmless ? survey_observables(&work) : REAS_OUT_OF_MEMORY();
    free(work.in_cone);
    free(work.is_harmless);
    free(work.cone.items);
    REAS_TRY(status);
    REAS_TRY(find_basis_cost(job));
    return job->options.target ? consult_target(job) : REAS_OK;
}

reas_status reas_outlook_of_cycles(reas_job *job, const reas_layer_noise *noise) {
    reas_outlook *outlook = &job->outlook;
    const reas_pauli_sum *terms = &job->plain->bases.sum;
    reas_insertions insertions = {0};
    if (!outlook->term_rates)
        REAS_TRY(REAS_NEW(outlook->term_rates, terms->terms.count));
    const reas_status status = reas_insertions_of_model(noise, &job->cycles, 1, &insertions);
    if (status == REAS_OK)
        reas_cones_rates(&job->cones, &insertions, outlook->term_rates);
    reas_insertions_release(&insertions);
    REAS_TRY(status);
    for (size_t i = 0; i < job->observables->count; i++)
        outlook->each[i].gamma = outlook->each[i].rate = 0;
    outlook->rate = 0;
    outlook->gamma = 1;
    for (size_t term = 0; term < terms->terms.count; term++) {
        reas_observable_outlook *own = &outlook->each[reas_job_observable_of(job, term)];
        const double weight = reas_sum_weight(terms, term);
        if (weight != 0) {
            own->gamma = hypot(own->gamma, weight / own->spread * reas_job_gamma(job, term));
            own->rate += fabs(weight) / own->range * outlook->term_rates[term];
        }
        outlook->gamma = fmax(outlook->gamma, own->gamma * own->spread / outlook->spread);
        outlook->rate += outlook->term_rates[term] / (double)terms->terms.count;
    }
    return REAS_OK;
}

/* The variance of one basis's mean, where instances insert Paulis at this rate in all. */
static double variance_of_mean(const reas_job *job, double inserted, double shots) {
    const double instances = reas_inserting_instances(shots);
    return job->outlook.basis_cost / (1 - REAS_REFERENCE_SHARE) *
           (1 / shots - INSERTED_VARIANCE * expm1(-inserted) / instances);
}

double reas_cancelling_error(const reas_job *job, double gamma, double shots) {
    return gamma * sqrt(variance_of_mean(job, log(fmax(gamma, 1)) / 2, shots));
}

/* How much extrapolating amplifies the noise of a mean. */
static double amplification(double decay) {
    const double gain = reas_best_gain(decay);
    return (gain * exp(decay) + exp(decay * gain)) / (gain - 1);
}

/* A precision is about the error bar. The error itself is mostly the curve's bend, which grows as
 * the square of the loss. */
static double floor_of_extrapolating(const reas_job *job, double decay) {
    const double loss = -expm1(-decay);
    return job->precision > 0 ? REAS_UNSEEN_ERROR * loss
                              : hypot(GAIN_ERROR * loss, BEND_ERROR * loss * loss);
}

double reas_expect_decay(const reas_job *job, reas_job_method method) {
    const reas_outlook *outlook = &job->outlook;
    if (reas_is_layered(method))
        return outlook->rate * (outlook->rehearsed.is_known ? outlook->rehearsed.reach : 0.5);
    return outlook->rehearsed.is_known ? outlook->rehearsed.decay : outlook->decay;
}

static reas_expected_error expect_of_folding(const reas_job *job, bool folds, double shots) {
    const reas_outlook *outlook = &job->outlook;
    const double decay = fmin(reas_expect_decay(job, REAS_JOB_FOLD), 30);
    const double of_mean = outlook->spread * sqrt(variance_of_mean(job, 0, shots));
    if (!folds)
        return (reas_expected_error){of_mean, 0};
    return (reas_expected_error){amplification(decay) * of_mean,
                                 outlook->spread * floor_of_extrapolating(job, decay)};
}

reas_expected_error reas_expect_error(const reas_job *job, reas_job_method method, double total) {
    const reas_outlook *outlook = &job->outlook;
    const double shots = total * reas_measured_share(job, method);
    if (!reas_is_layered(method))
        return expect_of_folding(job, method != REAS_JOB_SUPPRESS && reas_job_has_pulse(job),
                                 shots);
    const double decay = fmin(reas_expect_decay(job, method), 30);
    const double model_error = job->layer_noise
                                   ? reas_model_relative_error(job->layer_noise, &job->cycles)
                                   : LEARNING_SPREAD / sqrt(REAS_LEARNING_SHARE * total);
    const double of_mean =
        method == REAS_JOB_CANCEL
            ? reas_cancelling_error(job, outlook->gamma, shots)
            : amplification(decay) *
                  sqrt(variance_of_mean(job, outlook->rate * (reas_best_gain(decay) - 1), shots));
    const double floor = method == REAS_JOB_CANCEL ? REAS_UNMODELLED_ERROR * decay
                                                   : floor_of_extrapolating(job, decay);
    return (reas_expected_error){outlook->spread * hypot(of_mean, model_error * decay),
                                 outlook->spread * floor};
}
