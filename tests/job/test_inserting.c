/* The methods that learn the noise, and the choice among all methods. */
#include <unistd.h>

#include "support/job.h"

/* Makes the bench's device one with exactly this noise after each rzz, and a readout error. */
static reas_layer_noise *plant(bench *own, double scale) {
    const char *paulis[] = {"X0", "Z1", "Y0 Y1", "Z0 X1"};
    const double rates[] = {0.01 * scale, 0.015 * scale, 0.005 * scale, 0.01 * scale};
    reas_layer_noise *model = NULL;
    reas_circuit *layer = sim_circuit(2, "rzz(1) q[0], q[1];");
    EXPECT_OK(reas_layer_noise_new(&model));
    EXPECT_OK(reas_layer_noise_add(model, layer, paulis, rates, REAS_COUNT(rates)));
    reas_noise_free(own->noise), reas_circuit_free(layer);
    EXPECT_OK(reas_noise_new_from_layers(model, &own->noise));
    EXPECT_OK(reas_noise_set_readout(own->noise, NULL, 0, 0.01, 0.03));
    return model;
}

static void expect_text(const reas_job *job, const char *words) {
    char text[2048];
    uint64_t length = 0;
    EXPECT_OK(reas_job_text(job, text, sizeof text, &length));
    EXPECT(strstr(text, words), "\"%s\" is not in: %s", words, text);
}

/* REAS_TEST_BUDGET=10000000 runs it at ten times a job's usual shots. */
TEST(with_the_exact_model_cancelling_has_no_bias) {
    const char *budget = getenv("REAS_TEST_BUDGET");
    bench own = bench_of(8, 0.01, 1);
    reas_layer_noise *model = plant(&own, 1);
    own.model = model;
    own.method = REAS_JOB_CANCEL;
    reas_job *job = job_of(&own, budget ? strtoull(budget, NULL, 10) : 400000, 0);
    reas_answer *answer = NULL;
    double gain = 1, mean[NUM_STRINGS], error[NUM_STRINGS], doubled[NUM_STRINGS];
    EXPECT_OK(reas_job_run(job, bench_device, &own, NULL, &answer));
    EXPECT_OK(reas_answer_point(answer, 1, &gain, doubled, error, NUM_STRINGS));
    /* These errors are those of the sampling alone. */
    EXPECT_OK(reas_answer_point(answer, 0, &gain, mean, error, NUM_STRINGS));
    for (size_t i = 0; i < NUM_STRINGS; i++) {
        REPORT("%.4f ± %.4f for %.4f; at twice the noise %.4f", mean[i], error[i], own.ideal[i],
               doubled[i]);
        EXPECT_NEAR(mean[i], own.ideal[i], 3 * error[i]);
        ck_assert(gain == 0 && error[i] < 0.015);
    }
    ck_assert(fabs(doubled[0] - own.ideal[0]) > 10 * error[0]);
    reas_answer_free(answer), reas_job_free(job), reas_layer_noise_free(model), bench_free(&own);
}

LONG_TEST(with_learned_noise_both_methods_cover_the_ideal_values) {
    enum { REPEATS = 12, BUDGET = 40000 };
    for (reas_job_method method = REAS_JOB_INJECT; method <= REAS_JOB_CANCEL; method++) {
        double covered = 0, errors = 0, bars = 0;
        for (uint64_t seed = 0; seed < REPEATS; seed++) {
            bench own = bench_of(8, 0.03, seed);
            own.method = method;
            const findings found = run_to_the_end(job_of(&own, BUDGET, 0), &own, NULL);
            EXPECT(own.shots <= BUDGET && own.shots > 0.9 * BUDGET, "%" PRIu64, own.shots);
            for (size_t i = 0; i < NUM_STRINGS; i++) {
                covered += fabs(found.mean[i] - own.ideal[i]) < 1.96 * found.error[i];
                errors += pow(found.mean[i] - own.ideal[i], 2) / (REPEATS * NUM_STRINGS);
                bars += pow(found.error[i], 2) / (REPEATS * NUM_STRINGS);
            }
            bench_free(&own);
        }
        REPORT("covered %g; error %.4f, bar %.4f", covered, sqrt(errors), sqrt(bars));
        ck_assert(covered >= 0.9 * REPEATS * NUM_STRINGS && sqrt(errors) < 0.05);
        ck_assert(bars < 2.5 * 2.5 * errors);
    }
}

TEST(a_job_that_learns_resumes_from_any_stage_to_the_same_answer) {
    char folder[] = "/tmp/reas-job-XXXXXX", path[64];
    ck_assert(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/job.json", folder);
    bench own = bench_of(3, 0.05, 3);
    own.method = REAS_JOB_CANCEL;
    const findings whole = run_to_the_end(job_of(&own, 8000, 0), &own, NULL);
    for (unsigned stage = 0; stage < 3; stage++) {
        own.calls = 0, own.stop_at = 2;
        reas_job *job = job_of(&own, 8000, 0);
        reas_answer *answer = NULL;
        EXPECT_ERROR(reas_job_run(job, bench_device, &own, path, &answer), REAS_ERROR_CANCELLED,
                     "stopped");
        reas_job_free(job);
    }
    const findings resumed = run_to_the_end(job_of(&own, 8000, 0), &own, path);
    for (size_t i = 0; i < NUM_STRINGS; i++)
        ck_assert(resumed.mean[i] == whole.mean[i] && resumed.error[i] == whole.error[i]);
    bench_free(&own);
    unlink(path), rmdir(folder);
}

TEST(a_gamma_past_the_budget_is_refused_before_the_measurements) {
    /* The target says nothing of so much noise, so only the learning shows it. */
    bench own = bench_of(150, 0.001, 4);
    reas_layer_noise *model = plant(&own, 0.5);
    own.method = REAS_JOB_CANCEL;
    reas_job *job = job_of(&own, 20000, 0), *other = NULL;
    reas_answer *answer = NULL;
    reas_diagnostics *doubts = NULL;
    EXPECT_ERROR(reas_job_run(job, bench_device, &own, NULL, &answer), REAS_ERROR_LIMIT, "a γ of");
    ck_assert(reas_job_num_stages_done(job) == 2 && reas_job_layer_noise(job) && own.shots < 8000);
    EXPECT_OK(reas_job_diagnostics(job, &doubts));
    expect_doubt(doubts, REAS_DIAGNOSTIC_COSTLY_CANCELLING, "observable 0 (γ = ", "the model");
    EXPECT_ERROR(reas_job_new_with_noise(own.circuit, own.observables, own.options, model, 20000, 0,
                                         REAS_JOB_CANCEL, 0, &other),
                 REAS_ERROR_LIMIT, "a γ of 3");
    reas_job_free(job), reas_layer_noise_free(model), bench_free(&own);
}

TEST(gamma_counts_only_what_can_reach_an_observable) {
    bench own = bench_of(1, 0.01, 5);
    reas_layer_noise *model = plant(&own, 10);
    reas_circuit_free(own.circuit), reas_observables_free(own.observables);
    own.circuit = sim_circuit(2, "rzz(0.3) q[0], q[1]; rzz(0.3) q[0], q[1];");
    own.observables = sim_observables("Z0");
    own.model = model;
    own.method = REAS_JOB_CANCEL;
    reas_job *job = job_of(&own, 20000, 0);
    /* Only X0 and Y0 Y1, twice: e^(2 × 2 × 0.15). */
    expect_text(job, "γ is up to 1.82,");
    reas_job_free(job), reas_layer_noise_free(model), bench_free(&own);
}

TEST(a_model_without_a_layer_of_the_circuit_is_refused) {
    bench own = bench_of(2, 0.01, 6);
    reas_layer_noise *model = NULL;
    reas_job *job = NULL;
    EXPECT_OK(reas_layer_noise_new(&model));
    EXPECT_ERROR(reas_job_new_with_noise(own.circuit, own.observables, own.options, model, 20000, 0,
                                         REAS_JOB_AUTO, 0, &job),
                 REAS_ERROR_ARGUMENT, "lacks a layer of the circuit: rzz on 0, 1");
    EXPECT_ERROR(reas_job_new_with_noise(own.circuit, own.observables, own.options, model, 20000, 0,
                                         REAS_JOB_FOLD, 0, &job),
                 REAS_ERROR_ARGUMENT, "uses no model");
    reas_layer_noise_free(model), bench_free(&own);
}

TEST(auto_chooses_by_the_budget_and_says_why) {
    bench own = bench_of(20, 0.02, 7);
    own.method = REAS_JOB_AUTO;
    reas_job *job = job_of(&own, 10000, 0);
    ck_assert_uint_eq(reas_job_chosen_method(job), REAS_JOB_FOLD);
    expect_text(job, "Method: fold, since there are too few shots to learn");
    reas_job_free(job);
    job = job_of(&own, 100000000, 0);
    ck_assert_uint_eq(reas_job_chosen_method(job), REAS_JOB_CANCEL);
    expect_text(job, "the least error. Expected errors: fold ");
    reas_job_free(job), reas_circuit_free(own.circuit);
    own.circuit = sim_circuit(2, "rzz(0.3) q[0], q[1]; reset q[0]; rx(0.2) q;");
    job = job_of(&own, 100000000, 0);
    expect_text(job, "Method: fold, since operation 1 is a `reset` in mid-circuit");
    reas_job_free(job), bench_free(&own);
}

TEST(a_circuit_with_no_layer_needs_no_learning) {
    for (reas_job_method method = REAS_JOB_INJECT; method <= REAS_JOB_CANCEL; method++) {
        bench own = bench_of(1, 0.01, 8);
        reas_circuit_free(own.circuit);
        own.circuit = sim_circuit(2, "rx(0.5) q[0]; h q[1];");
        own.method = method;
        reas_job *job = job_of(&own, 10000, 0);
        reas_answer *answer = NULL;
        double mean[NUM_STRINGS], error[NUM_STRINGS];
        EXPECT_OK(reas_job_run(job, bench_device, &own, NULL, &answer));
        EXPECT_OK(reas_answer_mean(answer, mean, error, NUM_STRINGS));
        EXPECT_NEAR(mean[0], cos(0.5), 3 * error[0]);
        EXPECT_NEAR(mean[1], 1, 3 * error[1]);
        ck_assert(!reas_job_layer_noise(job));
        reas_answer_free(answer), reas_job_free(job), bench_free(&own);
    }
}

/* A Bell pair from one gate, for Z0 Z1, X0 X1 and Y0 Y1. */
static bench bell_bench(const char *rules, uint64_t seed) {
    bench own = bench_of(1, 0.01, seed);
    bench_free(&own);
    return (bench){.circuit = sim_circuit(2, "h q[0]; cx q[0], q[1];"),
                   .observables = sim_observables("Z0 Z1,X0 X1,Y0 Y1"),
                   .noise = sim_noise(rules),
                   .ideal = {1, 1, -1},
                   .method = REAS_JOB_CANCEL,
                   .seed = seed};
}

TEST(cancelling_is_unbiased_and_covers_when_hardly_a_pauli_is_inserted) {
    enum { REPEATS = 40 };
    reas_layer_noise *model = NULL;
    reas_circuit *layer = sim_circuit(2, "cx q[0], q[1];");
    EXPECT_OK(reas_layer_noise_new(&model));
    EXPECT_OK(reas_layer_noise_add(model, layer, (const char *[]){"X0", "Z0 Z1", "Z1", "X0 X1"},
                                   (double[]){0.003, 0.003, 0.003, 0.003}, 4));
    double covered = 0, sum = 0, squares = 0;
    for (uint64_t seed = 0; seed < REPEATS; seed++) {
        bench own = bell_bench("'rules': []", seed);
        reas_noise_free(own.noise);
        EXPECT_OK(reas_noise_new_from_layers(model, &own.noise));
        own.model = model;
        const findings found = run_to_the_end(job_of(&own, 15000, 0), &own, NULL);
        for (size_t i = 0; i < NUM_STRINGS; i++) {
            const double error = found.mean[i] * own.ideal[i] - 1;
            covered += fabs(error) < 1.96 * found.error[i];
            sum += error;
            squares += error * error;
        }
        bench_free(&own);
    }
    REPORT("covered %g; mean error %g, RMS %g", covered, sum / (3 * REPEATS),
           sqrt(squares / (3 * REPEATS)));
    ck_assert(covered >= 0.9 * REPEATS * NUM_STRINGS && fabs(sum) < 3 * sqrt(squares));
    reas_layer_noise_free(model), reas_circuit_free(layer);
}

TEST(noise_that_echoes_and_mirrors_cannot_place_is_in_the_bar) {
    for (reas_job_method method = REAS_JOB_FOLD; method <= REAS_JOB_CANCEL; method++) {
        bench own = bell_bench("'rules': [{'gate': 'cx', 'channel': 'dephasing', 'p': 0.01}]", 1);
        own.method = method;
        const findings found = run_to_the_end(job_of(&own, 200000, 0), &own, NULL);
        REPORT("%.4f ± %.4f", found.mean[1], found.error[1]);
        EXPECT_NEAR(found.mean[1], 1, 1.96 * found.error[1]);
        ck_assert(found.error[1] < 0.03);
        bench_free(&own);
    }
}

TEST(a_job_stops_before_its_measurements_if_it_has_learned_nothing) {
    bench own = bell_bench("'rules': [{'gate': 'cx', 'channel': 'depolarizing', 'p': 0.6}]", 2);
    reas_job *job = job_of(&own, 20000, 0);
    reas_answer *answer = NULL;
    EXPECT_ERROR(reas_job_run(job, bench_device, &own, NULL, &answer), REAS_ERROR_LIMIT,
                 "showed no signal");
    ck_assert_uint_le(own.shots, 5000);
    reas_job_free(job), bench_free(&own);
}
