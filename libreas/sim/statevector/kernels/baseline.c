/* Two lanes, which every x86-64 and AArch64 processor has. */
#define LANE_BITS 1
#define KERNELS reas_kernels_baseline
#include "sim/statevector/kernels/source.h"
