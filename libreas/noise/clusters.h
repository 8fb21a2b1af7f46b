/* Splits a Hamiltonian into clusters of terms that commute with each other, so that its exponential
 * is a product of small ones. */
#ifndef REAS_NOISE_CLUSTERS_H
#define REAS_NOISE_CLUSTERS_H

#include "pauli/sum.h"

typedef struct reas_cluster {
    uint32_t places[REAS_MAX_WIDTH]; /* ascending */
    unsigned width;
    const uint32_t *terms;
    size_t count;
} reas_cluster;

typedef reas_status (*reas_cluster_visitor)(void *context, const reas_cluster *cluster);

/* Visits the clusters in the order of their first terms. */
reas_status reas_sum_each_cluster(const reas_pauli_sum *sum, reas_cluster_visitor visit,
                                  void *context);

#endif
