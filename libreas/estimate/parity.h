/* The means of many parities over one circuit's shots. */
#ifndef REAS_ESTIMATE_PARITY_H
#define REAS_ESTIMATE_PARITY_H

#include "estimate/counts.h"
#include "pauli/sum.h"

/* For `count` terms from `first` on, the mean of -1 to the parity of the bits that each names as
 * its qubits. Letters and weights are not looked at. No shots is an error. */
reas_status reas_parity_means(const reas_counts *counts, uint64_t circuit,
                              const reas_pauli_sum *sum, size_t first, size_t count, double *means);

#endif
