/* Four lanes of single precision, which every x86-64 and AArch64 processor has. */
#define LANE_BITS 2
#define NUMBER float
#define KERNELS reas_kernels_baseline_single
#include "sim/statevector/kernels/source.h"
