/* How often an experiment's interval of 95 % covers the ideal value, under coherent noise.
 *
 *     coverage REPEATS
 *
 * Each repeat draws a device, calibrates it, and runs circuits of each depth with each number of
 * instances. It fails if a rate is outside 92 to 98 %. With few repeats those bounds widen by two
 * standard errors of the rate. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include <reas/reas.h>

enum { NUM_DEPTHS = 3, NUM_SIZES = 3, NUM_OBSERVABLES = 3, SHOTS = 256, FULL_STUDY = 1000 };
static const unsigned depths[NUM_DEPTHS] = {10, 100, 300}, sizes[NUM_SIZES] = {4, 16, 64};
static const char *const paulis[NUM_OBSERVABLES] = {"Z0", "X1", "Y0 Z1"};

typedef struct {
    const char *name;
    double static_error; /* Z and ZZ terms of this size on each rzz */
    uint32_t max_depth, instances;
    bool plausible; /* else an over-rotation of 1 %, beside those terms */
    bool is_virtual;
} scenario;

static const scenario scenarios[] = {
    {"over-rotation, small plan", 0, 16, 8, false, false},
    {"over-rotation, default plan", 0, 256, 64, false, false},
    {"with static Z, ZZ, small plan", 0.01, 16, 8, false, false},
    {"with static Z, ZZ, default plan", 0.01, 256, 64, false, false},
    {"plausible device, small plan", 0, 16, 8, true, false},
    {"plausible device, default plan", 0, 256, 64, true, false},
    {"virtual, static Z, ZZ, small plan", 0.01, 16, 8, false, true},
};

static void check(reas_status status) {
    if (status != REAS_OK) {
        fprintf(stderr, "error: %s\n", reas_last_error());
        exit(EXIT_FAILURE);
    }
}

/* Steps of a two-qubit Ising model, with so many rotations in all. */
static reas_circuit *ising(unsigned rotations, double coupling, double field) {
    reas_circuit *circuit;
    check(reas_circuit_new(2, 0, &circuit));
    for (unsigned i = 0; i < rotations; i++)
        if (i % 3 == 2)
            check(reas_circuit_append(circuit, "rzz", (uint32_t[]){0, 1}, 2, &coupling, 1));
        else
            check(reas_circuit_append(circuit, "rx", (uint32_t[]){i % 3}, 1, &field, 1));
    return circuit;
}

static reas_noise *make_device(const scenario *setting, const reas_circuit *circuit,
                               uint64_t seed) {
    reas_noise *noise;
    if (setting->plausible) {
        check(reas_noise_new_plausible(circuit, 0.02, seed, &noise));
        return noise;
    }
    check(reas_noise_new(2, 0, &noise));
    const double half_a_percent = 0.005;
    check(reas_noise_add_hamiltonian(noise, REAS_GATE_RZZ, NULL, 0, REAS_DIRECTION_ANY,
                                     (const char *[]){"Za Zb"}, &half_a_percent, 1,
                                     REAS_SCALE_BY_ANGLE));
    check(reas_noise_add_hamiltonian(noise, REAS_GATE_RX, NULL, 0, REAS_DIRECTION_ANY,
                                     (const char *[]){"Xa"}, &half_a_percent, 1,
                                     REAS_SCALE_BY_ANGLE));
    const double size = setting->static_error;
    check(reas_noise_add_hamiltonian(noise, REAS_GATE_RZZ, NULL, 0, REAS_DIRECTION_ANY,
                                     (const char *[]){"Za", "Zb", "Za Zb"},
                                     (double[]){size, -size, size}, 3, 0));
    return noise;
}

typedef struct {
    uint64_t seed;
    reas_observables *observables;
    reas_sim_options *how;
    reas_noise *noise;
    reas_twirl_options *calibrated;
} repeat;

static void calibrate(repeat *trial, const scenario *setting, const reas_circuit *circuit) {
    reas_plan_options *options;
    reas_plan *plan;
    reas_calibration *table;
    check(reas_plan_options_new(&options));
    check(reas_plan_options_set_depths(options, 4, setting->max_depth));
    check(reas_plan_options_set_sampling(options, setting->instances, 50));
    check(reas_twirl_options_set_virtual(trial->calibrated, setting->is_virtual));
    check(reas_plan_new(circuit, trial->calibrated, options, trial->seed, &plan));
    check(reas_sim_options_set_seed(trial->how, trial->seed));
    check(reas_calibrate(plan, trial->noise, trial->how, &table));
    check(reas_twirl_options_set_calibration(trial->calibrated, table));
    reas_calibration_free(table);
    reas_plan_free(plan);
    reas_plan_options_free(options);
}

static unsigned count_covered(repeat *trial, const reas_circuit *circuit, unsigned instances,
                              const double *ideal) {
    reas_experiment *experiment;
    reas_batch *batch;
    reas_counts *counts;
    check(reas_experiment_new(circuit, trial->observables, trial->calibrated, ++trial->seed,
                              instances, 1, &experiment));
    check(reas_experiment_batch(experiment, &batch));
    check(reas_sim_options_set_seed(trial->how, trial->seed));
    check(reas_simulate_batch(batch, trial->noise, trial->how, &counts));
    double mean[NUM_OBSERVABLES], error[NUM_OBSERVABLES];
    check(reas_experiment_estimate(experiment, counts, mean, error, NUM_OBSERVABLES));
    unsigned covered = 0;
    for (unsigned i = 0; i < NUM_OBSERVABLES; i++)
        covered += fabs(mean[i] - ideal[i]) <= 1.96 * error[i];
    reas_counts_free(counts);
    reas_batch_free(batch);
    reas_experiment_free(experiment);
    return covered;
}

static void run_repeat(repeat *trial, const scenario *setting, unsigned number,
                       unsigned covered[NUM_DEPTHS][NUM_SIZES]) {
    /* Multiples of irrational numbers spread the angles evenly. */
    const double coupling = 0.3 + 0.5 * fmod(number * sqrt(2), 1);
    const double field = 0.3 + 0.5 * fmod(number * sqrt(3), 1);
    reas_circuit *step = ising(3, coupling, field);
    trial->noise = make_device(setting, step, ++trial->seed);
    calibrate(trial, setting, step);
    for (unsigned d = 0; d < NUM_DEPTHS; d++) {
        reas_circuit *circuit = ising(depths[d], coupling, field);
        reas_result *exact;
        double ideal[NUM_OBSERVABLES];
        check(reas_simulate_circuit(circuit, NULL, trial->observables, NULL, &exact));
        check(reas_result_values(exact, ideal, NUM_OBSERVABLES));
        for (unsigned s = 0; s < NUM_SIZES; s++)
            covered[d][s] += count_covered(trial, circuit, sizes[s], ideal);
        reas_result_free(exact);
        reas_circuit_free(circuit);
    }
    reas_noise_free(trial->noise);
    reas_circuit_free(step);
}

static bool study(repeat *trial, const scenario *setting, unsigned repeats) {
    unsigned covered[NUM_DEPTHS][NUM_SIZES] = {0};
    for (unsigned number = 0; number < repeats; number++)
        run_repeat(trial, setting, number, covered);
    const double slack = repeats < FULL_STUDY ? 2 * sqrt(0.95 * 0.05 / repeats) : 0;
    bool good = true;
    printf("%-34s", setting->name);
    for (unsigned d = 0; d < NUM_DEPTHS; d++)
        for (unsigned s = 0; s < NUM_SIZES; s++) {
            const double rate = (double)covered[d][s] / (repeats * NUM_OBSERVABLES);
            printf("%*.1f", s ? 6 : 8, 100 * rate);
            good = good && fabs(rate - 0.95) <= 0.03 + slack;
        }
    printf("\n");
    return good;
}

int main(int argc, char **argv) {
    const unsigned repeats = argc > 1 ? (unsigned)strtoul(argv[1], NULL, 10) : FULL_STUDY;
    repeat trial = {0};
    check(reas_observables_new(&trial.observables));
    for (unsigned i = 0; i < NUM_OBSERVABLES; i++)
        check(reas_observables_add(trial.observables, paulis[i]));
    check(reas_sim_options_new(&trial.how));
    check(reas_sim_options_set_threads(trial.how, 1));
    check(reas_sim_options_set_shots(trial.how, SHOTS));
    check(reas_twirl_options_new(&trial.calibrated));
    printf("Intervals that cover the ideal value, in %%, over %u repeats\n%34s", repeats,
           "rotations");
    for (unsigned d = 0; d < NUM_DEPTHS; d++)
        printf("%8u%12s", depths[d], "");
    printf("\n%34s", "instances");
    for (unsigned i = 0; i < NUM_DEPTHS * NUM_SIZES; i++)
        printf("%*u", i % NUM_SIZES ? 6 : 8, sizes[i % NUM_SIZES]);
    printf("\n");
    bool good = true;
    for (size_t i = 0; i < sizeof scenarios / sizeof *scenarios; i++)
        good = study(&trial, &scenarios[i], repeats) && good;
    reas_twirl_options_free(trial.calibrated);
    reas_sim_options_free(trial.how);
    reas_observables_free(trial.observables);
    puts(good ? "All rates are within their bounds." : "A rate is out of bounds.");
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
