/* From a circuit to its ideal values, on a simulated noisy device.
 *
 *     demo FOLDER CIRCUIT.qasm [NOISE.json]
 *
 * A few instances are written to FOLDER. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include <reas/reas.h>

enum {
    SEED = 1,
    BUDGET = 300000,
    /* A circuit's shots share so many draws of the noise, to be quick. That widens the bars. */
    TRAJECTORIES = 12,
    REFERENCE_RUNS = 200,
    SAVED_INSTANCES = 3
};

static void check(reas_status status) {
    if (status == REAS_OK)
        return;
    fflush(stdout);
    fprintf(stderr, "error: %s\n", reas_last_error());
    exit(EXIT_FAILURE);
}

static void *allocate(size_t count, size_t size) {
    void *block = calloc(count + 1, size);
    if (!block)
        exit(EXIT_FAILURE);
    return block;
}

static reas_circuit *load_circuit(const char *path) {
    reas_circuit *circuit, *bound;
    check(reas_circuit_load(path, &circuit));
    printf("%s: %u qubits, %llu operations\n", path, reas_circuit_num_qubits(circuit),
           (unsigned long long)reas_circuit_num_operations(circuit));
    const uint32_t count = reas_circuit_num_parameters(circuit);
    double *values = allocate(count, sizeof *values);
    for (uint32_t i = 0; i < count; i++)
        printf("Its input `%s` is set to %g.\n", reas_circuit_parameter_name(circuit, i),
               values[i] = 0.5);
    check(reas_circuit_bind(circuit, values, count, &bound));
    free(values);
    reas_circuit_free(circuit);
    return bound;
}

/* The operations as rows, each starting with its gate and qubits. */
static uint32_t *rows_of(const reas_circuit *circuit) {
    const uint64_t length = reas_circuit_num_operations(circuit);
    uint32_t *rows = allocate(length * REAS_ROW_SIZE, sizeof *rows);
    double *angles = allocate(length, sizeof *angles);
    check(reas_circuit_rows(circuit, rows, angles, length));
    free(angles);
    return rows;
}

/* Offers `gate` with the figures of a good superconducting device. */
static void offer(reas_target *target, reas_gate gate, const uint32_t *qubits) {
    switch (gate) {
    case REAS_GATE_DELAY:
    case REAS_GATE_BARRIER:
        return;
    case REAS_GATE_Z:
    case REAS_GATE_S:
    case REAS_GATE_SDG:
    case REAS_GATE_RZ:
        check(reas_target_add_gate(target, gate, NULL, 0, 0, 0));
        return;
    case REAS_GATE_MEASURE:
    case REAS_GATE_RESET:
        check(reas_target_add_gate(target, gate, NULL, 0, 1e-6, 0.01));
        return;
    default:
        check(reas_gate_num_qubits(gate) == 2
                  ? reas_target_add_gate(target, gate, qubits, 2, 68e-9, 5e-3)
                  : reas_target_add_gate(target, gate, NULL, 0, 32e-9, 3e-4));
    }
}

/* A device that has the circuit's own gates and links, and what a job adds to them. */
static reas_target *make_target(const reas_circuit *circuit) {
    static const reas_gate basics[] = {REAS_GATE_RZ, REAS_GATE_SX, REAS_GATE_X, REAS_GATE_MEASURE};
    reas_target *target;
    check(reas_target_new(reas_circuit_num_qubits(circuit), &target));
    check(reas_target_set_figure(target, REAS_FIGURE_DT, 4e-9));
    check(reas_target_set_figure(target, REAS_FIGURE_REPETITION_DELAY, 250e-6));
    for (uint32_t qubit = 0; qubit < reas_circuit_num_qubits(circuit); qubit++)
        check(reas_target_set_lifetimes(target, qubit, 200e-6, 150e-6));
    for (size_t i = 0; i < sizeof basics / sizeof *basics; i++)
        offer(target, basics[i], NULL);
    uint32_t *rows = rows_of(circuit);
    for (uint64_t i = 0; i < reas_circuit_num_operations(circuit); i++)
        offer(target, rows[i * REAS_ROW_SIZE], &rows[i * REAS_ROW_SIZE + 1]);
    free(rows);
    return target;
}

/* The job learns the published figures through `options`, and nothing of the coherent errors. */
static reas_noise *make_noise(const reas_circuit *circuit, reas_twirl_options *options) {
    puts("The simulated device relaxes, depolarizes and misreads, and has over-rotations, static\n"
         "ZZ and detuning. A two-qubit gate's published error is 0.5 %.");
    reas_target *target = make_target(circuit);
    reas_noise *noise;
    check(reas_noise_new_from_target(target, 1, SEED, &noise));
    check(reas_twirl_options_set_target(options, target));
    reas_target_free(target);
    return noise;
}

static reas_noise *load_noise(const char *path, const reas_circuit *circuit) {
    reas_noise *noise;
    check(reas_noise_load(path, &noise));
    reas_twirl *twirl;
    uint64_t length;
    check(reas_twirl_new(circuit, NULL, SEED, &twirl));
    check(reas_noise_unused_in_twirl(noise, twirl, NULL, 0, &length));
    char *unused = allocate(length, 1);
    check(reas_noise_unused_in_twirl(noise, twirl, unused, length + 1, &length));
    printf("The simulated device is %s.\n%s%s", path, length ? "Warning:\n" : "", unused);
    free(unused);
    reas_twirl_free(twirl);
    return noise;
}

/* The qubits in use; a device's other qubits would only fill the table. */
static uint32_t *used_qubits(const reas_circuit *circuit, uint32_t *count) {
    const uint32_t num_qubits = reas_circuit_num_qubits(circuit);
    uint32_t *rows = rows_of(circuit), *qubits = allocate(num_qubits, sizeof *qubits);
    bool *used = allocate(num_qubits, sizeof *used);
    for (uint64_t i = 0; i < reas_circuit_num_operations(circuit); i++)
        for (uint32_t k = 0; k < reas_gate_num_qubits(rows[i * REAS_ROW_SIZE]); k++)
            used[rows[i * REAS_ROW_SIZE + 1 + k]] = true;
    *count = 0;
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++)
        if (used[qubit])
            qubits[(*count)++] = qubit;
    free(used);
    free(rows);
    return qubits;
}

static reas_observables *z_of_each(const uint32_t *qubits, uint32_t count) {
    reas_observables *observables;
    check(reas_observables_new(&observables));
    for (uint32_t i = 0; i < count; i++) {
        char pauli[16];
        snprintf(pauli, sizeof pauli, "Z%u", qubits[i]);
        check(reas_observables_add(observables, pauli));
    }
    return observables;
}

static void add_counts(reas_counts *counts, const reas_counts *more) {
    const size_t words = (reas_counts_num_clbits(more) + 63) / 64;
    for (uint64_t circuit = 0; circuit < reas_counts_num_circuits(more); circuit++) {
        const uint64_t rows = reas_counts_num_rows(more, circuit);
        uint64_t *outcomes = allocate(rows * words, sizeof *outcomes);
        uint64_t *shots = allocate(rows, sizeof *shots);
        check(reas_counts_rows(more, circuit, outcomes, shots, rows));
        check(reas_counts_add_rows(counts, circuit, outcomes, shots, rows));
        free(shots);
        free(outcomes);
    }
}

typedef struct {
    const reas_noise *noise;
    uint64_t calls;
} simulated_device;

/* The one function to replace for a real device. */
static int32_t run_circuits(void *user, const reas_batch *circuits, uint64_t shots,
                            reas_counts *counts) {
    simulated_device *device = user;
    printf("Running %llu circuits of %llu shots.\n",
           (unsigned long long)reas_batch_num_circuits(circuits), (unsigned long long)shots);
    fflush(stdout);
    reas_sim_options *how;
    reas_counts *simulated;
    check(reas_sim_options_new(&how));
    check(reas_sim_options_set_shots(how, shots));
    check(reas_sim_options_set_trajectories(how, shots < TRAJECTORIES ? shots : TRAJECTORIES));
    check(reas_sim_options_set_seed(how, reas_sim_part_seed(SEED, device->calls++)));
    check(reas_simulate_batch(circuits, device->noise, how, &simulated));
    add_counts(counts, simulated);
    reas_counts_free(simulated);
    reas_sim_options_free(how);
    return 0;
}

static void print_price(const reas_job *job) {
    uint64_t length;
    check(reas_job_text(job, NULL, 0, &length));
    char *text = allocate(length, 1);
    check(reas_job_text(job, text, length + 1, &length));
    printf("\n%s\n\n", text);
    free(text);
}

/* The means of the circuit as it is, then their errors. It is repeated, in case it measures midway
 * or the noise is stochastic. */
static double *simulate_bare(const reas_circuit *circuit, const reas_noise *noise,
                             const reas_observables *observables) {
    const uint64_t count = reas_observables_count(observables);
    reas_sim_options *how;
    reas_result *result;
    check(reas_sim_options_new(&how));
    check(reas_sim_options_set_instances(how, 0, REFERENCE_RUNS));
    check(reas_sim_options_set_trajectories(how, TRAJECTORIES));
    check(reas_simulate_circuit(circuit, noise, observables, how, &result));
    double *mean = allocate(2 * count, sizeof *mean);
    check(reas_result_mean(result, mean, mean + count, count));
    reas_result_free(result);
    reas_sim_options_free(how);
    return mean;
}

static void print_values(const reas_circuit *circuit, const reas_noise *noise,
                         const reas_observables *observables, const uint32_t *qubits,
                         const reas_answer *answer) {
    const uint64_t count = reas_observables_count(observables);
    double *ideal = simulate_bare(circuit, NULL, observables);
    double *bare = simulate_bare(circuit, noise, observables);
    double *found = allocate(2 * count, sizeof *found);
    check(reas_answer_mean(answer, found, found + count, count));
    printf("\nqubit %17s %17s %17s\n", "ideal <Z>", "bare circuit", "reas");
    for (uint64_t i = 0; i < count; i++)
        printf("%5u %9.3f ± %.3f %9.3f ± %.3f %9.3f ± %.3f\n", qubits[i], ideal[i],
               ideal[count + i], bare[i], bare[count + i], found[i], found[count + i]);
    puts("The bare circuit is read without error here; the job has to remove that error too.");
    free(found);
    free(bare);
    free(ideal);
}

static void print_doubts(const reas_answer *answer) {
    reas_diagnostics *doubts;
    check(reas_answer_diagnostics(answer, &doubts));
    for (uint64_t i = 0; i < reas_diagnostics_count(doubts); i++)
        printf("Warning: %s: %s. Remedy: %s.\n", reas_diagnostics_place(doubts, i),
               reas_diagnostics_cause(doubts, i), reas_diagnostics_remedy(doubts, i));
    reas_diagnostics_free(doubts);
}

/* Runs the job, and leaves its table of shifts in `options`. */
static void estimate(const reas_circuit *circuit, const uint32_t *qubits, uint32_t count,
                     const reas_noise *noise, reas_twirl_options *options) {
    reas_observables *observables = z_of_each(qubits, count);
    simulated_device device = {.noise = noise};
    reas_job *job;
    reas_answer *answer;
    check(reas_job_new(circuit, observables, options, BUDGET, 0, REAS_JOB_AUTO, SEED, &job));
    print_price(job);
    check(reas_job_run(job, run_circuits, &device, NULL, &answer));
    print_values(circuit, noise, observables, qubits, answer);
    print_doubts(answer);
    check(reas_twirl_options_set_calibration(options, reas_job_calibration(job)));
    reas_answer_free(answer);
    reas_job_free(job);
    reas_observables_free(observables);
}

static void save_instances(const reas_circuit *circuit, const reas_twirl_options *options,
                           const char *folder) {
    reas_twirl *twirl;
    check(reas_twirl_new(circuit, options, SEED, &twirl));
    puts("\nInstances, with their angles corrected for this simulated device:");
    for (unsigned k = 0; k < SAVED_INSTANCES; k++) {
        char path[4096];
        reas_circuit *instance;
        snprintf(path, sizeof path, "%s/instance-%u.qasm", folder, k);
        check(reas_twirl_instance(twirl, k, &instance));
        check(reas_circuit_save(instance, reas_circuit_qasm_version(instance), path));
        printf("  %s\n", path);
        reas_circuit_free(instance);
    }
    reas_twirl_free(twirl);
}

int main(int argc, char **argv) {
    if (argc != 3 && argc != 4) {
        fputs("usage: demo FOLDER CIRCUIT.qasm [NOISE.json]\n", stderr);
        return EXIT_FAILURE;
    }
    reas_circuit *circuit = load_circuit(argv[2]);
    reas_twirl_options *options;
    check(reas_twirl_options_new(&options));
    reas_noise *noise = argv[3] ? load_noise(argv[3], circuit) : make_noise(circuit, options);
    uint32_t count;
    uint32_t *qubits = used_qubits(circuit, &count);
    if (count > 0)
        estimate(circuit, qubits, count, noise, options);
    else
        puts("The circuit uses no qubit, so there is nothing to estimate.");
    save_instances(circuit, options, argv[1]);

    free(qubits);
    reas_twirl_options_free(options);
    reas_noise_free(noise);
    reas_circuit_free(circuit);
    return EXIT_SUCCESS;
}
