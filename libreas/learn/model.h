/* The layout of a model of the noise of layers. */
#ifndef REAS_LEARN_MODEL_H
#define REAS_LEARN_MODEL_H

#include "base/diagnostics.h"
#include "learn/layering.h"
#include "pauli/local.h"
#include "reas/learn.h"

/* A rate of 1 leaves no signal already. */
#define REAS_MAX_RATE 10.0

typedef struct reas_generator {
    reas_local_pauli pauli;
    reas_local_name name;
    double rate, error;
} reas_generator;

/* How well a layer's model agrees with its data. All zeros for one that is known exactly. */
typedef struct reas_fit_quality {
    double misfit;      /* χ² for each degree of freedom */
    double unexplained; /* the part of the strings' decays that neither it nor chance explains */
    double decay_error; /* the typical standard error of the decay of one qubit's Pauli */
    double outlier;     /* in standard errors: the worst of the strings that are far off */
    uint32_t num_lost;  /* strings that showed no signal */
    /* The first of those, or else that outlier; if there is one. */
    reas_local_pauli worst;
} reas_fit_quality;

typedef struct reas_noisy_layer {
    REAS_VECTOR(reas_op) gates; /* their shapes, in order */
    REAS_VECTOR(reas_generator) generators;
    uint32_t uses; /* in the circuit that it was learned for */
    reas_fit_quality quality;
} reas_noisy_layer;

struct reas_layer_noise {
    REAS_VECTOR(reas_noisy_layer) layers;
};

/* Adds a layer that has no generators yet, unless its gates overlap or it is there already. */
reas_status reas_layer_noise_open(reas_layer_noise *noise, reas_gate_layer gates,
                                  reas_noisy_layer **layer);
/* Checks the figures. */
reas_status reas_noisy_layer_add(reas_noisy_layer *layer, reas_local_pauli pauli, double rate,
                                 double error);
/* NULL if the model lacks it. */
const reas_noisy_layer *reas_layer_noise_find(const reas_layer_noise *noise, reas_gate_layer gates);
/* Adds "rzz on 0, 1; rzz on 2, 3", or the start of that. */
void reas_layer_describe(reas_gate_layer gates, reas_text *text);
reas_status reas_layer_noise_doubts(const reas_layer_noise *noise, reas_diagnostics *doubts);

static inline reas_gate_layer reas_noisy_gates(const reas_noisy_layer *layer) {
    return (reas_gate_layer){layer->gates.items, layer->gates.count};
}

#endif
