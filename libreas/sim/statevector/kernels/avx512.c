/* Eight lanes. */
#include "sim/statevector/kernels/kernels.h"

#ifdef __AVX512F__
#define LANE_BITS 3
#define NUMBER double
#define KERNELS reas_kernels_avx512
#define SINGLE_KERNELS reas_kernels_avx512_single
#include "sim/statevector/kernels/source.h"
#endif
