/* Living in someone else's process. */
#include <locale.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <gsl/gsl_errno.h>

#include "base/text.h"
#include "support/twirling.h"

typedef struct {
    reas_twirl *twirl;
    reas_noise *noise;
    reas_plan *plan;
    reas_circuit *chain; /* wide enough for light cones */
    reas_observables *observables;
    reas_twirl_options *on_device;
} shared_handles;

static shared_handles load_handles(void) {
    shared_handles handles = {0};
    EXPECT_OK(reas_twirl_load("tests/data/stored/twirl.json", &handles.twirl));
    EXPECT_OK(reas_noise_load("tests/data/stored/noise.json", &handles.noise));
    EXPECT_OK(reas_plan_load("tests/data/stored/plan.json", &handles.plan));
    handles.chain = ising_chain(26, 5);
    EXPECT_OK(reas_observables_new(&handles.observables));
    EXPECT_OK(reas_observables_add(handles.observables, "Z0"));
    EXPECT_OK(reas_observables_add(handles.observables, "X12 Y14"));
    reas_target *target = chain_target(26, GATE_BIT(RX) | GATE_BIT(RZZ), 32e-9, 68e-9);
    handles.on_device = options_of((twirl_mix){.target = target});
    reas_target_free(target);
    return handles;
}

static void free_handles(shared_handles handles) {
    reas_twirl_free(handles.twirl), reas_noise_free(handles.noise), reas_plan_free(handles.plan);
    reas_circuit_free(handles.chain), reas_observables_free(handles.observables);
    reas_twirl_options_free(handles.on_device);
}

typedef struct {
    const shared_handles *handles;
    uint64_t digest;
} job;

static void absorb(job *work, char *text) {
    work->digest = reas_hash(work->digest, text, strlen(text));
    free(text);
}

/* Light cones, Pauli propagation on two threads, and the planning of a job. */
static void rehearse(job *work) {
    const shared_handles *shared = work->handles;
    char *text;
    reas_sim_options *how = NULL;
    EXPECT_OK(reas_sim_options_new(&how));
    EXPECT_OK(reas_sim_options_set_threads(how, 2));
    EXPECT_OK(reas_sim_options_set_cutoff(how, 1e-5));
    for (unsigned i = 0; i < 2; i++) {
        reas_result *result = NULL;
        EXPECT_OK(
            reas_sim_options_set_method(how, i ? REAS_METHOD_PAULI : REAS_METHOD_STATEVECTOR));
        EXPECT_OK(reas_simulate_circuit(shared->chain, NULL, shared->observables, how, &result));
        JSON_OF(reas_result_to_json, result, text);
        absorb(work, text);
        reas_result_free(result);
    }
    reas_job *planned = NULL;
    EXPECT_OK(reas_job_new(shared->chain, shared->observables, shared->on_device, 100000, 0,
                           REAS_JOB_AUTO, 1, &planned));
    JSON_OF(reas_job_to_json, planned, text);
    absorb(work, text);
    reas_job_free(planned), reas_sim_options_free(how);
}

/* Reads, writes, calibrates and simulates by each method, and hashes all that comes out. */
static void *run_job(void *argument) {
    job *work = argument;
    char *text = malloc(4096), message[32];
    uint64_t length;
    reas_circuit *circuit = NULL;
    EXPECT_OK(reas_twirl_qasm(work->handles->twirl, 2, 3, text, 4096, &length));
    EXPECT_OK(reas_circuit_from_qasm(text, length, &circuit));
    absorb(work, text);
    JSON_OF(reas_circuit_to_json, circuit, text);
    absorb(work, text);
    reas_circuit_free(circuit);

    reas_sim_options *how = NULL;
    reas_calibration *table = NULL;
    EXPECT_OK(reas_sim_options_new(&how));
    EXPECT_OK(reas_sim_options_set_threads(how, 2));
    EXPECT_OK(reas_sim_options_set_trajectories(how, 2));
    EXPECT_OK(reas_calibrate(work->handles->plan, work->handles->noise, how, &table));
    JSON_OF(reas_calibration_to_json, table, text);
    absorb(work, text);
    EXPECT_OK(reas_sim_options_set_instances(how, 0, 20));
    EXPECT_OK(reas_sim_options_set_state_qubits(how, &(uint32_t){0}, 1));
    for (unsigned i = 0; i < 2; i++) {
        reas_result *result = NULL;
        EXPECT_OK(reas_sim_options_set_method(how, i ? REAS_METHOD_MPS : REAS_METHOD_STATEVECTOR));
        EXPECT_OK(reas_simulate(work->handles->twirl, work->handles->noise, NULL, how, &result));
        JSON_OF(reas_result_to_json, result, text);
        absorb(work, text);
        reas_result_free(result);
    }
    rehearse(work);
    /* The message is this thread's own. */
    const unsigned own = (unsigned)((uintptr_t)work % 9973);
    snprintf(message, sizeof message, "not -%u.5", own);
    EXPECT_ERROR(reas_calibration_set(table, REAS_GATE_RX, &(uint32_t){0}, 1, 1, -0.5 - own, -1),
                 REAS_ERROR_ARGUMENT, message);
    reas_calibration_free(table), reas_sim_options_free(how);
    return NULL;
}

static uint64_t digest_of_a_whole_job(void) {
    const shared_handles handles = load_handles();
    job work = {.handles = &handles};
    run_job(&work);
    free_handles(handles);
    return work.digest;
}

/* A sanitizer makes every frame several times larger. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
enum { STACK_BYTES = 4096 * 1024 };
#else
enum { STACK_BYTES = 256 * 1024 };
#endif

static void run_on_small_stacks(void *(*start)(void *), job *jobs, unsigned count) {
    pthread_attr_t settings;
    pthread_t threads[4];
    pthread_attr_init(&settings);
    pthread_attr_setstacksize(&settings, STACK_BYTES);
    for (unsigned i = 0; i < count; i++)
        EXPECT(pthread_create(&threads[i], &settings, start, &jobs[i]) == 0, "no thread");
    for (unsigned i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
    pthread_attr_destroy(&settings);
}

TEST(threads_with_small_stacks_share_handles) {
    const shared_handles handles = load_handles();
    job jobs[4] = {{&handles, 0}, {&handles, 0}, {&handles, 0}, {&handles, 0}};
    run_on_small_stacks(run_job, jobs, 4);
    const uint64_t expected = digest_of_a_whole_job();
    for (unsigned i = 0; i < 4; i++)
        ck_assert_uint_eq(jobs[i].digest, expected);
    free_handles(handles);
}

/* Each kind of nesting, from well within the limit to far past it. */
static void *read_deep_programs(void *argument) {
    const char *const forms[][4] = {
        {"rx(", "(", "a", ")"},        {"rx(", "-", "a", ""},
        {"rx(", "sin(", "a", ")"},     {"rx(", "a**", "a", ""},
        {"", "if (c) {", "x q;", "}"}, {"", "for int i in [0:0] {", "x q;", "}"},
        {"", "inv @ ", "x q;", ""},    {"", "box {", "x q;", "}"}};
    for (size_t form = 0; form < REAS_COUNT(forms); form++)
        for (unsigned depth = 45; depth < 2000; depth += depth < 210 ? 5 : 1500) {
            reas_text text = {0};
            reas_text_format(&text, "OPENQASM 3; input float a; qubit q; bit c; %s",
                             forms[form][0]);
            for (unsigned i = 0; i <= 2 * depth; i++)
                reas_text_add(&text, forms[form][i < depth ? 1 : i == depth ? 2 : 3]);
            reas_text_add(&text, *forms[form][0] ? ") q;" : "");
            reas_circuit *circuit = NULL;
            uint64_t length;
            const reas_status status = reas_circuit_from_qasm(text.items, text.count, &circuit);
            EXPECT(status == REAS_OK || (status == REAS_ERROR_LIMIT && depth > 45), "%s x %u: %s",
                   forms[form][1], depth, reas_last_error());
            if (circuit)
                EXPECT_OK(reas_circuit_to_qasm(circuit, 3, NULL, 0, &length));
            reas_circuit_free(circuit), reas_text_release(&text);
        }
    return argument;
}

TEST(the_deepest_programs_fit_a_small_stack) {
    run_on_small_stacks(read_deep_programs, &(job){0}, 1);
}

TEST(a_forked_child_uses_the_handles_of_its_parent) {
    const shared_handles handles = load_handles();
    job parent = {.handles = &handles}, child = parent;
    run_job(&parent);
    const pid_t process = fork();
    if (process == 0) {
        run_job(&child);
        _exit(child.digest == parent.digest ? 0 : 1);
    }
    int status = -1;
    waitpid(process, &status, 0);
    ck_assert_int_eq(status, 0);
    free_handles(handles);
}

/* `make test-c` builds the locale. */
TEST(a_decimal_comma_changes_nothing) {
    const uint64_t expected = digest_of_a_whole_job();
    if (!setlocale(LC_ALL, "de_DE.UTF-8")) {
        test_skip(TEST_LACKS_SOFTWARE,
                  "there is no German locale; `make setup` installs its source");
        return;
    }
    ck_assert(*localeconv()->decimal_point == ',');
    ck_assert_uint_eq(digest_of_a_whole_job(), expected);
    ck_assert(*localeconv()->decimal_point == ',');
    setlocale(LC_ALL, "C");
}

static void hosts_handler(const char *reason, const char *file, int line, int code) {
    ck_abort_msg("GSL reported %s (%d) at %s:%d", reason, code, file, line);
}

TEST(the_hosts_gsl_handler_stays_and_is_never_called) {
    gsl_error_handler_t *before = gsl_set_error_handler(hosts_handler);
    digest_of_a_whole_job();
    ck_assert(gsl_set_error_handler(before) == hosts_handler);
}
