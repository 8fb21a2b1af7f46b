/* A model of layers, applied to the cycles of a circuit. */
#ifndef REAS_LEARN_APPLY_H
#define REAS_LEARN_APPLY_H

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

#endif
