/** @file
 *  What a simulation gives. Rows are instances, in ascending order; `average` and `pauli` give one.
 *
 *  Values and states are those before the final measurements, with any leftover frame undone.
 *  Counts are raw, as a device returns them: decode them if the twirl has the `readout` option.
 */
#ifndef REAS_RESULT_H
#define REAS_RESULT_H

#include "counts.h"
#include "diagnostics.h"

/** Values, states and counts for some instances of one run. It never changes. */
typedef struct reas_result reas_result;

/** Joins results of one run into what a single call would have given, bit for bit. Refuses results
 *  of different runs, and an instance that comes twice. Results of `pauli` are joined side by side,
 *  and their ranges of observables must leave no gap. */
REAS_API reas_status reas_result_merge(const reas_result *const *results, uint64_t count,
                                       reas_result **out);

/** Reads a `reas-result` document. */
REAS_API reas_status reas_result_from_json(const char *text, uint64_t length, reas_result **out);

/** Reads a `reas-result` file. */
REAS_API reas_status reas_result_load(const char *path, reas_result **out);

/** Releases `result`. */
REAS_API void reas_result_free(reas_result *result);

/** Writes the result as a `reas-result` document. */
REAS_API reas_status reas_result_to_json(const reas_result *result, char *buffer, uint64_t capacity,
                                         uint64_t *length);

/** Saves that document. After a failure the old file is whole. */
REAS_API reas_status reas_result_save(const reas_result *result, const char *path);

/** A hash of all that decides the rows, but for which instances they are. Results merge only if
 *  theirs agree. */
REAS_API uint64_t reas_result_run(const reas_result *result);

/** Gives the doubts about a result: a truncated state, noise that never applied, observables that
 *  may not be the ones meant, and a standard error that is NaN or rests on few instances. */
REAS_API reas_status reas_result_diagnostics(const reas_result *result, reas_diagnostics **out);

/** The number of rows. */
REAS_API uint64_t reas_result_num_instances(const reas_result *result);

/** The number of observables. */
REAS_API uint64_t reas_result_num_observables(const reas_result *result);

/** The number of qubits in the reduced states, or 0 if none were kept. */
REAS_API uint32_t reas_result_num_state_qubits(const reas_result *result);

/** The REAS_METHOD_ that ran: `mps` if any part of the circuit needed it. */
REAS_API uint32_t reas_result_method(const reas_result *result);

/** The most weight that `mps` discarded in one instance, summed over its cuts. The error of a value
 *  is at most about twice its root, and often near the weight itself. For `pauli`, the most that an
 *  observable lost: the sum of the squares of the dropped coefficients, over that of its own. */
REAS_API double reas_result_discarded_weight(const reas_result *result);

/** Gives for each observable the size of what `pauli` dropped: for each layer the root of the sum
 * of the squares of those coefficients, added up over the layers, in units of the same root for the
 *  observable. It bounds the error's root mean square over all initial states, and is most often
 *  far above the error itself. It is at least the share of the observable's summed weights that is
 * below the cutoff, and 0 for the other methods. */
REAS_API reas_status reas_result_dropped_norms(const reas_result *result, double *norms,
                                               uint64_t capacity);

/** The counts, with one circuit for each row; NULL if there were no shots. */
REAS_API const reas_counts *reas_result_counts(const reas_result *result);

/** Copies out the index of each row's instance. */
REAS_API reas_status reas_result_instances(const reas_result *result, uint64_t *indices,
                                           uint64_t capacity);

/** Copies out the expectation values, instances x observables. They have no shot noise. */
REAS_API reas_status reas_result_values(const reas_result *result, double *values,
                                        uint64_t capacity);

/** Gives each observable's mean, and its standard error from the spread between instances. That is
 *  0 for `average` and `pauli`, and for one instance with nothing random in it; else NaN for one
 * instance. */
REAS_API reas_status reas_result_mean(const reas_result *result, double *mean, double *error,
                                      uint64_t capacity);

/** Gives for each observable the root mean square, over instances, of its distance from `ideal`.
 *  This is not the error of the mean. Both arrays hold `capacity` items. */
REAS_API reas_status reas_result_rms_error(const reas_result *result, const double *ideal,
                                           double *rms, uint64_t capacity);

/** Copies out the reduced density matrix of one row: row by row, each entry a real and an imaginary
 *  part, with the first kept qubit as the least significant bit. `capacity` counts doubles. */
REAS_API reas_status reas_result_state(const reas_result *result, uint64_t row, double *matrix,
                                       uint64_t capacity);

/** The same for the mean of all rows. */
REAS_API reas_status reas_result_mean_state(const reas_result *result, double *matrix,
                                            uint64_t capacity);

/** Gives the trace distance of each row's state from the mean state of `reference`. */
REAS_API reas_status reas_result_trace_distances(const reas_result *result,
                                                 const reas_result *reference, double *distances,
                                                 uint64_t capacity);

/** Gives the trace distance between the mean states of `result` and `reference`. */
REAS_API reas_status reas_result_mean_trace_distance(const reas_result *result,
                                                     const reas_result *reference,
                                                     double *distance);

#endif
