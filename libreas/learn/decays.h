/* From a learning plan's counts to the rate at which each Pauli string decays in an echo. */
#ifndef REAS_LEARN_DECAYS_H
#define REAS_LEARN_DECAYS_H

#include "learn/plan.h"
#include "linalg/sparse.h"
#include "pauli/local.h"

typedef struct reas_decay {
    reas_local_pauli string; /* on sites */
    bool is_lost;            /* then the rate is a lower bound, with an error as large */
    double rate, variance;
    double chi_square; /* of the curve, which has one degree of freedom */
    /* How far each part of the instances moves the rate. The squares add up to its variance, and
     * the same part moves all strings at once, so these carry the correlations too. */
    reas_sides pulls;
} reas_decay;

typedef REAS_VECTOR(reas_decay) reas_decays;

/* Appends the strings on one site, on a link, and on some sites two links apart. The last have no
 * generators of their own, and so test the model. */
reas_status reas_measure_decays(const reas_learning_plan *plan, const reas_counts *counts,
                                uint32_t layer, reas_decays *decays);

#endif
