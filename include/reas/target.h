/** @file
 *  What a device publishes: its gates with their durations, error rates and angle ranges, the
 *  lifetimes of its qubits, its clock and its job limits.
 *
 *  Times are in seconds and frequencies in Hz. An error is an average gate infidelity; that of
 *  `measure` is the mean chance to read a bit wrongly. Any figure may be missing: give NaN.
 */
#ifndef REAS_TARGET_H
#define REAS_TARGET_H

#include "gate.h"

typedef struct reas_target reas_target;

/** Makes a target with no gates yet. Every target has `delay` and `barrier`. */
REAS_API reas_status reas_target_new(uint32_t num_qubits, reas_target **out);

/** Makes an independent copy. */
REAS_API reas_status reas_target_copy(const reas_target *target, reas_target **out);

/** Releases `target`. */
REAS_API void reas_target_free(reas_target *target);

/** The number of qubits. */
REAS_API uint32_t reas_target_num_qubits(const reas_target *target);

/** Offers `gate` on `qubits`, or replaces its figures there. With no qubits it is offered
 *  everywhere. A gate that is the same both ways round, such as `cz`, needs one order only. */
REAS_API reas_status reas_target_add_gate(reas_target *target, reas_gate gate,
                                          const uint32_t *qubits, uint32_t num_qubits,
                                          double duration, double error);

/** The number of gates that were added, each on its qubits. */
REAS_API uint64_t reas_target_num_gates(const reas_target *target);

/** Describes gate `index`. `qubits` holds two; `*num_qubits` is 0 if it is offered everywhere. */
REAS_API reas_status reas_target_gate(const reas_target *target, uint64_t index, reas_gate *gate,
                                      uint32_t *qubits, uint32_t *num_qubits, double *duration,
                                      double *error);

/** Limits the angle of a rotation, which is free until then. The range must hold 0 to π/2. */
REAS_API reas_status reas_target_set_range(reas_target *target, reas_gate gate, double low,
                                           double high);

/** Gives that range; it is infinite if none was set. */
REAS_API reas_status reas_target_range(const reas_target *target, reas_gate gate, double *low,
                                       double *high);

/** Sets T1 and T2 of a qubit. */
REAS_API reas_status reas_target_set_lifetimes(reas_target *target, uint32_t qubit, double t1,
                                               double t2);

/** Gives them. */
REAS_API reas_status reas_target_lifetimes(const reas_target *target, uint32_t qubit, double *t1,
                                           double *t2);

/** A figure of the whole device. Later releases add more. */
typedef uint32_t reas_figure;
enum {
    REAS_FIGURE_DT = 0,               /**< the unit of its clock */
    REAS_FIGURE_ALIGNMENT = 1,        /**< pulses start at whole multiples of so many dt */
    REAS_FIGURE_REPETITION_DELAY = 2, /**< the time between two shots */
    REAS_FIGURE_MAX_CIRCUITS = 3,     /**< in one job */
    REAS_FIGURE_MAX_SHOTS = 4,        /**< of one circuit */
    /** Devices do not publish these two: they are your guess, or measurement, of the typical size.
     *  A link with ZZ f turns by rzz(π f t), and a qubit with detuning f by rz(2π f t). */
    REAS_FIGURE_ZZ = 5,
    REAS_FIGURE_DETUNING = 6
};

/** The name of a figure, such as "max_shots", as static text; NULL for an unknown one. */
REAS_API const char *reas_figure_name(reas_figure figure);

/** Sets a figure. */
REAS_API reas_status reas_target_set_figure(reas_target *target, reas_figure figure, double value);

/** Gives a figure, or NaN if it is missing. */
REAS_API reas_status reas_target_figure(const reas_target *target, reas_figure figure,
                                        double *value);

/** Gives the ZZ and the detuning that reas assumes. One that was not set is typical of the kind of
 *  device: 50 and 20 kHz if its two-qubit gates mostly take over 200 ns, as with fixed couplers,
 *  else 5 and 10 kHz. */
REAS_API reas_status reas_target_static_errors(const reas_target *target, double *zz,
                                               double *detuning);

/** Reads a `reas-target` document. */
REAS_API reas_status reas_target_from_json(const char *text, uint64_t length, reas_target **out);

/** Writes a `reas-target` document. */
REAS_API reas_status reas_target_to_json(const reas_target *target, char *buffer, uint64_t capacity,
                                         uint64_t *length);

/** Reads a `reas-target` file. */
REAS_API reas_status reas_target_load(const char *path, reas_target **out);

/** Writes a `reas-target` file. After a failure an older file at `path` is whole. */
REAS_API reas_status reas_target_save(const reas_target *target, const char *path);

#endif
