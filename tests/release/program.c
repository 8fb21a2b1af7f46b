/* A user's program, written against release 1.0.0. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include <reas/reas.h>

#define STORED "tests/data/stored/"

static char text[1 << 14];
static uint64_t length;

static void check(reas_status status) {
    if (status != REAS_OK) {
        fprintf(stderr, "error: %s\n", reas_last_error());
        exit(EXIT_FAILURE);
    }
}

static void print_and_free(reas_circuit *circuit) {
    check(reas_circuit_to_qasm(circuit, 3, text, sizeof text, &length));
    puts(text);
    reas_circuit_free(circuit);
}

static void use_paulis(void) {
    reas_pauli *left, *right;
    check(reas_pauli_from_text("X0 Z70", 0, &left));
    check(reas_pauli_from_text("Y0", 71, &right));
    check(reas_pauli_multiply(left, right));
    check(reas_pauli_conjugate(left, REAS_GATE_CX, (uint32_t[]){70, 3}, 2));
    check(reas_pauli_to_text(left, text, sizeof text, &length));
    printf("%s, weight %u, commutes %d\n", text, reas_pauli_weight(left),
           reas_pauli_commutes(left, right));
    reas_pauli_free(left);
    reas_pauli_free(right);
}

static void build_and_twirl(void) {
    reas_circuit *circuit, *made;
    uint32_t theta, is_set;
    check(reas_circuit_new(3, 2, &circuit));
    check(reas_circuit_add_parameter(circuit, "theta", &theta));
    check(reas_circuit_append(circuit, "cp", (uint32_t[]){0, 1}, 2, (double[]){0.5}, 1));
    check(reas_circuit_append_symbolic(circuit, "rzz", (uint32_t[]){1, 2}, 2, &theta, 1));
    check(reas_circuit_measure(circuit, 2, 0));
    const uint64_t first = reas_circuit_num_operations(circuit);
    check(reas_circuit_append(circuit, "x", (uint32_t[]){0}, 1, NULL, 0));
    check(reas_circuit_add_condition(circuit, REAS_IF_EQUAL, 0, 1, 1, &is_set));
    check(reas_circuit_branch(circuit, is_set, first, first + 1));
    check(reas_circuit_measure(circuit, 0, 1));

    reas_twirl_options *options;
    reas_twirl *unbound, *twirl;
    check(reas_twirl_options_new(&options));
    check(reas_twirl_options_set_positive(options, (reas_gate[]){REAS_GATE_RZZ}, 1));
    check(reas_twirl_options_set_readout(options, 1));
    check(reas_twirl_new(circuit, options, UINT64_MAX, &unbound));
    check(reas_twirl_bind(unbound, (double[]){-2}, 1, &twirl));
    for (uint64_t index = 0; index < 3; index++) {
        uint64_t flips;
        check(reas_twirl_qasm(twirl, index, 3, text, sizeof text, &length));
        check(reas_twirl_flips(twirl, index, &flips, 1));
        printf("%sflips %" PRIu64 "\n", text, flips);
    }
    check(reas_twirl_template(twirl, &made));
    print_and_free(made);
    printf("a short buffer: %d\n", reas_twirl_qasm(twirl, 0, 3, text, 4, &length));
    reas_twirl_free(twirl);
    reas_twirl_free(unbound);
    reas_twirl_options_free(options);
    print_and_free(circuit);
}

static void open_stored_files(void) {
    reas_twirl *twirl;
    reas_plan *plan;
    reas_experiment *experiment;
    reas_circuit *circuit;
    check(reas_twirl_load(STORED "twirl.json", &twirl));
    check(reas_twirl_instance(twirl, 1, &circuit));
    print_and_free(circuit);
    check(reas_plan_load(STORED "plan.json", &plan));
    check(reas_plan_circuit(plan, 10, &circuit));
    print_and_free(circuit);
    check(reas_experiment_load(STORED "experiment.json", &experiment));
    check(reas_experiment_circuit(experiment, 2, &circuit));
    print_and_free(circuit);
    reas_experiment_free(experiment);
    reas_plan_free(plan);
    reas_twirl_free(twirl);
}

static void calibrate(const reas_circuit *circuit, const reas_noise *noise) {
    reas_plan_options *options;
    reas_plan *plan;
    reas_counts *counts;
    reas_calibration *table;
    double shift, error;
    check(reas_plan_options_new(&options));
    check(reas_plan_options_set_depths(options, 4, 32));
    check(reas_plan_options_set_sampling(options, 8, 400));
    check(reas_plan_new(circuit, NULL, options, 1, &plan));
    check(reas_simulate_plan(plan, noise, NULL, &counts));
    check(reas_plan_fit(plan, counts, &table));
    check(reas_calibration_shift(table, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 0.9, &shift, &error));
    printf("%" PRIu64 " circuits, shift %.2f\n", reas_plan_num_circuits(plan), shift);
    reas_calibration_free(table);
    reas_counts_free(counts);
    reas_plan_free(plan);
    reas_plan_options_free(options);
}

static void simulate(const reas_circuit *circuit, const reas_noise *noise) {
    reas_twirl *twirl;
    reas_audit *audit;
    reas_observables *observables;
    check(reas_twirl_new(circuit, NULL, 7, &twirl));
    check(reas_audit_new(twirl, noise, &audit));
    printf("%" PRIu64 " findings\n", reas_audit_num_findings(audit));
    check(reas_observables_new(&observables));
    check(reas_observables_add(observables, "Z0"));
    check(reas_observables_add_sum(observables, (const char *[]){"Y0 Z1", "X1"}, (double[]){0.5, 2},
                                   2));
    for (uint32_t method = REAS_METHOD_AUTO; method <= REAS_METHOD_MPS; method++) {
        reas_sim_options *options;
        reas_result *result;
        double mean[2], error[2];
        check(reas_sim_options_new(&options));
        check(reas_sim_options_set_method(options, method));
        if (method != REAS_METHOD_AVERAGE)
            check(reas_sim_options_set_instances(options, 5, 40));
        check(reas_simulate(twirl, noise, observables, options, &result));
        check(reas_result_mean(result, mean, error, 2));
        printf("method %u: %.6f %.6f\n", reas_result_method(result), mean[0], mean[1]);
        reas_result_free(result);
        reas_sim_options_free(options);
    }
    reas_observables_free(observables);
    reas_audit_free(audit);
    reas_twirl_free(twirl);
}

int main(void) {
    reas_circuit *circuit;
    reas_noise *noise;
    use_paulis();
    build_and_twirl();
    open_stored_files();
    check(reas_circuit_load("tests/release/circuit.qasm", &circuit));
    check(reas_noise_load("tests/release/noise.json", &noise));
    calibrate(circuit, noise);
    simulate(circuit, noise);
    reas_noise_free(noise);
    reas_circuit_free(circuit);
    return EXIT_SUCCESS;
}
