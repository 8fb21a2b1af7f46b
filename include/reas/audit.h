/** @file
 *  What survives a twirl under a noise model, to first order and without simulating.
 */
#ifndef REAS_AUDIT_H
#define REAS_AUDIT_H

#include "noise.h"
#include "report.h"

/** A list of findings, by kind and then with the largest total first. */
typedef struct reas_audit reas_audit;

/** The kind of a finding. */
enum {
    REAS_FINDING_SHIFT = 0,    /**< a rotation's angle shifts; the size is that shift */
    REAS_FINDING_COUPLING = 1, /**< a coupling to the environment stays */
    REAS_FINDING_COHERENT = 2, /**< another term stays, such as crosstalk onto a fixed axis */
    /** A term of the first or last Pauli layer, which does not grow with depth; or, in a virtual
     *  twirl, of a qubit's first or last stretch, along which alone it adds up. */
    REAS_FINDING_EDGE = 3
};

/** What would remove a finding. */
enum { REAS_REMEDY_NONE = 0, REAS_REMEDY_CALIBRATION = 1, REAS_REMEDY_SPT = 2 };

/** Audits `twirl` under `noise`. Shifts are the device's: they are listed whether or not the twirl
 *  has a table that corrects them. */
REAS_API reas_status reas_audit_new(const reas_twirl *twirl, const reas_noise *noise,
                                    reas_audit **out);

/** Releases `audit`. */
REAS_API void reas_audit_free(reas_audit *audit);

/** The number of findings. */
REAS_API uint64_t reas_audit_num_findings(const reas_audit *audit);

/** Gives a finding's kind and remedy, its size at each occurrence, and how often it occurs in an
 *  instance. But for a shift, the size is the mean magnitude of the term's coefficient. */
REAS_API reas_status reas_audit_finding(const reas_audit *audit, uint64_t index, uint32_t *kind,
                                        uint32_t *remedy, double *size, uint64_t *count);

/** Gives the gate that causes a finding, its two `qubits` (the second is 0 if it has one) and the
 *  magnitude of its angle. The gate `id` stands for the inserted Paulis, and REAS_NOISE_IDLE for
 * waits and for the detuning and ZZ of a model that keeps time. */
REAS_API reas_status reas_audit_gate(const reas_audit *audit, uint64_t index, reas_gate *gate,
                                     uint32_t *qubits, double *angle);

/** A finding's term, such as "Z0 Xe0". */
REAS_API const char *reas_audit_term(const reas_audit *audit, uint64_t index);

/** Gives the expected number of stochastic errors in an instance, which no twirl removes: those of
 *  the circuit's `own` gates, and those that the `inserted` pulses and their time add. */
REAS_API reas_status reas_audit_stochastic(const reas_audit *audit, double *own, double *inserted);

/** The twirl beside its bare circuit under the audit's noise, with a verdict; borrowed. */
REAS_API const reas_report *reas_audit_summary(const reas_audit *audit);

/** Writes the audit for a person to read. */
REAS_API reas_status reas_audit_report(const reas_audit *audit, char *buffer, uint64_t capacity,
                                       uint64_t *length);

#endif
