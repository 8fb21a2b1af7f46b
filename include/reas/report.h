/** @file
 *  What a twirl costs, what it gains, and whether it pays.
 *
 *  A *pulse* is any gate but a turn about Z. An *error* here is an expected number of Pauli errors
 *  in one shot, before the readout, whether or not they reach a given observable.
 */
#ifndef REAS_REPORT_H
#define REAS_REPORT_H

#include "diagnostics.h"
#include "target.h"
#include "twirl.h"

/** A twirl's figures beside those of its bare circuit. It never changes. */
typedef struct reas_report reas_report;

/** Weighs `twirl` by the figures of `target`, which may be NULL for the twirl's own. With neither,
 *  it only counts pulses. The coherent errors are a guess: reas_target_static_errors(), and a
 * typical phase for each two-qubit gate. Refuses a target that cannot run the instances. */
REAS_API reas_status reas_report_new(const reas_twirl *twirl, const reas_target *target,
                                     reas_report **out);

/** Releases `report`. */
REAS_API void reas_report_free(reas_report *report);

/** A figure of a report. Later releases add more. */
typedef uint32_t reas_report_item;
enum {
    REAS_REPORT_CIRCUIT_PULSES = 0,
    REAS_REPORT_ADDED_PULSES = 1,    /**< at most; negative where `merge` saves some */
    REAS_REPORT_CIRCUIT_SECONDS = 2, /**< until the final measurements */
    REAS_REPORT_INSTANCE_SECONDS = 3,
    REAS_REPORT_OWN_ERRORS = 4,       /**< stochastic, which no twirl removes */
    REAS_REPORT_INSERTED_ERRORS = 5,  /**< stochastic, from the added pulses and time */
    REAS_REPORT_CIRCUIT_COHERENT = 6, /**< an estimate of what coherent errors add up to */
    REAS_REPORT_INSTANCE_COHERENT = 7 /**< the same, on average over instances */
};

/** Gives a figure, or NaN if it is not known. Errors need a twirl with no symbolic angles. */
REAS_API reas_status reas_report_figure(const reas_report *report, reas_report_item item,
                                        double *value);

/** How the errors of an instance compare with those of the bare circuit. */
typedef uint32_t reas_verdict;
enum {
    REAS_VERDICT_UNKNOWN = 0, /**< there are no figures to tell by */
    REAS_VERDICT_HELPS = 1,
    REAS_VERDICT_NEUTRAL = 2, /**< within a tenth of each other */
    REAS_VERDICT_HARMS = 3
};

/** The name of a verdict, such as "helps", as static text; NULL for an unknown code. */
REAS_API const char *reas_verdict_name(reas_verdict verdict);

/** The report's verdict. */
REAS_API reas_verdict reas_report_verdict(const reas_report *report);

/** Writes the report for a person to read, with what a virtual twirl chose and why. */
REAS_API reas_status reas_report_text(const reas_report *report, char *buffer, uint64_t capacity,
                                      uint64_t *length);

/** Gives the doubt about a twirl that is not virtual and adds more error than its circuit has. */
REAS_API reas_status reas_report_diagnostics(const reas_report *report, reas_diagnostics **out);

#endif
