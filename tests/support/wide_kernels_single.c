#include "support/wide_kernels.h"

#define QUICK_BUILD
#define LANE_BITS 4
#define NUMBER float
#define KERNELS test_wide_kernels_single
#include "sim/statevector/kernels/source.h"
