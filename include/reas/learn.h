/** @file
 *  Learning the noise of a circuit's layers, at any angle, as a sparse Pauli-Lindblad model.
 *
 *  A circuit is put into *cycles*: two quarter turns on every qubit, which make all its one-qubit
 *  gates, and then a *layer* of two-qubit gates. Layers that differ only in their angles count as
 *  one. After a layer, each *generator* P with the rate λ acts with the chance (1 - e^(-2λ)) / 2.
 */
#ifndef REAS_LEARN_H
#define REAS_LEARN_H

#include "batch.h"
#include "counts.h"
#include "diagnostics.h"
#include "noise.h"

/** The circuits that learn the noise of a circuit's layers. It never changes. */
typedef struct reas_learning_plan reas_learning_plan;

/** The generators and rates of some layers. Threads may share it while none adds to it. */
typedef struct reas_layer_noise reas_layer_noise;

/** Plans for a circuit with bound parameters, and with no measurement, reset or condition in
 *  mid-circuit. Each layer and its inverse are repeated up to `depth` times, a power of two from 4
 *  to 1024; 0 chooses that from the target's errors. Each depth and basis gets `instances`, at
 *  least 8. `options` may be NULL; they give the target, the table, `positive` and `coupling`. */
REAS_API reas_status reas_learning_plan_new(const reas_circuit *circuit,
                                            const reas_twirl_options *options, uint32_t depth,
                                            uint32_t instances, uint64_t seed,
                                            reas_learning_plan **out);

/** Releases `plan`. */
REAS_API void reas_learning_plan_free(reas_learning_plan *plan);

/** The number of distinct layers. */
REAS_API uint32_t reas_learning_plan_num_layers(const reas_learning_plan *plan);

/** The most repeats of a layer and its inverse. */
REAS_API uint32_t reas_learning_plan_depth(const reas_learning_plan *plan);

/** Gives the plan's circuit in cycles, which is the form whose noise it learns. */
REAS_API reas_status reas_learning_plan_cycles(const reas_learning_plan *plan, reas_circuit **out);

/** Gives all the circuits to run. Their number does not grow with the width. */
REAS_API reas_status reas_learning_plan_batch(const reas_learning_plan *plan, reas_batch **out);

/** Makes the model from the raw `counts` of those circuits. One that was not run may be empty. */
REAS_API reas_status reas_learning_plan_fit(const reas_learning_plan *plan,
                                            const reas_counts *counts, reas_layer_noise **out);

/** Reads a `reas-learning-plan` document. */
REAS_API reas_status reas_learning_plan_from_json(const char *text, uint64_t length,
                                                  reas_learning_plan **out);

/** Writes a `reas-learning-plan` document. */
REAS_API reas_status reas_learning_plan_to_json(const reas_learning_plan *plan, char *buffer,
                                                uint64_t capacity, uint64_t *length);

/** Reads a `reas-learning-plan` file. */
REAS_API reas_status reas_learning_plan_load(const char *path, reas_learning_plan **out);

/** Writes a `reas-learning-plan` file. After a failure an older file at `path` is whole. */
REAS_API reas_status reas_learning_plan_save(const reas_learning_plan *plan, const char *path);

/** Makes a model with no layers. */
REAS_API reas_status reas_layer_noise_new(reas_layer_noise **out);

/** Makes a copy. */
REAS_API reas_status reas_layer_noise_copy(const reas_layer_noise *noise, reas_layer_noise **out);

/** Releases `noise`. */
REAS_API void reas_layer_noise_free(reas_layer_noise *noise);

/** Adds a layer whose noise is known exactly. `gates` holds its two-qubit gates, whose angles do
 *  not matter. `generators` are Paulis on one or two qubits, such as "X0 Z1". */
REAS_API reas_status reas_layer_noise_add(reas_layer_noise *noise, const reas_circuit *gates,
                                          const char *const *generators, const double *rates,
                                          uint64_t count);

/** The number of layers. */
REAS_API uint32_t reas_layer_noise_num_layers(const reas_layer_noise *noise);

/** Describes a layer: how many generators it has; γ = e^(2 Σ λ), whose square is what cancelling it
 *  costs in shots; and the fit's χ² for each degree of freedom, which is near 1 or less if it fits.
 */
REAS_API reas_status reas_layer_noise_layer(const reas_layer_noise *noise, uint32_t layer,
                                            uint64_t *num_generators, double *gamma,
                                            double *misfit);

/** Gives the gates of a layer, with angles of 0. */
REAS_API reas_status reas_layer_noise_gates(const reas_layer_noise *noise, uint32_t layer,
                                            reas_circuit **out);

/** The text of generator `index` of a layer, borrowed; NULL if there is none. */
REAS_API const char *reas_layer_noise_generator(const reas_layer_noise *noise, uint32_t layer,
                                                uint64_t index);

/** Gives the rates of a layer's generators and their standard errors. `capacity` is what each array
 *  holds. */
REAS_API reas_status reas_layer_noise_rates(const reas_layer_noise *noise, uint32_t layer,
                                            double *rates, double *errors, uint64_t capacity);

/** Gives the factor by which a layer's noise shrinks a Pauli string, such as "X0 Z1 Z5". */
REAS_API reas_status reas_layer_noise_fidelity(const reas_layer_noise *noise, uint32_t layer,
                                               const char *pauli, double *fidelity);

/** Gives the doubts about the fit: a misfit, or signals that were lost. */
REAS_API reas_status reas_layer_noise_diagnostics(const reas_layer_noise *noise,
                                                  reas_diagnostics **out);

/** Makes a noise model for the simulators and the audit. Each generator follows a gate of its
 *  layer. That is exact for the circuit in cycles if no gate is in two layers; one that is gets the
 *  mean of their noise, by their uses. */
REAS_API reas_status reas_noise_new_from_layers(const reas_layer_noise *layers, reas_noise **out);

/** Reads a `reas-layer-noise` document. */
REAS_API reas_status reas_layer_noise_from_json(const char *text, uint64_t length,
                                                reas_layer_noise **out);

/** Writes a `reas-layer-noise` document. */
REAS_API reas_status reas_layer_noise_to_json(const reas_layer_noise *noise, char *buffer,
                                              uint64_t capacity, uint64_t *length);

/** Reads a `reas-layer-noise` file. */
REAS_API reas_status reas_layer_noise_load(const char *path, reas_layer_noise **out);

/** Writes a `reas-layer-noise` file. After a failure an older file at `path` is whole. */
REAS_API reas_status reas_layer_noise_save(const reas_layer_noise *noise, const char *path);

#endif
