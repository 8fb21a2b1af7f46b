/* Eight lanes. */
#include "sim/statevector/kernels/kernels.h"

#ifdef __AVX512F__
#define LANE_BITS 3
#define KERNELS reas_kernels_avx512
#include "sim/statevector/kernels/source.h"
#endif
