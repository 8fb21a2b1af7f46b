/* A job on a simulated device that keeps time. */
#include <unistd.h>

#include "estimate/counts.h"
#include "support/diagnostics.h"
#include "support/simulation.h"
#include "support/twirling.h"

enum { WIDTH = 2, NUM_STRINGS = 3 };
static const char strings[] = "Z0,X1,Z0 Z1";

typedef struct {
    reas_circuit *circuit;
    reas_observables *observables;
    reas_twirl_options *options;
    reas_noise *noise;
    double ideal[NUM_STRINGS];
    uint64_t seed, shots;
    unsigned calls, stop_at; /* the call that fails, counted from 1 */
} bench;

static bench bench_of(uint32_t steps, double gate_error, uint64_t seed) {
    bench made = {.circuit = ising_chain(WIDTH, steps),
                  .observables = sim_observables(strings),
                  .seed = seed};
    reas_target *target = chain_target(WIDTH, GATE_BIT(RX), 32e-9, 0);
    EXPECT_OK(
        reas_target_add_gate(target, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 68e-9, gate_error));
    EXPECT_OK(reas_target_set_range(target, REAS_GATE_RZZ, 0, REAS_PI / 2));
    EXPECT_OK(reas_noise_new_from_target(target, 1, seed, &made.noise));
    made.options = options_of((twirl_mix){.target = target});
    reas_target_free(target);
    reas_result *exact =
        sim_run(made.circuit, NULL, strings, sim_options(REAS_METHOD_STATEVECTOR, 1));
    EXPECT_OK(reas_result_values(exact, made.ideal, NUM_STRINGS));
    reas_result_free(exact);
    return made;
}

static void bench_free(const bench *own) {
    reas_circuit_free(own->circuit), reas_observables_free(own->observables);
    reas_twirl_options_free(own->options), reas_noise_free(own->noise);
}

/* Its counts depend on the request alone, so that a resumed job gets the same. */
static int32_t device(void *user, const reas_batch *circuits, uint64_t shots, reas_counts *counts) {
    bench *own = user;
    if (++own->calls == own->stop_at)
        return 1;
    reas_sim_options how = sim_options(REAS_METHOD_STATEVECTOR, 0);
    how.shots = shots;
    how.seed = own->seed + reas_batch_num_circuits(circuits);
    reas_counts *found = NULL;
    EXPECT_OK(reas_simulate_batch(circuits, own->noise, &how, &found));
    for (uint64_t i = 0; i < found->num_circuits; i++) {
        const reas_histogram *rows = &found->circuits[i];
        EXPECT_OK(reas_counts_add_rows(counts, i, rows->outcomes.items, rows->shots.items,
                                       rows->shots.count));
    }
    own->shots += shots * found->num_circuits;
    reas_counts_free(found);
    return 0;
}

static reas_job *job_of(const bench *own, uint64_t budget, double precision) {
    reas_job *job = NULL;
    EXPECT_OK(reas_job_new(own->circuit, own->observables, own->options, budget, precision,
                           REAS_JOB_AUTO, own->seed, &job));
    return job;
}

typedef struct {
    double mean[NUM_STRINGS], error[NUM_STRINGS], plain[NUM_STRINGS], last_gain;
} findings;

static findings run_to_the_end(reas_job *job, bench *own, const char *checkpoint) {
    reas_answer *answer = NULL;
    findings found;
    double unused[NUM_STRINGS];
    EXPECT_OK(reas_job_run(job, device, own, checkpoint, &answer));
    EXPECT_OK(reas_answer_point(answer, 0, &found.last_gain, found.plain, unused, NUM_STRINGS));
    EXPECT_OK(reas_answer_point(answer, 1, &found.last_gain, found.mean, unused, NUM_STRINGS));
    EXPECT_OK(reas_answer_mean(answer, found.mean, found.error, NUM_STRINGS));
    reas_answer_free(answer), reas_job_free(job);
    return found;
}

TEST(a_job_keeps_its_budget_and_its_intervals_cover_the_ideal_values) {
    enum { REPEATS = 12, BUDGET = 30000 };
    double covered = 0, errors = 0, bars = 0, plain_errors = 0;
    for (uint64_t seed = 0; seed < REPEATS; seed++) {
        bench own = bench_of(10, 0.03, seed);
        const findings found = run_to_the_end(job_of(&own, BUDGET, 0), &own, NULL);
        EXPECT(own.shots <= BUDGET && own.shots > 0.9 * BUDGET, "%" PRIu64 " shots", own.shots);
        for (size_t i = 0; i < NUM_STRINGS; i++) {
            covered += fabs(found.mean[i] - own.ideal[i]) < 1.96 * found.error[i];
            errors += pow(found.mean[i] - own.ideal[i], 2);
            plain_errors += pow(found.plain[i] - own.ideal[i], 2);
            bars += pow(found.error[i], 2);
        }
        bench_free(&own);
    }
    REPORT("covered %g of %d; bars %.2f times the error, which is %.2f of that at gain 1", covered,
           REPEATS * NUM_STRINGS, sqrt(bars / errors), sqrt(errors / plain_errors));
    ck_assert(covered >= 0.9 * REPEATS * NUM_STRINGS && bars < 2.5 * 2.5 * errors);
    ck_assert(errors < plain_errors / 4);
}

TEST(a_deep_circuit_gets_a_smaller_gain_and_a_hopeless_one_a_doubt) {
    bench deep = bench_of(12, 0.1, 1), hopeless = bench_of(100, 0.09, 1);
    ck_assert(run_to_the_end(job_of(&deep, 40000, 0), &deep, NULL).last_gain < 2.5);
    reas_job *job = job_of(&hopeless, 40000, 0);
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_job_diagnostics(job, &doubts));
    expect_doubt(doubts, REAS_DIAGNOSTIC_TOO_DEEP, "circuit", "too little signal");
    reas_job_free(job);
    bench_free(&deep), bench_free(&hopeless);
}

TEST(a_precision_takes_the_shots_that_it_needs) {
    bench own = bench_of(4, 0.01, 2);
    const findings rough = run_to_the_end(job_of(&own, 0, 0.03), &own, NULL);
    const uint64_t few = own.shots;
    const findings fine = run_to_the_end(job_of(&own, 0, 0.008), &own, NULL);
    for (size_t i = 0; i < NUM_STRINGS; i++)
        ck_assert(rough.error[i] < 1.3 * 0.03 && fine.error[i] < 1.3 * 0.008);
    ck_assert_uint_gt(own.shots - few, 3 * few);
    bench_free(&own);
}

TEST(a_job_that_is_stopped_at_any_stage_resumes_to_the_same_answer) {
    char folder[] = "/tmp/reas-job-XXXXXX", path[64];
    ck_assert(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/job.json", folder);
    bench own = bench_of(3, 0.01, 3);
    const findings whole = run_to_the_end(job_of(&own, 10000, 0), &own, NULL);
    const uint64_t shots = own.shots;
    for (unsigned stop_at = 1; stop_at <= 3; stop_at++) {
        unlink(path);
        own.calls = 0, own.shots = 0, own.stop_at = stop_at;
        reas_job *job = job_of(&own, 10000, 0);
        reas_answer *answer = NULL;
        EXPECT_ERROR(reas_job_run(job, device, &own, path, &answer), REAS_ERROR_CANCELLED,
                     "stopped");
        reas_job_free(job);
        const findings resumed = run_to_the_end(job_of(&own, 10000, 0), &own, path);
        ck_assert_uint_eq(own.shots, shots);
        for (size_t i = 0; i < NUM_STRINGS; i++) {
            EXPECT_NEAR(resumed.mean[i], whole.mean[i], 1e-12);
            EXPECT_NEAR(resumed.error[i], whole.error[i], 1e-12);
        }
    }
    reas_job *other = job_of(&own, 12000, 0);
    EXPECT_ERROR(reas_job_resume(other, path), REAS_ERROR_ARGUMENT, "another `budget`");
    reas_job_free(other), bench_free(&own);
    unlink(path), rmdir(folder);
}

TEST(what_cannot_be_a_job_is_refused_before_any_shot) {
    bench own = bench_of(3, 0.01, 4);
    reas_job *job = NULL;
    reas_answer *answer = NULL;
    EXPECT_ERROR(
        reas_job_new(own.circuit, own.observables, own.options, 300, 0, REAS_JOB_AUTO, 0, &job),
        REAS_ERROR_ARGUMENT, "too small");
    EXPECT_ERROR(
        reas_job_new(own.circuit, own.observables, own.options, 0, 1e-9, REAS_JOB_AUTO, 0, &job),
        REAS_ERROR_LIMIT, "2^40");
    job = job_of(&own, 10000, 0);
    EXPECT_ERROR(reas_job_answer(job, &answer), REAS_ERROR_ARGUMENT, "too few counts");
    EXPECT_ERROR(reas_job_run(job, device, &own, "no/such/folder/job.json", &answer),
                 REAS_ERROR_FILE, "no/such");
    ck_assert_uint_eq(own.calls, 0);
    reas_job_free(job), bench_free(&own);
}
