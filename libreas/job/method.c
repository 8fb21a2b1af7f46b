#include "job/method.h"

#include <stdio.h>

#include "job/forecast.h"
#include "job/outlook.h"
#include "job/parts.h"
#include "learn/apply.h"
#include "learn/guess.h"
#include "learn/writer.h"

static reas_status make_cones(reas_job *job) {
    reas_pauli_sum strings = {0};
    const reas_bases *bases = &job->plain->bases;
    reas_status status = REAS_OK;
    for (size_t term = 0; status == REAS_OK && term < bases->source_terms.count; term++)
        status = reas_sum_add(
            &strings, 1, reas_sum_string(&job->observables->sum, bases->source_terms.items[term]));
    if (status == REAS_OK)
        status = reas_cones_make(&job->cycles, &strings, &job->cones);
    reas_sum_release(&strings);
    return status;
}

static reas_status rehearse_circuit(reas_job *job, reas_rehearser rehearser) {
    double decay = NAN;
    if (rehearser && job->options.target && job->chosen != REAS_JOB_SUPPRESS)
        REAS_TRY(reas_rehearse(job, job->plain->circuit, rehearser, &decay));
    /* Until the cycles are rehearsed too, their guess is taken to be off by as much. */
    if (isfinite(decay) && job->outlook.decay > 0)
        job->outlook.rehearsed = (reas_rehearsed){true, decay, 0.5 * decay / job->outlook.decay};
    return REAS_OK;
}

/* The outlook must have the rates of the target's errors, which are what is simulated. */
static reas_status rehearse_cycles(reas_job *job, reas_rehearser rehearser) {
    reas_circuit *circuit = NULL;
    double decay = NAN;
    REAS_TRY(
        reas_circuit_of_cycles(&job->cycles, job->plain->circuit, job->options.target, &circuit));
    const reas_status status = reas_rehearse(job, circuit, rehearser, &decay);
    reas_circuit_free(circuit);
    reas_rehearsed *found = &job->outlook.rehearsed;
    const double rate = job->outlook.rate;
    /* Cycles hold all the circuit's gates, so if they are too costly to rehearse, they are taken to
     * decay no less than it does. */
    if (rate > 0)
        found->reach = isfinite(decay) ? decay / rate : fmax(found->reach, found->decay / rate);
    return status;
}

static reas_status guess_rates(reas_job *job) {
    reas_layer_noise *guess = NULL;
    REAS_TRY(reas_guess_layer_noise(&job->cycles, job->options.target, &guess));
    const reas_status status = reas_outlook_of_cycles(job, guess);
    reas_layer_noise_free(guess);
    return status;
}

static reas_status look_at_cycles(reas_job *job, reas_rehearser rehearser) {
    REAS_TRY(reas_cycles_make(job->plain->circuit, &job->options, &job->cycles));
    REAS_TRY(make_cones(job));
    const bool rehearses = rehearser && job->outlook.rehearsed.is_known;
    if (rehearses || !job->layer_noise)
        REAS_TRY(guess_rates(job));
    if (rehearses)
        REAS_TRY(rehearse_cycles(job, rehearser));
    return job->layer_noise ? reas_outlook_of_cycles(job, job->layer_noise) : REAS_OK;
}

/* A precision that several methods reach goes to the one that needs the fewest shots. */
static void choose_best(reas_job *job, reas_job_method first) {
    double best_error = INFINITY, best_shots = INFINITY;
    for (reas_job_method method = first; method <= REAS_JOB_CANCEL; method++) {
        const double shots = reas_wanted_shots(job, method);
        if (method > first && !reas_job_can_learn(job, shots))
            continue;
        const reas_expected_error expected = reas_expect_error(job, method, shots);
        const double whole = hypot(expected.sampled, expected.floor);
        const double error = fmax(whole, job->precision);
        job->outlook.errors[method] = reas_whole_error(job, expected);
        /* Where all is hopeless, folding at least spends no shots on learning. */
        if (method > first && first == REAS_JOB_FOLD &&
            whole > REAS_HOPELESS_ERROR * job->outlook.range)
            continue;
        if (method == first || error < best_error || (error == best_error && shots < best_shots)) {
            job->chosen = method;
            best_error = error;
            best_shots = shots;
        }
    }
}

static reas_status choose_freely(reas_job *job, reas_rehearser rehearser) {
    reas_outlook *outlook = &job->outlook;
    const reas_status status = look_at_cycles(job, rehearser);
    if (status != REAS_OK && status != REAS_ERROR_UNSUPPORTED && status != REAS_ERROR_LIMIT)
        return status;
    job->chosen = REAS_JOB_FOLD;
    const char *obstacle = status != REAS_OK ? reas_last_error()
                           : reas_num_layers(&job->cycles) == 0
                               ? "the circuit has no layer to learn"
                               : NULL;
    if (!obstacle)
        choose_best(job, REAS_JOB_FOLD);
    if (!obstacle && outlook->errors[REAS_JOB_CANCEL] == 0)
        obstacle = "there are too few shots to learn the noise of its layers";
    snprintf(outlook->obstacle, sizeof outlook->obstacle, "%s", obstacle ? obstacle : "");
    return REAS_OK;
}

/* From here on the job's circuit is the one in cycles. */
static reas_status take_up_cycles(reas_job *job) {
    REAS_TRY(reas_circuit_of_cycles(&job->cycles, job->plain->circuit, job->options.target,
                                    &job->in_cycles));
    reas_experiment *plain = NULL;
    REAS_TRY(reas_job_experiment(job, &plain));
    reas_experiment_free(job->plain);
    job->plain = plain;
    return REAS_OK;
}

reas_status reas_job_choose_method(reas_job *job, reas_rehearser rehearser) {
    REAS_TRY(reas_outlook_of_circuit(job));
    REAS_TRY(rehearse_circuit(job, rehearser));
    if (job->chosen == REAS_JOB_AUTO)
        REAS_TRY(choose_freely(job, rehearser));
    else if (reas_is_layered(job->chosen))
        REAS_TRY(look_at_cycles(job, rehearser));
    if (reas_is_layered(job->chosen))
        return take_up_cycles(job);
    reas_cones_release(&job->cones);
    reas_cycles_release(&job->cycles);
    return REAS_OK;
}

reas_status reas_job_review_model(reas_job *job, bool may_choose) {
    REAS_TRY(reas_outlook_of_cycles(job, job->layer_noise));
    if (may_choose && job->method == REAS_JOB_AUTO) {
        job->outlook.errors[REAS_JOB_FOLD] = 0;
        choose_best(job, REAS_JOB_INJECT);
    }
    return REAS_OK;
}

static reas_status check_gamma(const reas_job *job) {
    double smallest = INFINITY;
    for (size_t i = 0; job->chosen == REAS_JOB_CANCEL && i < job->observables->count; i++) {
        if (job->outlook.each[i].range == 0)
            continue;
        if (!reas_is_too_costly(job, i))
            return REAS_OK;
        smallest = fmin(smallest, job->outlook.each[i].gamma);
    }
    if (isinf(smallest))
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_LIMIT,
                     "cancelling has a γ of %.3g or more, and costs its square in shots, which the "
                     "budget of %" PRIu64 " cannot pay for: give this job's table and model of the "
                     "noise to one with the method `inject`, or shorten the circuit",
                     smallest, job->forecast.limit);
}

reas_status reas_job_check_model(const reas_job *job) {
    if (!reas_is_layered(job->chosen) || !job->layer_noise)
        return REAS_OK;
    const reas_noisy_layer *blind = reas_model_blind_layer(job->layer_noise, &job->cycles);
    if (!blind)
        return check_gamma(job);
    return REAS_FAIL(
        REAS_ERROR_LIMIT,
        "%u strings of layer %td showed no signal, so its noise is not known: use the "
        "method `fold`, a larger budget, or the model of a learning plan of less depth",
        blind->quality.num_lost, blind - job->layer_noise->layers.items);
}
