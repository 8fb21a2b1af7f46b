/* A job's life: making it, its requests and their counts. */
#include "job/create.h"

#include "job/doubts.h"
#include "job/forecast.h"
#include "job/method.h"
#include "job/next.h"
#include "job/parts.h"
#include "job/stage.h"

const char *reas_job_method_name(reas_job_method method) {
    static const char *const names[] = {"auto", "suppress", "fold", "inject", "cancel"};
    return method < REAS_COUNT(names) ? names[method] : NULL;
}

static reas_status fill(reas_job *job, const reas_job_inputs *inputs) {
    if (reas_circuit_num_parameters(inputs->circuit) > 0)
        return REAS_INVALID("bind the circuit's parameters first, such as `%s`",
                            reas_circuit_parameter_name(inputs->circuit, 0));
    REAS_TRY(reas_twirl_options_copy(inputs->options, &job->options));
    job->options.is_virtual = job->options.readout = true;
    job->options.untwirled = job->options.probing = false;
    job->options.balance = 0;
    REAS_TRY(reas_twirl_options_check(&job->options));
    REAS_TRY(reas_circuit_copy(inputs->circuit, &job->circuit));
    REAS_TRY(reas_observables_sorted(inputs->observables, &job->observables));
    if (inputs->layer_noise)
        REAS_TRY(reas_layer_noise_copy(inputs->layer_noise, &job->layer_noise));
    REAS_TRY(reas_job_experiment(job, &job->plain));
    if (reas_job_num_bases(job) == 0)
        return REAS_INVALID("a job needs an observable that is not just the identity");
    REAS_TRY(reas_job_choose_method(job, inputs->rehearser));
    REAS_TRY(reas_job_forecast(job));
    return reas_job_check_model(job);
}

reas_status reas_job_make(const reas_job_inputs *inputs, reas_job **out) {
    if (!reas_job_method_name(inputs->method))
        return REAS_INVALID("there is no method %u", inputs->method);
    if (!(inputs->precision >= 0) || isinf(inputs->precision))
        return REAS_INVALID("a precision must be finite and above 0, not %g", inputs->precision);
    if (inputs->budget == 0 && inputs->precision == 0)
        return REAS_INVALID("a job needs a budget of shots, or a precision");
    if (inputs->layer_noise && inputs->method != REAS_JOB_AUTO && !reas_is_layered(inputs->method))
        return REAS_INVALID("the method `%s` uses no model of the noise",
                            reas_job_method_name(inputs->method));
    reas_job *job;
    REAS_TRY(REAS_NEW(job, 1));
    *job = (reas_job){.budget = inputs->budget,
                      .precision = inputs->precision,
                      .method = inputs->method,
                      .chosen = inputs->chosen,
                      .seed = inputs->seed,
                      .outlook.rehearsed = inputs->rehearsed,
                      .noise_is_given = inputs->layer_noise != NULL};
    const reas_status status = fill(job, inputs);
    return REAS_HAND_OUT(status, job, out, reas_job_free);
}

void reas_job_free(reas_job *job) {
    if (!job)
        return;
    reas_circuit_free(job->circuit);
    reas_observables_free(job->observables);
    reas_twirl_options_release(&job->options);
    reas_cycles_release(&job->cycles);
    reas_circuit_free(job->in_cycles);
    reas_cones_release(&job->cones);
    reas_experiment_free(job->plain);
    free(job->outlook.each);
    free(job->outlook.term_rates);
    reas_layer_noise_free(job->layer_noise);
    reas_diagnostics_release(&job->forecast.doubts);
    reas_calibration_free(job->table);
    for (size_t i = 0; i < job->stages.count; i++) {
        free(job->stages.items[i].groups.items);
        reas_counts_free(job->stages.items[i].counts);
    }
    free(job->stages.items);
    reas_open_stage_release(&job->open);
    free(job->samples.items);
    free(job->values.items);
    free(job);
}

reas_status reas_job_price(const reas_job *job, uint64_t *shots, uint64_t *circuits,
                           double *seconds, double *error) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(shots);
    REAS_REQUIRE(circuits);
    REAS_REQUIRE(seconds);
    REAS_REQUIRE(error);
    *shots = reas_forecast_shots(&job->forecast);
    *circuits = reas_forecast_circuits(&job->forecast);
    *seconds = job->forecast.seconds;
    *error = job->forecast.error;
    return REAS_OK;
}

reas_status reas_job_diagnostics(const reas_job *job, reas_diagnostics **out) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    return reas_diagnostics_hand_out(reas_job_doubts(job, &found), &found, out);
}

reas_job_method reas_job_chosen_method(const reas_job *job) {
    return job ? job->chosen : REAS_JOB_AUTO;
}

const reas_layer_noise *reas_job_layer_noise(const reas_job *job) {
    return job ? job->layer_noise : NULL;
}

uint32_t reas_job_num_stages_done(const reas_job *job) {
    return job ? (uint32_t)job->stages.count : 0;
}

uint64_t reas_job_shots_spent(const reas_job *job) {
    return job ? reas_job_count_shots(job) : 0;
}

const reas_calibration *reas_job_calibration(const reas_job *job) {
    return job ? reas_job_table(job) : NULL;
}

/* Leaves the open stage without a batch if the job is done. */
static reas_status open_next_stage(reas_job *job) {
    if (job->open.batch)
        return REAS_OK;
    reas_status status = reas_job_choose_stage(job, &job->open.stage);
    if (status == REAS_OK && job->open.stage.shots > 0)
        status = reas_stage_open(job);
    if (status != REAS_OK)
        reas_open_stage_release(&job->open);
    return status;
}

reas_status reas_job_next_shots(reas_job *job, uint64_t *shots) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(shots);
    REAS_TRY(open_next_stage(job));
    *shots = job->open.stage.shots;
    return REAS_OK;
}

reas_status reas_job_next_batch(reas_job *job, reas_batch **out) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(out);
    REAS_TRY(open_next_stage(job));
    if (!job->open.batch)
        return REAS_INVALID("the job is done, and has no more circuits");
    return reas_stage_batch(job, out);
}

static reas_status copy_rows(const reas_counts *counts, reas_counts *copy) {
    for (uint64_t i = 0; i < counts->num_circuits; i++) {
        const reas_histogram *rows = &counts->circuits[i];
        REAS_TRY(reas_counts_add_rows(copy, i, rows->outcomes.items, rows->shots.items,
                                      rows->shots.count));
    }
    return REAS_OK;
}

reas_status reas_job_add(reas_job *job, uint32_t stage, const reas_counts *counts) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(counts);
    if (stage != job->stages.count)
        return REAS_INVALID("these counts are for stage %u, but the job has done %zu", stage,
                            job->stages.count);
    REAS_TRY(open_next_stage(job));
    if (!job->open.batch)
        return REAS_INVALID("the job is done, and takes no more counts");
    reas_counts *copy = NULL;
    REAS_TRY(reas_counts_new(counts->num_clbits, counts->num_circuits, &copy));
    reas_status status = copy_rows(counts, copy);
    if (status == REAS_OK)
        status = reas_stage_close(job, copy);
    if (status != REAS_OK)
        reas_counts_free(copy);
    return status;
}
