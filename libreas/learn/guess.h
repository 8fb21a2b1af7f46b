/* What a target's figures suggest for the noise of a circuit's layers, before any shot. */
#ifndef REAS_LEARN_GUESS_H
#define REAS_LEARN_GUESS_H

#include "learn/cycles.h"
#include "learn/model.h"

/* The chance of an error in `op`, by the target if that is not NULL and tells; else a typical one.
 */
double reas_guess_error_chance(const reas_target *target, const reas_op *op);

/* It has the layers in the order of `cycles`, each with depolarizing noise. */
reas_status reas_guess_layer_noise(const reas_cycles *cycles, const reas_target *target,
                                   reas_layer_noise **out);

#endif
