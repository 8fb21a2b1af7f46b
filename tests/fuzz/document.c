/* One target for each JSON format: FORMAT names it. What is accepted must be usable, and must be
 * written so that it reads back the same. */
#include "fuzz/fuzz.h"

#ifndef FORMAT
#define FORMAT twirl
#endif
#define PASTE(a, b, c) a##b##c
#define EXPANDED(a, b, c) PASTE(a, b, c)
/* Each target calls one of them. */
#define USER __attribute__((unused)) static
#define OWN(suffix) EXPANDED(reas_, FORMAT, suffix)

USER void use_twirl(const reas_twirl *twirl) {
    reas_circuit *circuit = NULL, *template = NULL;
    uint64_t length;
    reas_twirl_instance(twirl, 1, &circuit);
    reas_twirl_qasm(twirl, 1, 3, NULL, 0, &length);
    reas_twirl_template(twirl, &template);
    reas_circuit_free(circuit);
    reas_circuit_free(template);
}

USER void use_circuit(const reas_circuit *circuit) {
    reas_twirl *twirl = NULL;
    if (is_small(circuit) && reas_twirl_new(circuit, NULL, 0, &twirl) == REAS_OK)
        use_twirl(twirl);
    reas_twirl_free(twirl);
}

USER void use_calibration(const reas_calibration *table) {
    double shift, error;
    reas_calibration *copy = NULL;
    reas_calibration_shift(table, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 0.5, &shift, &error);
    LAW(reas_calibration_copy(table, &copy) == REAS_OK);
    LAW(reas_calibration_update(copy, table) == REAS_OK);
    LAW(reas_calibration_num_entries(copy) == reas_calibration_num_entries(table));
    reas_calibration_free(copy);
}

/* One shot of zeros for each circuit, or NULL if there are too many. */
static inline reas_counts *zeros(uint32_t num_clbits, uint64_t num_circuits) {
    reas_counts *counts = NULL;
    if (num_circuits <= 1000 && num_clbits <= 1000)
        reas_counts_new(num_clbits, num_circuits, &counts);
    for (uint64_t i = 0; counts && i < num_circuits; i++)
        reas_counts_add(counts, i, "0x0", 1);
    return counts;
}

USER void use_plan(const reas_plan *plan) {
    reas_counts *counts = zeros(reas_plan_num_clbits(plan), reas_plan_num_circuits(plan));
    reas_calibration *table = NULL;
    reas_circuit *circuit = NULL;
    reas_plan_fit(plan, counts, &table);
    reas_plan_circuit(plan, 0, &circuit);
    reas_circuit_free(circuit);
    reas_calibration_free(table);
    reas_counts_free(counts);
}

USER void use_experiment(const reas_experiment *experiment) {
    reas_counts *counts =
        zeros(reas_experiment_num_clbits(experiment), reas_experiment_num_circuits(experiment));
    double mean[16], error[16];
    reas_experiment_estimate(experiment, counts, mean, error, 16);
    use_twirl(reas_experiment_twirl(experiment, 0));
    reas_counts_free(counts);
}

USER void use_noise(const reas_noise *noise) {
    const char text[] = "OPENQASM 3; include \"stdgates.inc\"; qubit[2] q; bit[2] c; rx(1) q[0]; "
                        "rzz(1) q[0], q[1]; delay[10ns] q[0]; cz q[0], q[1]; c = measure q;";
    reas_circuit *circuit = NULL;
    reas_twirl *twirl = NULL;
    reas_sim_options *options = NULL;
    reas_result *result = NULL;
    reas_audit *audit = NULL;
    LAW(reas_circuit_from_qasm(text, sizeof text - 1, &circuit) == REAS_OK);
    reas_twirl_new(circuit, NULL, 0, &twirl);
    reas_sim_options_new(&options);
    reas_sim_options_set_shots(options, 2);
    reas_sim_options_set_threads(options, 1);
    if (reas_noise_num_environment(noise) <= 4)
        reas_simulate(twirl, noise, NULL, options, &result);
    reas_result_free(result);
    result = NULL;
    reas_sim_options_set_shots(options, 0);
    reas_sim_options_set_method(options, REAS_METHOD_PAULI);
    reas_sim_options_set_cutoff(options, 0.01);
    reas_sim_options_set_state_qubits(options, &(uint32_t){0}, 1);
    if (reas_noise_num_environment(noise) <= 1)
        reas_simulate(twirl, noise, NULL, options, &result);
    reas_audit_new(twirl, noise, &audit);
    reas_audit_free(audit);
    reas_result_free(result);
    reas_sim_options_free(options);
    reas_twirl_free(twirl);
    reas_circuit_free(circuit);
}

USER void use_target(const reas_target *target) {
    reas_target *copy = NULL;
    reas_noise *noise = NULL;
    LAW(reas_target_copy(target, &copy) == REAS_OK);
    LAW(reas_target_num_gates(copy) == reas_target_num_gates(target));
    if (reas_target_num_qubits(target) <= 8 &&
        reas_noise_new_from_target(target, 1, 0, &noise) == REAS_OK)
        use_noise(noise);
    reas_noise_free(noise);
    reas_target_free(copy);
}

USER void use_result(const reas_result *result) {
    double mean[64], error[64];
    reas_result *merged = NULL;
    reas_result_mean(result, mean, error, 64);
    reas_result_trace_distances(result, result, mean, 64);
    reas_diagnostics *doubts = NULL;
    LAW(reas_result_diagnostics(result, &doubts) == REAS_OK);
    reas_diagnostics_free(doubts);
    LAW(reas_result_merge(&result, 1, &merged) == REAS_OK);
    reas_result_free(merged);
}

USER void use_layer_noise(const reas_layer_noise *model) {
    reas_noise *noise = NULL;
    reas_diagnostics *doubts = NULL;
    LAW(reas_noise_new_from_layers(model, &noise) == REAS_OK);
    LAW(reas_layer_noise_diagnostics(model, &doubts) == REAS_OK);
    reas_diagnostics_free(doubts);
    reas_noise_free(noise);
}

USER void use_learning_plan(const reas_learning_plan *plan) {
    reas_batch *batch = NULL;
    reas_twirl *twirl = NULL;
    LAW(reas_learning_plan_batch(plan, &batch) == REAS_OK);
    if (reas_batch_twirl(batch, 1, &twirl) == REAS_OK)
        use_twirl(twirl);
    reas_twirl_free(twirl);
    reas_batch_free(batch);
}

USER void use_job(reas_job *job) {
    reas_answer *answer = NULL;
    uint64_t length, shots = 0;
    LAW(reas_job_text(job, NULL, 0, &length) == REAS_OK);
    if (reas_job_answer(job, &answer) == REAS_OK)
        LAW(reas_answer_text(answer, NULL, 0, &length) == REAS_OK);
    reas_job_next_shots(job, &shots);
    reas_answer_free(answer);
}

static char *written(const OWN() * handle, uint64_t *length) {
    LAW(OWN(_to_json)(handle, NULL, 0, length) == REAS_OK);
    char *text = malloc(*length + 1);
    LAW(OWN(_to_json)(handle, text, *length + 1, length) == REAS_OK);
    return text;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    OWN() *handle = NULL, *again = NULL;
    if (OWN(_from_json)((const char *)bytes, size, &handle) != REAS_OK)
        return 0;
    EXPANDED(use_, FORMAT, )(handle);
    uint64_t length = 0;
    char *first = written(handle, &length);
    LAW(OWN(_from_json)(first, length, &again) == REAS_OK);
    char *second = written(again, &length);
    LAW(strcmp(first, second) == 0);
    free(first);
    free(second);
    OWN(_free)(handle);
    OWN(_free)(again);
    return 0;
}
