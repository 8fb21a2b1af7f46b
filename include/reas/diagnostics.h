/** @file
 *  Doubts about a number that was still handed out. The library never prints, so ask a twirl, a
 *  table, an experiment or a result for its diagnostics, and show them to your user. A NaN among
 *  estimates always comes with one.
 */
#ifndef REAS_DIAGNOSTICS_H
#define REAS_DIAGNOSTICS_H

#include "base.h"

/** A list of doubts, each with a code, a place, a cause and a remedy. It never changes. */
typedef struct reas_diagnostics reas_diagnostics;

/** What kind of doubt. Later releases add codes. */
enum {
    REAS_DIAGNOSTIC_UNCORRECTED_ROTATION =
        1, /**< a twirl runs a rotation that its table does not correct */
    REAS_DIAGNOSTIC_UNUSABLE_SHIFT = 2, /**< a phase could not be estimated */
    REAS_DIAGNOSTIC_DOUBTFUL_SHIFT = 3, /**< a phase was estimated from poor data */
    REAS_DIAGNOSTIC_LARGE_SHIFT = 4,    /**< so large that it may be an alias, or another gate's */
    REAS_DIAGNOSTIC_CALIBRATION_DOMINATES = 5, /**< most of an error bar is the calibration's */
    REAS_DIAGNOSTIC_FEW_INSTANCES = 6,         /**< too few for a plain standard error */
    REAS_DIAGNOSTIC_LOST_TERM = 7,         /**< the readout of a term cannot be told from noise */
    REAS_DIAGNOSTIC_FOREIGN_COUNTS = 8,    /**< the counts are not those of these circuits */
    REAS_DIAGNOSTIC_SHARED_SHOT_NOISE = 9, /**< instances agree better than independent shots can */
    REAS_DIAGNOSTIC_UNFLIPPED_READOUT = 10, /**< a qubit was never read both ways */
    REAS_DIAGNOSTIC_UNTOUCHED_QUBIT =
        11, /**< an observable names a qubit that the circuit leaves alone */
    REAS_DIAGNOSTIC_EARLY_MEASUREMENT =
        12, /**< a measurement that is not final collapses what is observed */
    REAS_DIAGNOSTIC_DROPPED_PHASES =
        13, /**< a compiler may have removed gates that the observable needs */
    REAS_DIAGNOSTIC_TRUNCATED = 14,        /**< a simulation discarded enough to matter */
    REAS_DIAGNOSTIC_NO_NOISE_APPLIES = 15, /**< no rule of a noise model matches the circuit */
    REAS_DIAGNOSTIC_UNDONE_ECHO = 16,      /**< a twirl's pulses spoil a spin echo of the circuit */
    REAS_DIAGNOSTIC_COSTLY_TWIRL = 17,     /**< a twirl adds more error than the circuit has */
    REAS_DIAGNOSTIC_BROKEN_QUBIT = 18,     /**< the target says that a gate in use mostly fails */
    REAS_DIAGNOSTIC_MISSING_FIGURE = 19,   /**< the target lacks a figure that is needed */
    REAS_DIAGNOSTIC_TOO_DEEP = 20,         /**< noise may leave no signal to extrapolate */
    REAS_DIAGNOSTIC_PRECISION_MISSED = 21, /**< an error bar is above the one asked for */
    REAS_DIAGNOSTIC_MODEL_MISFIT = 22,     /**< learned noise does not fit its data */
    REAS_DIAGNOSTIC_LOST_DECAY = 23,       /**< an echo left no signal to learn from */
    REAS_DIAGNOSTIC_COSTLY_CANCELLING = 24, /**< the budget cannot pay for γ */
    REAS_DIAGNOSTIC_UNMITIGATED_NOISE = 25, /**< a job leaves the noise of a dynamic operation */
    REAS_DIAGNOSTIC_UNASKED_SHOTS = 26      /**< a job's circuits got no shots, or too many */
};

/** The name of a code, such as "lost_term", as static text; NULL for an unknown one. */
REAS_API const char *reas_diagnostic_name(uint32_t code);

/** Releases `diagnostics`. */
REAS_API void reas_diagnostics_free(reas_diagnostics *diagnostics);

/** The number of doubts. */
REAS_API uint64_t reas_diagnostics_count(const reas_diagnostics *diagnostics);

/** The REAS_DIAGNOSTIC_ code of doubt `index`. */
REAS_API uint32_t reas_diagnostics_code(const reas_diagnostics *diagnostics, uint64_t index);

/** What it is about, such as "rzz(0.3) on qubits 0, 1"; borrowed. Of many places it names a few. */
REAS_API const char *reas_diagnostics_place(const reas_diagnostics *diagnostics, uint64_t index);

/** What is wrong there; borrowed. */
REAS_API const char *reas_diagnostics_cause(const reas_diagnostics *diagnostics, uint64_t index);

/** What to do about it; borrowed. */
REAS_API const char *reas_diagnostics_remedy(const reas_diagnostics *diagnostics, uint64_t index);

#endif
