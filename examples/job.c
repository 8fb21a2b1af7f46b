/* From a circuit to its ideal values, on a simulated device. Run it in this folder:
 *     cc job.c $(pkg-config --cflags --libs reas) -o job && ./job */
#include <stdio.h>

#include <reas/reas.h>

int main(void) {
    reas_circuit *circuit = NULL;
    reas_target *target = NULL;
    reas_noise *noise = NULL;
    reas_observables *observables = NULL;
    reas_twirl_options *options = NULL;
    reas_job *job = NULL;
    reas_answer *answer = NULL;
    const uint64_t budget = 20000;
    char text[4096];
    uint64_t length;

    /* On a real device, call reas_job_run() in place of reas_simulate_job(). */
    const int failed =
        reas_circuit_load("chain.qasm", &circuit) ||
        reas_target_load("chain.target.json", &target) ||
        reas_noise_new_from_target(target, /*coherent=*/1, /*seed=*/0, &noise) ||
        reas_observables_new(&observables) || reas_observables_add(observables, "Z1") ||
        reas_observables_add(observables, "X1 X2") || reas_twirl_options_new(&options) ||
        reas_twirl_options_set_target(options, target) ||
        reas_job_new(circuit, observables, options, budget, 0, REAS_JOB_AUTO, 0, &job) ||
        reas_simulate_job(job, noise, NULL, &answer) ||
        reas_answer_text(answer, text, sizeof text, &length);
    fprintf(failed ? stderr : stdout, "%s\n", failed ? reas_last_error() : text);

    reas_answer_free(answer);
    reas_job_free(job);
    reas_twirl_options_free(options);
    reas_observables_free(observables);
    reas_noise_free(noise);
    reas_target_free(target);
    reas_circuit_free(circuit);
    return failed;
}
