/** @file
 *  Calibration: a plan hands out circuits, and turns their counts into a table of shifts.
 *
 *  A plan's circuits come in groups, each being some instances of one twirl, so a group can be one
 *  template on a device. Circuit i is instance i % size of group i / size.
 */
#ifndef REAS_PLAN_H
#define REAS_PLAN_H

#include "batch.h"
#include "counts.h"
#include "rpe.h"
#include "twirl.h"

/** How deep, how often and at which angles a plan measures. */
typedef struct reas_plan_options reas_plan_options;

/** The experiments that calibrate a circuit's rotations. It never changes. */
typedef struct reas_plan reas_plan;

/** Makes the default options: depths 4, 8, …, 256; 64 instances of 50 shots; up to four angles for
 *  a gate; symbolic angles up to π; twirled; fitted. */
REAS_API reas_status reas_plan_options_new(reas_plan_options **out);

/** Releases `options`. */
REAS_API void reas_plan_options_free(reas_plan_options *options);

/** Doubles the depth from `first` up to at most `max`. `first` times the largest possible shift
 *  must stay below 2π/3. It is best to end near the decay length. */
REAS_API reas_status reas_plan_options_set_depths(reas_plan_options *options, uint32_t first,
                                                  uint32_t max);

/** Sets the `instances` of each depth and setting, a multiple of 4, and the `shots` of each.
 *  Instances matter more than shots. */
REAS_API reas_status reas_plan_options_set_sampling(reas_plan_options *options, uint32_t instances,
                                                    uint32_t shots);

/** Chooses the instances for an expected standard error of `precision`; 0 turns that off. */
REAS_API reas_status reas_plan_options_set_precision(reas_plan_options *options, double precision);

/** Chooses instances and shots so that all circuits together take at most `shots`; 0 turns that
 *  off. With a precision too, the budget is a cap. */
REAS_API reas_status reas_plan_options_set_budget(reas_plan_options *options, uint64_t shots);

/** Tells after how many `repeats` of a gate the signal falls to 1/e. Depths stop near there, and
 *  the expected precision uses it. The default, 0, takes it to be the largest depth. */
REAS_API reas_status reas_plan_options_set_decay_length(reas_plan_options *options, double repeats);

/** A gate that is used at more than `max_angles` sizes of angle (2 or more), or at a symbolic one,
 *  is measured at that many, evenly spread. Symbolic ones are expected up to `symbolic_range`. */
REAS_API reas_status reas_plan_options_set_angles(reas_plan_options *options, uint32_t max_angles,
                                                  double symbolic_range);

/** With 0, calibrates the conventional way, with no twirl. That measures another angle than the one
 *  a twirl leaves, and is there for comparison. */
REAS_API reas_status reas_plan_options_set_twirled(reas_plan_options *options, int32_t on);

/** Uses reas_rpe_textbook() in place of reas_rpe_fit(). */
REAS_API reas_status reas_plan_options_set_textbook(reas_plan_options *options, int32_t on);

/** Plans the calibration of the rotations that a twirl of `circuit` under `twirl_options` runs.
 *  Either options may be NULL, and a table in the former is ignored. A circuit with no rotation
 *  gives a plan with no circuits. */
REAS_API reas_status reas_plan_new(const reas_circuit *circuit,
                                   const reas_twirl_options *twirl_options,
                                   const reas_plan_options *options, uint64_t seed,
                                   reas_plan **out);

/** Releases `plan`. */
REAS_API void reas_plan_free(reas_plan *plan);

/** The number of circuits to run. */
REAS_API uint64_t reas_plan_num_circuits(const reas_plan *plan);

/** The number of shots to run each circuit for. */
REAS_API uint64_t reas_plan_shots(const reas_plan *plan);

/** The number of classical bits, the same in every circuit. */
REAS_API uint32_t reas_plan_num_clbits(const reas_plan *plan);

/** The number of circuits in a group. */
REAS_API uint64_t reas_plan_group_size(const reas_plan *plan);

/** The number of layers: sets of gates that are calibrated at once. */
REAS_API uint64_t reas_plan_num_layers(const reas_plan *plan);

/** The standard error to expect of a shift, erring on the large side. */
REAS_API double reas_plan_precision(const reas_plan *plan);

/** Gives all the circuits to run. */
REAS_API reas_status reas_plan_batch(const reas_plan *plan, reas_batch **out);

/** Makes the twirl of `group`. */
REAS_API reas_status reas_plan_twirl(const reas_plan *plan, uint64_t group, reas_twirl **out);

/** Makes circuit `index`; for many, a batch is much faster. Run it as it is: a compiler would undo
 * the repeats. */
REAS_API reas_status reas_plan_circuit(const reas_plan *plan, uint64_t index, reas_circuit **out);

/** The number of rotations that are measured. */
REAS_API uint64_t reas_plan_num_rotations(const reas_plan *plan);

/** Describes rotation `index`, as reas_calibration_entry() will, and tells its `layer`. */
REAS_API reas_status reas_plan_rotation(const reas_plan *plan, uint64_t index, reas_gate *gate,
                                        uint32_t *qubits, double *angle, uint64_t *layer);

/** Takes the data of rotation `index` out of the `counts` of all circuits, to look at or plot. */
REAS_API reas_status reas_plan_rpe(const reas_plan *plan, const reas_counts *counts, uint64_t index,
                                   reas_rpe **out);

/** Makes the table from the `counts` of all circuits. Leave a circuit that was not run without
 *  shots. Bad data flag the entries that they touch, and the others stay usable. */
REAS_API reas_status reas_plan_fit(const reas_plan *plan, const reas_counts *counts,
                                   reas_calibration **out);

/** Reads a `reas-plan` document. */
REAS_API reas_status reas_plan_from_json(const char *text, uint64_t length, reas_plan **out);

/** Writes a `reas-plan` document. */
REAS_API reas_status reas_plan_to_json(const reas_plan *plan, char *buffer, uint64_t capacity,
                                       uint64_t *length);

/** Reads a `reas-plan` file. */
REAS_API reas_status reas_plan_load(const char *path, reas_plan **out);

/** Writes a `reas-plan` file. After a failure an older file at `path` is whole. */
REAS_API reas_status reas_plan_save(const reas_plan *plan, const char *path);

#endif
