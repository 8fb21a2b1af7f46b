/* Values that an independent numpy program computed. */
#include <jansson.h>
#include <stdio.h>

#include "circuit/circuit.h"
#include "support/simulation.h"

#define OBSERVABLES "Z0,Z1,X0 Y1"

typedef struct reference {
    reas_circuit *circuit;
    reas_noise *noise;
    json_t *root;
    const json_t *expected;
} reference;

static reference load(const char *name) {
    char path[128];
    reference r = {.root = json_load_file(REFERENCE "expected.json", 0, NULL)};
    r.expected = json_object_get(r.root, name);
    snprintf(path, sizeof path, REFERENCE "%s.qasm", name);
    EXPECT_OK(reas_circuit_load(path, &r.circuit));
    snprintf(path, sizeof path, REFERENCE "%s.noise.json", name);
    EXPECT_OK(reas_noise_load(path, &r.noise));
    return r;
}

static void unload(reference r) {
    reas_circuit_free(r.circuit);
    reas_noise_free(r.noise);
    json_decref(r.root);
}

/* The means must be within `tolerance` and `sigmas` of their own error bars. */
static void expect_means(reference r, const char *key, reas_result *result, double tolerance,
                         double sigmas) {
    static const char *const names[] = {"Z0", "Z1", "X0 Y1"};
    double mean[3], error[3];
    EXPECT_OK(reas_result_mean(result, mean, error, 3));
    for (size_t i = 0; i < 3; i++) {
        const json_t *value = json_object_get(json_object_get(r.expected, key), names[i]);
        EXPECT(value, "no value for %s", key);
        EXPECT_NEAR(mean[i], json_number_value(value), tolerance + sigmas * error[i]);
    }
    reas_result_free(result);
}

static reas_twirl *twirl_of(const reas_circuit *circuit, bool spt, const reas_calibration *table) {
    reas_twirl_options *options = NULL;
    reas_twirl *twirl = NULL;
    EXPECT_OK(reas_twirl_options_new(&options));
    EXPECT_OK(reas_twirl_options_set_spt(options, spt));
    EXPECT_OK(reas_twirl_options_set_calibration(options, table));
    EXPECT_OK(reas_twirl_new(circuit, options, 7, &twirl));
    reas_twirl_options_free(options);
    return twirl;
}

TEST(every_method_gives_the_ideal_and_the_noisy_values) {
    for (int which = 0; which < 2; which++) {
        const reference r = load(which ? "mixed" : "deep");
        for (uint32_t method = REAS_METHOD_AUTO; method <= REAS_METHOD_MPS; method++) {
            reas_sim_options options = sim_options(method, 1);
            options.cutoff = 0;
            expect_means(r, "ideal", sim_run(r.circuit, NULL, OBSERVABLES, options), 1e-10, 0);
            expect_means(r, "noisy", sim_run(r.circuit, r.noise, OBSERVABLES, options), 1e-10, 0);
        }
        unload(r);
    }
}

LONG_TEST(the_average_is_exact_and_instances_converge_to_it) {
    for (int which = 0; which < 3; which++) {
        const reference r = load(which ? "mixed" : "deep");
        const char *key = which == 2 ? "twirl_average_with_spt" : "twirl_average";
        reas_twirl *twirl = twirl_of(r.circuit, which == 2, NULL);
        expect_means(
            r, key, sim_run_twirl(twirl, r.noise, OBSERVABLES, sim_options(REAS_METHOD_AVERAGE, 1)),
            1e-9, 0);
        for (uint64_t count = 200; count <= 3200; count *= 16)
            expect_means(r, key, sim_run_twirl(twirl, r.noise, OBSERVABLES, sim_options(0, count)),
                         0, 3);
        reas_twirl_free(twirl);
        unload(r);
    }
}

static reas_calibration *calibrate(reference r) {
    reas_plan *plan = NULL;
    reas_calibration *table = NULL;
    EXPECT_OK(reas_plan_new(r.circuit, NULL, NULL, 1, &plan));
    EXPECT_OK(reas_calibrate(plan, r.noise, NULL, &table));
    reas_plan_free(plan);
    return table;
}

LONG_TEST(predicted_and_calibrated_shifts_are_the_first_order_ones) {
    const reference r = load("deep");
    reas_calibration *table = calibrate(r);
    const json_t *shifts = json_object_get(r.expected, "first_order_shifts");
    ck_assert_uint_eq(json_array_size(shifts), 3);
    for (size_t i = 0; i < 3; i++) {
        const char *name = NULL;
        double angle = 0, expected = 0, shift = 0, error = 0;
        reas_gate gate = 0;
        json_unpack(json_array_get(shifts, i), "{sssfsf}", "gate", &name, "angle", &angle, "shift",
                    &expected);
        EXPECT_OK(reas_gate_from_name(name, &gate));
        EXPECT_OK(reas_noise_shift(r.noise, gate, (uint32_t[]){0, 1}, 2, angle, &shift));
        EXPECT_NEAR(shift, expected, 1e-11);
        EXPECT_OK(
            reas_calibration_shift(table, gate, (uint32_t[]){0, 1}, 2, angle, &shift, &error));
        EXPECT_NEAR(shift, expected, 2e-4);
    }
    reas_calibration_free(table);
    unload(r);
}

static double rms_trace_distance(const reference *r, const reas_calibration *table, int blocks) {
    enum { INSTANCES = 200 };
    reas_circuit *circuit = NULL;
    EXPECT_OK(reas_circuit_new(2, 0, &circuit));
    const reas_gate gates[] = {REAS_GATE_RZY, REAS_GATE_RYZ, REAS_GATE_RXY};
    for (int i = 0; i < 3 * blocks; i++)
        EXPECT_OK(
            reas_circuit_push(circuit, reas_op_gate(gates[i % 3], 0, 1, i % 3 ? -M_PI_4 : M_PI_4)));
    reas_twirl *twirl = twirl_of(circuit, false, table);
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, 1);
    EXPECT_OK(reas_sim_options_set_state_qubits(&options, (uint32_t[]){0, 1}, 2));
    reas_result *ideal = sim_run(circuit, NULL, "", options);
    options.count = INSTANCES;
    reas_result *noisy = sim_run_twirl(twirl, r->noise, "", options);
    double distances[INSTANCES], sum = 0;
    EXPECT_OK(reas_result_trace_distances(noisy, ideal, distances, INSTANCES));
    for (size_t i = 0; i < INSTANCES; i++)
        sum += distances[i] * distances[i];
    reas_result_free(ideal);
    reas_result_free(noisy);
    reas_twirl_free(twirl);
    reas_circuit_free(circuit);
    return sqrt(sum / INSTANCES);
}

static double growth_exponent(const reference *r, const reas_calibration *table) {
    static const int blocks[] = {5, 10, 20, 50, 100, 200, 500};
    double n = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (size_t i = 0; i < REAS_COUNT(blocks); i++) {
        const double depth = log(blocks[i]), error = log(rms_trace_distance(r, table, blocks[i]));
        n++, x += depth, y += error, xx += depth * depth, xy += depth * error;
    }
    return (n * xy - x * y) / (n * xx - x * x);
}

LONG_TEST(the_error_of_calibrated_instances_grows_as_the_root_of_depth) {
    const reference r = load("deep");
    reas_calibration *table = calibrate(r);
    const double calibrated = growth_exponent(&r, table);
    EXPECT_NEAR(calibrated, 0.5, 0.06);
    ck_assert_double_gt(growth_exponent(&r, NULL), calibrated + 0.03);
    reas_calibration_free(table);
    unload(r);
}
