/* Two lanes, which every x86-64 and AArch64 processor has. */
#define LANE_BITS 1
#define NUMBER double
#define KERNELS reas_kernels_baseline
#define SINGLE_KERNELS reas_kernels_baseline_single
#include "sim/statevector/kernels/source.h"
