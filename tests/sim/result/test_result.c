#include <stdio.h>
#include <unistd.h>

#include "sim/result/result.h"
#include "support/simulation.h"

static reas_result *run(const char *statements, uint64_t first, uint64_t count, uint64_t seed) {
    reas_circuit *circuit = sim_circuit(3, statements);
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, count);
    options.first = first;
    options.seed = seed;
    EXPECT_OK(reas_sim_options_set_state_qubits(&options, (uint32_t[]){2, 0}, 2));
    reas_result *result = sim_run(circuit, NULL, "Z0", options);
    reas_circuit_free(circuit);
    return result;
}

TEST(states_are_on_the_kept_qubits_in_their_order) {
    reas_result *result = run("x q[0]; rx(1) q[2]; h q[1];", 0, 1, 0);
    reas_complex matrix[16], expected[16] = {0};
    expected[10] = pow(cos(0.5), 2);
    expected[15] = pow(sin(0.5), 2);
    expected[11] = I * sin(1) / 2;
    expected[14] = -I * sin(1) / 2;
    EXPECT_OK(reas_result_state(result, 0, (double *)matrix, 32));
    for (size_t i = 0; i < 16; i++)
        EXPECT_NEAR(cabs(matrix[i] - expected[i]), 0, 1e-15);
    EXPECT_ERROR(reas_result_state(result, 0, (double *)matrix, 31), REAS_ERROR_BUFFER, "31");
    EXPECT_ERROR(reas_result_state(result, 1, (double *)matrix, 32), REAS_ERROR_ARGUMENT, "row 1");
    double mean = 0, error = 1;
    EXPECT_OK(reas_result_mean(result, &mean, &error, 1));
    ck_assert(mean == -1 && error == 0);
    reas_result_free(result);
}

TEST(the_error_of_the_mean_is_not_that_of_an_instance) {
    enum { COUNT = 400 };
    /* Each instance ends in |0> or |1>, and the reference is their even mixture. */
    reas_result *result = run("h q[0]; c[0] = measure q[0]; id q[0];", 0, COUNT, 0);
    reas_result *reference = run("h q[0]; cx q[0], q[1];", 0, 1, 0);
    double distances[COUNT], values[COUNT], of_mean = 0, mean = 0, error = 0, rms = 0, matrix[32];
    EXPECT_OK(reas_result_trace_distances(result, reference, distances, COUNT));
    EXPECT_OK(reas_result_values(result, values, COUNT));
    for (size_t i = 0; i < COUNT; i++) {
        EXPECT_NEAR(distances[i], 0.5, 1e-14);
        EXPECT_NEAR(fabs(values[i]), 1, 1e-14);
    }
    EXPECT_OK(reas_result_mean(result, &mean, &error, 1));
    EXPECT_NEAR(error, 0.05, 0.001);
    EXPECT_OK(reas_result_rms_error(result, (double[]){0}, &rms, 1));
    EXPECT_NEAR(rms, 1, 1e-14);
    EXPECT_OK(reas_result_mean_trace_distance(result, reference, &of_mean));
    EXPECT_NEAR(of_mean, fabs(mean) / 2, 1e-14);
    EXPECT_OK(reas_result_mean_state(result, matrix, 32));
    EXPECT_NEAR(matrix[0], (1 + mean) / 2, 1e-14);

    reference->num_state_qubits = 1;
    EXPECT_ERROR(reas_result_mean_trace_distance(result, reference, &rms), REAS_ERROR_ARGUMENT,
                 "those of the reference on 1");
    reference->num_state_qubits = 0;
    EXPECT_ERROR(reas_result_mean_state(reference, matrix, 32), REAS_ERROR_ARGUMENT, "no reduced");
    reas_result_free(result);
    reas_result_free(reference);
}

TEST(only_separate_instances_of_one_run_merge) {
    reas_result *results[] = {run("h q;", 7, 2, 0), run("h q;", 2, 1, 0), run("h q;", 8, 1, 0),
                              run("h q;", 9, 1, 1), run("s q;", 9, 1, 0)},
                *merged = NULL;
    const char *const reasons[] = {"instance 8 comes twice", "different run", "different run"};
    for (size_t i = 0; i < 3; i++)
        EXPECT_ERROR(
            reas_result_merge((const reas_result *[]){results[0], results[2 + i]}, 2, &merged),
            REAS_ERROR_ARGUMENT, reasons[i]);
    EXPECT_ERROR(reas_result_merge((const reas_result *const *)results, 0, &merged),
                 REAS_ERROR_ARGUMENT, "no results");
    EXPECT_OK(reas_result_merge((const reas_result *const *)results, 2, &merged));

    char path[] = "/tmp/reas-result-XXXXXX";
    close(mkstemp(path));
    reas_result *loaded = NULL;
    EXPECT_OK(reas_result_save(merged, path));
    EXPECT_OK(reas_result_load(path, &loaded));
    remove(path);
    uint64_t indices[3];
    EXPECT_OK(reas_result_instances(loaded, indices, 3));
    ck_assert(indices[0] == 2 && indices[1] == 7 && indices[2] == 8);
    ck_assert(reas_result_num_instances(loaded) == 3 && reas_result_num_observables(loaded) == 1 &&
              reas_result_num_state_qubits(loaded) == 2 && !reas_result_counts(loaded));
    ck_assert(sim_take_difference(loaded, merged) == 0);
    for (size_t i = 0; i < REAS_COUNT(results); i++)
        reas_result_free(results[i]);
}

TEST(a_damaged_file_is_refused_with_its_place) {
    static const char *const cases[][3] = {
        {"auto", "{\"index\": \"0\", \"values\": []}", "unknown method"},
        {"mps", "", "at least one"},
        {"mps", "{\"index\": \"0\", \"values\": []}", "instances[0]: \"discarded\""},
        {"average", "{\"index\": \"0\", \"values\": [1]}, {\"index\": \"1\", \"values\": []}",
         "instances[1]: expected 1"},
        {"average", "{\"index\": \"1\", \"values\": []}, {\"index\": \"1\", \"values\": []}",
         "ascend"},
        {"average", "{\"index\": \"0\", \"values\": [], \"counts\": {}}", "clbits"}};
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        char text[512];
        snprintf(text, sizeof text,
                 "{\"format\": \"reas-result\", \"version\": 1, \"method\": \"%s\", \"run\": \"1\","
                 "\"exact\": true, \"state_qubits\": 0, \"instances\": [%s]}",
                 cases[i][0], cases[i][1]);
        reas_result *result = NULL;
        EXPECT_ERROR(reas_result_from_json(text, strlen(text), &result), REAS_ERROR_PARSE,
                     cases[i][2]);
    }
}

TEST(a_short_outcome_cannot_stand_for_a_wide_one) {
    const char *text =
        "{\"format\": \"reas-result\", \"version\": 1, \"method\": \"statevector\", \"run\": \"1\","
        "\"exact\": true, \"state_qubits\": 0, \"clbits\": 1048576,"
        "\"instances\": [{\"index\": \"0\", \"values\": [], \"counts\": {\"0x1\": 1}}]}";
    reas_result *result = NULL;
    EXPECT_ERROR(reas_result_from_json(text, strlen(text), &result), REAS_ERROR_PARSE,
                 "a digit for each");
}
