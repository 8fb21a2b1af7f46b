/* No vectors, in single precision. */
#define LANE_BITS 0
#define NUMBER float
#define KERNELS reas_kernels_scalar_single
#include "sim/statevector/kernels/source.h"
