/* Fails each allocation of the main job in turn, and each start of a thread. The failed call must
 * say so and leak nothing; called again, it must succeed, and the job must end as it does
 * untroubled.
 *
 * The program replaces glibc's allocator, so Jansson's allocations fail too. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <reas/reas.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static atomic_long live, countdown;

static bool refuse(void) {
    const bool due = atomic_load(&countdown) > 0 && atomic_fetch_sub(&countdown, 1) == 1;
    errno = due ? ENOMEM : errno;
    return due;
}

static void *counted(void *block) {
    live += block != NULL;
    return block;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
void *malloc(size_t size) {
    return refuse() ? NULL : counted(__libc_malloc(size));
}

void *calloc(size_t count, size_t size) {
    return refuse() ? NULL : counted(__libc_calloc(count, size));
}

void *realloc(void *block, size_t size) {
    return !block ? malloc(size) : refuse() ? NULL : __libc_realloc(block, size);
}

void *aligned_alloc(size_t alignment, size_t size) {
    return refuse() ? NULL : counted(__libc_memalign(alignment, size));
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    return (*block = aligned_alloc(alignment, size)) ? 0 : ENOMEM;
}

void free(void *block) {
    live -= block != NULL;
    __libc_free(block);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *settings, void *(*start)(void *),
                   void *argument) {
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&create = dlsym(RTLD_NEXT, "pthread_create");
    return refuse() ? EAGAIN : create(thread, settings, start, argument);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

static long injected, absorbed;
static char text[1 << 18], path[] = "/tmp/reas-allocation-XXXXXX";
static uint64_t length, digest;

static void give_up(const char *call, long nth, const char *fault) {
    countdown = 0;
    printf("%s\nwith allocation %ld failing: %s (%s)\n", call, nth, fault, reas_last_error());
    exit(EXIT_FAILURE);
}

/* Says whether the call is to be made again. One may get by without, as with fewer threads. */
static bool judge(const char *call, long nth, reas_status status) {
    /* Two threads can take the last count at once, and leave it below 0. */
    const bool reached = nth > 0 && atomic_exchange(&countdown, 0) <= 0;
    if (status != REAS_OK && !(reached && status == REAS_ERROR_MEMORY))
        give_up(call, nth, "the wrong status");
    injected += reached;
    absorbed += reached && status == REAS_OK;
    return reached;
}

static bool troubled;

/* Makes `call` with its first allocation failing, then its second, and so on. `undo` releases what
 * a call made in spite of the failure. */
#define EACH_UNDONE(call, undo)                                                                    \
    for (long nth = troubled, again = 1; again; nth++) {                                           \
        countdown = nth;                                                                           \
        const reas_status status = (call);                                                         \
        again = judge(#call, nth, status);                                                         \
        if (again && status == REAS_OK)                                                            \
            (undo);                                                                                \
    }
#define EACH(call) EACH_UNDONE(call, (void)0)
#define MAKE(type, handle, call)                                                                   \
    reas_##type *handle = NULL; /* NOLINT(bugprone-macro-parentheses) */                           \
    EACH_UNDONE(call, reas_##type##_free(handle))

static void absorb(const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        digest = digest * 1099511628211U + ((const unsigned char *)bytes)[i];
}

#define TEXT(function, ...)                                                                        \
    EACH(function(__VA_ARGS__, text, sizeof text, &length))                                        \
    absorb(text, length)

#define THROUGH_A_FILE(type, handle)                                                               \
    do {                                                                                           \
        EACH(reas_##type##_save(handle, path))                                                     \
        MAKE(type, loaded, reas_##type##_load(path, &loaded))                                      \
        TEXT(reas_##type##_to_json, loaded);                                                       \
        reas_##type##_free(loaded);                                                                \
    } while (0)

static void simulate(const reas_twirl *twirl, const reas_noise *noise,
                     const reas_observables *observables, uint32_t method) {
    MAKE(sim_options, how, reas_sim_options_new(&how))
    EACH(reas_sim_options_set_method(how, method))
    EACH(reas_sim_options_set_threads(how, 2))
    EACH(reas_sim_options_set_state_qubits(how, &(uint32_t){1}, 1))
    if (method == REAS_METHOD_PAULI) {
        EACH(reas_sim_options_set_cutoff(how, 0.01))
    } else if (method != REAS_METHOD_AVERAGE) {
        EACH(reas_sim_options_set_instances(how, 0, method == REAS_METHOD_MPS ? 2 : 20))
        EACH(reas_sim_options_set_shots(how, 2))
    }
    MAKE(result, result, reas_simulate(twirl, noise, observables, how, &result))
    MAKE(result, merged, reas_result_merge((const reas_result *[]){result}, 1, &merged))
    double mean[2], error[2];
    EACH(reas_result_mean(merged, mean, error, 2))
    EACH(reas_result_mean_trace_distance(merged, result, mean))
    THROUGH_A_FILE(result, merged);
    reas_result_free(merged), reas_result_free(result), reas_sim_options_free(how);
}

static void estimate(const reas_circuit *circuit, const reas_observables *observables,
                     const reas_twirl_options *options) {
    MAKE(experiment, unbound, reas_experiment_new(circuit, observables, options, 1, 2, 1, &unbound))
    MAKE(experiment, experiment, reas_experiment_bind(unbound, &(double){0.4}, 1, &experiment))
    THROUGH_A_FILE(experiment, experiment);
    const uint64_t count = reas_experiment_num_circuits(experiment);
    MAKE(counts, counts, reas_counts_new(reas_experiment_num_clbits(experiment), count, &counts))
    for (uint64_t i = 0; i < count; i++)
        EACH(reas_counts_add(counts, i, "0x1", 5))
    double mean[2], error[2];
    EACH(reas_experiment_estimate(experiment, counts, mean, error, 2))
    MAKE(counts, decoded,
         reas_twirl_decode(reas_experiment_twirl(experiment, 0), 0, counts, &decoded))
    reas_counts_free(decoded), reas_counts_free(counts);
    reas_experiment_free(experiment), reas_experiment_free(unbound);
}

static reas_calibration *calibrate(const reas_circuit *circuit, const reas_twirl_options *options,
                                   const reas_noise *noise) {
    MAKE(plan_options, small, reas_plan_options_new(&small))
    EACH(reas_plan_options_set_depths(small, 2, 2))
    EACH(reas_plan_options_set_sampling(small, 4, 50))
    EACH(reas_plan_options_set_angles(small, 2, 1))
    MAKE(plan, plan, reas_plan_new(circuit, options, small, 1, &plan))
    THROUGH_A_FILE(plan, plan);
    MAKE(calibration, table, reas_calibrate(plan, noise, NULL, &table))
    THROUGH_A_FILE(calibration, table);
    reas_plan_free(plan), reas_plan_options_free(small);
    return table;
}

static void run_job(const char *circuit_path, bool merge) {
    MAKE(circuit, circuit, reas_circuit_load(circuit_path, &circuit))
    MAKE(noise, noise,
         merge ? reas_noise_new_plausible(circuit, 0.02, 1, &noise)
               : reas_noise_load("tests/data/stored/noise.json", &noise))
    THROUGH_A_FILE(noise, noise);
    MAKE(twirl_options, options, reas_twirl_options_new(&options))
    EACH(reas_twirl_options_set_merge(options, merge))
    EACH(reas_twirl_options_set_spt(options, !merge))
    EACH(reas_twirl_options_set_readout(options, merge))
    EACH(reas_twirl_options_set_positive(options, &(reas_gate){REAS_GATE_RZZ}, merge))
    EACH(reas_twirl_options_set_coupling(options, (uint32_t[]){0, 1}, 1))
    reas_calibration *table = calibrate(circuit, options, merge ? noise : NULL);
    EACH(reas_twirl_options_set_calibration(options, table))

    MAKE(twirl, unbound, reas_twirl_new(circuit, options, 7, &unbound))
    MAKE(twirl, twirl, reas_twirl_bind(unbound, &(double){0.4}, 1, &twirl))
    THROUGH_A_FILE(twirl, twirl);
    TEXT(reas_twirl_qasm, twirl, 1, 3);
    TEXT(reas_noise_unused_in_twirl, noise, twirl);
    MAKE(circuit, instance, reas_twirl_instance(twirl, 1, &instance))
    MAKE(circuit, template, reas_twirl_template(twirl, &template))
    TEXT(reas_circuit_to_qasm, template, 3);
    double row[512];
    EACH(reas_twirl_parameters(twirl, 0, 1, row, 512))
    MAKE(audit, audit, reas_audit_new(twirl, noise, &audit))
    TEXT(reas_audit_report, audit);
    TEXT(reas_report_text, reas_audit_summary(audit));

    MAKE(observables, observables, reas_observables_new(&observables))
    EACH(reas_observables_add(observables, "Z0"))
    EACH(reas_observables_add(observables, "X0 Y1"))
    simulate(twirl, noise, observables, REAS_METHOD_AUTO);
    simulate(twirl, noise, observables, merge ? REAS_METHOD_AVERAGE : REAS_METHOD_MPS);
    estimate(circuit, observables, options);

    reas_observables_free(observables), reas_audit_free(audit), reas_circuit_free(template);
    reas_circuit_free(instance), reas_twirl_free(twirl), reas_twirl_free(unbound);
    reas_calibration_free(table), reas_twirl_options_free(options), reas_noise_free(noise);
    reas_circuit_free(circuit);
}

static void keep_time(void) {
    static const char qasm[] = "qubit[3] q; h q[1]; delay[9dt] q[1], q[2]; rzz(-0.3) q[1], q[2];";
    MAKE(target, target, reas_target_load("tests/data/stored/target.json", &target))
    THROUGH_A_FILE(target, target);
    MAKE(noise, noise, reas_noise_new_from_target(target, 1, 2, &noise))
    THROUGH_A_FILE(noise, noise);
    MAKE(circuit, circuit, reas_circuit_from_qasm(qasm, sizeof qasm - 1, &circuit))
    MAKE(twirl, twirl, reas_twirl_new(circuit, NULL, 7, &twirl))
    MAKE(observables, observables, reas_observables_new(&observables))
    EACH(reas_observables_add(observables, "X1"))
    simulate(twirl, noise, observables, REAS_METHOD_AVERAGE);
    simulate(twirl, noise, observables, REAS_METHOD_PAULI);
    MAKE(audit, audit, reas_audit_new(twirl, noise, &audit))
    TEXT(reas_audit_report, audit);
    static const char echo[] = "qubit q; delay[1us] q; x q; delay[1us] q;";
    MAKE(circuit, echoed, reas_circuit_from_qasm(echo, sizeof echo - 1, &echoed))
    MAKE(twirl, undone, reas_twirl_new(echoed, NULL, 7, &undone))
    MAKE(report, report, reas_report_new(undone, target, &report))
    TEXT(reas_report_text, report);
    reas_report_free(report), reas_twirl_free(undone), reas_circuit_free(echoed);
    reas_audit_free(audit);
    reas_observables_free(observables), reas_twirl_free(twirl), reas_circuit_free(circuit);
    reas_noise_free(noise), reas_target_free(target);
}

/* These go through iconv, which allocates and loads modules. */
static void read_other_encodings(void) {
    static const char utf16[] = "x\0 \0$\0001\0;\0", latin1[] = "qubit caf\xE9;";
    MAKE(circuit, wide, reas_circuit_from_qasm(utf16, sizeof utf16 - 1, &wide))
    MAKE(circuit, narrow, reas_circuit_from_qasm(latin1, sizeof latin1 - 1, &narrow))
    TEXT(reas_circuit_to_json, wide);
    TEXT(reas_circuit_to_json, narrow);
    reas_circuit_free(narrow), reas_circuit_free(wide);
}

static void invert_and_compose(void) {
    MAKE(circuit, whole, reas_circuit_load("tests/data/stored/circuit.qasm", &whole))
    MAKE(circuit, gates, reas_circuit_slice(whole, 0, 7, &gates))
    MAKE(circuit, inverse, reas_circuit_inverse(gates, &inverse))
    MAKE(circuit, both,
         reas_circuit_compose(inverse, whole, NULL, 0, (uint32_t[]){2, 1, 0}, 3, &both))
    TEXT(reas_circuit_to_json, both);
    reas_circuit_free(both), reas_circuit_free(inverse), reas_circuit_free(gates);
    reas_circuit_free(whole);
}

/* Stage by stage, since reas_job_run() would get further with each try and skip allocations. */
static void mitigate(const char *qasm, const reas_layer_noise *model) {
    MAKE(circuit, circuit, reas_circuit_from_qasm(qasm, strlen(qasm), &circuit))
    MAKE(observables, observables, reas_observables_new(&observables))
    EACH(reas_observables_add(observables, "Z0"))
    MAKE(job, job,
         reas_job_new_with_noise(circuit, observables, NULL, model, 1000, 0,
                                 model ? REAS_JOB_CANCEL : REAS_JOB_AUTO, 1, &job))
    TEXT(reas_job_text, job);
    for (uint32_t stage = 0;; stage++) {
        uint64_t shots = 0;
        EACH(reas_job_next_shots(job, &shots))
        if (shots == 0)
            break;
        MAKE(batch, batch, reas_job_next_batch(job, &batch))
        const uint64_t count = reas_batch_num_circuits(batch);
        MAKE(counts, counts, reas_counts_new(reas_batch_num_clbits(batch), count, &counts))
        for (uint64_t i = 0; i < count; i++)
            EACH(reas_counts_add(counts, i, "0x0", shots))
        EACH(reas_job_add(job, stage, counts))
        reas_counts_free(counts), reas_batch_free(batch);
    }
    MAKE(answer, answer, reas_job_answer(job, &answer))
    TEXT(reas_answer_text, answer);
    THROUGH_A_FILE(job, job);
    reas_answer_free(answer), reas_job_free(job);
    reas_observables_free(observables), reas_circuit_free(circuit);
}

/* Each try has a new job, for the same reason. */
static reas_status simulate_new_job(const reas_circuit *circuit,
                                    const reas_observables *observables, reas_answer **out) {
    reas_job *job = NULL;
    reas_status status =
        reas_job_new(circuit, observables, NULL, 400, 0, REAS_JOB_SUPPRESS, 1, &job);
    if (status == REAS_OK)
        status = reas_simulate_job(job, NULL, NULL, out);
    reas_job_free(job);
    return status;
}

static void simulate_job(void) {
    static const char qasm[] = "qubit q; x q;";
    MAKE(circuit, circuit, reas_circuit_from_qasm(qasm, sizeof qasm - 1, &circuit))
    MAKE(observables, observables, reas_observables_new(&observables))
    EACH(reas_observables_add(observables, "Z0"))
    MAKE(answer, answer, simulate_new_job(circuit, observables, &answer))
    TEXT(reas_answer_text, answer);
    reas_answer_free(answer), reas_observables_free(observables), reas_circuit_free(circuit);
}

/* Light cones on a wide circuit, and a job's rehearsal. */
static void rehearse(void) {
    static const char wide[] = "qubit[26] q; rx(1) q; for int i in [1:25] rzz(1) q[i - 1], q[i];"
                               "rx(1) q; reset q[1];";
    static const char narrow[] = "qubit[3] q; rx(0.3) q[1]; rzz(0.3) q[1], q[2]; rx(0.3) q[1];";
    MAKE(observables, observables, reas_observables_new(&observables))
    EACH(reas_observables_add(observables, "Z1"))
    MAKE(target, target, reas_target_load("tests/data/stored/target.json", &target))
    MAKE(twirl_options, options, reas_twirl_options_new(&options))
    EACH(reas_twirl_options_set_target(options, target))
    MAKE(circuit, small, reas_circuit_from_qasm(narrow, sizeof narrow - 1, &small))
    MAKE(job, job, reas_job_new(small, observables, options, 100000, 0, REAS_JOB_FOLD, 1, &job))
    TEXT(reas_job_text, job);
    if (!strstr(text, "rehearsal"))
        give_up("reas_job_new", 0, "it has not rehearsed");

    EACH(reas_observables_add(observables, "Z20"))
    MAKE(circuit, large, reas_circuit_from_qasm(wide, sizeof wide - 1, &large))
    MAKE(result, result, reas_simulate_circuit(large, NULL, observables, NULL, &result))
    TEXT(reas_result_to_json, result);
    reas_result_free(result), reas_circuit_free(large), reas_job_free(job);
    reas_circuit_free(small), reas_twirl_options_free(options), reas_target_free(target);
    reas_observables_free(observables);
}

static void learn(void) {
    static const char qasm[] = "qubit[2] q; cz q[0], q[1];";
    MAKE(circuit, circuit, reas_circuit_from_qasm(qasm, sizeof qasm - 1, &circuit))
    MAKE(learning_plan, plan, reas_learning_plan_new(circuit, NULL, 4, 8, 1, &plan))
    THROUGH_A_FILE(learning_plan, plan);
    MAKE(batch, batch, reas_learning_plan_batch(plan, &batch))
    MAKE(counts, counts, reas_counts_new(2, reas_batch_num_circuits(batch), &counts))
    /* Few circuits have counts, which keeps the allocations few. */
    for (uint64_t i = 0; i < 2; i++)
        EACH(reas_counts_add(counts, i, "0x0", 10))
    MAKE(layer_noise, learned, reas_learning_plan_fit(plan, counts, &learned))
    MAKE(diagnostics, doubts, reas_layer_noise_diagnostics(learned, &doubts))
    MAKE(layer_noise, model, reas_layer_noise_new(&model))
    EACH(reas_layer_noise_add(model, circuit, (const char *[]){"X0 Z1"}, (double[]){0.1}, 1))
    THROUGH_A_FILE(layer_noise, model);
    MAKE(noise, noise, reas_noise_new_from_layers(model, &noise))
    mitigate(qasm, model);
    reas_noise_free(noise), reas_layer_noise_free(model), reas_diagnostics_free(doubts);
    reas_layer_noise_free(learned), reas_counts_free(counts), reas_batch_free(batch);
    reas_learning_plan_free(plan), reas_circuit_free(circuit);
}

static void write_for_devices(void) {
    static const char qasm[] =
        "bit[2] b; qubit[2] q; gpi2(1) q[0]; rxy(1) q[0], q[1]; b = measure q;";
    static const char *const dialects[] = {"braket", "braket-verbatim", "braket-ionq", "tket"};
    MAKE(circuit, plain, reas_circuit_from_qasm(qasm, sizeof qasm - 1, &plain))
    for (size_t i = 0; i < sizeof dialects / sizeof *dialects; i++) {
        TEXT(reas_circuit_to_dialect, plain, dialects[i], 0);
    }
    MAKE(circuit, labelled, reas_circuit_load("tests/data/stored/circuit-2.qasm", &labelled))
    MAKE(circuit, both, reas_circuit_compose(plain, labelled, NULL, 0, NULL, 0, &both))
    TEXT(reas_circuit_to_qasm, both, 3);
    TEXT(reas_circuit_to_json, both);
    MAKE(circuit, loaded, reas_circuit_from_json(text, length, &loaded))
    reas_circuit_free(loaded), reas_circuit_free(both);
    reas_circuit_free(labelled), reas_circuit_free(plain);
}

static uint64_t run_jobs(void) {
    digest = 0;
    read_other_encodings();
    invert_and_compose();
    write_for_devices();
    keep_time();
    rehearse();
    mitigate("qubit q; rx(0.3) q;", NULL);
    simulate_job();
    learn();
    run_job("tests/data/stored/circuit.qasm", false);
    run_job("tests/host/job.qasm", true);
    return digest;
}

int main(void) {
    close(mkstemp(path));
    puts("Failing each allocation in turn.");
    /* The first run also takes what glibc and OpenBLAS keep for good. */
    const uint64_t expected = run_jobs();
    const long before = live;
    troubled = true;
    const uint64_t found = run_jobs();
    const long leaked = live - before;
    unlink(path);
    printf("%ld failures, of which %ld were worked around; %ld blocks leaked; the results %s.\n",
           injected, absorbed, leaked, found == expected ? "are the same" : "differ");
    return leaked == 0 && found == expected && injected > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
