/* A job's rehearsal, against closed forms. */
#include "job/outlook.h"
#include "support/job.h"

#define GATE_ERROR 0.01

/* The gate from the qubit `broken` to the next always fails. */
static reas_job *job_with_broken_link(uint32_t width, uint32_t broken, reas_circuit *circuit,
                                      const char *strings, reas_job_method method) {
    reas_target *target = chain_target(width, GATE_BIT(RX), 32e-9, 0);
    for (uint32_t left = 0; left + 1 < width; left++)
        EXPECT_OK(reas_target_add_gate(target, REAS_GATE_RZZ, (uint32_t[]){left, left + 1}, 2,
                                       68e-9, left == broken ? 1 : GATE_ERROR));
    reas_twirl_options *options = options_of((twirl_mix){.target = target});
    reas_observables *observables = sim_observables(strings);
    reas_job *job = NULL;
    EXPECT_OK(reas_job_new(circuit, observables, options, 1000000, 0, method, 1, &job));
    reas_observables_free(observables), reas_twirl_options_free(options);
    reas_target_free(target), reas_circuit_free(circuit);
    return job;
}

static reas_job *job_on_chain(uint32_t width, reas_circuit *circuit, const char *strings) {
    return job_with_broken_link(width, width, circuit, strings, REAS_JOB_AUTO);
}

static reas_circuit *steps_of(uint32_t width, unsigned steps, double field, double coupling) {
    char text[256];
    snprintf(text, sizeof text,
             "for int step in [1:%u] { rx(%g) q; for int first in [0:1] "
             "for int i in [first:2:%u] rzz(%g) q[i], q[i + 1]; }",
             steps, field, width - 2, coupling);
    return sim_circuit(width, text);
}

/* In a weak field Z stays on its qubit, and only that qubit's 40 gates damp it. */
TEST(errors_that_never_reach_an_observable_do_not_make_it_too_deep) {
    reas_job *job = job_on_chain(60, steps_of(60, 20, 0.01, 0.6), "Z30");
    ck_assert(job->outlook.rehearsed.is_known && job->outlook.decay > 3);
    EXPECT_NEAR(reas_expect_decay(job, REAS_JOB_FOLD), -40 * log(1 - GATE_ERROR * 4 / 3), 0.03);
    ck_assert(job->forecast.error < 0.05);

    char *text;
    reas_job *loaded = NULL;
    JSON_OF(reas_job_to_json, job, text);
    EXPECT_OK(reas_job_from_json(text, strlen(text), &loaded));
    ck_assert(loaded->forecast.error == job->forecast.error && loaded->chosen == job->chosen);
    char *older = replaced(text, "\"version\": 4", "\"version\": 3");
    EXPECT_ERROR(reas_job_from_json(older, strlen(older), &loaded), REAS_ERROR_PARSE, "version 4");
    free(text), free(older), reas_job_free(loaded), reas_job_free(job);
}

TEST(the_guess_stands_where_a_rehearsal_is_costly_or_shows_no_signal) {
    reas_job *jobs[] = {job_on_chain(30, steps_of(30, 30, 0.8, 1.1), "Z15"),
                        job_on_chain(4, steps_of(4, 2, 0.01, 0.6), "X1")};
    for (size_t i = 0; i < REAS_COUNT(jobs); i++) {
        ck_assert(!jobs[i]->outlook.rehearsed.is_known);
        ck_assert(reas_expect_decay(jobs[i], REAS_JOB_FOLD) == jobs[i]->outlook.decay);
        reas_job_free(jobs[i]);
    }
}

/* In cycles this circuit has too many operations to rehearse. */
TEST(a_circuit_is_not_expected_to_decay_less_in_cycles) {
    reas_job *job =
        job_with_broken_link(300, 155, steps_of(300, 10, 0.01, 0.6), "Z150", REAS_JOB_INJECT);
    ck_assert(job->outlook.rehearsed.is_known);
    const double as_it_is = reas_expect_decay(job, REAS_JOB_FOLD);
    ck_assert_double_ge(reas_expect_decay(job, REAS_JOB_INJECT), as_it_is * (1 - 1e-12));
    reas_job_free(job);
}
