/* What a noisy gate does: exactly, as a list of operators, and to first order, as a sum of terms.
 */
#ifndef REAS_NOISE_EFFECT_H
#define REAS_NOISE_EFFECT_H

#include "noise/channels.h"
#include "noise/match.h"
#include "noise/operators.h"

/* The errors of one operation at a time. Start from zeros and `noise`; it keeps its memory. */
typedef struct reas_errors {
    const reas_noise *noise;
    reas_op op;
    reas_matches matches;
    reas_pauli_sum during, after; /* on real places, and scaled */
} reas_errors;

/* Looks up the errors of `op`: a gate with a plain angle, a delay, a reset, or an idle qubit. */
reas_status reas_errors_find(reas_errors *errors, const reas_op *op);
/* Appends the operation itself and its coherent errors, in order. */
reas_status reas_errors_add_coherent(reas_errors *errors, reas_operators *operators);
/* Appends the channels that follow. */
reas_status reas_errors_add_channels(const reas_errors *errors, reas_operators *operators);
/* Moves `during` into `after`, as it comes out after the gate to first order. */
reas_status reas_errors_to_first_order(reas_errors *errors);
void reas_errors_release(reas_errors *errors);

/* Whether `op` is a rotation, and `string` is its axis on the qubits. It may name the environment
 * too. */
bool reas_is_axis(const reas_op *op, reas_pauli_view string);

/* Appends the map from |0…0> to the environment's initial state, if it has one. A mixed state is
 * made pure with further places after the environment's own. */
reas_status reas_noise_add_preparation(const reas_noise *noise, reas_operators *operators);

#endif
