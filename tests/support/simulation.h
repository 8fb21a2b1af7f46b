/* Short ways to set up and run simulations. Each fails the test on an error. */
#ifndef TESTS_SUPPORT_SIMULATION_H
#define TESTS_SUPPORT_SIMULATION_H

#include "reas/qasm.h"
#include "sim/options.h"
#include "support/test.h"

#define REFERENCE "tests/data/reference/"

/* From OpenQASM 3 statements on `q[num_qubits]` and `c[num_qubits]`. */
reas_circuit *sim_circuit(uint32_t num_qubits, const char *statements);
/* From the keys of a document after its version, with ' in place of ". */
reas_status sim_try_noise(const char *keys, reas_noise **out);
reas_noise *sim_noise(const char *keys);
/* From Pauli strings with commas between them. */
reas_observables *sim_observables(const char *list);

/* The defaults, for `count` instances on one thread. */
reas_sim_options sim_options(uint32_t method, uint64_t count);
reas_result *sim_run(const reas_circuit *circuit, const reas_noise *noise, const char *observables,
                     reas_sim_options options);
reas_result *sim_run_twirl(const reas_twirl *twirl, const reas_noise *noise,
                           const char *observables, reas_sim_options options);

/* The mean of one observable; frees the result. */
double sim_take_mean(reas_result *result, size_t observable);
/* The largest difference between values and between states. */
double sim_difference(const reas_result *a, const reas_result *b);
/* The same; frees both. */
double sim_take_difference(reas_result *a, reas_result *b);
/* How often `outcome` came in all rows, as a part of all shots. */
double sim_frequency(const reas_result *result, uint64_t outcome);

/* A model with errors of `size` on all gates, on their own qubits, a spectator and `environment`
 * qubits, and perhaps with channels of every kind. */
reas_noise *sim_random_noise(reas_random *random, uint32_t num_qubits, uint32_t environment,
                             double size, bool channels);
/* Fills `list` with `count` random Pauli strings, for sim_observables(). */
void sim_random_strings(reas_random *random, uint32_t num_qubits, size_t count, char *list,
                        size_t capacity);

#endif
