/* The kernels with the lanes of AVX-512, built for an instruction set that runs anywhere. */
#ifndef TESTS_SUPPORT_WIDE_KERNELS_H
#define TESTS_SUPPORT_WIDE_KERNELS_H

#include "sim/statevector/kernels/kernels.h"

extern const reas_kernels test_wide_kernels, test_wide_kernels_single;

#endif
