#include "support/simulation.h"

#include <stdio.h>

#include "base/text.h"
#include "sim/result/result.h"

reas_circuit *sim_circuit(uint32_t num_qubits, const char *statements) {
    reas_text text = {0};
    reas_text_format(&text, "OPENQASM 3; include \"stdgates.inc\"; qubit[%u] q; bit[%u] c; ",
                     num_qubits, num_qubits);
    reas_text_add(&text, statements);
    reas_circuit *circuit = NULL;
    EXPECT_OK(reas_circuit_from_qasm(text.items, text.count, &circuit));
    reas_text_release(&text);
    return circuit;
}

reas_status sim_try_noise(const char *keys, reas_noise **out) {
    reas_text text = {0};
    reas_text_add(&text, "{'format': 'reas-noise', 'version': 1, ");
    reas_text_add(&text, keys);
    reas_text_add(&text, "}");
    for (char *quote; (quote = strchr(text.items, '\''));)
        *quote = '"';
    const reas_status status = reas_noise_from_json(text.items, text.count, out);
    reas_text_release(&text);
    return status;
}

reas_noise *sim_noise(const char *keys) {
    reas_noise *noise = NULL;
    EXPECT_OK(sim_try_noise(keys, &noise));
    return noise;
}

reas_observables *sim_observables(const char *list) {
    reas_observables *observables = NULL;
    EXPECT_OK(reas_observables_new(&observables));
    char *copy = strdup(list), *rest = NULL;
    for (char *item = strtok_r(copy, ",", &rest); item; item = strtok_r(NULL, ",", &rest))
        EXPECT_OK(reas_observables_add(observables, item));
    free(copy);
    return observables;
}

reas_sim_options sim_options(uint32_t method, uint64_t count) {
    reas_sim_options options = reas_sim_options_resolve(NULL);
    options.method = method;
    options.count = count;
    options.threads = 1;
    return options;
}

reas_result *sim_run(const reas_circuit *circuit, const reas_noise *noise, const char *observables,
                     reas_sim_options options) {
    reas_observables *list = sim_observables(observables);
    reas_result *result = NULL;
    EXPECT_OK(reas_simulate_circuit(circuit, noise, list, &options, &result));
    reas_observables_free(list);
    return result;
}

reas_result *sim_run_twirl(const reas_twirl *twirl, const reas_noise *noise,
                           const char *observables, reas_sim_options options) {
    reas_observables *list = sim_observables(observables);
    reas_result *result = NULL;
    EXPECT_OK(reas_simulate(twirl, noise, list, &options, &result));
    reas_observables_free(list);
    return result;
}

double sim_take_mean(reas_result *result, size_t observable) {
    double sum = 0;
    for (size_t row = 0; row < result->rows; row++)
        sum += result->values[row * result->num_observables + observable] / (double)result->rows;
    reas_result_free(result);
    return sum;
}

static double largest_difference(const double *a, const double *b, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fabs(a[i] - b[i]) <= INFINITY ? fmax(largest, fabs(a[i] - b[i])) : INFINITY;
    return largest;
}

double sim_difference(const reas_result *a, const reas_result *b) {
    EXPECT(a->rows == b->rows && a->num_observables == b->num_observables, "the shapes differ");
    return fmax(largest_difference(a->values, b->values, a->rows * a->num_observables),
                largest_difference(a->states, b->states, a->rows * reas_result_state_size(a)));
}

double sim_take_difference(reas_result *a, reas_result *b) {
    const double difference = sim_difference(a, b);
    reas_result_free(a);
    reas_result_free(b);
    return difference;
}

double sim_frequency(const reas_result *result, uint64_t outcome) {
    double hits = 0, total = 0;
    for (size_t row = 0; row < result->rows; row++) {
        const reas_histogram *counts = &result->counts->circuits[row];
        total += (double)counts->total;
        for (size_t i = 0; i < counts->shots.count; i++)
            hits += counts->outcomes.items[i] == outcome ? (double)counts->shots.items[i] : 0;
    }
    return hits / total;
}

static void add_random_hamiltonian(reas_random *random, reas_noise *noise, reas_gate gate,
                                   uint32_t direction, double size) {
    const char *last = reas_gate_num_qubits(gate) == 2 ? "b" : "a";
    char texts[4][32];
    double weights[4];
    for (size_t i = 0; i < 4; i++) {
        const char first = "XYZ"[test_below(random, 3)], second = "XYZ"[test_below(random, 3)];
        const uint32_t environment = reas_noise_num_environment(noise);
        if (i == 0)
            snprintf(texts[i], sizeof texts[i], "%ca %c%u", first, second,
                     test_below(random, reas_noise_num_qubits(noise)));
        else if (i == 1 && environment)
            snprintf(texts[i], sizeof texts[i], "%c%s %ce%u", first, last, second,
                     test_below(random, environment));
        else
            snprintf(texts[i], sizeof texts[i], "%c%s", first, i == 2 ? "a" : last);
        weights[i] = size * (2 * reas_random_uniform(random) - 1);
    }
    EXPECT_OK(reas_noise_add_hamiltonian(noise, gate, NULL, 0, direction,
                                         (const char *[]){texts[0], texts[1], texts[2], texts[3]},
                                         weights, 4, 0));
}

reas_noise *sim_random_noise(reas_random *random, uint32_t num_qubits, uint32_t environment,
                             double size, bool channels) {
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new(num_qubits, environment, &noise));
    for (reas_gate gate = REAS_GATE_ID; gate <= REAS_GATE_DELAY; gate++) {
        if (reas_gate_is_rotation(gate))
            add_random_hamiltonian(random, noise, gate, REAS_DIRECTION_NEGATIVE, size);
        add_random_hamiltonian(random, noise, gate,
                               reas_gate_is_rotation(gate) ? REAS_DIRECTION_POSITIVE : 0, size);
        const reas_channel channel = 1 + gate % 4;
        const bool timed = channel == REAS_CHANNEL_THERMAL_RELAXATION;
        if (channels)
            EXPECT_OK(reas_noise_add_channel(noise, gate, NULL, 0, 0, channel, NULL,
                                             timed ? (double[]){1, 1.5, size} : &size,
                                             timed ? 3 : 1));
    }
    return noise;
}

void sim_random_strings(reas_random *random, uint32_t num_qubits, size_t count, char *list,
                        size_t capacity) {
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t sure = test_below(random, num_qubits);
        for (uint32_t qubit = 0; qubit < num_qubits; qubit++)
            if (qubit == sure || test_below(random, num_qubits) == 0)
                length += (size_t)snprintf(list + length, capacity - length, "%c%u ",
                                           "XYZZ"[test_below(random, 4)], qubit);
        list[length - 1] = ',';
    }
}
