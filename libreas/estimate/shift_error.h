/* What the errors of a table's shifts do to observables. An entry's error is the same in every
 * instance, so it adds (slope × error)², which no number of instances lowers. */
#ifndef REAS_ESTIMATE_SHIFT_ERROR_H
#define REAS_ESTIMATE_SHIFT_ERROR_H

#include "estimate/error_bar.h"
#include "estimate/observables.h"
#include "twirl/twirl.h"

typedef struct reas_shift_error {
    reas_error_budget budget;
    bool bounded; /* a slope was too costly to simulate, so its largest possible value stands in */
} reas_shift_error;

/* Fills in one of the zeroed `errors` for each observable, at the end of `circuit`. `twirl` gives
 * the options, the table and the parameters' values. With `unknown_qubits` only the observables'
 * weights count. */
reas_status reas_shift_errors(const reas_circuit *circuit, const reas_twirl *twirl,
                              const reas_observables *observables, bool unknown_qubits,
                              reas_shift_error *errors);

#endif
