/** @file
 *  Estimating observables on a device: the circuits to run, and their counts turned into means.
 *
 *  Pauli strings that agree on each qubit share a measurement basis. Each basis has a group of
 *  circuits, the instances of one twirl; with mitigation a last group calibrates the readout.
 *  Circuit i is instance i % instances of group i / instances.
 */
#ifndef REAS_EXPERIMENT_H
#define REAS_EXPERIMENT_H

#include "batch.h"
#include "estimate.h"

/** A circuit, its observables and their twirls. It never changes. */
typedef struct reas_experiment reas_experiment;

/** Prepares `instances` for each basis. The circuit's own final measurements are replaced by a
 *  register for the qubits that the observables name. `options` may be NULL. `mitigate` turns the
 *  `readout` option on, and divides readout error out as TREX does (van den Berg et al.). */
REAS_API reas_status reas_experiment_new(const reas_circuit *circuit,
                                         const reas_observables *observables,
                                         const reas_twirl_options *options, uint64_t seed,
                                         uint32_t instances, int32_t mitigate,
                                         reas_experiment **out);

/** Makes an experiment with `values` for the circuit's parameters, as reas_twirl_bind() does. */
REAS_API reas_status reas_experiment_bind(const reas_experiment *experiment, const double *values,
                                          uint32_t num_values, reas_experiment **out);

/** Releases `experiment`. */
REAS_API void reas_experiment_free(reas_experiment *experiment);

/** The number of circuits to run. */
REAS_API uint64_t reas_experiment_num_circuits(const reas_experiment *experiment);

/** The number of circuits in a group: the instances. */
REAS_API uint64_t reas_experiment_group_size(const reas_experiment *experiment);

/** The number of classical bits, the same in every circuit. */
REAS_API uint32_t reas_experiment_num_clbits(const reas_experiment *experiment);

/** The number of observables. */
REAS_API uint64_t reas_experiment_num_observables(const reas_experiment *experiment);

/** Gives all the circuits to run. */
REAS_API reas_status reas_experiment_batch(const reas_experiment *experiment, reas_batch **out);

/** The twirl of `group`, borrowed. */
REAS_API const reas_twirl *reas_experiment_twirl(const reas_experiment *experiment, uint64_t group);

/** Makes circuit `index`. */
REAS_API reas_status reas_experiment_circuit(const reas_experiment *experiment, uint64_t index,
                                             reas_circuit **out);

/** Gives the doubts that can be had before any shot: about the observables, and about the table. */
REAS_API reas_status reas_experiment_diagnostics(const reas_experiment *experiment,
                                                 reas_diagnostics **out);

/** Estimates the observables from the raw `counts` of all circuits. A term whose readout
 *  calibration cannot be told from 0 is left out, named, and counted in full in the error bar; an
 *  observable with no term left is NaN. */
REAS_API reas_status reas_experiment_analyze(const reas_experiment *experiment,
                                             const reas_counts *counts, reas_estimates **out);

/** Gives just each observable's `mean` and `error` bar of reas_experiment_analyze(), without the
 *  diagnostics. `capacity` is what each array holds. */
REAS_API reas_status reas_experiment_estimate(const reas_experiment *experiment,
                                              const reas_counts *counts, double *mean,
                                              double *error, uint64_t capacity);

/** Fills a table with each instance's own estimates, as reas_estimate_rms_error() takes them. */
REAS_API reas_status reas_experiment_values(const reas_experiment *experiment,
                                            const reas_counts *counts, double *values,
                                            uint64_t capacity);

/** Reads a `reas-experiment` document. */
REAS_API reas_status reas_experiment_from_json(const char *text, uint64_t length,
                                               reas_experiment **out);

/** Writes a `reas-experiment` document. */
REAS_API reas_status reas_experiment_to_json(const reas_experiment *experiment, char *buffer,
                                             uint64_t capacity, uint64_t *length);

/** Reads a `reas-experiment` file. */
REAS_API reas_status reas_experiment_load(const char *path, reas_experiment **out);

/** Writes a `reas-experiment` file. After a failure an older file at `path` is whole. */
REAS_API reas_status reas_experiment_save(const reas_experiment *experiment, const char *path);

#endif
