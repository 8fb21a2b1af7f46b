/* Four lanes, with fused multiply-add. */
#include "sim/statevector/kernels/kernels.h"

#ifdef __AVX2__
#define LANE_BITS 2
#define NUMBER double
#define KERNELS reas_kernels_avx2
#define SINGLE_KERNELS reas_kernels_avx2_single
#include "sim/statevector/kernels/source.h"
#endif
