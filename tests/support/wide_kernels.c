#include "support/wide_kernels.h"

#define QUICK_BUILD
#define LANE_BITS 3
#define NUMBER double
#define KERNELS test_wide_kernels
#define SINGLE_KERNELS test_wide_kernels_single
#include "sim/statevector/kernels/source.h"
