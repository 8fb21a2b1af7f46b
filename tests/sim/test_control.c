/* Refusals, limits, progress and cancelling. */
#include <pthread.h>

#include "base/text.h"
#include "support/simulation.h"

static reas_status try_run(uint32_t num_qubits, const char *statements, const char *noise_keys,
                           const char *list, reas_sim_options options) {
    reas_circuit *circuit = sim_circuit(num_qubits, statements);
    reas_noise *noise = sim_noise(noise_keys ? noise_keys : "'rules': []");
    reas_observables *observables = sim_observables(list);
    reas_result *result = NULL;
    const reas_status status =
        reas_simulate_circuit(circuit, noise, observables, &options, &result);
    ck_assert((status == REAS_OK) == (result != NULL));
    reas_result_free(result);
    reas_observables_free(observables);
    reas_noise_free(noise);
    reas_circuit_free(circuit);
    return status;
}

#define CHAIN(last) "h q[0]; for int i in [1:" #last "] cx q[i - 1], q[i];"

TEST(what_cannot_run_is_refused_by_name) {
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, 1);
    EXPECT_ERROR(try_run(1, "input float t; rx(t) q[0];", NULL, "Z0", options), REAS_ERROR_ARGUMENT,
                 "bind first");
    EXPECT_ERROR(try_run(1, "h q[0];", NULL, "Z1", options), REAS_ERROR_ARGUMENT, "qubit 1");
    EXPECT_ERROR(try_run(3, "h q[2];", "'qubits': 2", "Z0", options), REAS_ERROR_ARGUMENT,
                 "the noise model has 2 qubits");
    EXPECT_ERROR(try_run(1, "delay[5dt] q[0];",
                         "'rules': [{'gate': 'delay', 'scale': 'duration', 'hamiltonian': {}}]", "",
                         options),
                 REAS_ERROR_ARGUMENT, "no \"dt\"");
    EXPECT_ERROR(try_run(1, "h q[0];", "'rules': [{'gate': 'h', 'hamiltonian': {'Xa': 1e300}}]", "",
                         options),
                 REAS_ERROR_ARGUMENT, "`h` on qubit 0: the Hamiltonian's size");
    EXPECT_ERROR(try_run(9, "h q[0];",
                         "'rules': [{'gate': 'h', 'hamiltonian': {'X0 X1 X2 X3 X4': 1, "
                         "'Z4 X5 X6 X7 X8': 1}}]",
                         "", options),
                 REAS_ERROR_LIMIT, "limit of 8 qubits");
    EXPECT_OK(reas_sim_options_set_state_qubits(&options, (uint32_t[]){4}, 1));
    EXPECT_ERROR(try_run(1, "h q[0];", NULL, "", options), REAS_ERROR_ARGUMENT, "reduced state");

    options = sim_options(REAS_METHOD_AVERAGE, 1);
    EXPECT_ERROR(try_run(2, "c[0] = measure q[0]; if (c[0]) x q[1];", NULL, "Z0", options),
                 REAS_ERROR_UNSUPPORTED, "conditions");
    options.shots = 10;
    EXPECT_ERROR(try_run(1, "c = measure q;", NULL, "", options), REAS_ERROR_UNSUPPORTED, "shots");
    options.method = REAS_METHOD_AUTO;
    EXPECT_ERROR(try_run(1, "h q[0];", NULL, "", options), REAS_ERROR_ARGUMENT, "measures nothing");
    EXPECT_OK(try_run(1, "c = measure q;", NULL, "Z0", options));
    EXPECT_OK(try_run(1, "", NULL, "Z0", sim_options(REAS_METHOD_AVERAGE, 1)));
}

TEST(memory_is_checked_before_it_is_taken) {
    reas_sim_options options = sim_options(REAS_METHOD_STATEVECTOR, 1);
    EXPECT_ERROR(try_run(2000, CHAIN(1999), NULL, "Z1999", options), REAS_ERROR_LIMIT,
                 "2000 qubits are connected");
    options.method = REAS_METHOD_AVERAGE;
    EXPECT_ERROR(try_run(40, CHAIN(39), NULL, "Z39", options), REAS_ERROR_LIMIT, "memory limit");
    options = sim_options(REAS_METHOD_AUTO, UINT64_MAX);
    EXPECT_ERROR(try_run(1, "h q[0];", NULL, "Z0", options), REAS_ERROR_LIMIT, "the result");
    options.count = 1;
    EXPECT_OK(reas_sim_options_set_shots(&options, UINT64_C(1) << 39));
    EXPECT_ERROR(try_run(1, "c = measure q;", NULL, "", options), REAS_ERROR_LIMIT, "shots");

    options = sim_options(REAS_METHOD_MPS, 1);
    EXPECT_OK(reas_sim_options_set_memory_limit(&options, 200000));
    EXPECT_ERROR(try_run(14,
                         "for int k in [0:13] { ry(1) q; for int i in [1:13] cx q[i-1], q[i]; }",
                         NULL, "Z0", options),
                 REAS_ERROR_LIMIT, "bond limit");
    EXPECT_ERROR(try_run(1, "for int k in [0:9999] h q[0];", NULL, "Z0", options), REAS_ERROR_LIMIT,
                 "the noisy circuit");
}

TEST(the_memory_limit_holds_within_one_gate) {
    reas_text keys = {0};
    reas_text_add(&keys, "'rules': [{'gate': 'x', 'hamiltonian': {'Z0': 0.1");
    for (unsigned last = 7; last < 40; last++)
        reas_text_format(&keys, ", 'Z0 Z1 Z2 Z3 Z4 Z5 Z6 Z%u': 0.001", last);
    reas_text_add(&keys, "}}]");
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, 1);
    options.memory_limit = 4 << 20;
    EXPECT_ERROR(try_run(1, "x q[0];", keys.items, "Z0", options), REAS_ERROR_LIMIT,
                 "`x` on qubit 0: the matrices");
    reas_text_release(&keys);
}

TEST(senseless_options_are_refused) {
    reas_sim_options *options = NULL;
    EXPECT_OK(reas_sim_options_new(&options));
    EXPECT_ERROR(reas_sim_options_set_method(options, 5), REAS_ERROR_ARGUMENT, "method");
    EXPECT_ERROR(reas_sim_options_set_instances(options, 0, 0), REAS_ERROR_ARGUMENT, "at least");
    EXPECT_ERROR(reas_sim_options_set_instances(options, UINT64_MAX, 2), REAS_ERROR_ARGUMENT, "64");
    EXPECT_ERROR(reas_sim_options_set_shots(options, UINT64_MAX), REAS_ERROR_LIMIT, "shots");
    EXPECT_ERROR(reas_sim_options_set_threads(options, 5000), REAS_ERROR_LIMIT, "threads");
    EXPECT_ERROR(reas_sim_options_set_bond_limit(options, 0), REAS_ERROR_ARGUMENT, "bond");
    EXPECT_ERROR(reas_sim_options_set_precision(options, 2), REAS_ERROR_ARGUMENT, "precision");
    EXPECT_ERROR(reas_sim_options_set_cutoff(options, NAN), REAS_ERROR_ARGUMENT, "cutoff");
    EXPECT_ERROR(reas_sim_options_set_vectors(options, 5), REAS_ERROR_ARGUMENT, "build");
    EXPECT_ERROR(reas_sim_options_set_state_qubits(options, (uint32_t[]){1, 1}, 2),
                 REAS_ERROR_ARGUMENT, "twice");
    EXPECT_ERROR(reas_sim_options_set_state_qubits(options, (uint32_t[9]){0}, 9), REAS_ERROR_LIMIT,
                 "limit of 8");
    for (uint32_t vectors = 0; vectors <= REAS_VECTORS_AVX512; vectors++)
        ck_assert_int_eq(reas_sim_options_set_vectors(options, vectors),
                         reas_vectors_available(vectors) ? REAS_OK : REAS_ERROR_UNSUPPORTED);
    EXPECT_OK(reas_sim_options_set_method(options, REAS_METHOD_MPS));
    EXPECT_OK(reas_sim_options_set_seed(options, 1));
    reas_sim_options_free(options);
}

typedef struct listener {
    pthread_t thread;
    uint64_t calls, cancel_at, done, total;
} listener;

static int32_t listen_to(void *user, uint64_t done, uint64_t total) {
    listener *l = user;
    EXPECT(pthread_equal(l->thread, pthread_self()) && done >= l->done, "a stray report");
    l->done = done;
    l->total = total;
    return ++l->calls == l->cancel_at;
}

TEST(progress_comes_on_the_calling_thread_and_can_cancel_inside_an_instance) {
    listener l = {.thread = pthread_self()};
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, 50);
    options.threads = 3;
    EXPECT_OK(reas_sim_options_set_progress(&options, listen_to, &l));
    EXPECT_OK(try_run(2, "h q;", NULL, "Z0", options));
    ck_assert(l.calls >= 2 && l.done == 50 && l.total == 50);
    EXPECT_ERROR((l.done = 0, try_run(2, "h q;", NULL, "Z5", options)), REAS_ERROR_ARGUMENT,
                 "qubit 5");

    /* These instances would take days. */
    l = (listener){.thread = pthread_self(), .cancel_at = 3};
    options.trajectories = UINT64_C(1) << 39;
    EXPECT_ERROR(try_run(2, "h q; reset q;", NULL, "Z0", options), REAS_ERROR_CANCELLED, "cancel");
    ck_assert(l.calls == 3 && l.done == 0);
}
