/* Good arguments of every type, for the program that arguments.py writes. Whatever one call is
 * given or hands out is released after it. */
#ifndef TESTS_HOST_ARGUMENTS_H
#define TESTS_HOST_ARGUMENTS_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "reas/reas.h"

#define STORED(name) "tests/data/stored/" name

enum { ITEMS = 4096, ARRAY_BYTES = 8 * ITEMS };

static char scratch_file[] = "/tmp/reas-arguments-XXXXXX";
static unsigned passed, failed, num_owned;
static struct {
    void *handle;
    void (*release)(void *);
} owned[32];

static void **slot(void (*release)(void *)) {
    owned[num_owned].handle = NULL;
    owned[num_owned].release = release;
    return &owned[num_owned++].handle;
}

static void *array(size_t size) {
    return *slot(free) = calloc(size, 1);
}

static void *all_ones(void) {
    return memset(array(ARRAY_BYTES), 0xFF, ARRAY_BYTES);
}

#define LIST(type, ...)                                                                            \
    memcpy(array(sizeof((type[]){__VA_ARGS__})), (type[]){__VA_ARGS__},                            \
           sizeof((type[]){__VA_ARGS__}))

static void require(int made, const char *what) {
    if (!made) {
        fprintf(stderr, "could not make %s: %s\n", what, reas_last_error());
        abort();
    }
}

static size_t size_of(const char *path) {
    struct stat status;
    require(stat(path, &status) == 0, path);
    return (size_t)status.st_size;
}

/* With no NUL after it. */
static char *text_of(const char *path) {
    char *text = array(size_of(path));
    FILE *file = fopen(path, "rb");
    require(file && fread(text, size_of(path), 1, file) == 1 && fclose(file) == 0, path);
    return text;
}

/* All ones is a NaN. */
#define not_numbers all_ones
#define OUT(type) ((type **)slot(release_##type))

#define FIXTURE(type, ...)                                                                         \
    static void release_##type(void *handle) {                                                     \
        type##_free(handle);                                                                       \
    }                                                                                              \
    static type *a_##type(void) { /* NOLINT(bugprone-macro-parentheses) */                         \
        type **out = OUT(type);   /* NOLINT(bugprone-macro-parentheses) */                         \
        require(!(__VA_ARGS__), #type);                                                            \
        return *out;                                                                               \
    }

FIXTURE(reas_pauli, reas_pauli_from_text("X0 Z1", 0, out))
FIXTURE(reas_circuit, reas_circuit_load(STORED("circuit.qasm"), out))
FIXTURE(reas_calibration, reas_calibration_load(STORED("calibration.json"), out))
FIXTURE(reas_twirl, reas_twirl_load(STORED("twirl.json"), out))
FIXTURE(reas_plan, reas_plan_load(STORED("plan.json"), out))
FIXTURE(reas_experiment, reas_experiment_load(STORED("experiment.json"), out))
FIXTURE(reas_noise, reas_noise_load(STORED("noise.json"), out))
FIXTURE(reas_target, reas_target_load(STORED("target.json"), out))
FIXTURE(reas_result, reas_result_load(STORED("result.json"), out))
FIXTURE(reas_audit, reas_audit_new(a_reas_twirl(), a_reas_noise(), out))
FIXTURE(reas_report, reas_report_new(a_reas_twirl(), NULL, out))
FIXTURE(reas_batch, reas_plan_batch(a_reas_plan(), out))
FIXTURE(reas_diagnostics,
        reas_flags_diagnostics(REAS_FLAG_MISFIT | REAS_FLAG_INCOMPLETE, "a phase", out))
FIXTURE(reas_twirl_options, reas_twirl_options_new(out))
FIXTURE(reas_plan_options, reas_plan_options_new(out))
FIXTURE(reas_sim_options, reas_sim_options_new(out) || reas_sim_options_set_trajectories(*out, 1))
FIXTURE(reas_observables, reas_observables_new(out) || reas_observables_add(*out, "Z0"))
FIXTURE(reas_counts, reas_counts_new(3, 2, out) || reas_counts_add(*out, 0, "101", 4) ||
                         reas_counts_add(*out, 1, "100", 4))
FIXTURE(reas_rpe, reas_rpe_new(out) ||
                      reas_rpe_add(*out, 1, 0, &(uint64_t){90}, &(uint64_t){1}, 1) ||
                      reas_rpe_add(*out, 2, 1, &(uint64_t){9}, &(uint64_t){9}, 1))

static reas_circuit *a_bound_circuit(void) {
    reas_circuit **out = OUT(reas_circuit);
    require(reas_circuit_bind(a_reas_circuit(), &(double){0.4}, 1, out) == REAS_OK, __func__);
    return *out;
}

static reas_sim_options *options_with_shots(void) {
    reas_sim_options *options = a_reas_sim_options();
    require(reas_sim_options_set_shots(options, 2) == REAS_OK, __func__);
    return options;
}

static reas_twirl_options *options_with_a_target(void) {
    reas_twirl_options *options = a_reas_twirl_options();
    require(reas_twirl_options_set_target(options, a_reas_target()) == REAS_OK, __func__);
    return options;
}

static reas_circuit *a_circuit_ending_in_gates(void) {
    reas_circuit *circuit = a_reas_circuit();
    for (uint32_t qubit = 0; qubit < 2; qubit++)
        require(reas_circuit_append(circuit, "x", &qubit, 1, NULL, 0) == REAS_OK, __func__);
    return circuit;
}

static reas_circuit *a_circuit_with_a_stretch(void) {
    reas_circuit *circuit = a_reas_circuit();
    require(reas_circuit_add_stretch(circuit, "gap") == REAS_OK, __func__);
    return circuit;
}

/* The sample's first measurement is its operation 7. */
static reas_circuit *a_unitary_circuit(void) {
    reas_circuit **out = OUT(reas_circuit);
    require(reas_circuit_slice(a_reas_circuit(), 0, 7, out) == REAS_OK, __func__);
    return *out;
}

static reas_counts *counts_for(uint32_t num_clbits, uint64_t num_circuits) {
    reas_counts **out = OUT(reas_counts);
    require(reas_counts_new(num_clbits, num_circuits, out) == REAS_OK, __func__);
    for (uint64_t circuit = 0; circuit < num_circuits; circuit++)
        require(reas_counts_add(*out, circuit, "0x0", 4) == REAS_OK, __func__);
    return *out;
}

static reas_counts *counts_of_the_plan(void) {
    const reas_plan *plan = a_reas_plan();
    return counts_for(reas_plan_num_clbits(plan), reas_plan_num_circuits(plan));
}

static reas_counts *counts_of_the_experiment(void) {
    const reas_experiment *experiment = a_reas_experiment();
    return counts_for(reas_experiment_num_clbits(experiment),
                      reas_experiment_num_circuits(experiment));
}

FIXTURE(reas_estimates,
        reas_experiment_analyze(a_reas_experiment(), counts_of_the_experiment(), out))

enum { TINY_BUDGET = 4000 };

static reas_circuit *a_tiny_circuit(void) {
    static const char text[] = "qubit q; rx(0.3) q;";
    reas_circuit **out = OUT(reas_circuit);
    require(reas_circuit_from_qasm(text, sizeof text - 1, out) == REAS_OK, __func__);
    return *out;
}

static const char *no_file_yet(void) {
    unlink(scratch_file);
    return scratch_file;
}

static int32_t read_zeros(void *user, const reas_batch *circuits, uint64_t shots,
                          reas_counts *counts) {
    (void)user;
    for (uint64_t i = 0; i < reas_batch_num_circuits(circuits); i++)
        require(reas_counts_add(counts, i, "0x0", shots) == REAS_OK, __func__);
    return 0;
}

static int32_t stop_the_job(void *user, const reas_batch *circuits, uint64_t shots,
                            reas_counts *counts) {
    return !read_zeros(user, circuits, shots, counts);
}

FIXTURE(reas_job, reas_job_new(a_tiny_circuit(), a_reas_observables(), NULL, TINY_BUDGET, 0,
                               REAS_JOB_FOLD, 1, out))
FIXTURE(reas_answer, reas_job_run(a_reas_job(), read_zeros, NULL, NULL, out))

static reas_job *a_finished_job(void) {
    reas_job **out = OUT(reas_job);
    require(reas_job_load(STORED("job.json"), out) == REAS_OK, __func__);
    return *out;
}

FIXTURE(reas_layer_noise, reas_layer_noise_load(STORED("layer_noise.json"), out))
FIXTURE(reas_learning_plan, reas_learning_plan_load(STORED("learning_plan.json"), out))

static reas_job *a_job_that_has_learned(void) {
    reas_job **out = OUT(reas_job);
    require(reas_job_load(STORED("job-2.json"), out) == REAS_OK, __func__);
    return *out;
}

static reas_circuit *a_layer(void) {
    static const char text[] = "qubit[2] q; cx q[0], q[1];";
    reas_circuit **out = OUT(reas_circuit);
    require(reas_circuit_from_qasm(text, sizeof text - 1, out) == REAS_OK, __func__);
    return *out;
}

static reas_counts *counts_of_the_learning_plan(void) {
    reas_batch **out = OUT(reas_batch);
    require(reas_learning_plan_batch(a_reas_learning_plan(), out) == REAS_OK, __func__);
    return counts_for(reas_batch_num_clbits(*out), reas_batch_num_circuits(*out));
}

static reas_counts *counts_of_the_first_stage(void) {
    reas_batch **out = OUT(reas_batch);
    require(reas_job_next_batch(a_reas_job(), out) == REAS_OK, __func__);
    return counts_for(reas_batch_num_clbits(*out), reas_batch_num_circuits(*out));
}

static void judge(int good, const char *call) {
    *(good ? &passed : &failed) += 1;
    if (!good)
        printf("%s\n", call);
    while (num_owned > 0) {
        num_owned--;
        owned[num_owned].release(owned[num_owned].handle);
    }
}

/* A failure has to come with a message of its own, so each call leaves a known one behind. */
static int explained(reas_status status) {
    const int good = status == REAS_OK || !strstr(reas_last_error(), "stale");
    reas_gate_from_name("stale", &(reas_gate){0});
    return good;
}

static int refused(reas_status status) {
    return explained(status) && status != REAS_OK;
}

static int succeeded(reas_status status) {
    if (status != REAS_OK)
        printf("Good arguments were refused (%s); see SPECIAL in arguments.py:\n",
               reas_last_error());
    return explained(status) && status == REAS_OK;
}

#define SUCCEEDS(call) judge(succeeded(call), #call)
#define GIVES(call) judge((call) != NULL, #call)
#define HARMLESS(call) ((void)(call), judge(1, #call))
#define ANSWERS(call) judge(explained(call), #call)
#define FAILS(call) judge(refused(call), #call)

static void begin(void) {
    close(mkstemp(scratch_file));
    explained(REAS_OK);
}

static int end(void) {
    unlink(scratch_file);
    printf("arguments: %u passed, %u failed\n", passed, failed);
    return failed != 0;
}

#endif
