/* Sixteen lanes of single precision. */
#include "sim/statevector/kernels/kernels.h"

#ifdef __AVX512F__
#define LANE_BITS 4
#define NUMBER float
#define KERNELS reas_kernels_avx512_single
#include "sim/statevector/kernels/source.h"
#endif
