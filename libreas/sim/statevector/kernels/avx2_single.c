/* Eight lanes of single precision, with fused multiply-add. */
#include "sim/statevector/kernels/kernels.h"

#ifdef __AVX2__
#define LANE_BITS 3
#define NUMBER float
#define KERNELS reas_kernels_avx2_single
#include "sim/statevector/kernels/source.h"
#endif
