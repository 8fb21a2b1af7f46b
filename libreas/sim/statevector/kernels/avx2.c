/* Four lanes, with fused multiply-add. */
#include "sim/statevector/kernels/kernels.h"

#ifdef __AVX2__
#define LANE_BITS 2
#define KERNELS reas_kernels_avx2
#include "sim/statevector/kernels/source.h"
#endif
