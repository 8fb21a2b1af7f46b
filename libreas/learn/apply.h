/* A model of layers, applied to the cycles of a circuit. */
#ifndef REAS_LEARN_APPLY_H
#define REAS_LEARN_APPLY_H

#include <math.h>

#include "learn/cycles.h"
#include "learn/model.h"
#include "program/insertions.h"

/* Fills the empty `insertions` with each generator at `factor` times its rate. The caller releases
 * them either way. It fails if the model lacks a layer. */
reas_status reas_insertions_of_model(const reas_layer_noise *noise, const reas_cycles *cycles,
                                     double factor, reas_insertions *insertions);

/* The standard error of the decay that the model gives a typical string over the whole circuit, as
 * a part of that decay. The model has all layers. */
double reas_model_relative_error(const reas_layer_noise *noise, const reas_cycles *cycles);

/* An echo cannot tell a qubit's own noise from its image after a gate. This is the mean, over the
 * gates' qubits, of the decay that is open in that way; 0 for a model that is known exactly. */
double reas_model_ambiguous_decay(const reas_layer_noise *noise, const reas_cycles *cycles);
/* The first layer of the cycles of which most strings showed no signal, or NULL. */
const reas_noisy_layer *reas_model_blind_layer(const reas_layer_noise *noise,
                                               const reas_cycles *cycles);

/* The part of a Pauli that a two-qubit gate moves onto another. */
static inline double reas_moved_part(const reas_op *op) {
    return reas_gate_is(op->gate, REAS_IS_ROTATION) ? pow(sin(op->angle), 2) : 1;
}

#endif
