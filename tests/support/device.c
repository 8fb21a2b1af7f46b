#include "support/device.h"

static double *read_chances(reas_circuit *circuit, dense_device noise) {
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (circuit->ops.items[i].gate == REAS_GATE_RZZ)
            circuit->ops.items[i].angle +=
                noise.offset + copysign(1, circuit->ops.items[i].angle) * noise.shift;
    double *chances = dense_outcomes(circuit);
    for (uint64_t bit = 1; bit < 1U << circuit->num_clbits; bit *= 2)
        for (uint64_t zero = 0; zero < 1U << circuit->num_clbits; zero++) {
            const double moved =
                zero & bit ? 0 : noise.p01 * chances[zero] - noise.p10 * chances[zero | bit];
            chances[zero] -= moved;
            chances[zero | bit] += moved;
        }
    return chances;
}

reas_counts *dense_run(const reas_experiment *experiment, dense_device noise, reas_random *random) {
    reas_counts *counts = NULL;
    const uint32_t width = reas_experiment_num_clbits(experiment);
    EXPECT_OK(reas_counts_new(width, reas_experiment_num_circuits(experiment), &counts));
    for (uint64_t i = 0; i < reas_experiment_num_circuits(experiment); i++) {
        reas_circuit *circuit = NULL;
        EXPECT_OK(reas_experiment_circuit(experiment, i, &circuit));
        double *chances = read_chances(circuit, noise), rest = 1;
        /* Unequal shots, drawn outcome by outcome. */
        for (uint64_t outcome = 0, left = noise.shots + i % 7; outcome < 1U << width; outcome++) {
            const uint64_t shots = noise.shots
                                       ? draw_plus(random, left, 2 * chances[outcome] / rest - 1)
                                       : (uint64_t)llround(chances[outcome] * 1e14);
            EXPECT_OK(reas_counts_add_rows(counts, i, &outcome, &shots, 1));
            left -= shots;
            rest -= chances[outcome];
        }
        free(chances), reas_circuit_free(circuit);
    }
    return counts;
}

reas_experiment *experiment_of(const char *qasm, const char *pauli, const reas_calibration *table,
                               uint64_t seed, uint32_t instances) {
    reas_circuit *circuit = circuit_of(qasm);
    reas_observables *observables;
    reas_twirl_options *options;
    reas_experiment *experiment;
    EXPECT_OK(reas_observables_new(&observables));
    EXPECT_OK(reas_observables_add(observables, pauli));
    EXPECT_OK(reas_twirl_options_new(&options));
    EXPECT_OK(reas_twirl_options_set_calibration(options, table));
    EXPECT_OK(reas_experiment_new(circuit, observables, options, seed, instances, 1, &experiment));
    reas_twirl_options_free(options);
    reas_observables_free(observables);
    reas_circuit_free(circuit);
    return experiment;
}
