/* A channel acting on a density matrix. The matrix is held as a state vector of twice its qubits,
 * with its row in the low ones and its column in the high ones, so the same kernels serve. */
#ifndef REAS_SIM_AVERAGE_SUPEROPERATOR_H
#define REAS_SIM_AVERAGE_SUPEROPERATOR_H

#include "sim/engine.h"
#include "sim/statevector/kernels/kernels.h"

/* One gate on rows and columns together; or, for a single matrix, one gate on each. */
typedef struct reas_superoperator {
    const reas_kernels *kernels;
    unsigned count;
    reas_pack_targets targets[2];
    double *gates[2];
    void *memory[2]; /* to free */
} reas_superoperator;

/* Fills the zeroed `superoperator` from `count` Kraus operators on `support`, for a density matrix
 * on `num_qubits`. The caller releases it either way. */
reas_status reas_superoperator_make(reas_superoperator *superoperator, const reas_kernels *kernels,
                                    uint32_t num_qubits, const reas_support *support,
                                    const reas_complex *kraus, unsigned count);
/* Leaves it zeroed. */
void reas_superoperator_release(reas_superoperator *superoperator);

/* `doubles` is the size of `density`. */
static inline void reas_superoperator_apply(const reas_superoperator *superoperator,
                                            double *density, size_t doubles) {
    const reas_kernels *kernels = superoperator->kernels;
    const size_t packs = doubles >> (kernels->lane_bits + 1);
    for (unsigned i = 0; i < superoperator->count; i++)
        kernels->apply(density, packs, superoperator->targets[i], superoperator->gates[i]);
}

#endif
