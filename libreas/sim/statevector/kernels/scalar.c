/* No vectors: the yardstick for the other builds. */
#define LANE_BITS 0
#define KERNELS reas_kernels_scalar
#include "sim/statevector/kernels/source.h"
