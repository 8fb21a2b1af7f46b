/** @file
 *  The table of angle shifts. A plan (plan.h) fills it, and a twirl corrects its angles by it.
 */
#ifndef REAS_CALIBRATION_H
#define REAS_CALIBRATION_H

#include "diagnostics.h"
#include "gate.h"

/** Entries keyed by gate, qubits and the size of the angle, in that order. A shift is how much
 *  further than commanded the gate turns; it is odd in the angle. The table also records the twirl
 *  options that it was measured under. */
typedef struct reas_calibration reas_calibration;

/** The options of a twirl; see twirl.h. */
typedef struct reas_twirl_options reas_twirl_options;

/** What is wrong with a phase estimate, as bits. An entry with one of REAS_FLAGS_UNUSABLE corrects
 *  nothing; the others are warnings. */
enum {
    REAS_FLAG_NO_SIGNAL = 1,     /**< the data show no rotation */
    REAS_FLAG_AMBIGUOUS = 2,     /**< another angle fits nearly as well */
    REAS_FLAG_MISFIT = 4,        /**< the data do not follow a decaying rotation */
    REAS_FLAG_SMALL_ANGLE = 8,   /**< so near a multiple of π that the decay can bias it */
    REAS_FLAG_INCOMPLETE = 16,   /**< some circuits had no shots */
    REAS_FLAG_INCONSISTENT = 32, /**< the textbook estimator stopped before the last depth */
    REAS_FLAGS_UNUSABLE = REAS_FLAG_NO_SIGNAL | REAS_FLAG_AMBIGUOUS
};

/** The name of one flag, such as "no signal", as static text; NULL for anything else. */
REAS_API const char *reas_flag_name(uint32_t flag);

/** Says what the `flags` of a phase estimate mean, and what to do. `place` names the estimate. */
REAS_API reas_status reas_flags_diagnostics(uint32_t flags, const char *place,
                                            reas_diagnostics **out);

/** Makes an empty table for shifts that hold under `options`, which may be NULL for the defaults.
 */
REAS_API reas_status reas_calibration_new(const reas_twirl_options *options,
                                          reas_calibration **out);

/** Makes a copy. */
REAS_API reas_status reas_calibration_copy(const reas_calibration *table, reas_calibration **out);

/** Releases `table`. */
REAS_API void reas_calibration_free(reas_calibration *table);

/** Records the `shift` of a rotation by `angle`, with its standard `error`, in place of any entry
 *  for the same gate, qubits and size of angle. */
REAS_API reas_status reas_calibration_set(reas_calibration *table, reas_gate gate,
                                          const uint32_t *qubits, uint32_t num_qubits, double angle,
                                          double shift, double error);

/** Takes over the entries of `newer`. One that is unusable does not displace one that is usable.
 *  Tables whose options give different shifts are refused. */
REAS_API reas_status reas_calibration_update(reas_calibration *table,
                                             const reas_calibration *newer);

/** The number of entries. */
REAS_API uint64_t reas_calibration_num_entries(const reas_calibration *table);

/** Gives entry `index`. `qubits` holds two; a one-qubit gate leaves the second 0. The angle is
 *  positive. The shift and error of an unusable entry may be NaN. */
REAS_API reas_status reas_calibration_entry(const reas_calibration *table, uint64_t index,
                                            reas_gate *gate, uint32_t *qubits, double *angle,
                                            double *shift, double *error, uint32_t *flags);

/** Gives the change in the signed `angle`, with its standard error. Between two measured angles it
 *  is interpolated, and beyond them extrapolated by up to half their span. A rotation that the
 *  table does not cover is an error that says why. */
REAS_API reas_status reas_calibration_shift(const reas_calibration *table, reas_gate gate,
                                            const uint32_t *qubits, uint32_t num_qubits,
                                            double angle, double *shift, double *error);

/** Gives the doubts about the entries: their flags, and shifts too large to be believed. */
REAS_API reas_status reas_calibration_diagnostics(const reas_calibration *table,
                                                  reas_diagnostics **out);

/** Reads a `reas-calibration` document. */
REAS_API reas_status reas_calibration_from_json(const char *text, uint64_t length,
                                                reas_calibration **out);

/** Writes a `reas-calibration` document. */
REAS_API reas_status reas_calibration_to_json(const reas_calibration *table, char *buffer,
                                              uint64_t capacity, uint64_t *length);

/** Reads a `reas-calibration` file. */
REAS_API reas_status reas_calibration_load(const char *path, reas_calibration **out);

/** Writes a `reas-calibration` file. After a failure an older file at `path` is whole. */
REAS_API reas_status reas_calibration_save(const reas_calibration *table, const char *path);

#endif
