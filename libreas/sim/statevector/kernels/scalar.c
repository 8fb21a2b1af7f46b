/* No vectors: the yardstick for the other builds. */
#define LANE_BITS 0
#define NUMBER double
#define KERNELS reas_kernels_scalar
#define SINGLE_KERNELS reas_kernels_scalar_single
#include "sim/statevector/kernels/source.h"
