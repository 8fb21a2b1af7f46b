/* A job on a simulated device that keeps time. */
#include <unistd.h>

#include "job/job.h"
#include "support/job.h"

LONG_TEST(a_job_keeps_its_budget_and_its_intervals_cover_the_ideal_values) {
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

LONG_TEST(a_precision_takes_the_shots_that_it_needs) {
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
        EXPECT_ERROR(reas_job_run(job, bench_device, &own, path, &answer), REAS_ERROR_CANCELLED,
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
    EXPECT_ERROR(reas_job_new(own.circuit, own.observables, own.options, 0, 1e-9, REAS_JOB_SUPPRESS,
                              0, &job),
                 REAS_ERROR_LIMIT, "2^40");
    job = job_of(&own, 10000, 0);
    EXPECT_ERROR(reas_job_answer(job, &answer), REAS_ERROR_ARGUMENT, "too few counts");
    EXPECT_ERROR(reas_job_run(job, bench_device, &own, "no/such/folder/job.json", &answer),
                 REAS_ERROR_FILE, "no/such");
    ck_assert_uint_eq(own.calls, 0);
    reas_job_free(job), bench_free(&own);
}

static reas_diagnostics *doubts_of(const reas_job *job) {
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_job_diagnostics(job, &doubts));
    return doubts;
}

TEST(a_precision_out_of_reach_is_doubted_first_and_not_chased) {
    bench own = bench_of(10, 0.03, 5);
    reas_job *job = job_of(&own, 0, 1e-5);
    expect_doubt(doubts_of(job), REAS_DIAGNOSTIC_PRECISION_MISSED, "forecast", "1e-05");
    uint64_t shots = 0, circuits = 0;
    double seconds = 0, error = 0;
    EXPECT_OK(reas_job_price(job, &shots, &circuits, &seconds, &error));
    ck_assert_uint_lt(shots, 10000000);
    reas_job_free(job), bench_free(&own);
}

TEST(the_noise_of_feed_forward_is_doubted_and_in_the_bar) {
    bench own = bench_of(1, 0.01, 6);
    reas_circuit_free(own.circuit), reas_noise_free(own.noise);
    own.circuit = sim_circuit(2, "reset q; sx q[0]; c[0] = measure q[0]; if (c[0]) x q[0];");
    own.noise = sim_noise("'readout': [{'p01': 0.05, 'p10': 0.05}]");
    reas_target *target = chain_target(2, GATE_BIT(SX) | GATE_BIT(X), 32e-9, 0);
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_MEASURE, (uint32_t[]){0}, 1, 1e-6, 0.05));
    EXPECT_OK(reas_twirl_options_set_target(own.options, target));
    reas_job *job = job_of(&own, 20000, 0);
    expect_doubt(doubts_of(job), REAS_DIAGNOSTIC_UNMITIGATED_NOISE, "observable 0; observable 2",
                 "mid-circuit");
    const findings found = run_to_the_end(job, &own, NULL);
    ck_assert(found.mean[0] < 0.95 && found.mean[0] + 1.96 * found.error[0] > 1);
    ck_assert(found.error[1] < 0.05);
    reas_target_free(target), bench_free(&own);
}

static int32_t generous_device(void *user, const reas_batch *circuits, uint64_t shots,
                               reas_counts *counts) {
    return bench_device(user, circuits, 2 * shots, counts);
}

TEST(shots_that_were_not_asked_for_are_doubted_and_count_against_the_budget) {
    bench own = bench_of(3, 0.01, 7);
    reas_job *job = job_of(&own, 30000, 0);
    reas_answer *answer = NULL;
    EXPECT_OK(reas_job_run(job, generous_device, &own, NULL, &answer));
    expect_doubt(doubts_of(job), REAS_DIAGNOSTIC_UNASKED_SHOTS, "stage 0", "more shots");
    ck_assert_uint_le(own.shots, 30000);
    reas_answer_free(answer), reas_job_free(job), bench_free(&own);
}

TEST(an_observable_that_noise_wipes_out_is_doubted_beside_one_that_it_spares) {
    bench own = bench_of(100, 0.04, 8);
    reas_circuit_free(own.circuit), reas_observables_free(own.observables);
    own.circuit = sim_circuit(3, "for int i in [1:100] { rzz(0.1) q[0], q[1]; } rx(0.1) q[2];");
    own.observables = sim_observables("Z2,Z0 Z1");
    reas_target *target = chain_target(3, GATE_BIT(RX), 32e-9, 0);
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 68e-9, 0.04));
    EXPECT_OK(reas_twirl_options_set_target(own.options, target));
    reas_noise_free(own.noise);
    EXPECT_OK(reas_noise_new_from_target(target, 0, 0, &own.noise));
    reas_job *job = job_of(&own, 10000, 0);
    reas_answer *answer = NULL;
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_job_run(job, bench_device, &own, NULL, &answer));
    EXPECT_OK(reas_answer_diagnostics(answer, &doubts));
    expect_doubt(doubts, REAS_DIAGNOSTIC_TOO_DEEP, "observable 1", "little signal");
    reas_answer_free(answer), reas_job_free(job), reas_target_free(target), bench_free(&own);
}

TEST(a_stored_job_whose_inputs_give_other_circuits_is_refused) {
    bench own = bench_of(2, 0.01, 9);
    reas_job *job = job_of(&own, 5000, 0), *loaded = NULL;
    reas_answer *answer = NULL;
    char *text;
    EXPECT_OK(reas_job_run(job, bench_device, &own, NULL, &answer));
    JSON_OF(reas_job_to_json, job, text);
    char *changed = replaced(text, "\"9\"", "\"10\"");
    EXPECT_ERROR(reas_job_from_json(changed, strlen(changed), &loaded), REAS_ERROR_PARSE,
                 "do not give the circuits");
    free(text), free(changed), reas_answer_free(answer), reas_job_free(job), bench_free(&own);
}

TEST(bases_get_shots_by_their_weights_and_variances) {
    bench own = bench_of(1, 0.01, 10);
    reas_circuit_free(own.circuit), reas_observables_free(own.observables);
    own.circuit = sim_circuit(2, "rz(0.1) q;");
    own.method = REAS_JOB_SUPPRESS;
    /* Z0 is sure, so it needs fewer shots than X0, which has the same weight; Y0 needs a tenth. */
    EXPECT_OK(reas_observables_new(&own.observables));
    EXPECT_OK(reas_observables_add_sum(own.observables, (const char *[]){"Y0", "Z0", "X0"},
                                       (double[]){0.1, 1, 1}, 3));
    reas_job *job = job_of(&own, 400000, 0);
    reas_answer *answer = NULL;
    EXPECT_OK(reas_job_run(job, bench_device, &own, NULL, &answer));
    double shots[4] = {0};
    for (size_t i = 0; i < job->samples.count; i++)
        shots[job->samples.items[i].group.basis] += job->samples.items[i].shots;
    /* The heaviest terms come first. */
    EXPECT_NEAR(shots[2] / shots[1], 0.1, 0.05);
    ck_assert(shots[0] < 0.5 * shots[1] && shots[3] > 0.05 * own.shots);
    reas_answer_free(answer), reas_job_free(job), bench_free(&own);
}

TEST(a_job_takes_over_a_readout_that_suits_it) {
    bench own = bench_of(2, 0.01, 11), other = bench_of(3, 0.01, 11);
    reas_job *earlier = job_of(&own, 20000, 0), *job = job_of(&other, 20000, 0), *loaded = NULL;
    reas_job *finer = job_of(&other, 200000, 0);
    reas_answer *answer = NULL;
    int32_t reused = 1;
    EXPECT_OK(reas_job_run(earlier, bench_device, &own, NULL, &answer));
    EXPECT_OK(reas_job_reuse_readout(finer, earlier, &reused));
    ck_assert(!reused);
    EXPECT_OK(reas_job_reuse_readout(job, earlier, &reused));
    ck_assert(reused);
    EXPECT_ERROR(reas_job_reuse_readout(job, earlier, &reused), REAS_ERROR_ARGUMENT, "only once");
    reas_answer_free(answer);
    EXPECT_OK(reas_job_run(job, bench_device, &other, NULL, &answer));
    for (size_t i = job->reused_readouts; i < job->samples.count; i++)
        ck_assert_uint_lt(job->samples.items[i].group.basis, reas_job_num_bases(job));
    char *text;
    JSON_OF(reas_job_to_json, job, text);
    EXPECT_OK(reas_job_from_json(text, strlen(text), &loaded));
    const findings first = run_to_the_end(job, &other, NULL);
    const findings second = run_to_the_end(loaded, &other, NULL);
    for (size_t i = 0; i < NUM_STRINGS; i++) {
        EXPECT_NEAR(first.mean[i], other.ideal[i], 3 * first.error[i]);
        ck_assert(first.mean[i] == second.mean[i] && first.error[i] == second.error[i]);
    }
    reas_job_free(finer), reas_observables_free(other.observables);
    other.observables = sim_observables("Z1,X0,Z0 Z1");
    finer = job_of(&other, 20000, 0);
    EXPECT_OK(reas_job_reuse_readout(finer, earlier, &reused));
    ck_assert(!reused);
    reas_answer_free(answer), reas_job_free(earlier), reas_job_free(finer), free(text);
    bench_free(&own), bench_free(&other);
}
