#include "sim/statevector/kernels/dispatch.h"

#include "base/cpu.h"
#include "reas/simulate.h"

const reas_kernels *reas_kernels_find(uint32_t vectors) {
    const bool best = vectors == REAS_VECTORS_BEST;
#ifdef __x86_64__
    if ((best || vectors == REAS_VECTORS_AVX512) && reas_cpu_has_avx512())
        return &reas_kernels_avx512;
    if ((best || vectors == REAS_VECTORS_AVX2) && reas_cpu_has_avx2())
        return &reas_kernels_avx2;
#endif
    if (best || vectors == REAS_VECTORS_BASELINE)
        return &reas_kernels_baseline;
    return vectors == REAS_VECTORS_SCALAR ? &reas_kernels_scalar : NULL;
}

int32_t reas_vectors_available(uint32_t vectors) {
    return reas_kernels_find(vectors) != NULL;
}
