/* Observables that are unlikely to mean what their user wants, on this circuit. */
#ifndef REAS_ESTIMATE_OBSERVABLE_DOUBTS_H
#define REAS_ESTIMATE_OBSERVABLE_DOUBTS_H

#include "base/diagnostics.h"
#include "estimate/observables.h"
#include "schedule/sequence.h"

/* The observables name no qubit that the sequence lacks. They are taken before the final
 * measurements, and with `before_repeated` before the repeated ones too. */
reas_status reas_observable_doubts(const reas_sequence *sequence,
                                   const reas_observables *observables, bool before_repeated,
                                   reas_diagnostics *diagnostics);

#endif
