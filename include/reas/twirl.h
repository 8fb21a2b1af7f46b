/** @file
 *  Random instances of a circuit, each equal to it, on which coherent errors do not add up.
 *
 *  Instance k is a pure function of the circuit, the options, the seed and k: it is the same in
 *  every release, language, thread and machine, up to the last bit of an angle under `merge`.
 */
#ifndef REAS_TWIRL_H
#define REAS_TWIRL_H

#include "calibration.h"
#include "circuit.h"
#include "target.h"

/** A circuit compiled for twirling. It never changes: threads may share it. */
typedef struct reas_twirl reas_twirl;

/** Makes the default options: a block of one layer, `idle` on, and everything else off. */
REAS_API reas_status reas_twirl_options_new(reas_twirl_options **out);

/** Releases `options`. */
REAS_API void reas_twirl_options_free(reas_twirl_options *options);

/** Draws a new frame every `layers` layers: fewer inserted gates for a larger second-order error.
 */
REAS_API reas_status reas_twirl_options_set_block(reas_twirl_options *options, uint32_t layers);

/** With 0, a block redraws the frame only on its own qubits. */
REAS_API reas_status reas_twirl_options_set_idle(reas_twirl_options *options, int32_t on);

/** Makes the rotations `gates` always come out with an angle in (0, π/2], for devices that have
 *  one direction only. Calibrate with the same option. A layer with such a gate is a block of its
 *  own. Unless the twirl is virtual, an instance drops a gate that is left with angle 0. */
REAS_API reas_status reas_twirl_options_set_positive(reas_twirl_options *options,
                                                     const reas_gate *gates, uint32_t num_gates);

/** Writes each run of one-qubit gates, with the Paulis next to it, as `rz sx rz sx rz`. */
REAS_API reas_status reas_twirl_options_set_merge(reas_twirl_options *options, int32_t on);

/** Applies the single Pauli transformation (spt.h). A twirl refuses it together with `merge`. */
REAS_API reas_status reas_twirl_options_set_spt(reas_twirl_options *options, int32_t on);

/** Gives the `num_links` pairs of qubits from which that transformation picks its partners. */
REAS_API reas_status reas_twirl_options_set_coupling(reas_twirl_options *options,
                                                     const uint32_t *coupling, uint64_t num_links);

/** Names the rotations that the device does in software, most often `rz`. They are neither
 *  calibrated nor transformed. `merge` implies it for `rz`. */
REAS_API reas_status reas_twirl_options_set_exempt(reas_twirl_options *options,
                                                   const reas_gate *gates, uint32_t num_gates);

/** Leaves a random frame on the final measurements. reas_twirl_decode() undoes it in the counts. */
REAS_API reas_status reas_twirl_options_set_readout(reas_twirl_options *options, int32_t on);

/** Keeps the circuit's own pulses and delays, and changes only its phases. A pulse is added only
 *  where `positive` or `readout` cannot do without. It implies that `rz` is exempt, and a twirl
 *  refuses it together with `merge`, `spt` or a `block`. `idle` has no effect on it. */
REAS_API reas_status reas_twirl_options_set_virtual(reas_twirl_options *options, int32_t on);

/** Makes a virtual twirl in the gates and angle ranges of a copy of `target`, with redraws and
 *  decoupling where they save more error than they add. NULL turns that off. One-qubit gates are
 *  translated; a twirl refuses any other operation that the target lacks. */
REAS_API reas_status reas_twirl_options_set_target(reas_twirl_options *options,
                                                   const reas_target *target);

/** That copy, borrowed; or NULL. */
REAS_API const reas_target *reas_twirl_options_target(const reas_twirl_options *options);

/** Draws instances in sets of `set_size`, a power of two up to 64, within which first-order errors
 *  cancel exactly. Instance k is in set k / `set_size`. Run whole sets, and four or more: error
 * bars come from the spread between them. 0 turns it off. */
REAS_API reas_status reas_twirl_options_set_balance(reas_twirl_options *options, uint32_t set_size);

/** Corrects the angles by a copy of `table`; NULL turns that off. A twirl refuses a table that was
 *  measured under options that give other shifts. */
REAS_API reas_status reas_twirl_options_set_calibration(reas_twirl_options *options,
                                                        const reas_calibration *table);

/** Writes the options, without the table and the target, as the JSON object that saved files hold.
 */
REAS_API reas_status reas_twirl_options_to_json(const reas_twirl_options *options, char *buffer,
                                                uint64_t capacity, uint64_t *length);

/** Compiles `circuit` once, so that each instance is cheap. `options` may be NULL. */
REAS_API reas_status reas_twirl_new(const reas_circuit *circuit, const reas_twirl_options *options,
                                    uint64_t seed, reas_twirl **out);

/** Makes a twirl with `values` for the circuit's parameters. It has the
 *  same template and draws the same random numbers. Symbolic angles that `positive` must fold or
 *  the table must correct need this before there can be an instance. */
REAS_API reas_status reas_twirl_bind(const reas_twirl *twirl, const double *values,
                                     uint32_t num_values, reas_twirl **out);

/** Releases `twirl`, which no thread may still be using. */
REAS_API void reas_twirl_free(reas_twirl *twirl);

/** The circuit that was twirled, borrowed. Binding does not change it. */
REAS_API const reas_circuit *reas_twirl_circuit(const reas_twirl *twirl);

/** The options that it was made with, borrowed. */
REAS_API const reas_twirl_options *reas_twirl_settings(const reas_twirl *twirl);

/** The seed that it was made with. */
REAS_API uint64_t reas_twirl_seed(const reas_twirl *twirl);

/** Makes instance `index`. Final measurements come last in it. */
REAS_API reas_status reas_twirl_instance(const reas_twirl *twirl, uint64_t index,
                                         reas_circuit **out);

/** Writes instance `index` as OpenQASM `version` (2 or 3), without building it. Sizes differ
 *  between instances, so keep a buffer with room to spare, which is also the fastest, and grow it
 *  on REAS_ERROR_BUFFER. Bytes after the text's NUL may change. */
REAS_API reas_status reas_twirl_qasm(const reas_twirl *twirl, uint64_t index, uint32_t version,
                                     char *buffer, uint64_t capacity, uint64_t *length);

/** Gives the classical bits that instance `index` reads inverted, laid out as an outcome of
 *  counts.h. They are all 0 without the `readout` option. */
REAS_API reas_status reas_twirl_flips(const reas_twirl *twirl, uint64_t index, uint64_t *words,
                                      uint64_t capacity);

/** Makes one parametrised circuit that stands for every instance. The names of its parameters sort
 *  in their order. Without `merge`, an inserted Pauli is an `rx` and an `rz`, each by 0 or π. */
REAS_API reas_status reas_twirl_template(const reas_twirl *twirl, reas_circuit **out);

/** The number of parameters of the template. */
REAS_API uint64_t reas_twirl_num_parameters(const reas_twirl *twirl);

/** Fills `table` with a row of the template's parameters for each of `count` instances from
 *  `first` on. A twirl with symbolic angles must be bound. */
REAS_API reas_status reas_twirl_parameters(const reas_twirl *twirl, uint64_t first, uint64_t count,
                                           double *table, uint64_t capacity);

/** Gives the number of gates and the depth of the circuit, and the most that an instance can have.
 *  Barriers, delays, measurements and resets count as neither. */
REAS_API reas_status reas_twirl_cost(const reas_twirl *twirl, uint64_t *circuit_gates,
                                     uint64_t *circuit_depth, uint64_t *instance_gates,
                                     uint64_t *instance_depth);

/** Why a virtual twirl has a pulse, which is any gate but a phase. */
typedef uint32_t reas_pulse_origin;
enum {
    REAS_ORIGIN_CIRCUIT = 0,   /**< it is the circuit's own, perhaps translated for the target */
    REAS_ORIGIN_POSITIVE = 1,  /**< the directions of `positive` rotations contradict each other */
    REAS_ORIGIN_READOUT = 2,   /**< no pulse of the circuit can flip this measurement alone */
    REAS_ORIGIN_REDRAW = 3,    /**< static phases would add up over too many gates */
    REAS_ORIGIN_DECOUPLING = 4 /**< static phases would add up during a wait */
};

/** Gives how many pulses of every instance have that origin. A twirl that is not virtual has 0. */
REAS_API reas_status reas_twirl_num_pulses(const reas_twirl *twirl, reas_pulse_origin origin,
                                           uint64_t *count);

/** What the table did for a rotation. From REAS_CORRECTION_NO_ENTRY on, a shift may remain. */
typedef uint32_t reas_correction;
enum {
    REAS_CORRECTION_APPLIED = 0,
    REAS_CORRECTION_NOT_NEEDED = 1,   /**< the gate is exempt, or its angle is 0 */
    REAS_CORRECTION_NO_ENTRY = 2,     /**< the table lacks this gate on these qubits */
    REAS_CORRECTION_FLAGGED = 3,      /**< its entry is unusable */
    REAS_CORRECTION_OUT_OF_RANGE = 4, /**< the table has other angles only */
    REAS_CORRECTION_CUT_SHORT = 5,    /**< stopped at 0, or at the end of the gate's range */
    REAS_CORRECTION_CONDITIONED = 6,  /**< a conditioned gate is not twirled */
    REAS_CORRECTION_UNBOUND = 7       /**< the angle is still symbolic */
};

/** A few words for a correction's code, as static text; NULL for an unknown one. */
REAS_API const char *reas_correction_name(reas_correction correction);

/** The number of distinct rotations, by gate, qubits and size of angle, that an instance runs. The
 *  fixed gates of `spt` and the `rz` of `merge` are not among them. */
REAS_API uint64_t reas_twirl_num_rotations(const reas_twirl *twirl);

/** Describes rotation `index`: the size of its `angle` (NaN if unbound), the one `commanded` in its
 *  place, and its number of `uses`. `qubits` holds two; a one-qubit gate leaves the second 0. */
REAS_API reas_status reas_twirl_rotation(const reas_twirl *twirl, uint64_t index, reas_gate *gate,
                                         uint32_t *qubits, double *angle, double *commanded,
                                         uint64_t *uses, reas_correction *correction);

/** Gives the doubts about a twirl: the rotations that its table leaves uncorrected, and what is
 *  doubtful in the entries that it uses and in its target. Symbolic angles count once they are
 * bound. */
REAS_API reas_status reas_twirl_diagnostics(const reas_twirl *twirl, reas_diagnostics **out);

/** Reads a `reas-twirl` document: the circuit, options, table, seed and bound values. */
REAS_API reas_status reas_twirl_from_json(const char *text, uint64_t length, reas_twirl **out);

/** Writes a `reas-twirl` document. */
REAS_API reas_status reas_twirl_to_json(const reas_twirl *twirl, char *buffer, uint64_t capacity,
                                        uint64_t *length);

/** Reads a `reas-twirl` file. */
REAS_API reas_status reas_twirl_load(const char *path, reas_twirl **out);

/** Writes a `reas-twirl` file. After a failure an older file at `path` is whole. */
REAS_API reas_status reas_twirl_save(const reas_twirl *twirl, const char *path);

#endif
